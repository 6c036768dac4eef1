"""The value of 1 a year on one life, and to a surviving partner."""

import math
from functools import lru_cache, partial
from typing import Literal

import numpy as np

from model.errors import InputError, must_be
from model.mortality.basis import Basis, along_life, life_q
from model.mortality.interpolation import between_ages
from model.mortality.life import survivors
from model.mortality.tables import Sex
from model.pensions.interest import Curve

Timing = Literal["mid", "advance", "arrears", "monthly"]
PARTNER_AGE_GAP = (-3, 3)
"""A partner's age less the member's, by the member's sex: the man is three years older."""
_YEARS_PAST_120 = 80


def annuity(
    basis: Basis,
    sex: Sex,
    t: int,
    curve: Curve,
    x: float,
    from_age: float = 0,
    to_age: float | None = None,
    timing: Timing = "mid",
) -> float:
    """The value of 1 a year while alive, from `from_age` until `to_age`."""
    value = partial(whole_annuity, basis, sex, t, curve, timing)
    if to_age is None:
        return between_ages(value, x, from_age)
    if to_age < from_age:
        raise InputError(must_be("to_age", to_age, f"from_age ({from_age:g}) or more"))
    return between_ages(value, x, from_age, to_age)


@lru_cache(maxsize=16384)
def whole_annuity(
    basis: Basis,
    sex: Sex,
    t: int,
    curve: Curve,
    timing: Timing,
    x: int,
    from_age: int,
    to_age: int | None = None,
) -> float:
    """`annuity` at whole ages."""
    q = life_q(basis, sex, x, t, years=None if to_age is None else max(to_age - x, 0))
    alive = survivors(q)
    deferred = max(from_age - x, 0)
    if timing == "monthly":
        months = np.arange(12) / 12
        paid = alive[:-1, None] * (1 - q[:, None]) ** months
        discounted = paid * curve.discount(np.arange(len(q))[:, None] + months)
        return float(discounted[deferred:].sum() / 12)
    terms = (alive * curve.yearly(len(alive)))[deferred:]
    advance, arrears = float(terms[:-1].sum()), float(terms[1:].sum())
    return {"advance": advance, "arrears": arrears, "mid": (advance + arrears) / 2}[timing]


def partner_pension(
    basis: Basis,
    sex: Sex,
    t: int,
    curve: Curve,
    x: float,
    retirement_age: float,
    partner_age: float | None = None,
) -> float:
    """The value of 1 a year to a partner of the other sex, after the member's death.

    There is a partner for certain until `retirement_age`, and that same one afterwards.
    """
    if partner_age is None:
        partner_age = max(x + PARTNER_AGE_GAP[sex], 0)
    value = partial(whole_partner_pension, basis, sex, t, curve)
    return between_ages(value, x, retirement_age, partner_age)


@lru_cache(maxsize=16384)
def whole_partner_pension(
    basis: Basis, sex: Sex, t: int, curve: Curve, x: int, retirement_age: int, partner_age: int
) -> float:
    """`partner_pension` at whole ages."""
    deaths = (-np.diff(survivors(life_q(basis, sex, x, t)))).tolist()
    years = partner_years(len(life_q(basis, sex.other, partner_age, t)), retirement_age - x)
    partner_p = (1 - along_life(basis, sex.other, partner_age, t, years)).tolist()
    deaths += [0.0] * (years - len(deaths))
    widowed, present, value = 0.0, 1.0, 0.0
    for j, v in enumerate(curve.yearly(years + 1)[1:].tolist()):
        if x + j < retirement_age:
            # Deaths fall at mid-year, and a partner is there: half a year remains to survive.
            new = deaths[j] * math.sqrt(partner_p[j])
        else:
            present *= partner_p[j]
            new = deaths[j] * present
        widowed = widowed * partner_p[j] + new
        value += v * widowed
    return value


def partner_years(partner_span: int, deferred: int) -> int:
    """How long a partner pension can run: a partner is there until retirement, however old."""
    return max(partner_span, deferred + _YEARS_PAST_120)
