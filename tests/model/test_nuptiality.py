import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import simpson

from model.data import published
from tests.outside import cells
from tests.support import array, close, named, one, refusal
from xlplugin import call

curves = st.tuples(st.floats(11, 19.5), st.floats(0.4, 1.5), st.floats(0.6, 0.99))


def test_the_worked_example():
    printed = [0.2255, 0.6926, 0.8544, 0.8973, 0.9094, 0.9100]
    assert close(call("COALE_EVER_MARRIED", range(20, 50, 5), 15.8, 0.62, 0.91), printed, 5e-4)


def test_tables_2_to_4():
    table = published("coale_1971_standard")
    ages = 10 + table["x"]
    assert close(1000 * array("COALE_EVER_MARRIED", ages, 10, 1), table["ever_married"], 1e-9)
    assert (
        np.nanmax(np.abs(1000 * array("COALE_FIRST_MARRIAGE", ages, 10, 1) - table["frequency"]))
        <= 0.2 + 1e-9
    )
    gap = 1000 * array("COALE_YEARS_MARRIED", ages, 10, 1) - table["years_married"]
    assert np.nanmax(np.abs(gap[ages <= 30])) <= 0.5
    assert gap[-1] == approx(10, abs=1)  # The printed table drifts low.


@pytest.mark.parametrize("standard", ["table", "mcneil"])
def test_each_curve_integrates_to_the_next(standard):
    ages = np.linspace(16, 36, 4001)
    g, G, Z = (
        array(f"COALE_{name}", ages, 16, 0.7, 0.9, standard)
        for name in ("FIRST_MARRIAGE", "EVER_MARRIED", "YEARS_MARRIED")
    )
    assert close([simpson(g, x=ages), simpson(G, x=ages)], [G[-1], Z[-1]], 1e-6)
    assert one("COALE_FIRST_MARRIAGE", 15.9, 16, 0.7, 0.9, standard) == 0


def test_the_ultimate_proportions():
    assert one("COALE_EVER_MARRIED", 50.5, 10, 1) == approx(1, abs=1e-15)
    assert one("COALE_EVER_MARRIED", 200, 10, 1, 1, "mcneil") == approx(0.9990, abs=5e-5)


def test_the_risk():
    expected = 0.174 / 0.48 * math.exp(-4.411 * math.exp(-0.309 * (20 - 13.2) / 0.48))
    assert call("COALE_MARRIAGE_RISK", [13, 20], 13.2, 0.48) == [[0], [approx(expected)]]


def test_the_ratio_table():
    ratios = named("COALE_MARRIAGE_RATIOS", 0.5, 0.802)
    assert close([ratios["r2"], ratios["r3"]], [0.524, 0.828], 5e-4)
    assert named("COALE_MARRIAGE_RATIOS", 15.5, 0.802) == ratios
    ends = array("COALE_EVER_MARRIED", [20, 25, 30, 35], 15.5, 0.802)
    assert close([ratios[f"ra{i}"] for i in (1, 2, 3)], ends[:-1] / ends[1:], 1e-14)


def test_the_papers_fit_by_ratios():
    observed = 0.8 * np.array([0.108 * 0.530 * 0.828, 0.530 * 0.828, 0.828, 1])
    fit = named("COALE_MARRIAGE_FIT", [15, 20, 25, 30], observed, 0, "ratios")
    assert fit["a0"] == approx(15.34, abs=5e-3)
    assert fit["k"] == approx(0.815, abs=5e-4)


def test_colombia_1976(outside):
    ages, ever, _, women = np.transpose(cells(outside / "other/colombia_1976_household.csv")[1:])
    fit = named("COALE_MARRIAGE_FIT", ages, ever / women, women, 0, "mcneil")
    assert fit["a0"] == approx(13.295, abs=5e-4)
    assert close([fit["k"], fit["c"]], [0.8046, 0.8587], 5e-5)
    assert close(
        [fit["mean"], fit["stdev"]], [22.44, 5.28], 0.015
    )  # Rodríguez's curve is not cut off at a0.


@given(curves, st.sampled_from(["table", "mcneil"]))
def test_every_method_recovers_a_model_curve(curve, standard):
    edges = np.arange(10, 55, 5)
    single = array("COALE_EVER_MARRIED", np.arange(10.5, 50), *curve, standard)
    groups = np.diff(array("COALE_YEARS_MARRIED", edges, *curve, standard)) / 5
    ends = array("COALE_EVER_MARRIED", edges[1:], *curve, standard)
    labels = [f"{age}-{age + 4}" for age in edges[:-1]]
    for arguments in (
        (range(10, 50), single, 0, 0),
        (range(10, 50), single, [500] * 40, 0),
        (edges[:-1], groups, 0, 0),
        (labels, groups, 0, "ratios"),
        (edges[1:], ends, 0, "end_ratios"),
        (labels, ends, 0, "end_ratios"),
    ):
        fit = named("COALE_MARRIAGE_FIT", *arguments, standard)
        assert close([fit["a0"], fit["k"], fit["c"]], curve, 1e-4)


@pytest.mark.parametrize(
    ("observed", "method", "words"),
    [
        ([5, 45, 75, 88], 0, "a percentage by 100"),
        ([0.9, 0.7, 0.5, 0.2], 0, "no marriage curve"),
        ([0.9, 0.7, 0.5, 0.2], "ratios", "no marriage curve has the ratios"),
        ([0, 0, 0, 0], 0, "three or more different"),
        ([0.1, 0.5, 0.8, 0.9], "likelihood", "needs women"),
    ],
)
def test_what_cannot_be_fitted_is_an_error(observed, method, words):
    assert words in refusal("COALE_MARRIAGE_FIT", [15, 20, 25, 30], observed, 0, method)
