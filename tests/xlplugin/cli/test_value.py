"""`vitalxl value` and its report."""

import csv
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from tests.model.pensions.plain import STATUTORY, SULT
from tests.support import HEADER, named, one, opened, write_csv
from workbooks.readers.sources import text
from xlplugin import call

MEMBERS = [HEADER, ["M", 45.5, 1000, 67, 700, None], ["F", 80, 500, None, None, None]]


def test_value_prints_what_the_functions_give(cli):
    curve, factors = [[1, 0.01], [30, 0.03]], [[0, 0.9, 0.8], [1, 0.9, 0.8]]
    command = ("value", write_csv("m.csv", MEMBERS), "--year", 2030)
    assert cli(*command, "--rate", "0,03").figures == {
        "members": 2,
        "best_estimate": one("AG_VALUE", MEMBERS, 2030, 0.03),
    }
    run = cli(
        *command,
        "--rate",
        write_csv("c.csv", curve),
        "--factor",
        write_csv("f.csv", factors),
        "--scenarios",
        50,
        "--seed",
        4,
    )
    assert run.figures == {"members": 2} | named("AG_RISK", MEMBERS, 2030, curve, 50, 4, 0, factors)
    assert "warning" not in run.err
    assert list(cli(*command, "--rate", 0, "--shock").figures) == [
        "members",
        "best_estimate",
        "longevity_shock",
    ]


def test_value_shows_progress_on_a_terminal(cli, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert (
        "/50"
        in cli(
            "value", write_csv("m.csv", MEMBERS), "--year", 2030, "--rate", 0.03, "--scenarios", 50
        ).err
    )


def test_the_report_records_what_went_in(cli):
    run = cli(
        "value",
        write_csv("=m.csv", MEMBERS),
        "--year",
        2030,
        "--rate",
        "3%",
        "--scenarios",
        50,
        "--seed",
        4,
        "--out",
        "r.xlsx",
    )
    book = openpyxl.load_workbook("r.xlsx")
    front = {row[0]: row[1] for row in book["About"].values}
    assert [
        front[key]
        for key in ("year", "rate", "table", "seed", "scenarios", "portfolio", "vitalxl version")
    ] == [2030, "3%", "AG2014", 4, 50, "=m.csv", one("VITAL_VERSION")]
    assert front["99.5% quantile"] == approx(run.figures["q99.5"])
    assert len(front["portfolio SHA-256"]) == 64
    assert not any(
        b"<f>" in zipfile.ZipFile("r.xlsx").read(part)
        for part in opened("r.xlsx").sheet_parts.values()
    )
    assert call("AG_VALUE", opened("r.xlsx").values("members"), 2030, 0.03) == [
        [run.figures["best_estimate"]]
    ]


@pytest.mark.parametrize(
    ("row", "flags", "words"),
    [
        (["M", 50, -1, 67], [], "m.csv line 4: pension is -1"),
        (["?", 50, 1, 67], [], 'm.csv line 4: sex is "?"'),
        (MEMBERS[1], ["--rate", 3], "3% is 0.03"),
        (MEMBERS[1], ["--rate", "three"], "a number, or a file that exists"),
        (MEMBERS[1], ["--year", 2010], "2013 or later"),
        (MEMBERS[1], ["--scenarios", 10**7], "0 to 1,000,000"),
        (MEMBERS[1], ["--table", "US1957"], "a mortality table"),
    ],
)
def test_value_gives_no_partial_total(cli, row, flags, words):
    assert cli(
        "value",
        write_csv("m.csv", [*MEMBERS, row]),
        "--year",
        2030,
        "--rate",
        0.03,
        "--out",
        "r.xlsx",
        *flags,
    ).refuses(words)
    assert not Path("r.xlsx").exists()


FUND = [
    ["id", "fund", *HEADER[:5], "salary"],
    ["=1+1", "A", "M", 45.5, 1000, 67, 700, 50_000],
    ["007", "Zoë", "F", 80, 500, None, None, None],
    ["007", "A", "F", 60, 200, 67, 100, 30_000],
]
FLAGS = ("--year", "2029-06-30", "--rate", 0.03)


def test_value_accounts_for_what_it_did(cli):
    terms = [["costs", 0.02], *STATUTORY]
    run = cli("value", write_csv("m.csv", FUND), *FLAGS, "--terms", write_csv("t.csv", terms))
    assert run.figures == {
        "members": 3,
        "best_estimate": one("AG_VALUE", FUND, "2029-06-30", 0.03, 0, 0, 0, 0, terms),
    }
    for words in (
        'column "pension" is read as pension, a year',
        'column "salary" is not used',
        'warning: m.csv line 4 repeats the id "007"',
        "table: AG2014",
        "valuation date: 2029-06-30",
        "costs 0.02",
        "frequency by age",
    ):
        assert words in run.err


@pytest.mark.parametrize(
    ("rows", "flags", "status"),
    [
        (3, ["--ignore", "salary", "--ignore", "fund"], 0),
        (3, ["--ignore", "salary", "--by", "fund"], 0),
        (3, ["--ignore", "salary"], 1),
        (4, ["--ignore", "salary", "--ignore", "fund"], 1),
    ],
)
def test_strict(cli, rows, flags, status):
    run = cli("value", write_csv("m.csv", FUND[:rows]), *FLAGS, "--strict", *flags)
    assert (run.status, "best_estimate" in run.out) == (status, True)


def test_strict_takes_the_choice_of_a_curve_for_an_answer(cli):
    curves = write_csv("c.csv", [["maturity", "Euro", "Japan"], [1, 0.02, 0.01], [9, 0.03, 0.01]])
    flags = ("--year", 2027, "--rate", curves, "--column", "Euro=rate", "--strict")
    assert cli("value", write_csv("m.csv", MEMBERS), *flags).status == 0


def test_the_file_of_members(cli):
    run = cli("value", write_csv("m.csv", FUND), *FLAGS, "--by", "fund", "--members", "out.csv")
    header, *rows = csv.reader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert header[:3] == ["id", "fund", "old_age"]
    assert [row[:2] for row in rows] == [["'=1+1", "A"], ["007", "Zoë"], ["007", "A"]]
    assert [list(map(float, row[2:])) for row in rows] == call(
        "AG_MEMBERS", FUND, "2029-06-30", 0.03
    )
    assert run.figures["fund=Zoë"] == float(rows[1][-1])
    assert cli("value", "m.csv", *FLAGS, "--members", "out.csv").refuses("--force")
    assert cli("value", "m.csv", *FLAGS, "--members", "m.csv", "--force").refuses("m.csv")
    assert cli("value", "m.csv", *FLAGS, "--members", "a", "--out", "a").refuses("both")


def test_ids_survive_in_a_long_file(cli, monkeypatch):
    monkeypatch.setattr(text, "_BY_HAND", 2500)
    ids = [f"{i:06}" for i in range(2600)]
    file = write_csv("m.csv", [["id", *HEADER[:4]], *([each, "M", 70, 1, None] for each in ids)])
    assert cli("value", file, *FLAGS, "--members", "out.csv", "--strict").status == 0
    lines = Path("out.csv").read_text(encoding="utf-8").splitlines()
    assert [line.partition(",")[0] for line in lines[1:]] == ids


def test_the_report_shows_the_parts_the_findings_and_a_second_table(cli):
    assert cli("table", "import", write_csv("q.csv", SULT), "--name", "sult").status == 0
    terms = write_csv("t.csv", [["indexation", 0.01], *STATUTORY])
    more = ("--terms", terms, "--by", "fund", "--compare", "sult", "--out", "r.xlsx")
    run, book = cli("value", write_csv("m.csv", FUND), *FLAGS, *more), opened("r.xlsx")
    on = (book.values("members"), "2029-06-30", book.values("curve"))
    assert book.value("warnings") == 1
    assert book.values("findings")[1][::2] == ["warning", 'repeats the id "007"']
    assert [row[0] for row in book.values("by_member")] == ["id", "=1+1", "007", "007"]
    assert book.values("by_group")[2][::6] == ["Zoë", approx(run.figures["fund=Zoë"])]
    assert [row[6] for row in book.values("by_benefit")[1:]] == approx(
        [run.figures[name] for name in ("best_estimate", "compared", "effect")]
    )
    for name, table in (("best_estimate", 0), ("compared", "sult")):
        assert book.value(name) == approx(
            one("AG_VALUE", *on, table, 0, 0, 0, book.values("terms"))
        )


def test_value_says_what_the_scenarios_hold(cli):
    command = ("value", write_csv("m.csv", MEMBERS), "--year", 2030, "--rate", 0.03)
    run = cli(*command, "--scenarios", 50, "--sources", "both", "--start", "valuation")
    kind = (0, 0, 0, 0, 0, "runoff", "both", "valuation")
    assert run.figures == {"members": 2} | named("AG_RISK", MEMBERS, 2030, 0.03, 50, *kind)
    assert "the trend in every year from 2030, and who dies when" in run.err
    assert "from 2014, and not who dies" in cli(*command, "--scenarios", 50).err
    assert cli(*command, "--horizon", "one_year").refuses("needs --scenarios")
