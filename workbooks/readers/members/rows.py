"""Members as they were read, written out again under the standard headers."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from model.mortality.tables import Sex
from workbooks.cells import Cell, Rows, is_blank
from workbooks.readers.members.reading import Members
from workbooks.readers.sources import dates

BASIC_HEADER = (
    "sex",
    "age",
    "birth_date",
    "pension",
    "retirement_age",
    "partner_pension",
    "partner_age",
    "partner_birth_date",
)
"""These come first, and in this order: programs fill the template's columns by position."""
FULL_HEADER = (
    *BASIC_HEADER,
    "id",
    "status",
    "partner_in_payment",
    "orphan_pension",
    "end_age",
    "retirement_date",
    "death_date",
    "partner_sex",
    "partner_system",
    "count",
)


def _columns(members: Members) -> dict[str, list[Cell]]:
    """The basic columns, and those of the others that the members have."""
    p = members.portfolio

    def cells(values: Any, write: Callable[[Any], Cell] = float) -> list[Cell]:
        each = np.broadcast_to(np.nan if values is None else values, len(p)).tolist()
        return [None if math.isnan(value) else write(value) for value in each]

    def sex(code: float) -> str:
        return Sex(int(code)).code

    columns = {
        "sex": cells(p.sex, sex),
        "age": cells(p.age.stated),
        "birth_date": cells(p.age.born, dates.day_count),
        "pension": cells(p.pension),
        "retirement_age": cells(p.retirement_age, lambda age: age or None),
        "partner_pension": cells(p.partner_pension),
        "partner_age": cells(p.partner_age.stated),
        "partner_birth_date": cells(p.partner_age.born, dates.day_count),
    }
    writers: dict[str, Callable[[], list[Cell]]] = {
        "id": lambda: members.labels("id"),
        # As written, so that a status that is not understood is still seen to be so.
        "status": lambda: members.labels("status"),
        "retirement_date": lambda: cells(p.retirement_date, dates.day_count),
        "death_date": lambda: cells(p.death_date, dates.day_count),
        "partner_sex": lambda: cells(p.partner_sex, sex),
        "partner_system": lambda: cells(p.partner_known, lambda k: "known" if k else "unknown"),
    }
    for name in FULL_HEADER[len(BASIC_HEADER) :]:
        if name in members.records:
            columns[name] = writers[name]() if name in writers else cells(getattr(p, name))
    return columns


def _as_rows(columns: dict[str, list[Cell]]) -> Rows:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def member_rows(members: Members) -> Rows:
    return _as_rows(_columns(members))


def template_rows(members: Members) -> Rows:
    """Every standard column, and then the user's own, to add up by."""
    blank: list[Cell] = [None] * len(members.portfolio)
    return _as_rows(dict.fromkeys(FULL_HEADER, blank) | _columns(members) | members.others())


def narrowed(rows: Rows, width: int) -> Rows:
    """For an area with fewer columns: as many as need be of those go that change no value."""
    header = rows[0]
    spare = [
        i
        for i in range(len(BASIC_HEADER), len(header))
        if i >= len(FULL_HEADER) or header[i] == "id" or all(is_blank(row[i]) for row in rows[1:])
    ]
    gone = set(spare[::-1][: max(len(header) - width, 0)])
    return [[cell for i, cell in enumerate(row) if i not in gone] for row in rows]
