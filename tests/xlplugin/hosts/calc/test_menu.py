"""The menu in a running LibreOffice Calc."""

import pytest
from pytest import approx

from tests.support import close, one, opened, template, workbook, write_csv
from tests.xlplugin.hosts import funds
from tests.xlplugin.hosts.calc.running import running
from workbooks.builders import datasets
from workbooks.readers.sources.column import NO_OPTIONS
from workbooks.readers.sources.source import Source
from xlplugin import call
from xlplugin._sheet_rows import FROM_THE_RANGE


@pytest.fixture
def user(calc):
    with running(calc) as user:
        yield user


def test_the_menu_has_the_ribbons_actions_and_one_that_sizes_a_result(user):
    assert ", ".join(user.labels()) == (
        "New, Load data, Import table, Fit, Save report, Share, Size to result, Explain error, "
        "Relink, Help"
    )
    assert "select a cell with a formula" in user.press("Size to result")
    user.enter("A1", "=COALE_SCHEDULE(15;0.7;1.2)")
    user.enter("A20", "mine")
    assert user.press("Help").startswith("COALE_SCHEDULE(")
    assert "A1:A38, which has other contents" in user.press("Size to result", "no")
    assert (user.values("A1:A2"), user.value("A20")) == ([[0], [""]], "mine")
    assert not user.formula("A1").startswith("{")
    user.press("Size to result", "yes")
    assert close(user.values("A1:A38"), call("COALE_SCHEDULE", 15, 0.7, 1.2), 1e-14)

    user.enter("C1", "2032")
    user.enter("D1", '=2*AG_TABLE("M";2030;C1)')
    user.select("D1")
    user.press("Size to result")
    user.enter("C1", "2031")
    user.select("E5")
    assert user.press("Size to result") == ""
    assert user.values("D66:F66") == [[*(2 * one("AG_QX", 65, t, "M") for t in (2030, 2031)), ""]]

    user.enter("H1", "=COALE_SCHEDULE(-15;0.7;1.2)")
    user.select("H1")
    assert "gives an error" in user.press("Size to result")
    assert "a0 is -15" in user.press("Explain error")
    user.enter("I1", '=IFERROR(H1;"none")')
    user.select("I1")
    assert "depends on the error in Sheet1!H1" in user.press("Explain error")
    user.undo()
    assert user.formula("I1") == '=IFERROR(H1;"none")'
    assert "COALE_SCHEDULE(-15" in user.formula("H1")
    assert "Entered again: 0." in user.press("Relink")


def test_a_bad_member_is_explained_by_the_sheets_own_row(user, tmp_path):
    user.press("New > portfolio")
    user.enter("scenarios", "0")
    assert (user.value("checks"), user.values("bin_counts")[12]) == ("OK", [0])
    user.press("Load data", "members", funds.write_clean(tmp_path / "fund.csv", 200), "yes")
    user.enter("Members!A150", "X")
    user.select("provision")
    assert 'sheet Members row 150: sex is "X"' in user.press("Explain error")
    user.enter("Members!AA1", "=AG_VALUE(A4:J300;2030;0.03)")
    assert user.value("Members!AA1") is None
    user.enter("Members!AA2", "=VITAL_ERRORS()")
    said = user.value("Members!AA2")
    assert ("portfolio row 147" in said, said.endswith(FROM_THE_RANGE)) == (True, True)


def test_fewer_rows_leave_none_of_the_sample(user, tmp_path):
    rows = [[2020, age, sex, 10, 900] for sex in "MF" for age in range(60, 95)]
    file = write_csv(tmp_path / "own.csv", [["year", "age", "sex", "deaths", "exposure"], *rows])
    user.press("New > experience")
    assert not user.can_undo()
    user.press("Load data", "deaths", file, "no", "yes", "yes")
    assert [row for row in user.values("deaths")[1:] if any(row)] == rows
    assert user.value("deaths_source") == "From own.csv"
    assert not user.can_undo()


def test_fit_and_share(user, tmp_path):
    rates = [[age, r] for age, (r,) in enumerate(call("COALE_SCHEDULE", 14, 0.5, 0.8, 3), 12)]
    user.press("New > fertility")
    user.press("Load data", write_csv(tmp_path / "a.csv", [["age", "rate"], *rates]), "yes", "yes")
    user.press("Fit", "yes")
    assert close(user.values("schedule"), [rate for _, rate in rates], 1e-6)

    workbook({"A1": '=AG_QX(65,2030,"M")'}).save(tmp_path / "own.xlsx")
    user.open((tmp_path / "own.xlsx").as_uri())
    assert "copy.xlsx is written" in user.press("Share", tmp_path / "copy")
    copy = opened(tmp_path / "copy.xlsx")
    assert copy.sheet("S").cells[1, 1].formula == 'VX.AG_QX(65,2030,"M")'
    assert copy.value("S!A1") == approx(0.0082074, abs=5e-8)


def test_every_paste_area_takes_back_its_own_rows(user, tmp_path):
    """What `--data` would put there arrives, for each kind of data."""
    curve = [["maturity", "rate"], *([n / 2, 0.02] for n in range(1, 201))]
    lives = [["sex", "birth_date", "death_date"], ["M", "1950-01-01", "2020-07-01"]]
    for name, (taker, *_) in datasets.TAKEN_BY.items():
        rows = {"curve": curve, "records": lives}.get(name) or template(taker).values(name)
        file = write_csv(tmp_path / f"{name}.csv", [row for row in rows if any(row)])
        expected = datasets.read(name, [Source(file, NO_OPTIONS)], None).rows
        user.press(f"New > {taker}")
        user.select(name)
        more_files = ["no"] if name in datasets.OF_SEVERAL_FILES else []
        said = user.press("Load data", file, *more_files, always="yes")
        assert user.value(f"{name}_source") == f"From {name}.csv", said
        for row, wanted in zip(user.values(name)[: len(expected)], expected, strict=True):
            assert row[: len(wanted)] == ["" if cell is None else cell for cell in wanted], name
