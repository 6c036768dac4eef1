"""Making room in a paste area as the sheet advises, by inserting rows in LibreOffice."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from pytest import approx

from tests.support import HEADER, one, opened, template, through_calc
from workbooks import filling, office
from workbooks.cells import CellError
from workbooks.readers.sources.column import Options
from xlplugin._actions import templates


def births(ages):
    return [[age, 0.05, 0.04, 0.03, 0.02, 0.01] for age in ages]


# Births has ages 14 to 49 in rows 5 to 40, and is shaded to row 49. Observed starts at age 15.
CASES = {
    "older": ("parity", "Births", [(41, births(range(50, 70)))]),
    "younger": ("parity", "Births", [(5, births([12, 13]))]),
    "unfilled": ("parity", "Births", [(45, [[]] * 5), (20, [[]] * 3)]),
    "out_of_order": ("parity", "Births", [(20, births([50, 13]))]),
    "too_many": ("parity", "Births", [(41, births(range(50, 100)))]),
    "observed": ("fertility", "Observed", [(5, [[10, 0.001]])]),
    "members": ("portfolio", "Members", [(100, [[]] * 400)]),
}
NO_SCENARIOS = {"scenarios": "0"}


@pytest.fixture(scope="module")
def edited(bare_calc, tmp_path_factory):
    folder, jobs = tmp_path_factory.mktemp("inserted"), []
    for case, (name, title, insertions) in CASES.items():
        path = folder / f"{case}.xlsx"
        keep = {f"{title.lower()}_keep_sample": "yes"} if name != "portfolio" else NO_SCENARIOS
        path.write_bytes(filling.set_inputs(template(name), keep, Options()).to_bytes())
        jobs.append([path.as_uri(), title, insertions])
    program = office.find().resolve().parent
    pythons = (program / "python.exe", program / "python", Path("/usr/bin/python3"))
    pipe, environment = f"rows{os.getpid()}", office.environment()
    listening = [*office.command("soffice", bare_calc), "--headless", "--norestore"]
    script = [next(filter(Path.exists, pythons)), Path(__file__).with_name("insert_rows.py"), pipe]
    with subprocess.Popen([*listening, f"--accept=pipe,name={pipe};urp;"], env=environment) as calc:
        try:
            subprocess.run(
                script, input=json.dumps(jobs), text=True, env=environment, check=True, timeout=300
            )
            calc.wait(60)
        finally:
            calc.kill()
    return {case: opened(folder / f"{case}.xlsx") for case in CASES}


@pytest.mark.parametrize("case", ["older", "younger", "unfilled", "out_of_order"])
def test_parity_takes_in_every_inserted_row(edited, case):
    added = [row for _, rows in CASES[case][2] for row in rows if row]
    table = sorted(template("parity").values("Births!A5:F40") + added)
    for book in (edited[case], templates.calculated(edited[case])):
        assert book.value("checks") == "OK"
        assert book.values("ages")[0] == table[0][:1]
        assert book.value("at_least") == approx(one("PARK_F", 3, 0, 14, table), abs=1e-12)
        assert book.value("curves") == approx(one("PARK_F", 3, 0, table[0][0], table), abs=1e-12)


def test_more_ages_than_parity_works_out_give_no_number(edited):
    book = edited["too_many"]
    assert (book.value("checks"), book.value("at_least")) == ("FAIL", CellError("#N/A"))
    assert (book.value("ages_ok"), book.value("ages_fit")) == (True, False)


def test_an_observation_inserted_above_the_first_counts(edited):
    book = edited["observed"]
    assert (book.value("checks"), book.value("observed_count")) == ("OK", 8)
    assert book.values("Comparison!C5:D5") == [[12.5, 0.001]]


def test_more_members_than_provisions_lists_fail_a_check(edited, calc):
    members = [HEADER, *(["M", 70, 1000, None, None, None] for _ in range(900))]
    book = filling.set_range(edited["members"], "members", members, "From a test")
    for each in (templates.calculated(book), through_calc(book, calc)):
        assert each.value("checks") == "FAIL"
        assert "Provisions has room for only 561 of the 900" in each.value("Summary!A3")
        assert each.value("provision") == approx(900 * one("AG_VALUE", members[:2], 2026, 0.03))
