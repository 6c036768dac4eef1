"""The add-in in a real LibreOffice Calc."""

import os
import signal
import sys
import time
from pathlib import Path

import pytest

from tests.support import HEADER, as_book, close, one, through_calc, workbook
from tests.xlplugin.hosts.calc.running import running
from workbooks.cells import CellError
from workbooks.recalc import headless
from workbooks.recalc.calculation import stored
from xlplugin import call
from xlplugin._headless import AddIn
from xlplugin._hosts.calc import install

FORMULAS = {
    "A1": '=AG_QX(65,2030,"M")',
    "A2": "=PARK_F(3,0,14)",
    "A3": "=SUM(COALE_SCHEDULE(15,0.7,1,2))",
    "A4": '=AG_QX(65,2030,"M",,2)',
    "A5": '=AG_QX(-1,2030,"M")',
    "A6": '=PARK_F("many",0,14)',
    "A7": "=COALE_SCHEDULE(15,0.7)",
    "A8": "=AG_VALUE(H1:M4,2030,0.03)",
    "A9": "=named",
    "C1:C38": "=COALE_SCHEDULE(15,0.7,1)",
    "D1:E3": '=AG_QX(G1:G3,{2030,2031},"F")',
    "F1:F2": "=PARK_F({1;2},0,20)",
    **{"G1": 70, "G3": 500},
    **{f"{column}1": name for column, name in zip("HIJKLM", HEADER, strict=True)},
    **{"H2": "V", "I2": 50, "J2": 1000},
}


@pytest.fixture(scope="module")
def book(calc):
    return through_calc(as_book(workbook(FORMULAS, {"named": "PARK_F(1,0,25)"})), calc)


def test_scalars(book):
    expected = [
        one("AG_QX", 65, 2030, "M"),
        one("PARK_F", 3, 0, 14),
        2,
        one("AG_QX", 65, 2030, "M", 0, 2),
    ]
    assert close(book.values("S!A1:A4"), expected, 1e-14)
    assert close(
        book.values("S!A8:A9"),
        [1000 * one("AG_ANNUITY", 50, 2030, "F", 0.03), one("PARK_F", 1, 0, 25)],
        1e-9,
    )


def test_arrays(book):
    assert close(book.values("S!C1:C38"), call("COALE_SCHEDULE", 15, 0.7, 1), 1e-14)
    assert close(book.values("S!D1:E1"), call("AG_QX", 70, [[2030, 2031]], "F"), 1e-14)
    assert close(book.values("S!F1:F2"), call("PARK_F", [1, 2], 0, 20), 1e-14)


def test_real_errors_also_inside_an_array(book):
    assert book.values("S!A5:A7") == [
        [CellError("#NUM!")],
        [CellError("#VALUE!")],
        [CellError("#N/A")],
    ]
    assert book.values("S!D2:E3") == [[CellError("#N/A")] * 2, [CellError("#NUM!")] * 2]


def test_what_calc_saves_calculates_headlessly_and_in_calc_again(book, calc):
    for again in (stored(book, headless.calculate(book, AddIn())), through_calc(book, calc)):
        assert close(again.values("S!A1:A4"), book.values("S!A1:A4"), 1e-14)


def test_install_and_uninstall(cli, libreoffice):
    with install.scratch_profile(with_add_in=False) as profile:
        assert cli("install", "calc", "--profile", profile).status == 0
        assert install.installed_version(profile) == one("VITAL_VERSION")
        assert "Removed" in cli("uninstall", "calc", "--profile", profile).out
        assert through_calc(as_book(workbook({"A1": FORMULAS["A1"]})), profile).value(
            "S!A1"
        ) == CellError("#NAME?")
        assert "was not installed" in cli("uninstall", "calc", "--profile", profile).out


def test_a_missing_interpreter_gives_errors_that_say_so(libreoffice):
    with install.scratch_profile(with_add_in=False) as profile:
        install.install(profile, interpreter="/no such/python")
        book = through_calc(
            as_book(workbook({"A1": FORMULAS["A1"], "A2": "=VITAL_ERRORS()"})), profile
        )
    assert book.value("S!A1") == CellError("#VALUE!")
    assert "cannot start /no such/python" in book.value("S!A2")


def workers(mark):
    """The living worker processes whose environment holds `mark`."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if (
                b"calc.worker" in (process / "cmdline").read_bytes()
                and mark.encode() in (process / "environ").read_bytes()
            ):
                found.append(int(process.name))
        except OSError:
            continue
    return found


@pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")
def test_the_worker_starts_on_demand_comes_back_and_ends_with_calc(calc, home):
    with running(calc) as user:

        def calculate(formula):
            user.enter("A1", formula)
            return user.value("A1")

        assert (calculate("=1+1"), workers(str(home))) == (2, [])
        assert calculate("=PARK_F(1;0;25)") == one("PARK_F", 1, 0, 25)
        (first,) = workers(str(home))
        os.kill(first, signal.SIGKILL)
        assert calculate("=PARK_F(1;0;35)") == one("PARK_F", 1, 0, 35)
        (second,) = workers(str(home))
        assert second != first
    deadline = time.monotonic() + 30
    while workers(str(home)) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not workers(str(home))
