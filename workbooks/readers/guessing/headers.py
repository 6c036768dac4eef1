"""A table found on a sheet: its titles, its rows of headers, its body and its footnotes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from model.arrays import Bools
from model.errors import MissingError, show
from workbooks.cells import is_blank
from workbooks.readers.sources import words
from workbooks.readers.sources.account import Use
from workbooks.readers.sources.column import Cells
from workbooks.readers.sources.sheet import HEAD_ROWS, Sheet

_MAX_HEADER_ROWS = 5


@dataclass(frozen=True, eq=False)
class Headed:
    """Four runs of rows with the same columns, none of them blank. `axis` is a column's index."""

    above: Sheet
    heads: Sheet
    body: Sheet
    foot: Sheet
    axis: int

    @classmethod
    def at(cls, sheet: Sheet, header: int, start: int, axis: int) -> "Headed":
        """The headers run from row `header` to row `start`, where the figures begin."""
        if header < start:
            # `below` refuses a row with more fields than the widest header.
            widths = sheet.widths[header:start]
            sheet.below(header + int(np.argmax(widths)) if widths else header)
        rows = np.flatnonzero(~sheet.blank_rows())
        end = len(rows)
        while end and rows[end - 1] > start and _is_remark(sheet.row(rows[end - 1])):
            end -= 1
        above, heads, body = np.split(rows[:end], np.searchsorted(rows, [header, start]))
        return cls(
            sheet.rows(above), sheet.rows(heads), sheet.rows(body), sheet.rows(rows[end:]), axis
        )

    def turned(self) -> "Headed":
        """With its last header as the axis, and its axis as the header. The titles stay."""
        columns, heads, body = [self.axis, *self.beside], self.heads, self.body
        cells, lines = np.vstack([heads.cells[-1:], body.cells]), [heads.lines[-1], *body.lines]
        across = replace(body, frame=cells, lines=np.array(lines)).only(columns).across()
        return replace(Headed.at(across, 0, 1, 0), above=self.above, foot=self.foot)

    @cached_property
    def filled(self) -> Bools:
        return self.body.filled()

    @cached_property
    def headers(self) -> list[str]:
        return [_joined(column) for column in self.heads.cells.T]

    @cached_property
    def columns(self) -> list[int]:
        """Those with a header or with cells."""
        used = np.flatnonzero(self.filled.any(axis=0)).tolist()
        return sorted({*used, *(i for i, header in enumerate(self.headers) if header)})

    def label(self, column: int) -> str:
        """What the user may call a column: its header, or else its place."""
        return self.headers[column] or f"no. {self.body.places[column]}"

    def field(self, column: int) -> str | None:
        """What the user says that the column holds."""
        return self.body.options.field_of(self.label(column))

    def is_ignored(self, column: int) -> bool:
        return self.body.options.ignores(self.label(column))

    def holds_remarks(self, column: int) -> bool:
        """Whether a column is all words, under a header with no digit, as no year or order has.

        "n/a" stands for a figure, so a column that holds it is kept, and refused.
        """
        header, cells = self.headers[column], self.body.cells[self.filled[:, column], column]
        named = bool(header) and not any(map(str.isdigit, header))
        remarks = (words.is_caption(c) and words.key(c) not in words.UNKNOWN for c in cells)
        return named and len(cells) > 0 and all(remarks)

    @cached_property
    def beside(self) -> list[int]:
        """The columns beside the axis, but for remarks and those that the user has set aside."""
        return [
            i
            for i in self.columns
            if i != self.axis and not self.is_ignored(i) and not self.holds_remarks(i)
        ]

    def constants(self, columns: Iterable[int]) -> list[str]:
        """A column of words that is the same in every row, such as a unit, serves as a title."""
        texts = [set(map(words.text, self.body.cells[:, i])) for i in columns]
        return [each.pop() for each in texts if len(each) == 1]

    @cached_property
    def surroundings(self) -> list[str]:
        """The titles, constants and footnotes."""
        worded = [i for i in self.columns if self.holds_remarks(i) and not self.is_ignored(i)]
        return self.captions(self.above) + self.constants(worded) + self.captions(self.foot)

    @property
    def names(self) -> list[str]:
        """Of its sheet and its file, but for one that the user has set aside."""
        return [name for name in self.body.known_as if not self.body.options.ignores(name)]

    def captions(self, rows: Sheet) -> list[str]:
        """Each of these rows as one text, but for those that the user has set aside."""
        options = self.body.options
        return [
            text
            for row in rows.cells
            if not any(map(options.ignores, [text := _joined(row), *row]))
        ]

    def give_account(
        self, read_as: Mapping[int, str], labels: Mapping[int, str] | None = None
    ) -> None:
        """Every column is listed: as `read_as` has it, or as not used."""
        name, account, options = self.body.name, self.body.account, self.body.options
        shown = {i: self.label(i) for i in self.columns}
        settled = {i for i in shown if self.is_ignored(i) or self.field(i) is not None}
        shown |= {i: label for i, label in (labels or {}).items() if i not in settled}
        account.use_all(Use(name, shown[i], read_as.get(i), i in settled) for i in shown)
        for row in (*self.above.cells, *self.foot.cells, self.body.known_as):
            for caption in filter(options.ignores, [_joined(row), *row]):
                account.use(name, words.text(caption), None, settled=True)
        self.note_foot()

    def note_foot(self) -> None:
        if len(self.foot):
            self.body.account.note(self.foot.where(0), "is a remark, and was left out")

    def how_to_settle(self, column: int, field: str) -> str:
        if self.body.is_file:
            return f"say what it holds, as in --column {show(f'{self.label(column)}={field}')}"
        return f"give it a header that says what it holds, such as {show(field)}"

    def how_to_set_aside(self, caption: str) -> str:
        return f'give --ignore "{caption}"' if self.body.is_file else "leave it out of the range"


def _joined(cells: Iterable[object]) -> str:
    return " ".join(filter(None, map(words.text, cells)))


def _is_remark(row: Iterable[object]) -> bool:
    cells = [cell for cell in row if not is_blank(cell)]
    return words.is_caption(cells[0]) and not any(
        words.is_figure(cell) or words.sex_of(cell) is not None for cell in cells
    )


class Found(NamedTuple):
    """A header in row `row` of `side`, which is the sheet or the sheet turned; -1 is none.

    `lacking` is what a header of the kind that was looked for should name, and this does not.
    """

    side: Sheet
    row: int
    lacking: list[str]


def find_header(
    sheet: Sheet,
    field_of: Callable[[object], str | None],
    lacking: Callable[[set[str]], list[str]],
) -> Found:
    """The first row that lacks nothing. Or else the row of captions that names the most fields,
    and then the widest, so that a header in any language is found."""
    best, score = Found(sheet, -1, lacking(set())), (0, 0)
    for side in sheet.orientations():
        top = side.rows(slice(HEAD_ROWS)).cells[:, :1000]
        widest = side.rows(slice(HEAD_ROWS)).filled()[:, :1000].sum(axis=1).max(initial=0)
        for row, cells in enumerate(top):
            texts = [cell for cell in cells if isinstance(cell, str) and not is_blank(cell)]
            fields = {field for cell in texts if (field := field_of(cell))}
            if not (missing := lacking(fields)):
                return Found(side, row, [])
            captions = sum(map(words.is_caption, texts))
            has_figures = any(words.is_figure(cell) for cell in cells if not is_blank(cell))
            by_contents = side is sheet and not has_figures and captions > max(widest / 2, 1)
            own = len(fields) if len(fields) > 1 else 0, captions if by_contents else 0
            # A column of codes may well name fields, so it never beats a row of captions.
            if own > score and (side is sheet or not score[1]):
                best, score = Found(side, row, missing), own
    return best


def under_heading(sheet: Sheet, names_axis: Callable[[object], bool]) -> Headed | None:
    """The table whose axis has a header that passes `names_axis`, running down or across."""
    bare = False
    for side in sheet.orientations():
        top = side.rows(slice(HEAD_ROWS + _MAX_HEADER_ROWS))
        rows = np.flatnonzero(~top.blank_rows()).tolist()
        for n, header in enumerate(rows):
            cells = top.cells[header, :1000]
            axis = next((i for i, cell in enumerate(cells) if names_axis(cell)), None)
            if axis is None:
                continue
            bare |= side is sheet and n == len(rows) - 1 and n == 0
            for start in rows[n + 1 : n + 1 + _MAX_HEADER_ROWS]:
                row, cell = top.cells[start], top.cells[start, axis]
                if any(map(names_axis, row[:1000])):
                    break  # The row before was a title.
                if not any(map(words.is_figure, row)) or _is_row_of_years(row, cells, axis):
                    continue  # A further row of headers.
                if _could_start(cell, cells):
                    return Headed.at(side, header, start, axis)
                break
    if bare:
        raise MissingError(f"{sheet.name} has a header but no rows")
    return None


def _is_row_of_years(row: Cells, header: Cells, axis: int) -> bool:
    """Counts such as 1100 look like years, so the rest of the row must suit a header too."""
    years = all(words.year_of(cell) for cell in row if words.is_figure(cell))
    return years and is_blank(row[axis]) and not any(map(words.year_of, header))


def _could_start(cell: object, header: Cells) -> bool:
    """A mistyped age counts, so that it is refused by its row. A year or a caption under the
    header shows that the axis runs the other way, if the header is full of figures."""
    if words.year_of(cell):
        return False
    runs_across = any(words.is_figure(each) and not words.year_of(each) for each in header)
    return not (runs_across and words.is_caption(cell))


def beside_axis(sheet: Sheet) -> Headed | None:
    """The table whose first column rises, whatever its header. One that runs across is turned."""
    found = [table for table in map(_from_first_figures, sheet.orientations()) if table]
    return next(filter(_axis_rises, found), found[0] if found else None)


def _from_first_figures(sheet: Sheet) -> Headed | None:
    start = next((i for i, row in enumerate(sheet.cells[:HEAD_ROWS]) if _is_data(row)), None)
    if start is None:
        return None
    above = sheet.rows(slice(start)).filled().sum(axis=1)
    top = int(np.flatnonzero(above)[-1]) if above.any() else start
    table = Headed.at(sheet, top if top < start and above[top] > 1 else start, start, 0)
    named = [i for i in table.columns if words.key(table.headers[i]) in words.AGE]
    kept = named + [i for i in table.columns if i not in named and not table.holds_remarks(i)]
    if len(kept) < 2:
        return None
    return Headed(table.above, table.heads, table.body, table.foot, kept[0])


def _is_data(row: list[object]) -> bool:
    """A header starts with a caption, or with a blank over the axis and then years or orders."""
    cells = [cell for cell in row if not is_blank(cell)]
    if len(cells) < 2:
        return any(map(words.is_figure, cells))
    figures = np.array([words.rough_figure(cell) for cell in cells])
    if (figures % 1 > 0).any():
        return True
    counts_up = (np.diff(figures) == 1).all() and (figures[0] == 1 or figures[0] > 1000)
    return words.is_figure(cells[0]) and not (counts_up and is_blank(row[0]))


def _axis_rises(table: Headed) -> bool:
    figures = np.array([words.rough_figure(cell) for cell in table.body.cells[:, table.axis]])
    return bool((np.diff(figures) > 0).all() and figures[-1] >= 1)
