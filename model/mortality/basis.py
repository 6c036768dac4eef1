"""A mortality basis: a table in one scenario, with experience factors. It answers for q."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from model.arrays import Floats, frozen
from model.errors import InputError, must_be
from model.mortality.closure import UNCLOSED
from model.mortality.projection import force
from model.mortality.scenarios import paths, single
from model.mortality.tables import OMEGA, Grid, Projection, Sex, Table, stochastic

EXTINCT = 1e-16
"""A life is followed until the probability of being alive is below this."""
NEGLIGIBLE = 1e-6
"""The share of a cohort that may outlive a grid, whose edge then holds."""
_HORIZONS = (170, 400)
_YEARS_A_BLOCK = 64


@dataclass(frozen=True, eq=False)
class Experience:
    """Factors (2 sexes, 121 ages) on q."""

    factors: Floats

    @staticmethod
    @lru_cache(maxsize=64)
    def flat(factor: float) -> "Experience":
        return Experience(np.full((2, OMEGA + 1), factor))


class Basis(NamedTuple):
    table: Table
    scenario: int = 0
    seed: int = 0
    experience: Experience | None = None
    stress: float = 1.0
    """Multiplies q after the experience factors have been applied and capped."""


def check_year(table: Table, year: int, name: str = "t") -> None:
    """Refuse a year that the table does not have."""
    first = table.first_year
    if first is not None and year < first:
        raise InputError(must_be(name, year, f"{first} or later, when table {table.name} begins"))
    if isinstance(table, Grid) and table.last_year is not None and year > table.last_year:
        allowed = f"{table.last_year} or earlier, when table {table.name} ends"
        raise InputError(must_be(name, year, allowed))


def _check_age(table: Table, sex: Sex, x: int) -> None:
    if isinstance(table, Grid) and (
        x < table.first_age or (x > table.last_age and not table.covers_old_age(sex))
    ):
        allowed = f"from {table.first_age} to {table.last_age}, the ages of table {table.name}"
        raise InputError(must_be("age", x, allowed))


@lru_cache(maxsize=64)
def _projected_mu(table: Projection, sex: Sex, scenario: int, seed: int, blocks: int) -> Floats:
    years = range(table.first_year, table.first_year + blocks * _YEARS_A_BLOCK)
    p = table.sexes[sex]
    K, kappa = paths(table, sex, years[-1], single(scenario, seed))[:, :, 0]
    return frozen(force(p, 0, OMEGA, K, kappa, np.array([p.excess_in(year) for year in years])))


@lru_cache(maxsize=64)
def _q(basis: Basis, sex: Sex, blocks: int) -> Floats:
    table = basis.table
    if isinstance(table, Grid) and not basis.scenario:
        # The edges are repeated here; callers refuse to lean on them.
        rows = np.clip(np.arange(OMEGA + 1), table.first_age, table.last_age) - table.first_age
        grid = table.of(sex)
        q = grid[np.ix_(rows, np.minimum(np.arange(blocks * _YEARS_A_BLOCK), grid.shape[1] - 1))]
    else:
        q = -np.expm1(-_projected_mu(stochastic(table), sex, basis.scenario, basis.seed, blocks))
    if basis.experience is not None:
        q = np.minimum(q * basis.experience.factors[sex, :, None], 1)
    return frozen(q * basis.stress)


def _column(table: Table, year: int) -> int:
    return 0 if table.first_year is None else year - table.first_year


def q_block(basis: Basis, sex: Sex, year: int, years: int) -> Floats:
    """q (121 ages, `years`) from `year` on. Past a grid's edges it repeats them, unchecked."""
    start = _column(basis.table, year)
    return _q(basis, sex, (start + years - 1) // _YEARS_A_BLOCK + 1)[:, start : start + years]


def q_at(basis: Basis, sex: Sex, x: int, t: int) -> float:
    """The probability that someone aged x on 1 January of t dies in that year."""
    check_year(basis.table, t)
    _check_age(basis.table, sex, x)
    column = _column(basis.table, t)
    q = _q(basis, sex, column // _YEARS_A_BLOCK + 1).item(min(x, OMEGA), column)
    if math.isnan(q):
        raise _unclosed(basis.table, t)
    return q


def _unclosed(table: Table, year: int) -> InputError:
    return InputError(f"in {year} table {table.name} {UNCLOSED}")


def mu_at(basis: Basis, sex: Sex, x: int, t: int) -> float:
    """The force of mortality, constant over the year."""
    q = q_at(basis, sex, x, t)
    if q == 1:
        raise InputError(f"q is 1 at age {x} in {t}, so the force of mortality is infinite")
    return float(-np.log1p(-q))


def q_table(basis: Basis, sex: Sex, first_year: int, last_year: int) -> tuple[range, Floats]:
    """The ages that the table has, and q (ages, years) for them."""
    table = basis.table
    check_year(table, first_year, "first_year")
    check_year(table, last_year, "last_year")
    if last_year < first_year:
        raise InputError(must_be("last_year", last_year, f"{first_year} or later"))
    ages = range(OMEGA + 1)
    if isinstance(table, Grid):
        ages = ages[table.first_age : None if table.covers_old_age(sex) else table.last_age + 1]
    q = q_block(basis, sex, first_year, last_year - first_year + 1)[ages.start : ages.stop]
    if np.isnan(q).any():
        raise _unclosed(table, first_year + int(np.isnan(q).any(axis=0).argmax()))
    return ages, q


def along_life(basis: Basis, sex: Sex, x: int, t: int, years: int, period: bool = False) -> Floats:
    """q (years,) down the diagonal from (x, t), or with `period` down the column. Unchecked."""
    j = np.arange(years)
    block = q_block(basis, sex, t, 1 if period else max(years, 1))
    return np.asarray(block[np.minimum(x + j, OMEGA), 0 if period else j])


@lru_cache(maxsize=4096)
def life_q(
    basis: Basis, sex: Sex, x: int, t: int, period: bool = False, years: int | None = None
) -> Floats:
    """q in each coming year of a life aged x in t: for `years`, or until it has died out."""
    check_year(basis.table, t)
    _check_age(basis.table, sex, x)
    for horizon in _HORIZONS:
        q = along_life(basis, sex, x, t, horizon if years is None else min(horizon, years), period)
        alive: Floats = np.cumprod(1 - q, dtype=np.float64)
        _check_grid_edges(basis.table, sex, x, None if period else t, alive)
        living = int(np.count_nonzero(alive >= EXTINCT))
        if living < len(q) and math.isnan(q[living]):
            raise _unclosed(basis.table, t + (0 if period else living))
        if living < len(q) or len(q) == years:
            return frozen(q[: living + 1])
    raise InputError(
        f"mortality is too low to end a life: {alive[-1]:.2g} of {sex.plural} aged {x} would be "
        f"alive {horizon} years on; check the table and the factor"
    )


def _check_grid_edges(table: Table, sex: Sex, x: int, t: int | None, alive: Floats) -> None:
    if not isinstance(table, Grid):
        return
    edges = {}
    if t is not None and table.last_year is not None:
        edges[f"in {table.last_year}"] = table.last_year - t
    if not table.covers_old_age(sex):
        edges[f"at age {table.last_age} (it should run to 120, or to q = 1)"] = table.last_age - x
    for edge, last_step in edges.items():
        if last_step + 1 < len(alive) and alive[last_step] >= NEGLIGIBLE:
            raise InputError(
                f"table {table.name} ends {edge}, when {alive[last_step]:.2g} of {sex.plural} "
                f"aged {x} are still alive; at most {NEGLIGIBLE:g} may be"
            )
