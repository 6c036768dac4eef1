"""value --opening: the movement on the command line and in the report."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

from tests.model.pensions.test_movement import CLOSING, OPENING
from tests.support import named, one, opened, write_csv

THIS_YEAR = ("value", "closing.csv", "--year", 2027, "--rate", 0.025)
LAST_YEAR = ("--opening", "opening.csv", "--opening-rate", 0.03)


@pytest.fixture(autouse=True)
def files(cli):
    write_csv("opening.csv", OPENING)
    write_csv("closing.csv", CLOSING)


def layout(name, header, *more):
    lines = [["column", each, each] for each in header if each in OPENING[0]]
    return write_csv(name, [["what", "where", "is"], ["layout", 1, "members"], *lines, *more])


def test_the_lines_follow_the_released_ones(cli):
    figures = cli(*THIS_YEAR, *LAST_YEAR, "--strict").figures
    assert list(figures)[:3] == ["members", "best_estimate", "opening"]
    assert (figures["opening"], figures["survival"]) == approx((435_056.09, 6_654.12), abs=0.005)
    assert figures["closing"] == figures["best_estimate"]


def test_last_years_basis_is_this_years_unless_it_is_given(cli):
    write_csv("now.csv", [["costs", 0.02]])
    write_csv("then.csv", [["costs", 0.01]])
    now = (*THIS_YEAR, "--factor", 0.9, "--terms", "now.csv", *LAST_YEAR)
    same, other = cli(*now), cli(*now, "--opening-factor", 1, "--opening-terms", "then.csv")
    assert (same.figures["terms"], same.figures["factor"]) == (0, 0)
    basis = 0, 0, 1, 0.9, [["costs", 0.01]], [["costs", 0.02]]
    expected = named("AG_MOVEMENT", OPENING, CLOSING, 2026, 0.03, 0.025, *basis)
    assert {name: other.figures[name] for name in expected} == approx(expected)


def test_each_file_may_have_a_layout_of_its_own(cli):
    header = [
        name.replace("pension", "monthly") if name == "pension" else name for name in OPENING[0]
    ]
    write_csv("opening.csv", [header, *([*r[:4], r[4] / 12, *r[5:]] for r in OPENING[1:])])
    now = "--layout", layout("now.csv", CLOSING[0])
    assert cli(*THIS_YEAR, *LAST_YEAR, *now).refuses("opening.csv has the column")
    then = layout("then.csv", header, ["column", "monthly", "pension monthly"])
    run = cli(*THIS_YEAR, *LAST_YEAR, *now, "--opening-layout", then, "--strict")
    assert run.figures["opening"] == approx(435_056.09, abs=0.005)
    assert run.err.count("Confirmed: ") == 2


def test_an_absent_pensioner_stops_a_strict_job_until_it_is_accepted(cli):
    write_csv("closing.csv", [row for row in CLOSING if row[0] != 2])
    Path("2025").mkdir()
    shutil.move("opening.csv", "2025/closing.csv")
    command = (*THIS_YEAR, "--opening", "2025/closing.csv", *LAST_YEAR[2:], "--strict")
    run = cli(*command)
    assert (run.status, "warning: last year's closing.csv line 3 has the id" in run.err) == (
        1,
        True,
    )
    accepting = layout("layout.csv", CLOSING[0], ["accept", "absent", "Bought out"])
    assert cli(*command, "--layout", accepting).status == 0


def test_the_report(cli):
    dated = [word if word != 2027 else "2026-12-31" for word in THIS_YEAR]
    figures = cli(*dated, *LAST_YEAR, "--out", "report.xlsx").figures
    book = opened("report.xlsx")
    assert [amount for _, amount in book.values("movement")] == approx(
        [*figures.values()][2:-2], rel=1e-15
    )
    assert book.value("mortality_result") == approx(figures["mortality"], rel=1e-15)
    assert "since 2025-12-31" in book.value("Movement!A2")
    _, *rows = book.values("largest_changes")
    assert [row[:2] for row in rows[:2]] == [["3.0", "Deaths"], ["6.0", "New survivors"]]
    assert rows[0][2:] == approx(
        [value := one("AG_VALUE", OPENING[::3], 2026, 0.03), 0, -value, -90_962.64]
    )
    assert sum(row[4] for row in rows) == approx(figures["closing"] - figures["opening"])
    assert any(b"<a:noFill" in part for name, part in book.parts.items() if "charts/" in name)


@pytest.mark.parametrize(
    ("flags", "words"),
    [(LAST_YEAR[:2], "needs --opening-rate"), (LAST_YEAR[2:], "--opening-rate needs --opening")],
)
def test_flags_that_go_together(cli, flags, words):
    assert cli(*THIS_YEAR, *flags).refuses(words)
