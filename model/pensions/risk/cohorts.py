"""Cohorts of one sex, followed year by year through many scenarios at once.

Arrays are (cohorts, scenarios). Every operation is elementwise or a sum down the rows, so a
scenario's result does not depend on which others are walked with it.
"""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats, Ints
from model.mortality.basis import Basis, Lives
from model.mortality.life import survivors
from model.mortality.tables import OMEGA, Sex


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Everyone of a sex aged `youngest` to `oldest`. All have died out by `end_age`."""

    basis: Basis
    sex: Sex
    youngest: int
    oldest: int
    end_age: int

    @classmethod
    def of(cls, basis: Basis, sex: Sex, t: int, ages: Ints) -> "Cohorts":
        ages = np.unique(ages)
        alive = survivors(basis, Lives(np.full_like(ages, sex), np.full_like(ages, t), ages))
        end_age = (ages + np.count_nonzero(alive, axis=0)).max()
        return cls(basis, sex, int(ages[0]), int(ages[-1]), int(end_age))

    def __len__(self) -> int:
        return self.oldest - self.youngest + 1

    @property
    def years(self) -> int:
        return self.end_age - self.youngest

    def survival(self, j: int, table_p: Floats, first_age: int) -> Floats:
        """Their one-year survival in year j, youngest first, up to age 120.

        `table_p` is the table's own, from `first_age` on.
        """
        low, high = (min(age + j, OMEGA) for age in (self.youngest, self.oldest))
        p = table_p[low - first_age : high - first_age + 1]
        if self.basis.experience is None:
            return p
        return np.maximum(
            1 - (1 - p) * self.basis.experience.factors[self.sex, low : high + 1, None], 0
        )

    def age(self, j: int, alive: Floats, p: Floats) -> Floats:
        """Take `alive` from year j to j + 1, and return the rows that have not died out."""
        living = alive[: max(self.years - j, 0)]
        own_row = min(len(p), len(living))
        living[:own_row] *= p[:own_row]
        living[own_row:] *= p[-1]  # Past 120.
        return living
