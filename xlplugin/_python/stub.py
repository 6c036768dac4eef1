"""The functions' types: python -m xlplugin._python.stub > xlplugin/_python/functions.pyi"""

import inspect
import sys
import textwrap
from collections.abc import Iterator

from xlplugin._catalogue import FUNCTIONS, Function, Holds, Parameter, Takes
from xlplugin._python import signatures

_HEAD = """\
# Generated from the catalogue: python -m xlplugin._python.stub > xlplugin/_python/functions.pyi
# The first overload that fits gives the type, so it is meant that later ones overlap it.
# mypy: disable-error-code="overload-overlap, overload-cannot-match"

from collections.abc import Mapping, Sequence
from datetime import date
from os import PathLike
from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray
from pandas import DataFrame, Index, Series

_Number: TypeAlias = float | np.integer[Any] | np.floating[Any]
_Date: TypeAlias = _Number | str | date | np.datetime64
_Array: TypeAlias = NDArray[Any] | list[Any] | tuple[Any, ...] | range | Index[Any]
_Column: TypeAlias = _Array | Series[Any]
_Data: TypeAlias = _Number | _Column | DataFrame | Sequence[Any] | Mapping[Any, Any] | PathLike[str]
"""
_SINGLE = {
    Holds.NUMBER: "_Number",
    Holds.TEXT: "str",
    Holds.NUMBER_OR_TEXT: "_Number | str",
    Holds.FLAG: "bool",
    Holds.DATE: "_Date",
}


def _type(parameter: Parameter, arrays: str) -> str:
    kinds = [_SINGLE.get(parameter.holds, "_Data")]
    kinds += [arrays] if arrays and parameter.takes is Takes.EACH else []
    kinds += ["None = None"] if parameter.optional else []
    return " | ".join(kinds)


def _overloads(function: Function) -> Iterator[tuple[dict[str, str], str]]:
    """The parameters' types, and the type that those give."""

    def types(arrays: str = "") -> dict[str, str]:
        return {each.name: _type(each, arrays) for each in signatures.parameters(function)}

    if signatures.repeats(function):
        errors = {signatures.ERRORS: 'Literal["raise", "nan"] = "raise"'}
        yield types() | errors, "float"
        yield types("_Array") | errors, "NDArray[np.float64]"
        yield types("_Column") | errors, "Series[float]"
    elif function.shape is None:
        yield types(), (function.single or float).__name__
    else:
        spilled = signatures.spilled_type(function).replace("Series", "Series[Any]")
        if function.single is None:
            yield types(), spilled
        else:
            spilling = "".join(f'Literal["{each}"] | ' for each in function.shape.series_items)
            yield types() | {"item": f"{spilling}None = None"}, spilled
            yield types() | {"item": "str = ..."}, function.single.__name__


def _entry(function: Function) -> str:
    declared = signatures.signature(function).parameters.values()
    by_keyword = [each.name for each in declared if each.kind is inspect.Parameter.KEYWORD_ONLY]
    overloads = list(_overloads(function))
    lines = []
    for number, (types, returned) in enumerate(overloads):
        listed = [
            f"{'*, ' if [name] == by_keyword[:1] else ''}{name}: {t}" for name, t in types.items()
        ]
        lines += ["@overload"] if len(overloads) > 1 else []
        lines.append(f"def {function.name.lower()}({', '.join(listed)}) -> {returned}:")
        if number:  # Editors show the first docstring for all overloads.
            lines[-1] += " ..."
        else:
            lines.append(textwrap.indent(f'"""{signatures.docstring(function)}\n"""', "    "))
    return "\n".join(lines) + "\n"


def text() -> str:
    return "\n".join([_HEAD, *map(_entry, FUNCTIONS.values())])


if __name__ == "__main__":
    sys.stdout.buffer.write(text().encode())
