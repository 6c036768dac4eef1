"""Keeping the stored value of a formula that is beyond an engine, if that value must still hold."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import partial

import numpy as np

from workbooks.cells import Cell, CellError
from workbooks.recalc.calculation import Calculation, UncalculableError, Where, same_cell
from workbooks.recalc.native import CIRCULAR
from workbooks.recalc.reach import reach_of
from workbooks.recalc.sheets import Sheets, Target
from workbooks.xlsx.addresses import MAX_COLUMNS, MAX_ROWS, Area, Place
from workbooks.xlsx.book import Book

_WHOLE_SHEET = Area(1, 1, MAX_ROWS, MAX_COLUMNS)
_ROUNDING = 1e-11
"""Two engines may differ by this share of a value, and still have calculated the same."""


def calculate(
    book: Book,
    saved: Book,
    engine: Callable[[Collection[Where]], Calculation],
    add_in: Collection[str],
) -> Calculation:
    """`book` is `saved` with the user's inputs in it. `engine` calculates all but the cells given.

    Raises UncalculableError for the formulas that can be neither calculated nor kept.
    """
    kept: dict[Where, str] = {}
    while True:
        try:
            calculation = engine(kept)
            break
        except UncalculableError as refusal:
            if not kept.keys().isdisjoint(refusal.reasons):
                raise
            _refuse(book, refusal.reasons, partial(_unfit, book))
            kept |= refusal.reasons
    if kept:
        changes = _Changes(book, saved, calculation, add_in)
        _refuse(book, kept, lambda where, _: changes.objection(where))
    for where in kept:  # So that a stored error is listed like any other.
        if isinstance(error := book.sheet(where.sheet).value(where.place), CellError):
            calculation.values[where] = error
    calculation.kept = kept
    return calculation


def _refuse(
    book: Book, reasons: Mapping[Where, str], objection: Callable[[Where, str], str | None]
) -> None:
    refused = {
        where: f"{reason}; {why}" if why else reason
        for where, reason in reasons.items()
        if (why := objection(where, reason)) is not None
    }
    if refused:
        raise UncalculableError(book, refused)


def _unfit(book: Book, where: Where, reason: str) -> str | None:
    """Why the cell's stored value is no result of Excel's. "" if it has none."""
    cell = book.sheet(where.sheet).cells[where.place]
    if cell.value in (None, CellError("#NAME?")):
        return ""
    if reason == CIRCULAR and not book.iterates:
        return ""
    if book.calculates_on_opening and same_cell(cell.value, 0.0):
        return "its stored 0 may only stand in for a value until Excel calculates it"
    if book.saved_uncalculated or (book.tables_by_hand and cell.formula_kind == "dataTable"):
        return "its stored value may be stale, because Excel was not set to calculate it"
    return None


class _Changes:
    """The cells whose values are no longer those that were saved."""

    def __init__(
        self, book: Book, saved: Book, calculation: Calculation, add_in: Collection[str]
    ) -> None:
        self.sheets, self.add_in = Sheets(book), add_in
        places: dict[int, list[Place]] = defaultdict(list)
        for (title, place), value in _current(book, saved, calculation):
            if _differ(value, saved.sheet(title).value(place)):
                places[self.sheets.numbers[title]].append(place)
        self._places = {sheet: np.array(each) for sheet, each in places.items()}

    def objection(self, where: Where) -> str | None:
        """Why a formula's stored value may no longer hold."""
        reach = reach_of(self.sheets, where, self.add_in)
        if reach.moving:
            return (
                f"its stored value cannot be kept, because the result of {reach.moving} may change"
            )
        targets = [Target(sheet, _WHOLE_SHEET) for sheet in self._places if reach.anywhere]
        for target in [*sorted(reach.targets), *targets]:
            if changed := self._first_in(target):
                through = "" if target in reach.targets else f", which {reach.anywhere} may read,"
                return f"its stored value cannot be kept, because {changed}{through} has changed"
        return None

    def _first_in(self, target: Target) -> Where | None:
        if (places := self._places.get(target.sheet)) is None:
            return None
        inside = places[((places >= target.area[:2]) & (places <= target.area[2:])).all(axis=1)]
        return (
            Where(self.sheets.titles[target.sheet], tuple(inside[0].tolist()))
            if len(inside)
            else None
        )


def _current(book: Book, saved: Book, calculation: Calculation) -> Iterator[tuple[Where, Cell]]:
    """Each cell that the user or the calculation may have changed, the user's first."""
    for title, part in book.sheet_parts.items():
        if book.parts[part] is not saved.parts[part]:
            for place in book.sheet(title).cells | saved.sheet(title).cells:
                yield Where(title, place), book.sheet(title).value(place)
    cells = dict(calculation.cells())
    yield from cells.items()
    for title, anchor in calculation.arrays:  # A spill may have shrunk.
        before = book.sheet(title).cells[anchor].array_area or Area.at(anchor)
        yield from (
            (at, None) for place in before.places() if (at := Where(title, place)) not in cells
        )


def _differ(a: Cell, b: Cell) -> bool:
    if type(a) is float and type(b) is float:
        return not math.isclose(a, b, rel_tol=_ROUNDING)
    return not same_cell(a, b)
