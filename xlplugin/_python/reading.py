"""`read`: a file or a DataFrame as clean rows."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, Literal, TypedDict, Unpack

import pandas as pd

from model.errors import InputError, KindError, must_be, suggestion
from workbooks.clean_rows import clean_rows
from workbooks.readers.layout.kinds import KINDS, MEMBERS
from workbooks.readers.layout.lines import Layout, read_layout, read_layout_file
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.source import OneSheet, Sheets
from xlplugin._actions.inputs import DECIMAL_MARKS, File, Inputs
from xlplugin._catalogue import Holds, Shape
from xlplugin._python.frames import as_pandas, remember_accepted
from xlplugin._python.ranges import as_rows
from xlplugin._python.reporting import Report, reporting


class Reading(TypedDict, total=False):
    """What a file may leave open. `columns` and `ignore` amend a guess."""

    decimal: Literal["point", "comma"] | None
    dates: Literal["dmy", "mdy"] | None
    sheet: str | None
    encoding: str | None
    columns: Mapping[str, str] | None
    ignore: str | Iterable[str] | None


def options_of(reading: Reading) -> Options:
    for keyword in reading.keys() - Reading.__annotations__.keys():
        near = suggestion(keyword, Reading.__annotations__)
        raise TypeError(f"unexpected keyword argument {keyword!r}{near}")
    decimal, dates, ignore = reading.get("decimal"), reading.get("dates"), reading.get("ignore")
    if decimal not in DECIMAL_MARKS:
        raise KindError(must_be("decimal", decimal, '"point" or "comma"'))
    if dates not in (None, "dmy", "mdy"):
        raise KindError(must_be("dates", dates, '"dmy" or "mdy"'))
    if not isinstance(sheet := reading.get("sheet"), str | None):
        raise KindError(must_be("sheet", sheet, "the name of a sheet"))
    return Options(
        DECIMAL_MARKS[decimal],
        dates,
        sheet,
        reading.get("encoding"),
        tuple((reading.get("columns") or {}).items()),
        (ignore,) if isinstance(ignore, str) else tuple(() if ignore is None else ignore),
    )


def read(
    data: File | pd.DataFrame,
    layout: File | pd.DataFrame | None = None,
    *,
    kind: str | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Read a file or a DataFrame into clean rows under the fields' own names.

    Every function takes the result. Codes are replaced, amounts are for a year, a table comes as
    q and a curve as yearly zero rates. Members that are read by a guess give a `DraftWarning`.

    Parameters
    ----------
    data
        A file of any format that vitalxl reads, or a DataFrame.
    layout
        Says what the data hold: a layout's file, or a DataFrame as `vital_layout` gives it.
    kind
        What to guess at when there is no layout: "members" (if omitted), "records", "curve",
        "table", "factors", "deaths", "rates", "census", "births" or "scale".
    decimal, dates, sheet, encoding
        What a file may leave open: "point" or "comma", "dmy" or "mdy", a sheet's name, "cp850".
    columns, ignore
        Without a layout, the fields of some headers, such as {"Bedrag": "pension"}, and the
        headers to leave out.
    """
    with reporting("read") as report:
        inputs = Inputs(options_of(reading))
        sheets = _sheets(data, inputs, report)
        by = None if layout is None else _layout(layout, report)
        rows = clean_rows(sheets, _kind(kind, by), by)
        report.account.add(inputs.account_of([sheets]))
        frame = as_pandas(rows, Shape(), report)
        if by:
            remember_accepted(frame, by)
        return frame


def _sheets(data: Any, inputs: Inputs, report: Report) -> Sheets:
    if isinstance(data, str | PathLike):
        return inputs.source(data)
    rows = as_rows("data", Holds.TABLE, data, report)
    return OneSheet(Sheet.of("data", rows, options=inputs.options))


def _layout(layout: Any, report: Report) -> Layout:
    if isinstance(layout, str | PathLike):
        return read_layout_file(Inputs().source(layout))
    return read_layout(Sheet.of("layout", as_rows("layout", Holds.TABLE, layout, report)))


def _kind(kind: str | None, layout: Layout | None) -> str:
    if kind is not None and kind not in KINDS:
        raise KindError(must_be("kind", kind, " or ".join(f'"{each}"' for each in KINDS)))
    if layout and kind not in (None, layout.kind.name):
        raise InputError(f'kind is "{kind}", but the layout is for {layout.kind.name}')
    return layout.kind.name if layout else kind or MEMBERS.name
