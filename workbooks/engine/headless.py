"""Calculating with formualizer.

Array formulas are not left to it: it stops at 10,000 cells and does not keep a fixed size. Each
hands its result to a helper instead, the results are laid out in the sheet as constants, and
the workbook is calculated again until they no longer change.
"""

import datetime as dt
import re
from collections.abc import Callable, Mapping
from typing import Any

import formualizer
import numpy as np
from openpyxl.formula.translate import Translator

from model.errors import InputError, KindError
from workbooks.cells import MAX_CELLS, Cell, CellError, Rows, broadcast_at
from workbooks.engine.calculation import (
    Calculation,
    Functions,
    UncalculableError,
    Where,
    array_changes,
    fitted,
    formulas,
)
from workbooks.engine.rewriting import Rewriter
from workbooks.xlsx.addresses import Area, address
from workbooks.xlsx.book import Book
from workbooks.xlsx.patching import Change
from workbooks.xlsx.worksheet import StoredCell

_MAX_PASSES = 50
_BATCH = 2000
"""Rows in a scratch workbook. formualizer takes more than proportionally long over a large one."""
_CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Num": "#NUM!",
    "Na": "#N/A",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
_FAILURES = {
    "Name": "it comes to #NAME?",
    "Circ": "it is part of a circular reference",
    "Calc": "its result is an empty array",
}


def calculate(book: Book, functions: Functions | None) -> Calculation:
    """Raises UncalculableError, with the cells, if any formula is beyond the engine."""
    cells = formulas(book)
    if cells and book.precision_as_displayed:
        raise UncalculableError(
            book, {next(iter(cells)): "the workbook is set to precision as displayed"}
        )
    texts, now = _written_out(cells), dt.datetime.now().astimezone()
    arrays: dict[Where, Rows] = {}
    for _ in range(_MAX_PASSES):
        result = _Pass(book, cells, functions).run(texts, arrays, now)
        unsettled = functions.end_pass() if functions else False
        moved = [where for where, rows in result.arrays.items() if arrays.get(where) != rows]
        if not (moved or unsettled):
            return result
        arrays = result.arrays
    raise UncalculableError(
        book, dict.fromkeys(moved or list(cells)[:1], "its result never settles")
    )


def _written_out(cells: Mapping[Where, StoredCell]) -> dict[Where, str]:
    """Each formula's text, also where cells share one."""
    texts, shared = {}, {}
    for where, cell in cells.items():
        text = cell.formula or ""
        if cell.formula_kind == "shared":
            key = where.sheet, (cell.formula_attributes or {}).get("si")
            if text:
                shared[key] = Translator(f"={text}", address(*where.place))
            elif key in shared:
                text = shared[key].translate_formula(address(*where.place))[1:]
        texts[where] = text
    return texts


def _workbook_config() -> Any:
    evaluation = formualizer.EvaluationConfig()
    evaluation.enable_parallel = False  # The helpers keep state.
    return formualizer.WorkbookConfig(eval_config=evaluation)


def _from_engine(value: Any) -> Any:
    if isinstance(value, list):
        return [[_from_engine(each) for each in row] for row in value]
    if isinstance(value, dict):
        return CellError(_CODES.get(value["kind"]) or value["kind"])
    return float(value) if type(value) is int else value


def _failure(value: Cell) -> str | None:
    """The reason, if `value` is a failure of the engine and not an error that a cell may hold."""
    if isinstance(value, CellError) and value.code not in _KINDS:
        return _FAILURES.get(value.code, f"the engine gave up ({value.code})")
    return None


def _to_engine(value: Any) -> Any:
    if isinstance(value, list):
        rows = [[_to_engine(each) for each in row] for row in value]
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
    if isinstance(value, CellError):
        return formualizer.LiteralValue.error(_KINDS.get(value.code, "Value"), None)
    return float(value) if type(value) is int else value


def _as_rows(value: Any) -> Rows:
    cell = _from_engine(value)
    if isinstance(cell, list):
        return cell if cell and cell[0] else [[None]]
    return [[cell]]


class _Pass:
    """One calculation of the whole workbook, and the helpers that rewritten formulas call."""

    def __init__(
        self, book: Book, cells: Mapping[Where, StoredCell], functions: Functions | None
    ) -> None:
        self.book, self.cells, self.functions = book, cells, functions
        self.titles = list(book.sheet_parts)
        self.result = Calculation()
        self.refused: dict[Where, str] = {}
        self.crash: BaseException | None = None

    def run(
        self, texts: Mapping[Where, str], arrays: Mapping[Where, Rows], now: dt.datetime
    ) -> Calculation:
        data = self._rewritten(texts, arrays).to_bytes(compress=False)
        try:
            engine = formualizer.Workbook.from_bytes(data, config=_workbook_config())
            engine.set_temporal_egress("serial")
            engine.set_deterministic_clock(
                now, int((now.utcoffset() or dt.timedelta()).total_seconds())
            )
            for helper in (
                self.one,
                self.each,
                self.first,
                self.mmult,
                self.size,
                self.call,
                self.array,
            ):
                engine.register_function(
                    f"VITALXL_{helper.__name__.upper()}", self._guarded(helper)
                )
            engine.evaluate_all()
        except Exception as error:  # The engine's exceptions share no narrower base.
            raise KindError(
                f"{self.book.name} cannot be calculated: {' '.join(str(error).split())}"
            ) from None
        if self.crash:
            raise self.crash
        for where, cell in self.cells.items():
            value = _from_engine(engine.get_value(where.sheet, *where.place))
            if reason := _failure(value):
                self.refused.setdefault(where, reason)
            elif cell.array_area is None:
                self.result.values[where] = 0.0 if value is None else value
            else:
                self.result.arrays.setdefault(
                    where, [[value]] if cell.spills else fitted([[value]], cell.array_area)
                )
        if self.refused:
            raise UncalculableError(self.book, self.refused)
        return self.result

    def _rewritten(self, texts: Mapping[Where, str], arrays: Mapping[Where, Rows]) -> Book:
        changes = array_changes(self.book, arrays)
        spills = {at: Area.at(at.place, len(rows), len(rows[0])) for at, rows in arrays.items()}
        names = self.functions.names if self.functions else ()
        rewriters = {title: Rewriter(self.book, title, names, spills) for title in self.titles}
        for where, cell in self.cells.items():
            rewriter, is_array = rewriters[where.sheet], cell.array_area is not None
            try:
                if cell.formula_kind == "dataTable":
                    raise InputError("it is a data table")
                text = rewriter.formula(texts[where], is_array)
            except InputError as reason:
                self.refused[where] = str(reason)
                continue
            if is_array:
                text = f"VITALXL_ARRAY({rewriter.here},{text})"
            if text != cell.formula or cell.formula_attributes or cell.value is not None:
                changes[where.sheet][where.place] = Change(None, text, {}, spills=False)
        if self.refused:
            raise UncalculableError(self.book, self.refused)
        book = self.book.changed(changes)
        # Every name in use has been written out, and an unused one must not stop the engine.
        book.parts[book.main_part] = re.sub(
            rb"<(\w+:|)definedNames>.*</\1definedNames>",
            b"",
            book.parts[book.main_part],
            flags=re.DOTALL,
        )
        return book

    def _guarded(self, helper: Callable[..., Any]) -> Callable[..., Any]:
        """The engine turns any exception into #VALUE!, which would hide a fault or a Ctrl-C."""

        def guarded(*arguments: Any) -> Any:
            try:
                return None if self.crash else _to_engine(helper(*arguments))
            except BaseException as crash:
                self.crash = crash
                raise

        return guarded

    def _where(self, sheet: Any, row: Any, column: Any) -> Where:
        return Where(self.titles[int(sheet)], (int(row), int(column)))

    def one(self, sheet: Any, row: Any, column: Any, value: Any) -> Cell:
        rows = _as_rows(value)
        if len(rows) * len(rows[0]) > 1:
            self.refused[self._where(sheet, row, column)] = (
                "it has a range where the engine needs a single value"
            )
        return rows[0][0]

    def first(self, value: Any) -> Cell:
        return _as_rows(value)[0][0]

    def mmult(self, *matrices: Any) -> Any:
        grids = list(map(_as_rows, matrices))
        others = [cell for grid in grids for row in grid for cell in row if type(cell) is not float]
        if others or len(grids) != 2 or len(grids[0][0]) != len(grids[1]):
            return next((c for c in others if isinstance(c, CellError)), CellError("#VALUE!"))
        return (np.array(grids[0]) @ np.array(grids[1])).tolist()

    def call(self, sheet: Any, row: Any, column: Any, name: str, *arguments: Any) -> Rows:
        assert self.functions, "a call is only rewritten for a known function"
        rows = self.functions.call(name, [_from_engine(each) for each in arguments])
        errors = (cell for cells in rows for cell in cells if isinstance(cell, CellError))
        if error := next(errors, None):
            self.result.causes.setdefault(self._where(sheet, row, column), error.message)
        return rows

    def array(self, sheet: Any, row: Any, column: Any, value: Any) -> Cell:
        where = self._where(sheet, row, column)
        rows: Rows = [
            [0.0 if each is None else each for each in cells] for cells in _as_rows(value)
        ]
        cell = self.cells[where]
        if len(rows) * len(rows[0]) > MAX_CELLS:
            self.refused[where] = f"it returns more than {MAX_CELLS:,} cells"
        for each in (each for cells in rows for each in cells):
            if reason := _failure(each):
                self.refused[where] = reason
        self.result.arrays[where] = (
            rows if cell.spills or not cell.array_area else fitted(rows, cell.array_area)
        )
        return rows[0][0]

    def size(self, axis: float, value: Any) -> Cell:
        rows = _as_rows(value)
        shape = len(rows), len(rows[0])
        return (
            rows[0][0]
            if shape == (1, 1) and isinstance(rows[0][0], CellError)
            else shape[int(axis)]
        )

    def each(self, name: str, *arguments: Any) -> Rows:
        grids = [_as_rows(argument) for argument in arguments]
        height, width = max(map(len, grids)), max(len(grid[0]) for grid in grids)
        sets = [[broadcast_at(g, r, c) for g in grids] for r in range(height) for c in range(width)]
        batches = (sets[start : start + _BATCH] for start in range(0, len(sets), _BATCH))
        values = [value for batch in batches for value in _applied(name, batch)]
        return [values[start : start + width] for start in range(0, len(values), width)]


def _applied(name: str, sets: Rows) -> list[Cell]:
    """A built-in function of each set of arguments, from a scratch workbook with a row for each."""
    scratch = formualizer.Workbook(config=_workbook_config())
    scratch.set_temporal_egress("serial")
    scratch.add_sheet("S")
    scratch.set_values_batch("S", 1, 2, [list(map(_to_engine, each)) for each in sets])
    lines = range(1, len(sets) + 1)
    cells = ([address(line, 2 + i) for i in range(len(sets[0]))] for line in lines)
    scratch.set_formulas_batch("S", 1, 1, [[f"={name}({','.join(row)})"] for row in cells])
    scratch.evaluate_all()
    return [_from_engine(scratch.get_value("S", line, 1)) for line in lines]
