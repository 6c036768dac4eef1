"""`vitalxl value` and its report."""

import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from tests.support import HEADER, named, one, opened, write_csv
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
