"""The best estimate, against the society's published table."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.outside import cells
from tests.support import array, close, one, refusal
from xlplugin import call


@pytest.mark.parametrize("sex", "MF")
def test_the_whole_published_table(outside, sex):
    published = [row[2:] for row in cells(outside / "ag/AG2014_qx.csv") if row[0] == sex]
    assert np.shape(published) == (121, 171)
    assert close(call("AG_TABLE", sex, 2014, 2184), published, 5e-7)


def test_two_known_probabilities():
    assert one("AG_QX", 65, 2030, "M") == approx(0.008207398223, abs=1e-12)
    assert one("AG_QX", 100, 2064, "F") == approx(0.320012101099, abs=1e-12)


def test_mu_in_the_start_year_is_the_formula_on_the_printed_parameters():
    log_mu = -3.76483636 + 0.01074907 * -54.50684052 - 0.04840063 + 0.01285458 * 0.81033345
    assert one("AG_MU", 65, 2013, "M") == approx(math.exp(log_mu), rel=1e-13)


@pytest.mark.parametrize(
    ("sex", "basis", "at_birth", "at_65"),
    [
        ("M", "cohort", 89.902, 19.750),
        ("F", "cohort", 92.250, 22.797),
        ("M", "period", 79.676, 18.181),
        ("F", "period", 83.222, 21.106),
    ],
)
def test_life_expectancies(sex, basis, at_birth, at_65):
    assert close(call("AG_EX", [0, 65], 2014, sex, basis), [at_birth, at_65], 5e-4)


def test_the_default_table_and_its_labels():
    header, *rows = call("AG_TABLE", "F", 0, 0, 0, 0, 0, True)
    assert header == ["age", *range(2014, 2065)]
    assert [row[0] for row in rows] == list(range(121))
    assert [row[1:] for row in rows] == call("AG_TABLE", "F")


def test_ages_past_120_take_its_q():
    assert one("AG_QX", 135, 2100, "M") == one("AG_QX", 120, 2100, "M")


def test_the_closure_is_a_regression_of_logits_on_age():
    mu = array("AG_MU", range(80, 91), 2040, "M")
    logits = np.log(mu / (1 - mu))
    line = np.polyval(np.polyfit(range(80, 91), logits, 1), np.arange(91, 121))
    assert close(array("AG_KANNISTO_WEIGHTS") @ logits, line, 1e-12)
    for closed in (
        call("AG_KANNISTO", mu),
        call("AG_KANNISTO", [mu]),
        call("AG_MU", range(91, 121), 2040, "M"),
    ):
        assert close(closed, 1 / (1 + np.exp(-line)), 1e-13)


def test_the_closure_takes_a_column_for_each_year():
    years = [[2020, 2050]]
    closed = call("AG_KANNISTO", call("AG_MU", range(80, 91), years, "F"))
    assert close(closed, array("AG_MU", range(91, 121), years, "F"), 1e-13)


def test_the_closure_refuses_what_has_no_logit():
    assert "has 10 values" in refusal("AG_KANNISTO", [0.1] * 10)
    assert "row 11" in refusal("AG_KANNISTO", [0.1] * 10 + [1.2])


def test_survival_walks_the_diagonal_or_the_column():
    p = 1 - array("AG_TABLE", "F")
    assert one("AG_SURVIVAL", 60, 2014, "F", 30) == approx(np.diagonal(p[60:90]).prod(), rel=1e-13)
    assert one("AG_SURVIVAL", 60, 2014, "F", 30, "period") == approx(p[60:90, 0].prod(), rel=1e-13)
    assert one("AG_SURVIVAL", 60, 2014, "F", 1.5) == approx(p[60, 0] * p[61, 1] ** 0.5, rel=1e-13)
    assert call("AG_SURVIVAL", 60, 2014, "F", [0, 300]) == [[1], [0]]


def test_a_fractional_age_interpolates_values_but_has_no_q():
    at_65, at_66 = array("AG_EX", [65, 66], 2020, "M")
    assert one("AG_EX", 65.25, 2020, "M") == approx(0.75 * at_65 + 0.25 * at_66)
    assert "x is 65.5, but must be a whole number" in refusal("AG_QX", 65.5, 2020, "M")


def test_the_best_estimate_path():
    steps = np.arange(8)
    expected = [-48.21579242 - 1.93727487 * steps, 8.78447896 * 0.99534359**steps]
    assert close(call("AG_PATH", "F", 2020), np.transpose(expected), 1e-12)


def grid(last_year, last_age=120, q=0.5):
    years = range(2020, last_year + 1)
    return [["age", *years], *([age, *[q] * len(years)] for age in range(last_age + 1))]


def test_a_grid_holds_its_last_column_only_for_a_millionth_of_the_cohort():
    assert one("AG_EX", 50, 2020, "M", 0, grid(2039)) == approx(1.5)  # 0.5**20 < 1e-6
    assert "ends in 2038" in refusal("AG_EX", 50, 2020, "M", 0, grid(2038))
    assert one("AG_SURVIVAL", 50, 2020, "M", 3, 0, grid(2022)) == 0.125
    assert "2022 or earlier" in refusal("AG_QX", 50, 2023, "M", grid(2022))


def test_a_grid_that_stops_young_is_not_stretched_in_silence():
    assert "ends at age 90" in refusal("AG_EX", 85, 2020, "M", 0, grid(2100, last_age=90))
    assert "from 0 to 90" in refusal("AG_QX", 91, 2020, "M", grid(2100, last_age=90))


def test_one_column_is_a_period_table():
    table = [["age", "q"], [60, 0.2], [61, 0.5], [62, 1]]
    assert call("AG_EX", 60, [1950, 2300], "F", 0, table) == [[approx(0.5 + 0.8 + 0.4)]] * 2
    assert "from 60 to 62" in refusal("AG_QX", 59, 2020, "F", table)
    assert "no scenarios" in refusal("AG_QX", 60, 2020, "F", table, 1)
    assert "infinite" in refusal("AG_MU", 62, 2020, "F", table)
