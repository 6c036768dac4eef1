"""The risk in who dies when, given the table. Lives are independent.

The lives that carry a noticeable share of the variance are drawn one by one. The others are
many and small, so one draw stands for their sum: from a shifted gamma distribution with that
sum's exact variance and skewness. A normal one would miss the tail of a cover against death.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement, permutations
from typing import Any

import numpy as np

from model.arrays import Floats, Ints, Numbers, batches
from model.mortality.interpolation import Mesh, in_batches
from model.mortality.scenarios import Scenarios, uniforms
from model.mortality.simulation import Progress
from model.pensions.benefits import Annuities, Couples
from model.pensions.interest import Curve
from model.pensions.loadings import loading
from model.pensions.risk.outcomes import Outcomes
from model.pensions.valuation import Valuation

DRAWN_FROM_SHARE = 1 / 250
"""So at most 250 lives are drawn."""
_SYMMETRIC = 1e-3
_SCENARIOS_A_BATCH = 16_384
_OF_MEMBERS = 1
"""Keeps these draws apart from the table's."""


@dataclass(frozen=True, eq=False)
class _Pool:
    """Rows that all have a latent partner pension, or all have none.

    `amounts` (3, rows) are for one life, and a row stands for `lives` of them.
    """

    amounts: Floats
    lives: Floats
    mesh: Mesh
    outcomes: Callable[..., Outcomes]

    def moments(self) -> Floats:
        """The variance and the third central moment (2, rows) of one life's cost."""
        held = np.flatnonzero(self.amounts.any(axis=1)).tolist()
        products = [each for n in (2, 3) for each in combinations_with_replacement(held, n)]

        @in_batches
        def at_cells(*cells: Ints) -> Floats:
            outcomes = self.outcomes(*cells)
            return np.array([outcomes.central_moment(product) for product in products])

        moments = np.zeros((2, len(self.lives)))
        for product, by_cell in zip(products, at_cells(*self.mesh.cells), strict=True):
            term = self.mesh.interpolate(by_cell * len(set(permutations(product))))
            for each in product:
                term *= self.amounts[each]
            moments[len(product) - 2] += term
        return moments

    def drawer(self, row: int) -> Callable[[Floats], Floats]:
        """From uniforms (4, draws) to a life's deviations. The first picks its whole ages."""
        around = self.mesh.around(row)
        cells, weights = list(around), np.cumsum(list(around.values()))
        outcomes = self.outcomes(*(column[cells] for column in self.mesh.cells))

        def draw(uniform: Floats) -> Floats:
            corner = np.searchsorted(weights[:-1], uniform[0])
            deviation = np.empty(len(corner))
            for cell in range(len(cells)):
                these = np.flatnonzero(corner == cell)
                deviation[these] = outcomes.draw(cell, self.amounts[:, row], uniform[1:, these])
            return deviation

        return draw


def deviations(
    valuation: Valuation,
    curve: Curve,
    scenarios: Scenarios,
    one_year: bool,
    progress: Progress | None = None,
) -> Floats:
    """How far the cost lies from the provision (scenarios,), on the best-estimate table.

    With `one_year`, the cost is the best estimate once that year's deaths are known.
    """
    pools = [(pool, pool.moments()) for pool in _pools(valuation, curve, one_year)]
    variance = sum((pool.lives * moments[0]).sum() for pool, moments in pools)
    drawers, rest = [], np.zeros(2)
    for pool, moments in pools:
        drawn = np.floor(pool.lives) * (moments[0] > DRAWN_FROM_SHARE * variance)
        rest += (moments * (pool.lives - drawn)).sum(axis=1)
        for row in np.flatnonzero(drawn).tolist():
            drawers += [pool.drawer(row)] * int(drawn[row])

    result = np.empty(scenarios.count)
    for part in batches(scenarios.count, _SCENARIOS_A_BATCH):
        batch = Scenarios(scenarios.seed, scenarios.first + part.start, len(result[part]))
        result[part] = _shifted_gamma(rest[0], rest[1], _uniforms(batch, 0)[0])
        for life, draw in enumerate(drawers, 1):
            result[part] += draw(_uniforms(batch, life))
        if progress:
            progress(batch.count)
    return result


def _uniforms(scenarios: Scenarios, life: int) -> Floats:
    return uniforms(scenarios, range(life, life + 1), [0, 1, 2, 3], _OF_MEMBERS)[:, 0]


def _shifted_gamma(variance: float, third_moment: float, uniform: Floats) -> Floats:
    from scipy.special import gammaincinv, ndtri

    stdev = np.sqrt(max(variance, 0))
    if abs(third_moment) <= _SYMMETRIC * stdev**3 or not (stdev**3):
        return np.asarray(stdev * ndtri(uniform))
    skewness = third_moment / stdev**3
    shape = 4 / skewness**2
    return np.asarray((gammaincinv(shape, uniform) - shape) * stdev * skewness / 2)


def _pools(valuation: Valuation, curve: Curve, one_year: bool) -> Iterator[_Pool]:
    owed, basis, terms = valuation.owed, valuation.basis, valuation.terms
    old_age, latent, partner, orphan = (
        amount * loading(terms, benefit) for benefit, amount in owed.amounts._asdict().items()
    )
    count = len(valuation.portfolio)
    whole_row = old_age, partner + orphan, latent
    amounts = np.array([np.broadcast_to(each, count) for each in whole_row])
    lives = np.broadcast_to(np.maximum(owed.count, 1), count)

    def outcomes(own: Annuities, couples: Couples | None) -> Outcomes:
        run_off = Outcomes.of(basis, terms, curve, own, couples)
        return run_off.after_one_year(couples) if one_year else run_off

    def of_singles(*cells: Ints) -> Outcomes:
        return outcomes(Annuities(*cells), None)

    def of_couples(*cells: Any) -> Outcomes:
        couples = Couples(*cells[:-1])
        return outcomes(Annuities(*couples.lives, couples.retirement_age, cells[-1]), couples)

    for has_latent in (False, True):
        rows = np.flatnonzero(amounts.any(axis=0) & ((latent > 0) == has_latent))
        if len(rows):
            keys: list[Numbers] = [owed.sex, valuation.year]
            ages = [owed.age, owed.retirement_age]
            if has_latent:
                keys += [owed.partner_sex, owed.partner_known]
                ages += [owed.partner_age]
            mesh = Mesh.of_rows(rows, len(rows), keys, [*ages, owed.end_age])
            of_cells = of_couples if has_latent else of_singles
            yield _Pool(amounts[:, rows] / lives[rows], lives[rows], mesh, of_cells)
