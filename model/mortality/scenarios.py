"""Random draws, and the paths of K and κ that they drive (appendix, section 7, step 1).

Users keep scenario numbers in their workbooks, so this recipe must never change. The four
draws of scenario i in calendar year t are the four 64-bit words of the Philox4x64-10 block with
key (seed, 0) and counter (i, t, 0, 0). A word w becomes Φ⁻¹(((w >> 12) + ½) / 2⁵²).
"""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.mortality.tables import Projection, Sex

MAX_SCENARIOS = 1_000_000
DEFAULT_SCENARIOS = 10_000
MAX_SEED = 10**15 - 1
"""The largest whole number that a cell keeps exactly."""


@dataclass(frozen=True)
class Scenarios:
    """Scenarios `first` … `first + count - 1` of a seed, numbered from 1."""

    seed: int
    first: int
    count: int


def draws(scenarios: Scenarios, years: range, which: list[int]) -> Floats:
    """Standard normal draws (which, years, scenarios).

    `which` picks from 0–3: Z1 and Z2 of the men, then Z1 and Z2 of the women.
    """
    from scipy.special import ndtri

    words = np.empty((len(which), len(years), scenarios.count), dtype=np.uint64)
    # NumPy steps the counter before it makes a block, hence `first - 1`.
    bits = np.random.Philox(key=scenarios.seed, counter=(years.start << 64) + scenarios.first - 1)
    for row in range(len(years)):
        words[:, row] = bits.random_raw(4 * scenarios.count).reshape(-1, 4).T[which]
        bits.advance((1 << 64) - scenarios.count)
    words >>= np.uint64(12)
    uniform = (words.view(np.int64) + 0.5) * 2.0**-52
    normal: Floats = ndtri(uniform, out=uniform)
    return normal


def shocks(table: Projection, sex: Sex, scenarios: Scenarios, years: range) -> Floats:
    """ε and δ (2, years, scenarios)."""
    loadings = table.cholesky[2 * sex : 2 * sex + 2]
    which = [column for column in range(4) if loadings[:, column].any()]
    result = np.zeros((2, len(years), scenarios.count))
    for column, z in zip(which, draws(scenarios, years, which), strict=True):
        for shock, loading in zip(result, loadings[:, column], strict=True):
            if loading:
                shock += loading * z
    return result


def paths(table: Projection, sex: Sex, last_year: int, scenarios: Scenarios | None) -> Floats:
    """K and κ (2, years, scenarios) from the table's first year. None is the best estimate."""
    p = table.sexes[sex]
    years = range(table.first_year + 1, last_year + 1)
    path = np.zeros((2, len(years) + 1, scenarios.count if scenarios else 1))
    if scenarios:
        path[:, 1:] = shocks(table, sex, scenarios, years)
    K, kappa = path
    K[0], kappa[0] = p.K, p.kappa
    K[1:] += p.theta
    np.cumsum(K, axis=0, out=K)
    kappa[1:] += p.c
    for row in range(len(years)):
        kappa[row + 1] += p.a * kappa[row]
    return path


def single(scenario: int, seed: int) -> Scenarios | None:
    """One scenario by its number, where 0 is the best estimate."""
    return Scenarios(seed, scenario, 1) if scenario else None
