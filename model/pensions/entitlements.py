"""What each row of a portfolio is owed on a date, given its status and the fund's terms."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from model.arrays import Bools, Floats, Ints, Numbers
from model.errors import InputError
from model.mortality.tables import OMEGA
from model.pensions.benefits import FOR_LIFE
from model.pensions.portfolio import Portfolio, Status
from model.pensions.terms import Terms


class Amounts(NamedTuple):
    """A year, for the whole row."""

    old_age: Floats
    latent_partner: Floats
    partner_in_payment: Floats
    orphan: Floats


@dataclass(frozen=True, eq=False)
class Entitlements:
    """Arrays (members,), or one value for all. A retirement age of 0 means in payment."""

    date: float
    sex: Ints
    age: Floats
    retirement_age: Numbers
    end_age: Numbers
    partner_sex: Numbers
    partner_age: Numbers
    partner_known: Bools
    dead: Bools
    count: Floats
    amounts: Amounts


def entitlements(portfolio: Portfolio, date: float, terms: Terms) -> Entitlements:
    """`date` is a moment in years. A row that cannot be valued without a guess is refused."""
    p = portfolio
    dead = (p.status == Status.DECEASED) | (p.death_date <= date)
    age = p.age.on(date, ~dead, lambda i: f"{p.where(i)}: birth_date")
    stated = p.partner_age.on(date, ~dead, lambda i: f"{p.where(i)}: partner_birth_date")
    partner_sex, partner_age = terms.partner(p.sex, age, p.partner_sex, stated)

    survivor, orphan = p.status == Status.SURVIVOR, p.is_orphan
    # Many files have one column of amounts, and say by the status whose pension it is.
    inherited = _only(survivor, p.partner_pension) + p.partner_in_payment
    is_inherited = survivor & (inherited == 0) if survivor.any() else survivor
    amounts = Amounts(
        _unless(is_inherited | orphan, p.pension),
        _unless(survivor, p.partner_pension),
        inherited + _only(is_inherited, p.pension),
        _only(orphan, p.orphan_pension) + _only(orphan, p.pension),
    )
    lives = p.count if terms.amounts == "each" else None
    amounts = Amounts(*(_unless(dead, a if lives is None else a * lives) for a in amounts))

    retirement_age = p.retirement_age
    if not np.isnan(p.retirement_date).all():
        by_date = np.maximum(age + (p.retirement_date - date), 0)
        retirement_age = np.where(retirement_age > 0, retirement_age, np.nan_to_num(by_date))
    owed = Entitlements(
        date,
        p.sex,
        age,
        _unless(p.status == Status.RETIRED, retirement_age),
        np.nan_to_num(p.end_age, nan=FOR_LIFE),
        partner_sex,
        partner_age,
        np.where(np.isnan(p.partner_known), terms.partner_system == "known", p.partner_known == 1),
        dead,
        p.count,
        amounts,
    )
    _refuse_guesses(p, owed, terms)
    return owed


def _only(rows: Bools, values: Floats) -> Floats:
    """`values` in some rows and 0 in the others, at no cost where there are none."""
    return np.where(rows, values, 0.0) if rows.any() else np.array(0.0)


def _unless(rows: Bools, values: Floats) -> Floats:
    return np.where(rows, 0.0, values) if rows.any() else values


def _refuse_guesses(p: Portfolio, owed: Entitlements, terms: Terms) -> None:
    """All kinds of fault are named at once, so that one round of mending is enough."""
    amounts, orphan = owed.amounts, p.is_orphan
    has_pension = (amounts.old_age > 0) | (amounts.latent_partner > 0)
    undated = (p.retirement_age == 0) & np.isnan(p.retirement_date)
    faults: dict[str, Any] = {
        "is active or deferred, but has no retirement_age or retirement_date": (
            (p.status == Status.ACTIVE) & undated & has_pension
        ),
        f"has a retirement_date past the age of {OMEGA}": owed.retirement_age > OMEGA,
        "is an orphan with no end_age, who would be paid for life": (
            (amounts.orphan > 0) & np.isnan(p.end_age)
        ),
        "is an orphan, but has a partner pension; put the amount under orphan_pension": (
            orphan & (p.partner_pension > 0)
        ),
        "is an orphan with both a pension and an orphan_pension; keep one": (
            orphan & (p.orphan_pension > 0) & (p.pension > 0)
        ),
        "has a latent orphan_pension, which is not valued by the member: set the loading orphans "
        "in the terms, or ignore the column; if it is in payment, give the row the status orphan": (
            terms.orphans is None and (p.orphan_pension > 0) & ~orphan
        ),
        "has an end_age that is not past its retirement age": (
            (owed.end_age <= owed.retirement_age) & (amounts.old_age > 0)
        ),
        "has a count other than 1: set amounts in the terms to each or total, to say whether "
        "its amounts are for each person or for all together": (
            terms.amounts is None and p.count != 1
        ),
    }
    found = []
    for fault, wrong in faults.items():
        if np.any(wrong) and len(
            rows := np.flatnonzero(np.broadcast_to(wrong & ~owed.dead, len(p)))
        ):
            more = f" (and {len(rows) - 1:,} more like it)" if len(rows) > 1 else ""
            found.append(f"{p.where(int(rows[0]))} {fault}{more}")
    if found:
        raise InputError(". Also, ".join(found))
