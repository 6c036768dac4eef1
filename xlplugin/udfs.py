"""The xlwings module: every function of the catalogue, for Excel.

xlwings cannot return an error value, so one travels as text, "#NUM! message". The add-in's VBA
turns that into the real error. Under xlwings' own "Import Functions" it stays text.
"""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings as xw

from workbooks.cells import ERROR_CODES, Cell, CellError
from xlplugin import _log
from xlplugin._catalogue import FUNCTIONS, Function
from xlplugin._dispatch import call_from_cell
from xlplugin._hosts.excel.naming import MAX_TEXT, category, vba_name

__all__ = list(FUNCTIONS)

_MAX_FINDINGS = 5
_COM_ERRORS = range(-2146826288, -2146826188)
"""How COM hands over error values 2000 to 2099. xlwings knows only the seven oldest."""


def _from_excel(value: object) -> object:
    if isinstance(value, list | tuple):
        return [_from_excel(each) for each in value]
    if isinstance(value, str) and value in ERROR_CODES:
        return CellError(value)
    return CellError("#VALUE!") if type(value) is int and value in _COM_ERRORS else value


def _to_excel(cell: Cell) -> object:
    if isinstance(cell, CellError):
        cell = f"{cell.code} {cell.message}"
    return cell[:MAX_TEXT] if isinstance(cell, str) else cell


def _udf(function: Function) -> Any:
    # No annotations here: xlwings would take them for converters.
    def udf(*arguments):  # type: ignore[no-untyped-def]
        rows = call_from_cell(function.name, *map(_from_excel, arguments))
        return [[_to_excel(cell) for cell in row] for row in rows]

    kind, empty = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    parameters = [
        inspect.Parameter(vba_name(p.name), kind, default=None if p.optional else empty)
        for p in function.parameters
    ]
    udf.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__ = function.summary
    decorated: Callable[..., Any] = udf
    for parameter in function.parameters:
        decorated = xw.arg(vba_name(parameter.name), ndim=2, err_to_str=True, doc=parameter.help)(
            decorated
        )
    # Last, because each xw.arg resets these settings.
    return xw.func(category=category(function), volatile=function.volatile)(decorated)


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})


@xw.func
def vital_take_findings():  # type: ignore[no-untyped-def]
    """For Explain error: what reading ranges has noted since this was last called."""
    return "\r\n\r\n".join(_log.take_findings()[:_MAX_FINDINGS])
