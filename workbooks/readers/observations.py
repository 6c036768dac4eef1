"""Deaths, exposures and populations by year, age and sex: tidy, or as the Human Mortality
Database and Statistics Netherlands (CBS) give them."""

import re
from collections.abc import Sequence

import numpy as np

from model.errors import InputError, KindError, MissingError, show
from model.mortality.calibration.observations import Counts, Population
from model.mortality.tables import Sex
from workbooks.cells import Rows
from workbooks.readers.demography import COUNT
from workbooks.readers.guessing import captions
from workbooks.readers.guessing.crosstab import ANY_YEAR, UNSTATED, Crosstab, Measure, by_age
from workbooks.readers.guessing.headers import Headed
from workbooks.readers.sources import words
from workbooks.readers.sources.sheet import NoTableError, Sheet

YEAR = ANY_YEAR
_HMD_TITLE = re.compile(r"(.*?)\W*\b(deaths|exposure)", re.IGNORECASE)
_AT_YEAR_END, _AT_DEATH = "31 december", "overlijden|death|birthday|verjaardag"
_WRONG_AGES = {
    ("population",): (_AT_YEAR_END, "on 1 January"),
    ("deaths",): (_AT_DEATH, "on 31 December"),
    ("deaths", "exposure"): (_AT_YEAR_END, "at death"),
}
"""For what is read together: what its header of ages must not say, and which age is needed."""


def read_tidy(sheet: Sheet, *quantities: str) -> list[Counts]:
    """`quantities` by year, age and sex, at any ages: by their headers, or with none in that order.

    A table of one quantity need not name it, and may have a column for each sex or year.
    """
    return _named_counts(_crosstab(sheet, quantities), quantities)


def _crosstab(sheet: Sheet, quantities: Sequence[str]) -> Crosstab:
    if table := by_age(sheet):
        return Crosstab(table)
    names, body = ["year", "age", "sex", *quantities], sheet.trimmed()
    if body.width != len(names) or words.sex_of(body.cells[0, 2]) is None:
        raise _no_table(sheet.name, quantities, "")
    nothing = body.rows(slice(0))
    return Crosstab(Headed(nothing, Sheet.of(sheet.name, [names]), body, nothing, 1))


def _no_table(name: str, quantities: Sequence[str], why: str) -> NoTableError:
    return NoTableError(
        f"{name} needs a header row with year, age, sex, {', '.join(quantities)}{why}"
    )


def _named_counts(table: Crosstab, quantities: tuple[str, ...]) -> list[Counts]:
    chosen = {name: _columns(table, name, quantities) for name in quantities}
    wrong, needed = _WRONG_AGES.get(quantities, ("", ""))
    if wrong and re.search(wrong, table.age_header, re.IGNORECASE):
        raise KindError(
            f"{table.name} has {show(table.age_header)}, but the age {needed} is needed"
        )
    counts = [_counts(table, each, name, f"{table.name} ({name})") for name, each in chosen.items()]
    _give_account(table, chosen)
    return counts


def _columns(table: Crosstab, quantity: str, quantities: Sequence[str]) -> list[Measure]:
    """Those that name the quantity. Or, in a table of one quantity, those that name none."""
    measures = table.without_totals(table.measures)
    plain = [m for m in measures if not m.says.unknown]
    named = [m for m in plain if m.says.quantity == quantity]
    chosen = [m for m in named if m.field] or named
    if not chosen and quantity == "deaths":
        chosen = [m for m in plain if m.says.quantity == "mortality"]
    if not chosen and len(quantities) == 1:
        chosen = [m for m in measures if m.says.quantity is None]
        titled = {captions.title(text).quantity for text in table.titles} - {None}
        titled = {"deaths" if each == "mortality" else each for each in titled}
        if chosen and titled and quantity not in titled:
            raise KindError(
                f"{table.name} has the title {show(table.titles[0])}, but must hold {quantity}"
            )
    stranger = next((m for m in chosen or measures if m.says.unknown), None)
    if stranger or not chosen:
        way = stranger and (
            f". If {table.described(stranger)} is that, "
            + table.headed.how_to_settle(stranger.index, quantity)
        )
        raise _no_table(table.name, quantities, f"; it lacks {quantity}{way or ''}")
    for role in ("year", "sex"):
        if not table.keys[role] and any(getattr(m.says, role) is None for m in chosen):
            raise _no_table(table.name, quantities, f"; it lacks {role}")
    return chosen


def _counts(table: Crosstab, measures: list[Measure], quantity: str, name: str) -> Counts:
    """Without open groups such as 110+, which are no single age."""
    for caption in filter(captions.speaks_of_birth_years, table.titles):
        raise KindError(
            f"{table.name} says {show(caption)}, but {quantity} must be by calendar year, not by "
            f"year of birth; if they are, {table.headed.how_to_set_aside(caption)}"
        )
    table.check_distinct(measures, quantity)
    long = table.unfolded(measures, quantity)
    for role, keys in (("sex", long.sex), ("year", long.year)):
        if (keys == UNSTATED).any():
            raise MissingError(f"{table.name} has {quantity} only for every {role} together")
    if (grouped := long.ages.age_widths() != 1).any():
        long.ages.refuse(int(grouped.argmax()), "a single year of age", InputError)
    if long.is_open.any():
        first = show(long.ages.cells[long.is_open.argmax()])
        table.body.account.note(table.name, f"has the open age group {first}, which was left out")
        long = long.take(~long.is_open)
    for caption in filter(words.names_a_scale, [m.text for m in measures] + table.titles):
        raise KindError(f"{table.name} says {show(caption)}, but {quantity} must be plain numbers")
    return Counts(name, long.year, long.age, long.sex, long.figures.numbers(COUNT, blank=np.nan))


def _give_account(table: Crosstab, chosen: dict[str, list[Measure]]) -> None:
    table.give_account({m.index: name + m.whose for name, each in chosen.items() for m in each})


def read_population(sheet: Sheet) -> Population:
    deaths, exposure = read_tidy(sheet, "deaths", "exposure")
    return Population(sheet.name, ((deaths, exposure),))


def read_parts(sheet: Sheet) -> dict[tuple[str, str], Counts]:
    """What one file holds, by (country, "deaths" or "exposure")."""
    both = ("deaths", "exposure")
    table = _crosstab(sheet, both)
    by_sex = [m for m in table.measures if m.says.sex is not None and not m.says.quantity]
    if not by_sex:
        parts = zip(both, _named_counts(table, both), strict=True)
        return {(sheet.name, quantity): counts for quantity, counts in parts}
    found = _HMD_TITLE.match(" ".join(table.titles)) or _HMD_TITLE.match(sheet.name)
    if found is None:
        raise InputError(f"{sheet.name} is not a period Deaths_1x1 or Exposures_1x1 file")
    country, quantity = found[1].strip(), found[2].casefold()
    counts = _counts(table, by_sex, quantity, sheet.name)
    _give_account(table, {quantity: by_sex})
    return {(country, quantity): counts}


def join_parts(name: str, files: Sequence[dict[tuple[str, str], Counts]]) -> Population:
    """Pair each country's deaths with its exposures."""
    parts: dict[tuple[str, str], Counts] = {}
    for (country, kind), counts in (item for file in files for item in file.items()):
        if parts.setdefault((country, kind), counts) is not counts:
            raise InputError(f"{name} has the {kind} of {country} twice")
    countries = sorted({country for country, _ in parts})
    for country in countries:
        for kind, other in (("deaths", "exposure"), ("exposure", "deaths")):
            if (country, kind) not in parts:
                raise MissingError(
                    f"{name} has {parts[country, other].name}, but no {kind} for {country}"
                )
    return Population(name, tuple((parts[c, "deaths"], parts[c, "exposure"]) for c in countries))


def tidy_rows(deaths: Counts, exposure: Counts) -> Rows:
    """The rows that `read_population` takes back. The two counts share their keys."""
    columns = deaths.year, deaths.age, deaths.sex, deaths.value, exposure.value
    header: Rows = [["year", "age", "sex", "deaths", "exposure"]]
    return header + [
        [year, age, Sex(sex).code, died, exposed]
        for year, age, sex, died, exposed in zip(*(c.tolist() for c in columns), strict=True)
    ]
