"""The contract with xlwings: its real decorators, converters and CallUDF, and its source."""

import ast
import inspect
import subprocess
import sys
from importlib.metadata import requires, version
from pathlib import Path

import pytest
import xlwings

from tests.support import one
from xlplugin import call
from xlplugin._catalogue import FUNCTIONS

OMITTED, NA, SPILL = -2147352572, -2146826246, -2146826243
"""As COM hands them over."""
Q = one("AG_QX", 65, 2030, "M")
CASES = {
    "a scalar": (("AG_QX", (65.0, 2030.0, "M", OMITTED, OMITTED, OMITTED)), Q),
    "blank optional arguments": (("AG_QX", (65.0, 2030.0, "M", None, None, None)), Q),
    "a blank age": (
        ("AG_QX", (None, 2030.0, "M")),
        "#N/A AG_QX: x is blank, but must be a whole number from 0 to 200",
    ),
    "an error for an optional argument": (
        ("PARK_F", (1.0, 0.0, 20.0, NA)),
        "#N/A PARK_F: table holds the error #N/A",
    ),
    "a newer error": (
        ("COALE_SCHEDULE", (15.0, 1.0, SPILL)),
        "#VALUE! COALE_SCHEDULE: m holds the error #VALUE!",
    ),
    "a blank for m": (
        ("COALE_SCHEDULE", (15.0, 1.0, None)),
        "#N/A COALE_SCHEDULE: m is blank, but must be a number from -2 to 10",
    ),
    "an array": (
        ("COALE_SCHEDULE", (15.0, 1.0, 1.0, OMITTED, None, True)),
        call("COALE_SCHEDULE", 15, 1, 1, 0, 0, True),
    ),
    "a column by a row": (
        ("PARK_F", (((1.0,), (2.0,)), 0.0, ((20.0, 30.0),), OMITTED)),
        call("PARK_F", [1, 2], 0, [[20, 30]]),
    ),
    "a row, which comes back flat": (
        ("PARK_F", ((1.0, 2.0), 0.0, 20.0)),
        call("PARK_F", [[1, 2]], 0, 20)[0],
    ),
    "an error in a range": (
        ("AG_QX", (((65.0,), (NA,)), 2030.0, "M")),
        [[Q], ["#N/A AG_QX: x holds the error #N/A"]],
    ),
    "ranges with their places": (
        ("vital_call_at", ("AG_ANNUITY", "3:8:S/", 65.0, 2030.0, "M", ((0.03,), (0.03,)), None)),
        one("AG_ANNUITY", 65, 2030, "M", [0.03, 0.03]),
    ),
    "a request of the menu": (("vital_menu", ("start", "relink")), ["relink", ""]),
    "no arguments": (("VITAL_VERSION", ()), one("VITAL_VERSION")),
}


@pytest.fixture(scope="module")
def answers():
    script, calls = (
        Path(__file__).with_name("pretend_windows.py"),
        [each for each, _ in CASES.values()],
    )
    done = subprocess.run(
        [sys.executable, script], input=repr(calls), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    results, vba = ast.literal_eval(done.stdout)
    return dict(zip(CASES, results, strict=True)), vba


@pytest.mark.parametrize("case", CASES)
def test_through_call_udf(answers, case):
    assert answers[0][case] == CASES[case][1]


def test_import_functions_would_find_them_all(answers):
    vba = answers[1]
    assert all(f"Function {name}(" in vba for name in FUNCTIONS)
    assert "Function AG_QX(x, t, sex, Optional table, Optional scenario, Optional seed)" in vba
    assert "Function PARK_PROBABILITIES(start, end_)" in vba
    assert vba.count("Application.Volatile") == 1


def test_the_version_checked_is_the_one_required():
    assert f"xlwings=={version('xlwings')}" in requires("vitalxl")


def test_what_we_rely_on_in_its_source():
    folder = Path(inspect.getfile(xlwings)).parent
    server, udfs = (
        (folder / name).read_text(encoding="utf-8") for name in ("com_server.py", "udfs.py")
    )
    assert "def serve(clsid=" in server
    assert "def CallUDF(self, script, fname, args, this_workbook=None, caller=None)" in server
    # Sheets of Python code are looked for only in a workbook that is passed, and we pass none.
    assert udfs.index("if xl_workbook:") < udfs.index('sheet.name.endswith(".py")')
