"""Tables that need no particular header: a single series, and columns beside an axis."""

import re
from dataclasses import replace

import numpy as np

from model.errors import InputError, KindError, MissingError
from workbooks.cells import is_blank
from workbooks.reading import numbers, words
from workbooks.reading.column import Cells, Column
from workbooks.reading.sheet import HEAD_ROWS, NoTableError, Sheet


def _is_caption(cell: object) -> bool:
    """Text that is nearly all number is a mistyped one, not a caption."""
    if not isinstance(cell, str) or words.is_figure(cell):
        return False
    letters = sum(letter.isalpha() for letter in cell)
    return letters > (2 if re.search(r"^\s*\d|[.,]\d", cell) else 0)


def series(sheet: Sheet, label: str) -> Column:
    """One row or column, without the captions before it and the blanks after it."""
    filled = sheet.filled()
    if not filled.any():
        raise MissingError(f"{sheet.name} is blank")
    for side, used in ((sheet, filled), (sheet.across(), filled.T)):
        rows = np.flatnonzero(used.any(axis=1))
        first = next((i for i in rows if not all(map(_is_caption, side.cells[i, used[i]]))), None)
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
    found = []
    for side in sheet.orientations():
        start = next((i for i, row in enumerate(side.cells[:HEAD_ROWS]) if _is_data(row)), None)
        if start is None:
            continue
        captions = [i for i in range(start) if not all(map(is_blank, side.cells[i]))]
        top = captions[-1] if captions else None
        body = side if top is None else side.rows(slice(top + 1, None))
        named = (
            np.zeros(side.width, bool)
            if top is None
            else side.rows(slice(top, top + 1)).filled()[0]
        )
        if top is not None and named.sum() > 1:
            body = side.below(top)
        body = body.without_footer()
        used = body.filled()
        # A column with a header stays, though it be empty; a title has no column of its own.
        kept = used.any(axis=0) | (named & (named.sum() > 1))
        header = side.cells[top, kept].tolist() if named.sum() > 1 else [None] * int(kept.sum())
        body = replace(body, frame=body.cells[:, kept], places=body.places[kept])
        body = body.rows(used.any(axis=1))
        if body.width > 1:
            found.append((header, body))
    if not found:
        raise NoTableError(f"{sheet.name} needs a column of {axis} with figures beside it")
    return next((table for table in found if _rises(table[1].cells[:, 0])), found[0])


def _figure(cell: object) -> float:
    """A rough reading, good enough to find the layout."""
    if label := words.age_label(cell):
        return label.start
    if isinstance(cell, str):
        return numbers.parse(cell, "," if "," in cell else ".")
    return cell if isinstance(cell, float) else np.nan


def _is_data(row: list[object]) -> bool:
    """A header starts with a caption, or with a blank over the axis and then years or orders."""
    cells = [cell for cell in row if not is_blank(cell)]
    if len(cells) < 2:
        return any(map(words.is_figure, cells))
    if any(_figure(cell) % 1 > 0 for cell in cells):
        return True
    figures = np.array([_figure(cell) for cell in cells])
    counts_up = (np.diff(figures) == 1).all() and (figures[0] == 1 or figures[0] > 1000)
    return words.is_figure(cells[0]) and not (counts_up and is_blank(row[0]))


def _rises(cells: Cells) -> bool:
    figures = np.array([_figure(cell) for cell in cells])
    return bool((np.diff(figures) > 0).all() and figures[-1] >= 1)
