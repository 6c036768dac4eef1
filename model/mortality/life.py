"""Survival and life expectancy (appendix, section 6)."""

import math

import numpy as np

from model.arrays import Floats
from model.mortality.basis import Basis, life_q
from model.mortality.interpolation import between_ages
from model.mortality.tables import Sex


def survivors(q: Floats) -> Floats:
    """S (n + 1,): the probability of being alive after 0 … n years."""
    return np.concatenate([[1.0], np.cumprod(1 - q)])


def expectancy(basis: Basis, sex: Sex, x: float, t: int, period: bool) -> float:
    """e = ½ + Σ S_j over j ≥ 1."""
    return between_ages(
        lambda age: float(survivors(life_q(basis, sex, age, t, period)).sum()) - 0.5, x
    )


def survival(basis: Basis, sex: Sex, x: float, t: int, years: float, period: bool) -> float:
    """The probability of living `years` more. μ is constant within the last, part year."""

    def at(age: int) -> float:
        q = life_q(basis, sex, age, t, period, math.ceil(years))
        if len(q) < years:
            return 0.0
        return float(np.prod((1 - q) ** np.minimum(years - np.arange(len(q)), 1)))

    return between_ages(at, x)
