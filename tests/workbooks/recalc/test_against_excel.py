"""The headless engine against the values that Excel stored. It is right, or it refuses."""

import csv

import pytest
from pytest import approx

from tests import outside as outside_data
from tests.support import DATA, opened
from tests.workbooks.recalc.against_excel import compared, stripped
from workbooks.recalc import headless
from workbooks.recalc.calculation import UncalculableError
from xlplugin._headless import AddIn

ITERATED = {"IRR.xlsx": 2e-7, "XIRR.xlsx": 2e-8, "XNPV.xlsx": 2e-8}
"""Excel stops searching for a rate of return about this far from it."""
STALE = {"Brinks_Operating_Model_V_2.0.xlsx": "'2012 E'!"}
RANDOM_TABLES = "Dynamic_Salary_Retirement_Model_Internal_Randomness.xlsx"


def files(folder):
    paths = sorted((outside_data.FOLDER / "workbooks" / folder).glob("*.xlsx"))
    return pytest.mark.parametrize("name", [path.name for path in paths] or ["absent"])


@files("models")
def test_a_real_model_equals_excel(outside, name):
    book = opened(outside / "workbooks/models" / name)
    count, refused, wrong = compared(book, residue=1e-6)
    if name == RANDOM_TABLES:  # Its tables are refused only because RAND is held still.
        assert headless.calculate(stripped(book), None).arrays.keys() == refused.keys()
        refused = {}
    if name in STALE:  # Nine cells copy a dash, and have "0" stored for it.
        assert [wrong.pop(at) for at in list(wrong) if at.startswith(STALE[name])] == [
            ("-", "0")
        ] * 9
    assert (count > 0, refused, wrong) == (True, {}, {})


@files("functions")
def test_no_function_gets_a_wrong_value(outside, name):
    book = opened(outside / "workbooks/functions" / name)
    assert compared(book, noise=ITERATED.get(name, 1e-12)).wrong == {}


def test_the_cases_that_formualizer_gets_wrong():
    book = opened(DATA / "cases/formulas.xlsx")
    with pytest.raises(UncalculableError, match="empty array") as refusal:
        headless.calculate(book, AddIn())
    (refused,) = refusal.value.reasons
    cells = sorted(headless.calculate(book, AddIn(), [refused]).cells(), key=lambda each: each[0])
    with (DATA / "cases/formulas.csv").open(encoding="utf-8") as file:
        _, *cases = csv.reader(file)
    expected = [(formula, excels) for formula, excels in cases if excels != "#CALC!"]
    ours = [value for where, value in cells if where.place[1] == 13]
    for (formula, excels), value in zip(expected, ours, strict=True):
        if isinstance(value, float):  # They are given to six decimals or more.
            assert value == approx(float(excels), abs=5e-7 * bool(float(excels))), formula
        else:
            assert str(value) == excels, formula
