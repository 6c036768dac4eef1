"""A formula may not read a pivot table whose source has changed."""

from pathlib import Path

import pytest

from tests.support import as_book, opened, workbook
from workbooks.xlsx.book import Book

SOURCE = '<cacheSource type="worksheet"><worksheetSource ref="A1:A3" sheet="S"/></cacheSource>'


def links(*pairs):
    each = (f'<Relationship Id="{to}" Type="a/{kind}" Target="/{to}"/>' for kind, to in pairs)
    return f"<Relationships>{''.join(each)}</Relationships>"


def save(formula, *sources):
    """With `formula` in S!C1. The pivot tables stand in A1:B2, A4:B5 and so on of the sheet P."""
    names = {"figures": "S!$A$1:$A$3", "growing": "OFFSET(S!$A$1,0,0,3)", "total": "P!$B$2"}
    draft = workbook({"A1": "n", "A2": 2, "A3": 3, "C1": f"={formula}"}, names)
    other = draft.create_sheet("P")
    other["B2"] = other["B5"] = 5
    parts, pivots = {}, []
    for i, source in enumerate(sources or [SOURCE]):
        pivots.append(("pivotTable", pivot := f"xl/pivot{i}.xml"))
        parts[pivot] = f'<p><location ref="A{3 * i + 1}:B{3 * i + 2}"/></p>'
        parts[f"xl/_rels/pivot{i}.xml.rels"] = links(("pivotCacheDefinition", f"xl/cache{i}.xml"))
        parts[f"xl/cache{i}.xml"] = f"<p>{source}</p>"
    parts["xl/worksheets/_rels/sheet2.xml.rels"] = links(*pivots)
    book = as_book(draft)
    book = Book(book.name, book.parts | {name: xml.encode() for name, xml in parts.items()})
    Path("b.xlsx").write_bytes(book.to_bytes())


def is_refused(cli):
    before, run = Path("b.xlsx").read_bytes(), cli("recalc", "b.xlsx", "--set", "S!A2=9")
    assert (run.status, Path("b.xlsx").read_bytes()) == (1, before), run.err
    return run.err.startswith("'S'!C1: cannot be calculated") and "pivot table at" in run.err


@pytest.mark.parametrize(
    "formula", ["P!B2", "SUM(P!B:B)", "total", "OFFSET(P!D2,0,-2)", 'INDIRECT("P!B"&2)']
)
def test_it_is_read_until_its_source_changes(cli, formula):
    save(formula)
    assert cli("recalc", "b.xlsx", "--set", "S!A2=2", "--set", "S!H9=1") == (0, "", "")
    assert opened("b.xlsx").value("S!C1") in (5, 10)
    assert is_refused(cli)


@pytest.mark.parametrize("formula", ["A2*2", "OFFSET(A1,1,0)*2", "P!C2+18"])
def test_one_that_no_formula_reads_gets_a_warning(cli, formula):
    save(formula)
    run = cli("recalc", "b.xlsx", "--set", "S!A2=9")
    assert (run.status, opened("b.xlsx").value("S!C1")) == (0, 18)
    assert run.err.startswith(
        "warning: the pivot table at 'P'!A1:B2 is out of date, because 'S'!A2"
    )


@pytest.mark.parametrize(
    "source",
    [
        '<worksheetSource name="figures"/>',
        '<worksheetSource name="growing"/>',
        '<consolidation><rangeSets><rangeSet ref="A1:A3" sheet="S"/></rangeSets></consolidation>',
    ],
)
def test_other_kinds_of_source(cli, source):
    save("P!B2", f"<cacheSource>{source}</cacheSource>")
    assert is_refused(cli)


def test_a_source_in_another_workbook_does_not_change_here(cli):
    save("P!B2", SOURCE.replace("ref=", 'xmlns:r="r" r:id="rId1" ref='))
    assert cli("recalc", "b.xlsx", "--set", "S!A2=9") == (0, "", "")


def test_one_that_is_made_from_another(cli):
    save("P!B2", SOURCE.replace('"A1:A3" sheet="S"', '"A4:B5" sheet="P"'), SOURCE)
    assert is_refused(cli)


def test_a_real_workbook(cli, outside):
    path = outside / "workbooks/models/Histogram_uss_scraper_output_heatmap__loss.xlsx"
    assert cli("recalc", path, "--out", "out.xlsx") == (0, "", "")
    run = cli("recalc", path, "--set", "'cpi_3.0'!B5=12345", "--out", "changed.xlsx")
    assert (run.status, Path("changed.xlsx").exists()) == (1, False)
    assert "is out of date, because '3.0_basic'!B5 has changed" in run.err
