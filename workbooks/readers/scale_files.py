"""Finding the rates of an improvement scale in a CSV file, a workbook or XTbML."""

import re
from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.errors import InputError, KindError, must_be, show
from model.mortality.calibration.observations import Counts
from workbooks.readers import soa
from workbooks.readers.guessing import captions
from workbooks.readers.guessing.axes import with_axis
from workbooks.readers.guessing.crosstab import UNSTATED, Crosstab, Measure, by_age
from workbooks.readers.sources import words
from workbooks.readers.sources.account import Account
from workbooks.readers.sources.column import Allowed, Column
from workbooks.readers.sources.sheet import HEAD_ROWS, Sheet
from workbooks.readers.sources.source import Source

_OF_A_SCALE = re.compile(r"\b(improvements?|scales?)\b")
_OUTER_AGE = re.compile(r"\s*(<=|≤|<|>=|≥|>)\s*(\d{1,3})\s*")
_ANY_RATE = Allowed(-999, 999, percent=True)
_LARGEST_PER_ONE = 0.2
"""A larger figure without a unit is more likely a percentage, a factor or a q than a rate."""
_SMALLEST_TOP_RATE = 0.001
"""If a caption's unit leaves every rate below this, the figures may have been per 1 already."""
_SLOWEST_AGEING = 1.03
"""Over a life table's ages, q grows by more than this a year."""


def find_rates(source: Source) -> list[Counts]:
    """The file's rates, per 1. Of a workbook, all the sheets that are named as scales are read."""
    named = [source.sheet(title) for title in source.titles if _speaks_of_a_scale(title)]
    xtbml = soa.xtbml_sheet(source)
    sheets = [xtbml] if xtbml else named
    if not sheets:
        return [source.read(_rates_on)]
    found = list(map(_rates_on, sheets))
    for sheet in sheets:
        source.account.add(sheet.account)
    return found


def is_scale(sheet: Sheet) -> bool:
    """Whether a sheet both calls itself a scale and holds one.

    A life table may name the scale that went into it, but its figures are positive and multiply
    with age.
    """
    texts = [*sheet.known_as, *sheet.rows(slice(HEAD_ROWS)).cells[:, :HEAD_ROWS].flat]
    if not any(_speaks_of_a_scale(text) for text in texts if words.is_caption(text)):
        return False
    try:
        rates = _rates_on(replace(sheet, account=Account()))
    except InputError:
        return False
    lowest, oldest = rates.value.min(), rates.value[rates.age == rates.age.max()].max()
    return bool(lowest <= 0 or oldest < lowest * _SLOWEST_AGEING ** np.ptp(rates.age))


def _speaks_of_a_scale(text: str) -> bool:
    return bool(_OF_A_SCALE.search(" ".join(words.tokens(text))))


def _rates_on(sheet: Sheet) -> Counts:
    sheet = soa.as_plain_table(sheet, of_scale=True)
    sheet = replace(sheet, frame=np.vectorize(_without_bound, otypes=[object])(sheet.cells))
    headed = by_age(sheet) or with_axis(sheet, "ages")
    years_run_down = words.year_of(headed.body.cells[0, headed.axis]) and len(headed.heads)
    table = Crosstab(headed.turned() if years_run_down else headed)
    measures = table.without_totals(table.measures)
    _check_is_a_scale(table, measures)
    table.check_distinct(measures, "the rate")
    long = table.unfolded(measures, "the rate")
    table.check_once(long)
    rates, unit = _per_one(table, measures, long.figures)
    table.give_account({m.index: f"the rate of improvement{unit}{m.whose}" for m in measures})
    sex = np.where(long.sex == UNSTATED, _sex_in_captions(table), long.sex)
    return Counts(sheet.name, long.year, long.age, sex, rates)


def _without_bound(cell: object) -> object:
    """The age in "≤ 20" and the year in "2032+". Every scale's edges hold beyond them."""
    if not isinstance(cell, str):
        return cell
    if cell.rstrip().endswith("+") and (year := words.year_of(cell)):
        return float(year)
    found = _OUTER_AGE.fullmatch(cell)
    return float(int(found[2]) + {"<": -1, ">": 1}.get(found[1], 0)) if found else cell


def _check_is_a_scale(table: Crosstab, measures: list[Measure]) -> None:
    if not measures:
        raise KindError(f"{table.name} needs a column of ages with rates of improvement beside it")
    for each in measures:
        if each.says.quantity not in (None, "mortality") and not _speaks_of_a_scale(each.text):
            raise KindError(
                f"{table.name} has the column {table.described(each)}, but a scale holds rates of "
                'improvement; if it does, call it "improvement"'
            )
    for title in filter(captions.speaks_of_birth_years, table.titles):
        raise KindError(
            f"{table.name} says {show(title)}, but a scale must be by calendar year, not by year "
            f"of birth; if it is, {table.headed.how_to_set_aside(title)}"
        )


def _per_one(table: Crosstab, measures: list[Measure], figures: Column) -> tuple[Floats, str]:
    """The rates, and their unit in words. A cell that a spreadsheet shows in per cent holds a
    proportion whatever its caption says, so a caption's unit must also suit the figures."""
    values, bare = figures.numbers(_ANY_RATE), ~figures.percentages()
    if len({words.scale_of(each.text) for each in measures}) > 1:
        raise KindError(f"{table.name} has columns of rates in different units")
    around = [measures[0].text, *table.titles, table.age_header, *table.footnotes]
    caption = next(filter(words.names_a_scale, around), "")
    sizes = np.abs(values) * bare
    if (unit := words.scale_of(caption)) is None:
        if sizes.max() > _LARGEST_PER_ONE:
            i = int(sizes.argmax())
            allowed = (
                f"a rate of improvement from -{_LARGEST_PER_ONE} to {_LARGEST_PER_ONE}; if the "
                "rates are in per cent, say so in the header or a title, or write them as 1.5%"
            )
            raise InputError(must_be(figures.name(i), float(values[i]), allowed))
        return values, ""
    if 0 < sizes.max() / unit < _SMALLEST_TOP_RATE:
        raise InputError(
            f"{table.name} says {show(caption)}, but its largest rate is {sizes.max():g}, so the "
            "rates may be per 1 already; write them per 1, and take the unit out"
        )
    return np.where(bare, values / unit, values), f", per {unit:,}" if bare.any() else ""


def _sex_in_captions(table: Crosstab) -> int:
    """The one sex that the titles name, or else the name of the sheet or the file."""
    in_titles = frozenset().union(*(captions.title(text).sexes for text in table.titles))
    clues = [in_titles, *(captions.name(text).sexes for text in table.headed.names)]
    named = [min(sexes) for sexes in clues if len(sexes) == 1]
    if not named or table.keys["sex"] or table.measures[0].says.sex is not None:
        return UNSTATED
    if len(set(named)) > 1:
        raise InputError(
            f"{table.name} is for men by one of its title and names, for women by another"
        )
    table.body.account.note(table.name, f"is a scale for {named[0].plural}")
    return named[0]
