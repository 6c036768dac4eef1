"""Fans: the quantiles of many ages and years, from one walk through the scenarios."""

import numpy as np
import pytest
from pytest import approx

from model.mortality import quantiles
from tests.calibrations import simulated_block
from tests.support import array, one, write_csv
from xlplugin import CellError, call

AGES, YEARS = [0, 64.25, 65, 95, 125], [[2013, 2027, 2028, 2060, 2300]]
N, SEED = 9, 3
MEASURES = [("AG_QX", ()), ("AG_EX", ("cohort",)), ("AG_EX", ("period",))]


@pytest.fixture
def walks(monkeypatch):
    """The number of lives in each walk, from a start with nothing remembered."""
    sizes, walk = [], quantiles._walk
    quantiles._samples.clear()
    monkeypatch.setattr(
        quantiles, "_walk", lambda fan, lives: sizes.append(len(lives)) or walk(fan, lives)
    )
    return sizes


@pytest.mark.parametrize(("name", "basis"), MEASURES)
def test_a_fan_holds_the_quantiles_of_the_single_scenarios(walks, name, basis):
    ages, sexes = AGES if basis else np.floor(AGES), ["M", "F", "F", "M", "F"]
    p = [[0, 0.3, 0.5, 0.975, 1]]
    single = np.array([array(name, ages, YEARS, sexes, *basis, 0, i + 1, SEED) for i in range(N)])
    expected = [np.quantile(single[:, :, j], each, axis=0) for j, each in enumerate(p[0])]
    fan = array(f"{name}_QUANTILE", ages, YEARS, sexes, p, *basis, 0, N, SEED)
    assert fan == approx(np.transpose(expected), rel=1e-10)
    assert len(walks) == 2  # One for each sex.


@pytest.mark.parametrize(("name", "basis"), MEASURES)
def test_a_cell_has_the_same_digits_alone_as_in_a_fan(walks, name, basis):
    def quantile(x, t):
        return array(f"{name}_QUANTILE", x, t, "F", 0.9, *basis, 0, N)

    fan = quantile(list(range(85, 105)), [[2030, 2031, 2040]])
    quantiles._samples.clear()
    assert quantile(100, 2031) == fan[15, 1]


def test_a_formula_that_is_filled_down_takes_two_walks(walks):
    years = range(2027, 2078, 5)
    cells = [one("AG_EX_QUANTILE", 65.5, t, "M", p, 0, 0, N) for t in years for p in (0.1, 0.9)]
    assert len(walks) == 2
    quantiles._samples.clear()
    assert cells == list(array("AG_EX_QUANTILE", 65.5, years, "M", [[0.1, 0.9]], 0, 0, N).ravel())


def test_memory_is_bounded_however_wide_the_fan(walks, monkeypatch):
    ages = np.arange(40, 70) + 0.5
    whole = call("AG_EX_QUANTILE", ages, 2027, "M", 0.9, 0, 0, N)
    walks.clear()
    quantiles._samples.clear()
    monkeypatch.setattr(quantiles, "_MAX_KEPT", 8 * N)
    assert call("AG_EX_QUANTILE", ages, 2027, "M", 0.9, 0, 0, N) == whole
    assert max(*walks, len(quantiles._samples)) <= 8


def test_a_year_that_the_table_lacks_spoils_its_own_place_only(cli):
    rows = [["sex", "age", "year", "q"]]
    rows += [[s, x, t, 0.01 + x / 1e3] for s in "MF" for x in range(121) for t in range(2020, 2041)]
    cli("table", "import", write_csv("d.csv", simulated_block()), "--name", "donor")
    flags = ("--name", "short", "--scenarios-from", "donor")
    assert cli("table", "import", write_csv("q.csv", rows), *flags).status == 0
    years = range(2018, 2044)
    fan = [cell for (cell,) in call("AG_QX_QUANTILE", 65, years, "M", 1, "short", N)]
    failed = [t for t, cell in zip(years, fan, strict=True) if isinstance(cell, CellError)]
    assert failed == [2018, 2019, 2041, 2042, 2043]
    assert fan[22] == approx(max(one("AG_QX", 65, 2040, "M", "short", i + 1) for i in range(N)))
