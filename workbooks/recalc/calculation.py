"""What an engine is handed, what it gives back, and how that is stored in the workbook."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from model.errors import InputError
from workbooks.cells import MAX_CELLS, Cell, CellError, Rows
from workbooks.xlsx.addresses import Area, Place, address, quoted
from workbooks.xlsx.book import Book
from workbooks.xlsx.patching import Change
from workbooks.xlsx.worksheet import StoredCell

DATES_FROM_1904 = "the workbook counts its dates from 1904, which would shift every birth date"


class Functions(Protocol):
    """The add-in's functions, as an engine needs them."""

    @property
    def names(self) -> Collection[str]: ...

    def call(self, name: str, arguments: Sequence[Cell | Rows]) -> Rows: ...

    def end_pass(self) -> bool:
        """Called after each pass over the workbook. Returns True if another pass is needed."""


class Where(NamedTuple):
    sheet: str
    place: Place

    def __str__(self) -> str:
        return f"{quoted(self.sheet)}!{address(*self.place)}"


class UncalculableError(InputError):
    """Some formulas are beyond the engine. No value of the workbook can then be trusted."""

    def __init__(self, book: Book, reasons: Mapping[Where, str]) -> None:
        self.reasons = dict(reasons)
        (where, reason), more = next(iter(reasons.items())), len(reasons) - 1
        others = f" (and {more} more)" if more else ""
        super().__init__(f"{book.name}: cannot calculate {where}{others}: {reason}")


@dataclass
class Calculation:
    """The value of each plain formula, and the rows of each array formula and data table."""

    values: dict[Where, Cell] = field(default_factory=dict)
    arrays: dict[Where, Rows] = field(default_factory=dict)
    kept: dict[Where, str] = field(default_factory=dict)
    """The formulas that keep their stored values, and why the engine cannot calculate them."""
    notes: list[str] = field(default_factory=list)

    def cells(self) -> Iterator[tuple[Where, Cell]]:
        """Each cell that a formula fills."""
        yield from self.values.items()
        for (sheet, anchor), rows in self.arrays.items():
            yield from ((Where(sheet, place), value) for place, value in spread(anchor, rows))

    def errors(self) -> Iterator[tuple[Where, CellError]]:
        """Each cell that holds an error, those with a known cause first."""
        found = [(where, value) for where, value in self.cells() if isinstance(value, CellError)]
        return iter(sorted(found, key=lambda each: not each[1].message))


def same_cell(a: Cell, b: Cell) -> bool:
    """Compares the types too, because Python takes TRUE to equal 1."""
    return a == b and type(a) is type(b)


def same_rows(a: Rows, b: Rows) -> bool:
    return a is b or (a == b and all(all(map(same_cell, x, y)) for x, y in zip(a, b, strict=True)))


def formulas(book: Book) -> dict[Where, StoredCell]:
    return {
        Where(title, place): cell
        for title in book.sheet_parts
        for place, cell in book.sheet(title).formulas().items()
    }


def spill_reference(
    book: Book, anchor: str, sheet: str, spills: Mapping[Where, Area]
) -> str | None:
    """A1#, written out as the area that A1 now fills. None if `anchor` names no cell."""
    found = book.locate(anchor, sheet)
    if found is None:
        return None
    title, area = found
    area = spills.get(Where(title, (area.top, area.left)), area)
    return f"{quoted(title)}!{area.absolute()}"


def spread(anchor: Place, rows: Rows) -> Iterator[tuple[Place, Cell]]:
    top, left = anchor
    return (((r, c), value) for r, row in enumerate(rows, top) for c, value in enumerate(row, left))


def array_changes(book: Book, arrays: Mapping[Where, Rows]) -> dict[str, dict[Place, Change]]:
    """Clear what each of these array formulas filled, and put its new rows there."""
    changes: dict[str, dict[Place, Change]] = {title: {} for title in book.sheet_parts}
    for where in arrays:
        if area := book.sheet(where.sheet).cells[where.place].array_area:
            if area.size > MAX_CELLS:
                raise UncalculableError(book, {where: f"it fills more than {MAX_CELLS:,} cells"})
            changes[where.sheet] |= dict.fromkeys(area.places(), Change())
    claimed = set(formulas(book)) if arrays else set()
    for where, rows in arrays.items():
        sheet, own = book.sheet(where.sheet), changes[where.sheet]
        area = Area.at(where.place, len(rows), len(rows[0]))
        if not area.fits:
            raise UncalculableError(book, {where: "its result runs off the sheet"})
        for place, value in list(spread(where.place, rows))[1:]:
            here = Where(where.sheet, place)
            if here in claimed or (place not in own and sheet.value(place) is not None):
                raise UncalculableError(
                    book, {where: f"its result needs {area}, and {here} is not empty"}
                )
            claimed.add(here)
            own[place] = Change(value)
        attributes = {**(sheet.cells[where.place].formula_attributes or {}), "ref": str(area)}
        own[where.place] = Change(rows[0][0], formula_attributes=attributes)
    return changes


def stored(book: Book, calculation: Calculation) -> Book:
    """The book with the calculated values in it, and nothing else changed."""
    changes = array_changes(book, calculation.arrays)
    sheets = {title: book.sheet(title).cells for title in book.sheet_parts}
    for (title, place), value in calculation.values.items():
        if not same_cell(sheets[title][place].value, value):
            changes[title][place] = Change(value)
    return book.changed(changes)
