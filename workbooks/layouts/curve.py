"""A zero curve."""

import numpy as np

from model.arrays import Floats
from model.errors import InputError, KindError, show
from model.pensions.interest import MAX_RATE, Curve
from workbooks.reading import words
from workbooks.reading.axes import along_axis, series
from workbooks.reading.column import Allowed, Column
from workbooks.reading.sheet import NoTableError, Sheet

RATE = Allowed(-MAX_RATE, MAX_RATE, percent=True, hint="3% is 0.03")
_MAX_MATURITY = 1000
_USUAL_RATE = 0.1
_CURVE_FIELDS = {
    "maturity": ("maturity", "maturities", "term", "tenor", "looptijd"),
    "rate": ("rate", "zerorate", "spotrate", "zero", "rente", "rentevoet"),
}


def read_curve(sheet: Sheet) -> Curve:
    """One series of rates for maturities 1, 2, …, or maturities with their rates."""
    maturities, rates = _curve_columns(sheet)
    values = rates.numbers(RATE)
    _check_scale(sheet, values[~rates.percentages()])
    years = np.arange(1.0, len(values) + 1)
    if maturities is not None:
        years = maturities.ages(whole=False, high=_MAX_MATURITY)
        rising = np.diff(years, prepend=-1) > 0
        if not rising.all():
            maturities.refuse(int(rising.argmin()), "above the one before", InputError)
        if years[-1] < 1:
            maturities.refuse(len(years) - 1, "1 or more at the end of the curve", InputError)
        years, values = years[years > 0], values[years > 0]
    return Curve(tuple(years.tolist()), tuple(values.tolist()))


def _check_scale(sheet: Sheet, bare_rates: Floats) -> None:
    """Under "rate (%)", a cell that shows 3% holds 0.03, but one that shows 0.3 means 0.3%."""
    caption = next(filter(words.names_a_scale, sheet.ends().cells.flat), None)
    if caption is None or not bare_rates.any():
        return
    if np.abs(bare_rates).max() > _USUAL_RATE:
        raise InputError(
            f"{sheet.name} says {show(caption)}, so its rates seem to be in per cent; {RATE.hint}, "
            "under captions with no unit"
        )
    sheet.account.note(
        sheet.name, f"says {show(caption)}, but its rates were read as proportions: {RATE.hint}"
    )


def _curve_columns(sheet: Sheet) -> tuple[Column | None, Column]:
    try:
        records = sheet.records(_CURVE_FIELDS, tuple(_CURVE_FIELDS))
        return records["maturity"], records["rate"]
    except NoTableError:
        if sheet.is_file and not any(map(words.is_figure, sheet.cells.flat)):
            raise
    used = sheet.trimmed().cells
    lone_pair = used.shape == (1, 2) and isinstance(used[0, 0], float) and used[0, 0] >= 1
    try:
        if not lone_pair:
            return None, series(sheet, "rate")
    except KindError:
        pass
    _, body = along_axis(sheet, "maturities")
    if body.width != 2:
        raise KindError(
            f"{sheet.name} has {body.width} columns, but a curve has rates, or maturity and rate"
        )
    return body.column(0, "maturity"), body.column(1, "rate")
