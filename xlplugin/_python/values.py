"""Reading one Python value for a parameter. Unlike in a cell, only None is the default."""

import datetime as dt
from collections.abc import Collection
from typing import Any, TypeGuard

import numpy as np
import pandas as pd

from model.errors import InputError, KindError, MissingError
from workbooks.cells import CellError, PassedOnError, as_cell, is_blank
from xlplugin._catalogue import Parameter, Takes


def is_array(given: object) -> TypeGuard[Collection[Any]]:
    if isinstance(given, np.ndarray):
        return given.ndim > 0
    return hasattr(given, "__len__") and not isinstance(given, str | bytes)


def read_value(parameter: Parameter, given: Any) -> object:
    name = parameter.name
    if is_array(given):
        raise KindError(f"{name} is a {type(given).__name__}, but must be a single value")
    if isinstance(given, dt.timedelta | np.timedelta64):
        raise KindError(
            f"{name} is a span of time, but must be a number, such as its days / 365.25"
        )
    given = given[()] if isinstance(given, np.ndarray) else given
    if is_blank(given) or pd.isna(given):
        # A retirement age that a merge has left empty must not pass for "at once".
        remedy = "; fill it in, as only None for the whole argument stands for the default"
        raise MissingError(f"{name} is missing{remedy if parameter.optional else ''}")
    if isinstance(given, CellError):
        raise PassedOnError(name, given)
    cell = as_cell(pd.Timestamp(given) if isinstance(given, np.datetime64) else given)
    if isinstance(cell, CellError):
        raise KindError(f"{name} is {given!r}, but must be a finite number, text or a date")
    value = parameter.read(name, [[cell]] if parameter.takes is Takes.RANGE else cell)
    if parameter.refuses_zero and value == 0:
        raise InputError(f"{name} is 0, but must be above 0, or None for the default")
    return value
