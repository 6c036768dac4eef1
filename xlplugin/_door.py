"""`call`: the one way in, for every host."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from model.errors import InputError, KindError, MissingError, show, suggestion
from workbooks.cells import (
    MAX_CELLS,
    RUN_OUT,
    Cell,
    CellError,
    PassedOnError,
    Rows,
    as_cell,
    broadcast_at,
    code_of,
    is_blank,
)
from workbooks.reading.numbers import marks_of, parse
from xlplugin import _functions, _log  # noqa: F401  (importing the functions declares them)
from xlplugin._catalogue import FUNCTIONS, Function, Parameter, Takes

T = TypeVar("T")

_NOT_FINITE = "has no finite result for these arguments"
_SEQUENCES = (list, tuple, range)
_SCALARS = (float, int, str, type(None))


class CallError(ValueError):
    """A call failed as a whole. `code` is the error value that a sheet would show."""

    __module__ = "xlplugin"

    def __init__(self, message: str, code: str = "#VALUE!") -> None:
        super().__init__(message)
        self.code = code


def call(name: str, *args: object) -> Rows:
    """Calculate a spreadsheet function.

    An argument is a scalar, a list of rows, or a flat list, which is a column. The result is a
    list of rows. Where one element of a range is bad, its place holds a `CellError`; a call that
    fails as a whole raises `CallError`.
    """
    function = FUNCTIONS.get(name) or FUNCTIONS.get(str(name).upper())
    if function is None:
        raise CallError(
            f"there is no function {show(name)}{suggestion(str(name), FUNCTIONS)}", "#NAME?"
        )
    try:
        # An overflow shows in the result, which is checked.
        with np.errstate(all="ignore"):
            return _calculate(function, args)
    except InputError as error:
        failure = _failure(function, error)
        raise CallError(failure.message, failure.code) from None


def call_from_cell(name: str, *args: object) -> Rows:
    """`call` for a sheet, where every failure must become an error value."""
    try:
        return call(name, *args)
    except CallError as error:
        return [[CellError(error.code, str(error))]]
    except Exception as fault:
        message = f"{name}: a fault in vitalxl itself, please report it: {fault!r}"
        _log.record(message)
        return [[CellError("#VALUE!", message)]]


def _failure(function: Function, error: InputError) -> CellError:
    message = f"{function.name}: {error}"
    _log.record(message)
    return CellError(code_of(error), message)


def _calculate(function: Function, args: tuple[object, ...]) -> Rows:
    parameters = function.parameters
    if len(args) > len(parameters):
        raise KindError(f"{len(args)} arguments are too many for {function.signature}")
    values: list[object] = []
    ranges: dict[int, list[list[object]]] = {}
    for parameter, given in zip(parameters, args, strict=False):
        rows = None if type(given) in _SCALARS else _as_rows(parameter.name, given)
        if rows is None or len(rows) == len(rows[0]) == 1:
            values.append(_read_one(parameter, given if rows is None else rows[0][0]))
        elif parameter.takes is Takes.EACH:
            ranges[len(values)] = rows
            values.append(None)
        else:
            values.append(_read_range(parameter, rows))
    if len(args) < len(parameters) and not parameters[len(args)].optional:
        raise MissingError(f"{parameters[len(args)].name} is missing from {function.signature}")
    if ranges:
        return _broadcast(function, values, ranges)
    result = function.run(*values)
    if not isinstance(result, list):
        return [[_finite(result)]]
    _check_size(len(result), len(result[0]))
    return [[_result_cell(function, cell) for cell in row] for row in result]


def _as_rows(name: str, given: Any) -> list[list[object]] | None:
    """None for a scalar."""
    if isinstance(given, np.ndarray | np.generic):
        given = given.tolist()
    if not isinstance(given, _SEQUENCES):
        if hasattr(given, "__len__") and not isinstance(given, str):
            kind = type(given).__name__
            raise KindError(f"{name} is a {kind}, but must be a value or a list of rows")
        return None
    rows = [row if type(row) is list else _as_row(row) for row in given]
    width = max(map(len, rows), default=0)
    if width == 0:
        return [[None]]
    return [row if len(row) == width else row + [None] * (width - len(row)) for row in rows]


def _as_row(given: Any) -> list[object]:
    if isinstance(given, np.ndarray):
        given = given.tolist()
    return list(given) if isinstance(given, _SEQUENCES) else [given]


def _read_one(parameter: Parameter, given: object) -> object:
    cell = given if type(given) is str else as_cell(given)
    if parameter.optional and (not cell or is_blank(cell) or _is_zero_text(cell)):
        return parameter.default
    if type(cell) is CellError:
        raise PassedOnError(parameter.name, cell)
    return parameter.read(parameter.name, [[cell]] if parameter.takes is Takes.RANGE else cell)


def _is_zero_text(cell: Cell) -> bool:
    return type(cell) is str and any(parse(cell, mark) == 0 for mark in marks_of(cell))


def _read_range(parameter: Parameter, rows: list[list[object]]) -> object:
    if parameter.takes is Takes.ONE:
        raise KindError(
            f"{parameter.name} is a range of {len(rows)} by {len(rows[0])} cells, but must be a "
            "single value"
        )
    if parameter.optional and all(is_blank(cell) for row in rows for cell in row):
        return parameter.default
    return parameter.read(parameter.name, rows)


def _check_size(height: int, width: int) -> None:
    if height * width > MAX_CELLS:
        raise InputError(
            f"the result would have {height:,} by {width:,} cells, above the limit of {MAX_CELLS:,}"
        )


def _broadcast(
    function: Function, values: list[object], ranges: dict[int, list[list[object]]]
) -> Rows:
    """Repeat the function over its ranges, as Excel does."""
    height, width = max(map(len, ranges.values())), max(len(rows[0]) for rows in ranges.values())
    _check_size(height, width)

    def attempt(action: Callable[..., T], *arguments: object) -> T | CellError:
        try:
            return action(*arguments)
        except InputError as error:
            return _failure(function, error)

    def run() -> Cell:
        return _finite(function.run(*values))

    read = {
        position: [
            [attempt(_read_one, function.parameters[position], cell) for cell in row]
            for row in rows
        ]
        for position, rows in ranges.items()
    }

    def element(row: int, column: int) -> Cell:
        for position, rows in read.items():
            value = values[position] = broadcast_at(rows, row, column)
            if type(value) is CellError:
                return (
                    value
                    if value is not RUN_OUT
                    else _failure(function, MissingError(value.message))
                )
        return attempt(run)

    return [[element(row, column) for column in range(width)] for row in range(height)]


def _finite(value: float | str) -> Cell:
    if isinstance(value, str):
        return value
    if not math.isfinite(value):
        raise InputError(_NOT_FINITE)
    return float(value)


def _result_cell(function: Function, value: float | str) -> Cell:
    try:
        return _finite(value)
    except InputError as error:
        return _failure(function, error)
