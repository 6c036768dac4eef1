"""Annuities for a whole table of ages by years at once.

It does the arithmetic of `benefits.Annuities`, to which a test holds it. But neighbours in such a
table are neighbours in the table of q too, so each year is a few operations on one small array,
with nothing to look up.
"""

import numpy as np

from model.arrays import Floats
from model.mortality.basis import Basis, q_block
from model.mortality.life import EXTINCT, survivors
from model.mortality.tables import OMEGA, Sex
from model.pensions.benefits import Annuities, Timing

_WORTHWHILE = 1000


def is_a_table(cells: Annuities) -> bool:
    """Whether many cells differ in age and year alone, and fill most of that rectangle."""
    if len(cells.x) < _WORTHWHILE or any(map(np.ptp, (cells.sex, cells.from_age, cells.to_age))):
        return False
    return bool((np.ptp(cells.x) + 1) * (np.ptp(cells.t) + 1) <= 4 * len(cells.x))


def values(basis: Basis, cells: Annuities, timing: Timing, v: Floats) -> Floats:
    """The value (cells,) of each. `v` discounts, for as long as a life can last."""
    youngest, first = int(cells.x.min()), int(cells.t.min())
    ages, width = np.arange(youngest, cells.x.max() + 1), int(np.ptp(cells.t)) + 1
    years = min(_years_to_follow(basis, cells), len(v))
    q = q_block(basis, Sex(cells.sex[0]), first, width + years)
    p = 1 - q[np.minimum(np.arange(youngest, ages[-1] + years + 1), OMEGA)]
    due = cells._replace(x=ages, from_age=cells.from_age[0], to_age=cells.to_age[0]).due(
        years, timing
    )
    weights = (due * v[:years, None])[:, :, None]

    value, alive = np.zeros((len(ages), width)), np.ones((len(ages), width))
    for j in range(years):
        rows = len(alive)
        value[:rows] += alive * weights[j, :rows]
        alive *= p[j : j + rows, j : j + width]
        if rows and alive[-1].max() < EXTINCT:
            alive = alive[:-1]
    return np.asarray(value[cells.x - youngest, cells.t - first])


def _years_to_follow(basis: Basis, cells: Annuities) -> int:
    """Also refuses what `survivors` refuses. Of a cohort, the oldest is likeliest to get there."""
    cells.lives.check(basis.table)
    paid = cells.only(cells.term > 0)
    if not len(paid.x):
        return 1
    by_age = np.argsort(-paid.x, kind="stable")
    oldest = paid.only(by_age[np.unique((paid.t - paid.x)[by_age], return_index=True)[1]])
    alive = survivors(basis, oldest.lives, oldest.term)
    return int((oldest.x + np.count_nonzero(alive, axis=0)).max() - cells.x.min())
