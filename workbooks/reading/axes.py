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
    found = [table for table in map(_header_and_body, sheet.orientations()) if table]
    if not found:
        raise NoTableError(f"{sheet.name} needs a column of {axis} with figures beside it")
    return next((table for table in found if _rises(table[1].cells[:, 0])), found[0])


def _header_and_body(sheet: Sheet) -> tuple[list[object], Sheet] | None:
    start = next((i for i, row in enumerate(sheet.cells[:HEAD_ROWS]) if _is_data(row)), None)
    if start is None:
        return None
    above = sheet.rows(slice(start)).filled().sum(axis=1)
    top = int(np.flatnonzero(above)[-1]) if above.any() else None
    if top is not None and above[top] > 1:
        header, body = sheet.cells[top].tolist(), sheet.below(top)
    else:  # At most a title.
        header, body = [None] * sheet.width, sheet.rows(slice(start, None))
    body = body.without_footer()
    used = body.filled()
    # A column with a header stays though it be empty, and goes if it holds only remarks.
    kept = [
        i
        for i, caption in enumerate(header)
        if (
            used[:, i].any()
            if is_blank(caption)
            else not is_remarks(caption, body.cells[used[:, i], i])
        )
    ]
    kept.sort(key=lambda i: words.key(header[i]) not in words.AGE)
    body = body.only(kept).rows(used.any(axis=1))
    return ([header[i] for i in kept], body) if len(kept) > 1 else None


def is_remarks(caption: object, filled: Cells) -> bool:
    """Whether a column is all words, under a header with no digit, as no year or order has.

    "n/a" stands for a figure, so a column that holds it is kept, and refused.
    """
    named = (
        isinstance(caption, str)
        and not re.search(r"\d", caption)
        and words.key(caption) not in words.AGE
    )
    remarks = (_is_caption(cell) and words.key(cell) not in words.UNKNOWN for cell in filled)
    return named and len(filled) > 0 and all(remarks)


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
