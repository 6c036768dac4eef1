import math

import numpy as np
import pytest
from pytest import approx

from tests.support import array, close, named, one, refusal
from xlplugin import CellError, call

STARTS = np.array([0, 1, *range(5, 90, 5)])
LABELS = [0, "1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+"]
YEARS = np.array([0.95, 3.7, *np.linspace(4.55, 2, 16), 6.0])
RATES = [0.02, 0.09, 0.1, 0.07, 0.04, 0.015, 0.002]
DAUGHTERS = np.array([0] * 4 + RATES + [0] * 8)


@pytest.mark.parametrize(("width", "ages"), [(1, np.arange(12, 50)), (5, np.arange(10, 50, 5))])
def test_lotkas_roots_solve_the_equation(width, ages):
    phi = array("COALE_SCHEDULE", 15, 0.6, 1, 1.4, width)
    roots = array("COALE_LOTKA", ages, phi, 3) @ [1, 1j]
    assert np.abs(np.exp(-np.outer(roots, ages + width / 2)) @ (width * phi) - 1).max() < 1e-12
    assert roots[0].imag == 0
    assert roots[0].real > roots[1].real > roots[2].real
    assert 2 * math.pi / roots[1].imag == approx(28, abs=1.5)  # One generation.


def test_lotkas_roots_for_unequal_groups():
    labels, phi = ["15-17", "18-19", "20-24", "25-29", "30-39"], np.array([1, 5, 9, 8, 3]) / 100
    roots = array("COALE_LOTKA", labels, phi, 2) @ [1, 1j]
    sums = np.exp(-np.outer(roots, [16.5, 19, 22.5, 27.5, 35])) @ (phi * [3, 2, 5, 5, 10])
    assert np.abs(sums - 1).max() < 1e-12


@pytest.mark.parametrize("ages", [LABELS, STARTS, ["<1", *LABELS[1:-1], "85 and over"]])
@pytest.mark.parametrize("daughters", [DAUGHTERS, [None] * 4 + RATES + [None] * 8])
def test_a_whole_life_table(ages, daughters):
    found = named("COALE_STABLE", ages, YEARS, daughters, 6)
    shares = array("COALE_STABLE", ages, YEARS, daughters, 6, "shares")
    middles = np.array([0.5, 3, *(STARTS[2:-1] + 2.5), 91])
    assert close(shares, found["birth_rate"] * np.exp(-found["r"] * middles) * YEARS, 1e-15)
    assert shares.sum() == approx(1)
    assert shares @ DAUGHTERS == approx(found["birth_rate"])
    assert found["birth_rate"] - found["death_rate"] == approx(found["r"])
    assert math.exp(found["r"] * found["generation"]) == approx(YEARS @ DAUGHTERS)


def test_a_stationary_population():
    daughters = DAUGHTERS / (YEARS @ DAUGHTERS)
    found = named("COALE_STABLE", LABELS, YEARS, daughters, 6)
    assert close([found["r"], found["death_rate"]], [0, 1 / YEARS.sum()], 1e-14)
    assert found["generation"] == approx((STARTS + 2.5) @ (YEARS * daughters))
    rows = call("COALE_STABLE", STARTS, YEARS, daughters, 6, "shares", True)
    assert [row[0] for row in rows] == ["age", "0", *LABELS[1:]]


@pytest.mark.parametrize("part", [slice(4, 11), slice(11), slice(4, -1)])
def test_part_of_a_life_table_gives_growth_but_no_birth_rate(part):
    arguments = LABELS[part], YEARS[part], DAUGHTERS[part]
    found = named("COALE_STABLE", *arguments)
    assert found["r"] == approx(one("COALE_STABLE", LABELS, YEARS, DAUGHTERS, 6, "r"))
    assert found["birth_rate"] == found["death_rate"] == CellError("#N/A")
    for item in ("shares", "birth_rate"):
        assert refusal("COALE_STABLE", *arguments, 0, item).startswith("#N/A")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((100_000 * YEARS, DAUGHTERS, 6), "divide a life table's L by its radix"),
        (([1.2, *YEARS[1:]], DAUGHTERS, 6), "is 1.2 at 0, but must be at most the group's width"),
        ((YEARS, DAUGHTERS), "give open_years"),
        ((YEARS, 0 * DAUGHTERS, 6), "no daughters"),
        ((YEARS, [*DAUGHTERS[:6], None, *DAUGHTERS[7:]], 6), "daughters row 7: rate is blank"),
    ],
)
def test_bad_tables_are_named(arguments, words):
    assert words in refusal("COALE_STABLE", LABELS, *arguments)
