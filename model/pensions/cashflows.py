"""A portfolio's expected payments, year by year, in any number of scenarios at once.

Arrays are (lives, scenarios). Only the current year is held. Every operation is elementwise or
a sum down the rows, so a scenario's result does not depend on which others are walked with it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from model.arrays import Floats, Ints
from model.mortality.basis import Basis, life_q
from model.mortality.simulation import Survival
from model.mortality.tables import OMEGA, Sex
from model.pensions.contracts import partner_years
from model.pensions.portfolio import Benefits, Totals


@dataclass(frozen=True, eq=False)
class _Cohorts:
    """Old-age pensions of consecutive ages: `due` (years + 1, cohorts) to each who is alive."""

    youngest: int
    end_age: int
    due: Floats


@dataclass(frozen=True, eq=False)
class _Couples:
    """Partner pensions by couple of ages. Both tables are (years to retirement, couples)."""

    age: Ints
    partner_age: Ints
    retiring: Floats
    working: Floats
    years: int


class Plan:
    """What is due in each year to those alive: the part of a valuation that all scenarios share."""

    def __init__(self, totals: Totals, basis: Basis, t: int) -> None:
        def end_age(sex: Sex, ages: Ints) -> int:
            distinct: list[int] = np.unique(ages).tolist()
            return max(x + len(life_q(basis, sex, x, t)) for x in distinct)

        self.cohorts = {s: _cohorts(b, end_age(s, b.age)) for s, b in totals.old_age.items()}
        self.couples = {
            s: _couples(b, end_age(s.other, b.partner_age)) for s, b in totals.partner.items()
        }
        self._youngest: dict[Sex, int] = {}
        self._oldest: dict[Sex, int] = {}
        for sex, benefits in [*totals.old_age.items(), *totals.partner.items()]:
            self._include(sex, benefits.age)
        for sex, benefits in totals.partner.items():
            end_age(sex, benefits.age)  # Refuses members who would outlive a grid.
            self._include(sex.other, benefits.partner_age)
        self.years = max(
            [len(c.due) - 1 for c in self.cohorts.values()]
            + [c.years for c in self.couples.values()],
            default=0,
        )
        self.sexes = list(self._youngest)
        self.lives = max([OMEGA] + [len(c.age) for c in self.couples.values()])

    def _include(self, sex: Sex, ages: Ints) -> None:
        self._youngest[sex] = min(self._youngest.get(sex, OMEGA), int(ages.min()))
        self._oldest[sex] = max(self._oldest.get(sex, 0), int(ages.max()))

    def payments(self, survival: Survival, count: int) -> Iterator[Floats]:
        """Old-age and partner payments (2, `count` scenarios) at 0 … `years` years."""
        alive = {sex: np.ones((c.due.shape[1], count)) for sex, c in self.cohorts.items()}
        states = {sex: np.zeros((3, len(c.age), count)) for sex, c in self.couples.items()}
        for state in states.values():
            state[0] = 1
        paid = np.zeros((2, count))
        paid[0] = sum(c.due[0].sum() for c in self.cohorts.values())
        yield paid
        for j in range(self.years):
            first = {sex: min(age + j, OMEGA) for sex, age in self._youngest.items()}
            p = {s: survival(s, j, first[s], min(self._oldest[s] + j, OMEGA)) for s in first}
            paid = np.zeros((2, count))
            for sex, cohorts in self.cohorts.items():
                from_youngest = p[sex][min(cohorts.youngest + j, OMEGA) - first[sex] :]
                paid[0] += _age_cohorts(cohorts, j, alive[sex], from_youngest)
            for sex, couples in self.couples.items():
                if j < couples.years:
                    own = p[sex][np.minimum(couples.age + j, OMEGA) - first[sex]]
                    rows = np.minimum(couples.partner_age + j, OMEGA) - first[sex.other]
                    paid[1] += _age_couples(couples, j, states[sex], own, p[sex.other][rows])
            yield paid


def _cohorts(benefits: Benefits, end_age: int) -> _Cohorts:
    youngest = int(benefits.age.min())
    years = max(end_age - youngest, int(benefits.deferred.max()))
    starting = np.zeros((years + 1, int(benefits.age.max()) - youngest + 1))
    starting[benefits.deferred, benefits.age - youngest] = benefits.amount
    # The mean of in advance and in arrears pays half in the first year.
    return _Cohorts(youngest, end_age, starting.cumsum(axis=0) - starting / 2)


def _couples(benefits: Benefits, partner_end_age: int) -> _Couples:
    pairs, couple = np.unique([benefits.age, benefits.partner_age], axis=1, return_inverse=True)
    longest = int(benefits.deferred.max())
    retiring = np.zeros((longest + 1, pairs.shape[1]))
    retiring[benefits.deferred, couple.ravel()] = benefits.amount
    working = retiring[::-1].cumsum(axis=0)[::-1][1:]
    years = partner_years(partner_end_age - int(pairs[1].min()), longest)
    return _Couples(pairs[0], pairs[1], retiring, working, years)


def _age_cohorts(cohorts: _Cohorts, j: int, alive: Floats, p: Floats) -> Floats | float:
    """Take `alive` from year j to j + 1, and return what is then paid."""
    living = alive[: max(cohorts.end_age - cohorts.youngest - j, 0)]
    if not len(living):
        return 0.0
    own_row = min(len(p), len(living))
    living[:own_row] *= p[:own_row]
    living[own_row:] *= p[-1]  # Past 120.
    due = cohorts.due[j + 1, : len(living)]
    start = int((due > 0).argmax())
    paid: Floats = np.einsum("x,xn->n", due[start:], living[start:])
    return paid


def _age_couples(couples: _Couples, j: int, state: Floats, p: Floats, partner_p: Floats) -> Floats:
    """Take `state` from year j to j + 1, and return what is then paid to surviving partners."""
    alive, retired_together, widowed = state
    if j < len(couples.retiring):
        retired_together += alive * couples.retiring[j, :, None]
    retired_together *= partner_p
    exposed = retired_together
    if j < len(couples.working):
        exposed = exposed + alive * couples.working[j, :, None] * np.sqrt(partner_p)
        alive *= p
    widowed *= partner_p
    widowed += exposed * (1 - p)
    retired_together *= p
    paid: Floats = widowed.sum(axis=0)
    return paid
