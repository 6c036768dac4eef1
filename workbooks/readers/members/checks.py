"""What an actuary should look at before signing: rows that can be valued, but may be wrong."""

from collections.abc import Callable, Iterator
from typing import Literal

import numpy as np

from model.arrays import Bools
from model.errors import show
from model.pensions.entitlements import Entitlements
from model.pensions.portfolio import Status
from model.pensions.terms import Terms
from workbooks.readers.members.reading import Members
from workbooks.readers.sources.account import Finding
from workbooks.readers.sources.column import Column

MAX_OF_A_KIND = 100
_EARLIEST_RETIREMENT = 55
_WIDEST_GAP = 30

_Doubt = tuple[Literal["warning", "note"], Bools, Callable[[int], str]]
"""A level, the rows that it concerns, and what to say of one of them."""


def findings(members: Members, owed: Entitlements, terms: Terms) -> list[Finding]:
    """Those about the rows. The account has those about the columns."""
    portfolio, name = members.portfolio, members.records.body.name
    found = []
    for level, concerned, message in _doubts(members, owed):
        if not concerned.any():
            continue
        rows = np.flatnonzero(np.broadcast_to(concerned, len(portfolio)))
        found += [Finding(level, portfolio.where(i), message(i)) for i in rows[:MAX_OF_A_KIND]]
        if (more := len(rows) - MAX_OF_A_KIND) > 0:
            found.append(Finding(level, name, f"has {more:,} more rows like the last"))
    if terms.partner_factor and owed.amounts.partner_in_payment.any():
        own_life = "has partner pensions in payment; they take factor, and not partner_factor"
        found.append(Finding("note", name, own_life))
    return found


def _doubts(members: Members, owed: Entitlements) -> Iterator[_Doubt]:
    p, records, amounts = members.portfolio, members.records, owed.amounts
    age = np.broadcast_to(owed.age, len(p))
    if "id" in records:
        ids = records["id"]
        yield "warning", _repeats(ids), lambda i: f"repeats the id {show(ids.cells[i])}"
    if "status" in records:
        status = records["status"]
        yield (
            "warning",
            (p.status == Status.NOT_GIVEN) & ~status.blank(),
            lambda i: (
                f"has the status {show(status.cells[i])}, which is not understood, and so "
                "is valued as if it had none"
            ),
        )
    yield (
        "warning",
        (age < _EARLIEST_RETIREMENT)
        & (owed.retirement_age <= age)
        & (amounts.old_age > 0)
        & (p.status != Status.RETIRED),
        lambda i: f"is valued as in payment at age {age[i]:.4g}, with no status to explain it",
    )
    gap = np.abs(age - owed.partner_age)
    yield (
        "warning",
        (gap > _WIDEST_GAP) & (amounts.latent_partner > 0),
        lambda i: f"has a partner who differs {gap[i]:.3g} years in age",
    )
    yield (
        "warning",
        owed.dead & (p.partner_pension > 0),
        lambda _: (
            "has died, and is worth 0, but holds a partner pension: does the partner have "
            "a row of their own?"
        ),
    )
    yield (
        "warning",
        (p.status == Status.DECEASED) & (p.death_date > owed.date),
        lambda _: "is worth 0 by its status, but died after the valuation date",
    )
    yield (
        "note",
        ~owed.dead & (p.death_date > owed.date),
        lambda _: "died after the valuation date, and is valued as alive",
    )
    if "end_age" in records or "status" in records:
        paid = amounts.old_age + amounts.partner_in_payment + amounts.orphan
        yield (
            "warning",
            np.isin(p.status, (Status.SURVIVOR, Status.ORPHAN)) & ~owed.dead & (paid == 0),
            lambda _: "is a survivor or an orphan, but has no pension in any column that is used",
        )
        yield (
            "warning",
            (owed.end_age <= age) & (paid > 0),
            lambda _: "has reached its end_age, so its own pension is worth 0",
        )
    if (survivor := p.status == Status.SURVIVOR).any():
        yield (
            "warning",
            survivor & (p.partner_pension > 0) & (p.partner_in_payment > 0),
            lambda _: "is a survivor with two partner pensions, and both are valued as in payment",
        )


def _repeats(ids: Column) -> Bools:
    """The rows whose id has stood on an earlier one."""
    keys = ids.held
    if isinstance(keys, tuple) or keys.dtype == object:
        seen: dict[object, int] = {}
        keys = ids.mapped(
            lambda cell: seen.setdefault(key, len(seen)) if (key := _key(cell)) else np.nan
        )
    in_order = keys if (keys[1:] > keys[:-1]).all() else np.sort(keys)
    if not (in_order[1:] == in_order[:-1]).any():
        return np.array(False)
    repeats = ~np.isnan(keys)
    repeats[np.unique(keys, return_index=True)[1]] = False
    return np.asarray(repeats)


def _key(cell: object) -> str:
    return (
        cell.strip()
        if isinstance(cell, str)
        else ""
        if cell is None
        else f"{cell}".removesuffix(".0")
    )
