"""Tables that need no particular header: a single series, and columns beside an axis."""

from dataclasses import replace

import numpy as np

from model.errors import InputError, KindError, MissingError
from workbooks.readers.guessing.headers import Headed, beside_axis
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Column
from workbooks.readers.sources.sheet import NoTableError, Sheet


def series(sheet: Sheet, label: str) -> Column:
    """One row or column, without the captions before it and the blanks after it."""
    filled = sheet.filled()
    if not filled.any():
        raise MissingError(f"{sheet.name} is blank")
    for side, used in ((sheet, filled), (sheet.across(), filled.T)):
        rows = np.flatnonzero(used.any(axis=1))
        first = next(
            (i for i in rows if not all(map(words.is_caption, side.cells[i, used[i]]))), None
        )
        columns = np.flatnonzero(used[first:].any(axis=0))
        if len(columns) == 1:
            first = rows[-1] if first is None else first
            return side.rows(slice(first, rows[-1] + 1)).column(int(columns[0]), label)
    raise KindError(f"{sheet.name} must be a single row or column")


def side_by_side(ages: Sheet, *others: tuple[Sheet, str]) -> list[Column]:
    """Series that belong together, without the places where all of them are blank."""
    columns = [series(ages, "age"), *(series(sheet, label) for sheet, label in others)]
    for (sheet, _), column in zip(others, columns[1:], strict=True):
        if len(column) != len(columns[0]):
            raise InputError(
                f"{ages.name} has {len(columns[0])} values, but {sheet.name} has {len(column)}"
            )
    kept = np.flatnonzero(~np.all([column.blank() for column in columns], axis=0))
    cells = [column.cells for column in columns]
    return [replace(column.take(kept), others=lambda: cells) for column in columns]


def along_axis(sheet: Sheet, axis: str) -> tuple[list[object], Sheet]:
    """A table whose first column rises, as ages and maturities do: its header and its body.

    The header is all blank when there is none. A table that runs across is turned.
    """
    table = with_axis(sheet, axis)
    kept = [table.axis, *table.beside]
    for i in table.columns:
        if i not in kept:
            sheet.account.use(sheet.name, table.label(i), None, table.is_ignored(i))
    table.note_foot()
    header = table.heads.cells[0, kept].tolist() if len(table.heads) else [None] * len(kept)
    return header, table.body.only(kept)


def with_axis(sheet: Sheet, axis: str) -> Headed:
    """The same table with its titles, for a reader that gives the account of it."""
    table = beside_axis(sheet)
    if table is None:
        raise NoTableError(f"{sheet.name} needs a column of {axis} with figures beside it")
    return table
