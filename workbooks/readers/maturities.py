"""The maturities of a curve, in years, whichever unit they come in."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.errors import InputError, KindError, show
from workbooks.readers.guessing.headers import Headed
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Options

_MAX_YEARS = 1000
_LATEST_START, _LONGEST_USUAL = 10, 200
_NAMES = words.set_of("maturity maturities term tenor tenors looptijd looptijden termijn")
_LINKS = words.set_of("in to of time number no remaining resterende aantal t n")
_UNITS = {1: "years", 4: "quarters", 12: "months", 365 / 7: "weeks", 365: "days"}


def names_them(options: Options) -> Callable[[object], bool]:
    """A test for the header: "maturity", "tenor_months", "looptijd (jaren)", "months"."""

    def test(cell: object) -> bool:
        if not isinstance(cell, str) or options.ignores(cell):
            return False
        field = options.field_of(cell)
        said = set(words.tokens(field or cell)) - _LINKS
        units = said & words.PER_YEAR.keys()
        return said <= _NAMES | units and bool(said & _NAMES or (field and units))

    return test


def _stated_unit(table: Headed) -> float | None:
    """How many make a year. In a title, a unit counts only in "maturities in months"."""
    for header in (table.field(table.axis) or "", table.headers[table.axis]):
        units = [words.PER_YEAR[w] for w in words.tokens(header) if w in words.PER_YEAR]
        if units and len(header) > 1:  # A lone m or d is a symbol.
            return units[0]
    for title in table.surroundings:
        said = words.tokens(title)
        if len(said) == 1 and said[0] in _UNITS.values():
            return words.PER_YEAR[said[0]]
        for i, word in enumerate(said):
            after = [w for w in said[i + 1 : i + 4] if w not in ("in", "is", "are")][:1]
            if word in _NAMES and after and after[0] in words.PER_YEAR:
                return words.PER_YEAR[after[0]]
    return None


def read(table: Headed) -> tuple[Floats, str]:
    """The years, which rise, and the unit that they were given in. 6M or 10Y has its own."""
    column, per_year = table.body.column(table.axis, "maturity"), _stated_unit(table)
    spans = column.mapped(lambda cell: np.nan if (span := words.span_of(cell)) is None else span)
    bare = np.isnan(spans)
    if bare.all() and all(map(words.year_of, column.cells)) and (per_year or 1) == 1:
        raise KindError(
            f"{column.name(0)} is {show(column.cells[0])}, a calendar year, but must be the "
            "years from the valuation date"
        )
    counted = replace(column, held=np.where(bare, column.cells, 0.0))
    counts = counted.ages(whole=False, high=_MAX_YEARS * (per_year or 1))
    if per_year is None and _look_like_months(counts[bare]):
        raise KindError(
            f"{table.body.name} has maturities up to {counts.max():g} with no unit, which look "
            f"like months; {table.how_to_settle(table.axis, 'months')}, or years"
        )
    header = table.headers[table.axis]
    if (
        per_year is None
        and counts[0] > _LATEST_START
        and header
        and not names_them(table.body.options)(header)
    ):
        way = table.how_to_settle(table.axis, "maturity")
        raise KindError(f"{table.body.name} has {show(header)} where maturities should be; {way}")
    years = np.where(bare, counts / (per_year or 1), spans)
    rising = np.diff(years, prepend=-1) > 0
    if not rising.all():
        column.refuse(int(rising.argmin()), "above the one before", InputError)
    if years[-1] < 1:
        column.refuse(len(years) - 1, "1 year or more at the end of the curve", InputError)
    return years, _UNITS[per_year or 1] if bare.any() else "the units of its labels"


def _look_like_months(counts: Floats) -> bool:
    in_quarters = (
        len(counts) > 2
        and 12 in counts
        and counts.max() > 12
        and not (counts[counts > 3] % 3).any()
    )
    return bool(in_quarters or counts.max(initial=0) > _LONGEST_USUAL)
