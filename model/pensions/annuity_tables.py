"""Annuities for a whole table of ages by years at once.

A test holds it to `benefits.Annuities`. Neighbours in such a table are neighbours in the table of
q too, so from the last year back, each is two operations on one small array.
"""

import numpy as np

from model.arrays import Floats
from model.mortality.basis import Basis, q_block
from model.mortality.life import survivors
from model.mortality.tables import OMEGA, Projection, Sex
from model.pensions.benefits import Annuities, Timing

_WORTHWHILE = 1000
_OLD = 105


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

    value = np.zeros((len(ages), width))
    for j in reversed(range(years)):
        living = value[: years - j]
        living *= p[j : j + len(living), j : j + width]
        living += weights[j, : len(living)]
    return np.asarray(value[cells.x - youngest, cells.t - first])


def _years_to_follow(basis: Basis, cells: Annuities) -> int:
    """Also refuses what `survivors` refuses. Of a cohort, the oldest is likeliest to get there."""
    cells.lives.check(basis.table)
    paid = cells.only(cells.term > 0)
    if not len(paid.x):
        return 1
    by_age = np.argsort(-paid.x, kind="stable")
    oldest = paid.only(by_age[np.unique((paid.t - paid.x)[by_age], return_index=True)[1]])
    if isinstance(basis.table, Projection):  # It has no edges, so only the end of life matters.
        later = np.clip(np.minimum(_OLD, oldest.to_age - 1) - oldest.x, 0, None)
        oldest = oldest._replace(x=oldest.x + later, t=oldest.t + later)
    alive = survivors(basis, oldest.lives, oldest.term)
    return int((oldest.x + np.count_nonzero(alive, axis=0)).max() - cells.x.min())
