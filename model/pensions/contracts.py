"""The value of 1 a year at any ages, for one person or for a column of them."""

from typing import Any, Literal

import numpy as np

from model.arrays import Floats, Ints, Numbers, total
from model.errors import InputError, must_be
from model.mortality.basis import Basis
from model.mortality.interpolation import between_ages, in_batches
from model.mortality.life import survivors
from model.pensions import annuity_tables, benefits
from model.pensions.benefits import FOR_LIFE, Annuities, Couples
from model.pensions.interest import Curve
from model.pensions.loadings import loading
from model.pensions.terms import DEFAULT_TERMS, Terms

Timing = benefits.YearlyTiming | Literal["monthly"]


def present_value(payments: Floats, curve: Curve, terms: Terms = DEFAULT_TERMS) -> Floats:
    """The value (cells,) of payments (years, cells), which it overwrites."""
    payments *= terms.discount(curve, len(payments))[:, None]
    return total(payments)


def annuity(
    basis: Basis,
    sex: Numbers,
    t: Numbers,
    curve: Curve,
    x: Numbers,
    from_age: Numbers = 0,
    to_age: Numbers = FOR_LIFE,
    timing: Timing = "mid",
    terms: Terms = DEFAULT_TERMS,
) -> Numbers:
    """1 a year while alive, from `from_age` until `to_age`, with indexation and costs."""
    if np.count_nonzero(to_age < from_age):
        raise InputError(must_be("to_age", to_age, f"from_age ({np.max(from_age):g}) or more"))
    bare = between_ages(_annuity, (basis, curve, timing, terms), (sex, t), (x, from_age, to_age))
    return bare * loading(terms, "old_age")


def _annuity(basis: Basis, curve: Curve, timing: Timing, terms: Terms, *cells: Ints) -> Floats:
    annuities = Annuities(*cells)
    if timing != "monthly" and len(set(curve.rates)) == 1 and annuity_tables.is_a_table(annuities):
        return annuity_tables.values(basis, annuities, timing, terms.discount(curve, 2)[1])
    return _any_annuity(basis, curve, timing, terms, *cells)


@in_batches
def _any_annuity(basis: Basis, curve: Curve, timing: Timing, terms: Terms, *cells: Ints) -> Floats:
    annuities = Annuities(*cells)
    alive = survivors(basis, annuities.lives, annuities.term)
    return while_alive(alive, annuities, curve, timing, terms)


def while_alive(
    alive: Floats, annuities: Annuities, curve: Curve, timing: Timing, terms: Terms = DEFAULT_TERMS
) -> Floats:
    """The value (cells,) of `annuities`, where they are paid with the chances `alive`."""
    if timing != "monthly":
        return present_value(alive * annuities.due(len(alive), timing), curve, terms)
    years, later = np.arange(len(alive))[:, None], np.pad(alive[1:], ((0, 1), (0, 0)))
    # μ is constant within the year.
    months = sum(
        alive ** (1 - part) * later**part * curve.discount(years + part)
        for part in np.arange(12) / 12
    )
    due = annuities.due(len(alive), "advance") * terms.growth(len(alive))[:, None]
    return total(due * months) / 12


def partner_pension(
    basis: Basis,
    sex: Numbers,
    t: Numbers,
    curve: Curve,
    x: Numbers,
    retirement_age: Numbers,
    partner_age: Numbers = np.nan,
    partner_sex: Numbers = np.nan,
    terms: Terms = DEFAULT_TERMS,
) -> Numbers:
    """1 a year to the partner after the member's death, with the loadings of the terms.

    Where the partner's age or sex is NaN, the terms give it.
    """
    partner_sex, partner_age = terms.partner(sex, x, partner_sex, partner_age)
    keys = sex, t, partner_sex, terms.partner_system == "known"
    ages = x, retirement_age, partner_age
    bare = between_ages(_partner_pension, (basis, curve, terms), keys, ages)
    return bare * loading(terms, "latent_partner")


@in_batches
def _partner_pension(basis: Basis, curve: Curve, terms: Terms, *cells: Any) -> Floats:
    return present_value(Couples(*cells).payments(basis, terms), curve, terms)
