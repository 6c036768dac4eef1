"""A formula that is beyond the engine keeps its stored value only while that must still hold."""

from pathlib import Path

import pytest

from tests.support import as_book, opened, workbook
from workbooks import store
from workbooks.xlsx.patching import Change

CELLS = {"A1": 2, "A2": "=A1*2", "A3": 7, "C2": "=C1+A3"}


def save(formula, value=5.0, names=None, stale=False, **settings):
    """With `formula` in C1, as Excel would have saved it."""
    draft = workbook(CELLS | {"C1": f"={formula}"}, names)
    for name, setting in ({"fullCalcOnLoad": False} | settings).items():
        setattr(draft.calculation, name, setting)
    values = {(2, 1): Change(3.0 if stale else 4.0), (1, 3): Change(value), (2, 3): Change(12.0)}
    Path("b.xlsx").write_bytes(as_book(draft).changed({"S": values}).to_bytes())


def is_refused(cli, *flags, because=""):
    before = Path("b.xlsx").read_bytes()
    run = cli("recalc", "b.xlsx", *flags)
    assert (run.status, Path("b.xlsx").read_bytes()) == (1, before), run.err
    return run.err.startswith("'S'!C1: cannot be calculated") and because in run.err


@pytest.mark.parametrize(
    "formula",
    ["BESSELJ(A2,1)", "BESSELJ(doubled,1)", "SUM(S:S!A2)", 'LEN(TEXT(A2,"jjjj"))', "curved(1)"],
)
def test_it_is_kept_until_its_own_inputs_change(cli, formula):
    save(
        formula,
        names={"doubled": "S!$A$2", "curved": "_xlfn.LAMBDA(_xlpm.x,BESSELJ(doubled,_xlpm.x))"},
    )
    run = cli("recalc", "b.xlsx", "--set", "S!A3=10", "--set", "S!A1=2")
    assert (run.status, run.err.startswith("'S'!C1: keeps its stored value: ")) == (0, True)
    assert opened("b.xlsx").values("S!C1:C2") == [[5], [15]]
    assert opened("b.xlsx").sheet("S").cells[1, 3].formula == formula
    assert is_refused(cli, "--set", "S!A1=3", because="'S'!A2 has changed")


@pytest.mark.parametrize("formula", ["IFERROR(MYMACRO(1),0)", 'BESSELJ(INDIRECT("A"&1),1)'])
def test_what_may_read_any_cell_is_kept_only_if_none_changes(cli, formula):
    save(formula)
    assert cli("recalc", "b.xlsx").status == 0
    assert opened("b.xlsx").value("S!C1") == 5
    assert is_refused(cli, "--set", "S!H9=1", because="may read")


def test_an_input_that_is_cleared_has_changed(cli):
    save("BESSELJ(A3,1)")
    assert is_refused(cli, "--set", "S!A3=", because="'S'!A3 has changed")


@pytest.mark.parametrize(
    ("formula", "settings", "because"),
    [
        ("BESSELJ(A2,1)", {"stale": True}, "'S'!A2 has changed"),
        ("BESSELJ(A1,1)", {"stale": True}, "same cells as 'S'!A2"),
        ("_xlfn.MAP(A1,_xleta.AG_QX)", {}, "AG_QX may change"),
        ("BESSELJ(RAND(),1)", {}, "RAND may change"),
        ('BESSELJ(AG_QX(65,2030,"M"),1)', {}, "AG_QX may change"),
        ("BESSELJ(1,1)", {"fullCalcOnLoad": True}, "marks its stored value as out of date"),
        ("BESSELJ(1,1)", {"calcMode": "manual", "calcOnSave": False}, "stale"),
        ("C1/2+1", {}, "circular"),
    ],
)
def test_a_stored_value_that_cannot_be_trusted(cli, formula, settings, because):
    save(formula, **settings)
    assert is_refused(cli, because=because)


def test_a_stale_value_elsewhere_casts_no_doubt_on_it(cli):
    save("BESSELJ(A3,1)", stale=True)
    assert cli("recalc", "b.xlsx").status == 0
    assert opened("b.xlsx").values("S!C1:C2") == [[5], [12]]


def test_a_sheet_may_be_marked_as_out_of_date_too(cli):
    save("BESSELJ(1,1)")
    book, mark = opened("b.xlsx"), b'</sheetData><sheetCalcPr fullCalcOnLoad="1"/>'
    part = book.sheet_parts["S"]
    book.parts[part] = book.parts[part].replace(b"</sheetData>", mark)
    Path("b.xlsx").write_bytes(book.to_bytes())
    assert is_refused(cli, because="out of date")


def test_an_imported_table_casts_doubt_only_on_what_may_call_our_functions(cli):
    store.save("ours", store.load("AG2014").table, "", overwrite=False)
    save('BESSELJ(INDIRECT("A"&1),1)')
    assert cli("recalc", "b.xlsx").status == 0
    save("MYMACRO(1)")
    assert is_refused(cli, because="may rest on an imported table")


def test_a_name_does_not_hide_excels_function(cli):
    save("BESSELJ(OFFSET(A1,2,0),1)", names={"offset": "S!$A$1"})
    assert is_refused(cli, "--set", "S!A3=8", because="OFFSET may read")


def test_a_circle_that_excel_iterates_is_kept(cli):
    save("C1/2+2.5", iterate=True)
    assert cli("recalc", "b.xlsx").status == 0
    assert opened("b.xlsx").values("S!C1:C2") == [[5], [12]]


def test_a_data_table_is_not_calculated_over_a_kept_formula(cli):
    save("BESSELJ(A1,1)")
    table = Change(None, "", {"t": "dataTable", "ref": "F2", "r1": "A1"})
    changes = {(1, 6): Change(5.0, "C1"), (2, 5): Change(9.0, calculated=False), (2, 6): table}
    Path("b.xlsx").write_bytes(opened("b.xlsx").changed({"S": changes}).to_bytes())
    run = cli("recalc", "b.xlsx")
    assert (run.status, "F2: cannot be calculated: its data table may need" in run.err) == (1, True)


def test_the_same_rule_guards_libreoffice(cli, libreoffice):
    save("IFERROR(MYMACRO(A2),0)")
    assert is_refused(cli, "--engine", "libreoffice", "--set", "S!A1=3", because="MYMACRO")
    run = cli("recalc", "b.xlsx", "--engine", "libreoffice")
    assert (run.status, "keeps its stored value" in run.err) == (0, True)
    assert opened("b.xlsx").values("S!C1:C2") == [[5], [12]]


def test_libreoffice_says_where_it_departs_from_the_stored_values(cli, libreoffice):
    save("A1+3", stale=True)
    run = cli("recalc", "b.xlsx", "--engine", "libreoffice")
    assert run == (0, "", "'S'!A2: LibreOffice gives 4, where 3 was stored\n")


def test_libreoffice_leaves_a_pivot_table_as_it_is(cli, libreoffice, outside):
    book = outside / "workbooks/models/WORKINGS_FOR_FM_BOOK.xlsx"
    assert cli("recalc", book, "--engine", "libreoffice", "--out", "out.xlsx").status == 0
    assert opened("out.xlsx").value("Sheet1!A20") == "Product Sales - (All)"
