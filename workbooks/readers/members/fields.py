"""One table of members as an array for each field, in the model's units."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from model.arrays import Bools, Floats
from model.errors import MissingError
from model.mortality.tables import OMEGA
from model.pensions.portfolio import LAST_ORPHAN_AGE, Status
from model.pensions.totals import AMOUNTS
from workbooks.readers.layout.fields import Meaning
from workbooks.readers.layout.table import BLANK, Table, figures
from workbooks.readers.sources.column import Allowed, Column, is_nothing

AMOUNT = Allowed(0, 1e15)
AGE = Allowed(0, OMEGA)
COUNT = Allowed(0, 1e9)
FRACTION = Allowed(0, 2, percent=True, hint="70% is 0.7, unless the layout says percent")
NO_PARTNER = "none"
"""Stands in place of a partner's age or birth date."""

Fields = dict[str, Any]
"""Arrays (rows,), or one value for all rows. A blank is NaN, or `BLANK` among codes.

A field that the table lacks is absent. `has_no_partner` marks the rows that say `NO_PARTNER`.
"""
CODED = ("sex", "status", "benefit", "partner_sex", "partner_system")
_NUMBERS = {"age": AGE, "retirement_age": AGE, "end_age": AGE, "partner_age": AGE, "count": COUNT}
_DATES = ("birth_date", "retirement_date", "partner_birth_date", "death_date")
_OF_THE_PARTNER = ("partner_age", "partner_birth_date")
_NEEDED = (("sex",), ("age", "birth_date"), (*AMOUNTS, "amount"))


def blank_of(name: str) -> Any:
    return np.array(BLANK if name in CODED else False if name == "has_no_partner" else np.nan)


def read_fields(table: Table) -> Fields:
    """Bad cells go to the table's faults."""
    _check_has_what_is_needed(table)
    fields: Fields = {name: table.codes(name) for name in CODED if name in table}
    for name in (*_NUMBERS, *_DATES):
        if name in table:
            fields[name] = _single(table, name)
    if "partner_age" in fields:  # An age of 0 is how many administrations write a blank.
        fields["partner_age"] = np.where(fields["partner_age"] == 0, np.nan, fields["partner_age"])
    if "end_age" in fields:
        fields["end_age"] = np.where(fields["end_age"] == 0, np.nan, fields["end_age"])
    fields |= _amounts(table, fields)
    _survivors_in_the_members_row(table, fields)
    _fill_from_every(table, fields)
    _check_rows_are_whole(table, fields)
    return fields


def _check_has_what_is_needed(table: Table) -> None:
    for either in _NEEDED:
        if not any(name in table for name in either):
            raise MissingError(f"the layout gives {table.name} no {' or '.join(either[:2])}")
    if ("amount" in table) != ("benefit" in table):
        has, lacks = ("amount", "benefit") if "amount" in table else ("benefit", "amount")
        raise MissingError(
            f"the layout gives {table.name} the field {has}, but no {lacks}; with a row for each "
            "benefit, benefit says which pension the amount is"
        )


def _read(name: str, column: Column, meaning: Meaning) -> Floats:
    if name in _OF_THE_PARTNER and _says_no_partner(column).any():
        column = column.recoded(lambda cell: None if _is_no_partner(cell) else cell)
    return column.moments() if name in _DATES else figures(column, meaning, _NUMBERS[name])


def _is_no_partner(cell: object) -> bool:
    return isinstance(cell, str) and cell.strip().casefold() == NO_PARTNER


def _says_no_partner(column: Column) -> Bools:
    return np.zeros(len(column), bool) if column.is_floats else column.mapped(_is_no_partner, bool)


def _single(table: Table, name: str) -> Floats:
    """A field that has one column at most, as that column gives it."""
    for each in table.of(name):
        assert each.meaning is not None
        return _read(name, table.gathering(each.column), each.meaning)
    return np.array(np.nan)


def _fill_from_every(table: Table, fields: Fields) -> None:
    def lacks(*names: str) -> Bools:
        return np.asarray(
            np.all(np.broadcast_arrays(*(np.isnan(fields.get(n, np.nan)) for n in names)), axis=0)
        )

    single = [_says_no_partner(each.column) for each in table.of(*_OF_THE_PARTNER)]
    has_no_partner = np.any(single, axis=0)
    # A row that has a date lacks no age, and the other way round.
    pairs = (("age", "birth_date"), ("retirement_age", "retirement_date"), _OF_THE_PARTNER)
    for name in (*_NUMBERS, *_DATES):
        if default := table.default(name):
            rows = lacks(*next((pair for pair in pairs if name in pair), [name]))
            (value,) = _read(name, *default)
            if name in _OF_THE_PARTNER:
                rows = rows & ~has_no_partner
                has_no_partner = has_no_partner | (rows & _says_no_partner(default[0])[0])
            if name == "end_age" and value <= LAST_ORPHAN_AGE:
                rows = rows & _may_be_orphans(fields)
            fields[name] = np.where(rows, value, fields[name])
    if has_no_partner.any():
        fields["has_no_partner"] = has_no_partner


def _may_be_orphans(fields: Fields) -> Bools:
    """A child's end age is not meant for the grown-ups in the same file."""
    status = fields.get("status", BLANK)
    alone = (fields.get("orphan_pension", 0) > 0) & ~np.greater(fields.get("pension", 0), 0)
    return np.asarray(
        (status == Status.ORPHAN) | (alone & np.isin(status, (BLANK, Status.RETIRED)))
    )


def _is_heir(fields: Fields) -> Bools:
    return np.isin(fields.get("status", BLANK), (Status.SURVIVOR, Status.ORPHAN))


def _survivors_in_the_members_row(table: Table, fields: Fields) -> None:
    """Some administrations keep paying a widow on the record of the member who has died."""
    survivor = fields.get("status", BLANK) == Status.SURVIVOR
    marked = {
        each.name
        for each in table.series
        if each.meaning and each.meaning.units & {"survivor", "member"}
    }
    if "death_date" in marked:
        fields["death_date"] = np.where(_is_heir(fields), np.nan, fields["death_date"])
    if "partner_sex" in marked:
        fields["sex"] = np.where(
            survivor & (fields["partner_sex"] >= 0), fields["partner_sex"], fields["sex"]
        )
        fields["partner_sex"] = np.where(survivor, BLANK, fields["partner_sex"])
    if marked & set(_OF_THE_PARTNER):
        for theirs in _OF_THE_PARTNER:
            own, given = theirs.removeprefix("partner_"), fields.get(theirs, np.nan)
            if own in fields or theirs in marked:
                fields[own] = np.where(
                    survivor, given if theirs in marked else np.nan, fields.get(own, np.nan)
                )
            if theirs in fields:
                fields[theirs] = np.where(survivor, np.nan, given)


# Amounts


def _amounts(table: Table, fields: Fields) -> Fields:
    """A year, and added up over their columns."""
    amounts: Fields = {}
    for name in ("amount", *AMOUNTS):
        if name in table:
            amounts[name] = _added_up(table, name, lambda: _pension_to_share(amounts, fields))
        if "benefit" in fields and name != "amount":
            rows = fields["benefit"] == AMOUNTS.index(name)
            if rows.any():
                amounts[name] = _sum(amounts.get(name), np.where(rows, amounts["amount"], np.nan))
    return amounts


def _pension_to_share(amounts: Fields, fields: Fields) -> Floats:
    """A survivor's pension is the partner pension already, and leaves no other."""
    return np.where(_is_heir(fields), 0, amounts.get("pension", np.nan))


def _added_up(table: Table, name: str, pension: Callable[[], Floats]) -> Floats:
    def read(column: Column, meaning: Meaning) -> Floats:
        if not meaning.units & {"fraction", "percent"}:
            return figures(column, meaning, AMOUNT)
        if "pension" not in table and "amount" not in table:
            raise MissingError(f"the layout gives {table.name} a fraction, but no pension")
        return figures(column, meaning, FRACTION) * pension()

    total = None
    for each in table.of(name):
        assert each.meaning is not None
        total = _sum(total, read(table.gathering(each.column), each.meaning))
    if default := table.default(name):
        column, meaning = default
        value = read(column, meaning)
        value = value if len(value) == len(table) else value.reshape(())
        total = value if total is None else np.where(np.isnan(total), value, total)
    assert total is not None
    return total


def _sum(one: Floats | None, other: Floats) -> Floats:
    """Blank only where both are."""
    if one is None:
        return other
    return np.where(np.isnan(one), other, one + np.nan_to_num(other))


def _check_rows_are_whole(table: Table, fields: Fields) -> None:
    """A blank pension is a slip, unless the row has another reason to be there."""
    status, faults = fields.get("status", BLANK), table.faults

    def require(name: str, blank: Any, allowed: object) -> None:
        if np.any(blank) and (series := table.of(name)):
            # A cell that could not be read has been named already.
            blank = blank & series[0].column.mapped(is_nothing, bool)
            faults.add(blank, lambda i: series[0].column.error(i, allowed))

    require("sex", fields["sex"] == BLANK, "male or female")
    gone = (status == Status.DECEASED) | (status == Status.LEFT)
    ageless = np.isnan(fields.get("age", np.nan)) & np.isnan(fields.get("birth_date", np.nan))
    if (ageless := ageless & ~gone).any():
        faults.add(
            ageless & ~faults.bad,
            lambda i: MissingError(f"{table.rows.where(i)} has no age or birth_date"),
        )
    gone = gone | ~np.isnan(fields.get("death_date", math.nan))
    if "benefit" in fields:
        for each in table.of("benefit"):  # A code that is unused is no blank.
            unnamed = (fields["benefit"] == BLANK) & each.raw.mapped(is_nothing, bool)
            require("benefit", unnamed & (fields["amount"] > 0) & ~gone, " or ".join(AMOUNTS))
        require("amount", np.isnan(fields["amount"]) & (fields["benefit"] >= 0) & ~gone, AMOUNT)
    elif "pension" in fields and (blank := np.isnan(fields["pension"])).any():
        has = {name: np.greater(fields.get(name, 0), 0) for name in AMOUNTS}
        inherited = _is_heir(fields) & has["partner_pension"]
        excused = gone | inherited | has["partner_in_payment"] | has["orphan_pension"]
        require("pension", blank & ~excused, AMOUNT)
