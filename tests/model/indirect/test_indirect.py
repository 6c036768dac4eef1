"""Child mortality and P/F. The published examples are in test_demography_answers.py."""

import numpy as np
import pytest
from pytest import approx

from model.data import published
from model.indirect.child_mortality import CHILD_AGES, model_table
from model.mortality.tables import Sex
from tests.support import array, close, one, refusal
from xlplugin import CellError, call

FAMILIES = ("west", "north", "south", "east")
PARITIES = np.array([0.21, 1.26, 2.6, 3.79, 4.94, 5.64, 5.67])
DEAD = np.array([0.072, 0.049, 0.066, 0.071, 0.095, 0.108, 0.131])
RATES = np.array([0.07, 0.19, 0.2, 0.17, 0.12, 0.05, 0.01])


@pytest.mark.parametrize("sex", Sex)
@pytest.mark.parametrize("family", FAMILIES)
def test_the_model_tables_rise_with_age_and_fall_with_the_level(family, sex):
    table = model_table(family, sex)
    assert table.shape == (25, 7)
    assert (np.diff(table, axis=0) < 0).all()
    assert (np.diff(table, axis=1) > 0).all()


@pytest.mark.parametrize(("sex", "boys"), [("M", 1), ("vrouw", 0), ("both", 1.05 / 2.05)])
@pytest.mark.parametrize("family", FAMILIES)
def test_reports_from_a_model_table_give_back_its_level(family, sex, boys):
    male, female = (
        published("coale_demeny_child_q", ["note"], family=family, sex=each)
        for each in ("male", "female")
    )
    q = np.array([boys * male[f"q{x}"] + (1 - boys) * female[f"q{x}"] for x in CHILD_AGES])
    q = 0.75 * q[:, 11] + 0.25 * q[:, 12]
    multipliers = array("COALE_CHILD_MORTALITY", PARITIES, DEAD, family)[:, 1]
    found = array("COALE_CHILD_MORTALITY", PARITIES, q / multipliers, family, sex)
    assert close(found[:, 4:], [[12.25, q[0], q[3]]] * 7, 1e-10)


def test_a_multiplier_and_a_date_by_hand():
    first, second = 0.21 / 1.26, 1.26 / 2.6
    header, *rows = call("COALE_CHILD_MORTALITY", PARITIES[:3], DEAD[:3], "South", 0, 1976.5, True)
    assert header == ["age", "x", "multiplier", "qx", "years_ago", "level", "q1", "q5", "date"]
    assert [row[:2] for row in rows] == [["15-19", 1], ["20-24", 2], ["25-29", 3]]
    assert rows[2][2] == approx(1.2223 + 0.0851 * first - 0.4704 * second)
    assert rows[2][8] == approx(1976.5 - 1.5173 - 2.6755 * first - 4.7471 * second)


@pytest.mark.parametrize("dead", [0, 0.001, 0.8])
def test_outside_the_tables_three_cells_alone_are_errors(dead):
    rows = call("COALE_CHILD_MORTALITY", PARITIES[:3], [0.07, dead, 0.07], 0, 0, 2000)
    errors = [[isinstance(cell, CellError) for cell in row] for row in rows]
    assert np.argwhere(errors).tolist() == [[1, 4], [1, 5], [1, 6]]
    assert rows[1][4].code == "#NUM!"
    assert "at 20-24, q(x) lies outside levels 1 to 25" in rows[1][4].message


def test_a_negative_multiplier_gives_no_probability():
    first = call("COALE_CHILD_MORTALITY", [0.9, 1, 2], DEAD[:3])[0]
    assert first[1] < 0
    assert first[2] == CellError("#NUM!")


def census_of_a_model_population(shape, timing):
    """Its parities, its rates as a census would record them, and its true rates."""
    cumulative = np.append(0, array("COALE_SCHEDULE", *shape, 6).cumsum())

    def parities(years_ago):
        ages = np.arange(15.005, 50, 0.01) - years_ago
        return np.interp(ages, range(12, 51), cumulative).reshape(7, -1).mean(axis=1)

    true = np.diff(cumulative[3::5]) / 5
    return parities(0), parities(0) - parities(1) if timing == "survey" else true, true


@pytest.mark.parametrize("timing", ["survey", "birth"])
@pytest.mark.parametrize("shape", [(14, 0.5, 0.2), (15.5, 0.7, 0.8)])
def test_pf_finds_the_births_that_were_not_reported(shape, timing):
    parities, reported, true = census_of_a_model_population(shape, timing)
    arguments = parities, 0.7 * reported, timing, 0
    assert one("COALE_PF", *arguments, "completeness") == approx(0.7, rel=0.01)
    assert one("COALE_PF", *arguments, "tfr") == approx(6, rel=0.01)
    table = array("COALE_PF", *arguments)
    assert close(table[:, 2], true, 0.004)
    assert close(table[1:, 0] / parities[1:], 0.7, 0.01)
    assert 5 * table[:, 2].sum() == approx(one("COALE_PF", *arguments, "tfr"))


def test_pf_by_hand_in_the_last_group():
    header, *rows = call("COALE_PF", PARITIES, RATES, 0, 0, 0, True)
    implied = 5 * RATES[:6].sum() + 3.828 * 0.01 + 0.016 * 0.05 - 0.0002 * 4.05
    kept = 1 - (0.27 + 3.454 * 0.05 / 4.05 - 21.497 * 0.01 / 4.05)
    factor = np.mean([row[2] for row in rows[1:4]])
    assert (header, rows[6][0]) == (["age", "F", "P/F", "corrected"], "45-49")
    assert close(rows[6][1:], [implied, 5.67 / implied, factor * kept * 0.01], 1e-12)


@pytest.mark.parametrize(
    ("groups", "rows"),
    [(20, [1]), ([[20, 25]], [1, 2]), ([22, 32.5], [1, 3]), ("25-39", [2, 3, 4]), ("20-25", [1])],
)
def test_the_groups_of_the_factor(groups, rows):
    ratios = array("COALE_PF", PARITIES, RATES)[:, 1]
    assert one("COALE_PF", PARITIES, RATES, 0, groups, "factor") == approx(ratios[rows].mean())


def test_no_ratio_is_given_where_the_rates_imply_no_parity():
    rows = call("COALE_PF", PARITIES, [0, *RATES[1:]])
    assert rows[0][1] == CellError("#NUM!")
    assert rows[1][1] > 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("COALE_CHILD_MORTALITY", PARITIES, DEAD[:6]), "parities has 7 values, but dead has 6"),
        (("COALE_CHILD_MORTALITY", PARITIES[:2], DEAD[:2]), "must have 3 to 7"),
        (("COALE_CHILD_MORTALITY", PARITIES[::-1], DEAD), "rise with age"),
        (("COALE_CHILD_MORTALITY", PARITIES, 1000 * DEAD), "a count by its total"),
        (("COALE_CHILD_MORTALITY", PARITIES, DEAD, "chilean"), '"west" or "north"'),
        (("COALE_CHILD_MORTALITY", PARITIES, DEAD, 0, 0, 27942), "1 July 1976 is 1976.5"),
        (("COALE_PF", PARITIES, RATES[:6]), "rates has 6 values, but must have 7"),
        (("COALE_PF", PARITIES, 0 * RATES), "P/F at 20-24 needs"),
        (("COALE_PF", PARITIES, RATES, 0, [20, 24]), "groups row 2"),
        (("COALE_PF", PARITIES, RATES, 0, "40-54"), "a group from 15-19 to 45-49"),
    ],
)
def test_bad_input_is_named(arguments, words):
    assert words in refusal(*arguments)
