"""From a messy export and the society's workbook to a saved report, by the menu in Calc alone."""

import shutil

import pytest
from pytest import approx

from tests.support import DATA, opened
from tests.xlplugin.hosts import funds
from tests.xlplugin.hosts.calc.running import running

COUNT = 900
"""More than the template has room for."""


def settle(user):
    rows = user.values("Layout_members!A1:C40")
    for number, (_, where, says) in enumerate(rows, 1):
        if says.endswith("?"):
            user.enter(f"Layout_members!C{number}", funds.ANSWERS[where])
    for number, line in enumerate(funds.CODES, sum(any(row) for row in rows) + 2):
        for column, text in zip("ABC", line, strict=True):
            user.enter(f"Layout_members!{column}{number}", text)


def test_the_whole_job(calc, outside, tmp_path, cli):
    export, target = funds.write_export(tmp_path / "export.csv", COUNT), tmp_path / "report.xlsx"
    with running(calc) as user:
        user.press("New > portfolio")
        for name, text in (("scenarios", "200"), ("valuation_date", "2026-12-31"), ("rate", "2%")):
            user.enter(name, text)
        user.select("members")
        said = user.press("Load data", export)
        where = [row[0] for row in user.values("Layout_members!B1:B40")]
        assert "pension monthly" in user.choices(f"Layout_members!C{where.index('Bedrag') + 1}")
        settle(user)
        said += user.press("Load data", export, "yes", "yes")
        society = outside / "ag/AG2022DefinitiefGevalideerd.xlsx"
        said += user.press("Import table", society, "2022", "AG2022", "yes")
        assert (user.value("table"), user.value("checks")) == ("AG2022", "OK")
        provision, listed = user.value("provision"), user.values("by_member")
        target.write_text("last year's")
        user.press("Save report", target, "no")
        assert target.read_text() == "last year's"
        said += user.press("Save report", target, "yes", "yes")
        assert user.value("best_estimate") == approx(provision, rel=1e-12)  # The report is open.
    assert "--" not in said
    assert [int(row[0]) for row in listed[1 : COUNT + 1]] == list(range(1001, 1001 + COUNT))

    # The command gives the same, from a file that needs no layout.
    clean = funds.write_clean(tmp_path / "clean.csv", COUNT)
    flags = ("--year", "2026-12-31", "--rate", "0.02", "--table", "AG2022", "--scenarios", "200")
    assert cli("value", clean, *flags, "--by", "sex", "--out", "command.xlsx").status == 0
    report, expected = opened(target), opened("command.xlsx")
    assert list(report.sheet_parts) == list(expected.sheet_parts)
    assert report.names.keys() == expected.names.keys()
    for name in ("best_estimate", "margin", "longevity_shock", "warnings"):
        assert report.value(name) == approx(expected.value(name), rel=1e-12)
    assert (report.value("reading"), report.value("member_count")) == ("Confirmed", COUNT)
    assert ["column", "Bedrag", "pension monthly"] in [row[:3] for row in report.values("layout")]
    again = cli("value", export, *flags[:6], "--layout", target)
    assert again.figures["best_estimate"] == approx(provision, rel=1e-12)


@pytest.mark.parametrize("released", [False, True])
def test_a_draft_and_its_warning_reach_the_report(calc, tmp_path, released):
    file = tmp_path / "fund.csv"
    file.write_text("Geslacht,Leeftijd,Pensioen,Pensioenleeftijd\nM,70,900,65\nTotaal,,5,\n")
    with running(calc) as user:
        if released:
            copy = shutil.copy(DATA / "filled_workbooks/portfolio.xlsx", tmp_path / "old.xlsx")
            user.open(copy.as_uri())
        else:
            user.press("New > portfolio")
        user.enter("scenarios", "100")
        user.select("members")
        user.press("Load data", file, "yes", "yes")
        user.press("Save report", tmp_path / "report.xlsx", "no")
        provision = user.value("provision")
    report = opened(tmp_path / "report.xlsx")
    assert report.value("best_estimate") == approx(provision, rel=1e-12)
    assert report.value("reading") == "Draft"
    assert any("fund.csv line 3" in str(row) for row in report.values("findings"))
