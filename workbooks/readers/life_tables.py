"""A life table as its publisher gives it: which of its columns give q, and for whom."""

from collections.abc import Sequence

import numpy as np

from model.errors import InputError, KindError, MissingError, show
from model.mortality.calibration.observations import Counts
from model.mortality.tables import Sex
from workbooks.readers import soa
from workbooks.readers.guessing import captions
from workbooks.readers.guessing.axes import with_axis
from workbooks.readers.guessing.captions import Caption
from workbooks.readers.guessing.crosstab import UNSTATED, Crosstab, Measure, Unfolded, by_age
from workbooks.readers.guessing.headers import Headed
from workbooks.readers.life_functions import MEANINGS, LifeFunction, refuse_column
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Column
from workbooks.readers.sources.sheet import NoTableError, Sheet


def read_life_table(sheet: Sheet, sexes: Sequence[Sex] | None, year: int | None) -> Counts:
    """Each q with its year, age and sex. The arguments are those of `grids.read_grid`."""
    table = Crosstab(_located(soa.as_plain_table(sheet)))
    ages = table.body.column(table.keys["age"][0], "age")
    if ages.mapped(words.is_figure).mean() < 0.25 or not table.measures:  # A sheet of prose.
        raise NoTableError(f"{sheet.name} needs a column of ages with figures beside it")
    _check_is_by_age_and_calendar_year(table)
    _check_is_complete(table, ages)
    quantity, measures = _choose_columns(table)
    table.check_distinct(measures, quantity or "q")
    long = table.unfolded(measures, quantity or "q")
    table.check_once(long)
    if year is not None:
        long = _of_year(table, long, year)
    stated = quantity or _quantity_in_titles(table, long)
    if stated is None:
        _check_is_of_mortality(table, measures)
    q, meaning = LifeFunction(table, measures, long, stated).as_q()
    table.give_account({measure.index: meaning + measure.whose for measure in measures})
    if "31" in words.tokens(table.age_header):
        sheet.account.warn(
            sheet.name,
            "has ages on 31 December, so its q are for lives half a year younger than their "
            "label; they were not shifted",
        )
    known = np.flatnonzero(~np.isnan(q))
    if table.keys["sex"]:
        known = known[np.argsort(long.sex[known], kind="stable")]
    sex = long.sex[known]
    if (sex == UNSTATED).any():
        served = _sexes_served(table, sexes)
        sex, known = np.repeat(served, len(known)), np.tile(known, len(served))
    return Counts(sheet.name, long.year[known], long.age[known], sex, q[known])


def _located(sheet: Sheet) -> Headed:
    table = by_age(sheet) or with_axis(sheet, "ages")
    years_run_down = words.year_of(table.body.cells[0, table.axis]) and len(table.heads)
    return table.turned() if years_run_down else table


# Tables of another kind


def _check_is_by_age_and_calendar_year(table: Crosstab) -> None:
    headed = table.headed
    unsettled = [i for i in headed.columns if not headed.is_ignored(i) and not headed.field(i)]
    # Beside a column of years, a cohort or a duration is a mere detail.
    headers = [] if table.keys["year"] else [headed.headers[i] for i in unsettled]
    numbers = [words.rough_figure(m.text) for m in table.measures if not m.field]
    durations = len(numbers) > 1 and numbers[:2] in ([0, 1], [1, 2])
    if durations or any(map(captions.speaks_of_selection, headers)):
        raise KindError(f"{table.name} {captions.IS_SELECT}")
    for caption in (*headers, *table.titles, *table.footnotes, *headed.names):
        in_passing = caption in (*table.footnotes, *headed.names) and caption not in table.titles
        if captions.speaks_of_birth_years(caption, in_passing):
            raise KindError(
                f"{table.name} says {show(caption)}, so it is a table by year of birth, but q is "
                "needed by calendar year, the year of birth plus the age; if it is by calendar "
                f"year, {headed.how_to_set_aside(caption)}"
            )
    for name in filter(captions.speaks_of_birth_years, headed.names):
        doubt = f"is named {show(name)}, but any years in it were read as calendar years"
        table.body.account.warn(table.name, doubt)


def _check_is_complete(table: Crosstab, column: Column) -> None:
    """The steps tell, since some publishers write the first year of life as 0-1."""
    figures = column.mapped(words.rough_figure)
    ages = np.unique(figures[~np.isnan(figures)])
    if column.age_widths().max() > 2 or (len(ages) > 2 and np.median(np.diff(ages)) >= 2.5):
        raise KindError(
            f"{table.name} is an abridged table, with ages {', '.join(map(show, ages[:4]))} and "
            "so on; a complete one is needed, by single years of age"
        )
    if (
        restarts := column.mapped(
            lambda cell: words.is_caption(cell) and captions.title(cell).sex is not None, bool
        )
    ).any():
        raise KindError(
            f"{table.body.where(int(restarts.argmax()))} begins a second table; put the sexes "
            "side by side, or in a file each"
        )


def _of_year(table: Crosstab, long: Unfolded, year: int) -> Unfolded:
    if (long.year == UNSTATED).all():
        raise InputError(f"--year does not apply to {table.name}")
    if year not in long.year:
        raise MissingError(
            f"{table.name} has no year {year}; choose from {long.year.min()} to "
            f"{long.year.max()} with --year"
        )
    return long.take(long.year == year)


# Which columns, and what they hold


def _choose_columns(table: Crosstab) -> tuple[str | None, list[Measure]]:
    """The quantity that the headers name, if any, and its columns."""
    measures = table.without_totals(table.measures)
    named = [m for m in measures if m.says.quantity in MEANINGS]
    unnamed = [m for m in measures if m.says.quantity in (None, "mortality")]
    if not named:
        strangers = [m for m in unnamed if m.says.unknown]
        if not unnamed or (strangers and len(strangers) < len(unnamed)):
            refuse_column(table, (strangers or measures)[0])
        return None, unnamed
    settled = {m.says.quantity for m in named if m.field}
    plain = [m for m in named if not m.says.unknown and (not settled or m.says.quantity in settled)]
    quantity = next(
        name for name in MEANINGS if any(m.says.quantity == name for m in plain or named)
    )
    chosen = [m for m in plain or named if m.says.quantity == quantity]
    if len({(m.says.sex, m.says.year) for m in chosen}) < len(chosen):
        # The user's word goes first. And Lx, the years lived, is another column than lx.
        chosen = (
            [m for m in chosen if m.field] or [m for m in chosen if "L" not in m.text] or chosen
        )
    taken = {(m.says.sex, m.says.year) for m in chosen}
    for other in unnamed:
        says = other.says
        adds = (says.sex, says.year) not in taken and (says.sex is not None or says.year)
        if not says.unknown and (adds or (quantity != "q" and not settled)):
            refuse_column(table, other)
    if all(m.is_lone_m for m in measures) and not (table.keys["sex"] or table.keys["year"]):
        said = [captions.title(text) for text in table.titles]
        if not any(each.quantity == "m" or each.sexes for each in said):
            refuse_column(table, chosen[0], "which may be the death rate m, or q for men", "mx")
    return quantity, chosen


def _check_is_of_mortality(table: Crosstab, measures: list[Measure]) -> None:
    """Where no caption names the quantity, none may stand in its place or in that of the age."""
    for symbol in filter(captions.is_unknown_symbol, table.titles):
        raise KindError(
            f"{table.name} says {show(symbol)}, which is not known to be q, m, mu, p or l; if the "
            f"figures are q, {table.headed.how_to_set_aside(symbol)}"
        )
    axis = table.age_header
    says_nothing = all(measure.says == Caption() for measure in measures)
    if says_nothing and not captions.key_role(axis) and captions.header(axis).unknown:
        way = table.headed.how_to_settle(table.keys["age"][0], "age")
        raise KindError(f"{table.name} has {show(axis)} where ages should be; if it is that, {way}")


def _quantity_in_titles(table: Crosstab, long: Unfolded) -> str | None:
    """A title may speak of survivors and mean widows, so p and l must also fall with age."""
    first, last = map(
        words.rough_figure, long.figures.cells[[long.age.argmin(), long.age.argmax()]]
    )
    falls = not last > first
    for said in (
        [captions.title(text) for text in table.titles],
        map(captions.name, table.headed.names),
    ):
        named = {each.quantity for each in said}
        for quantity in MEANINGS:
            if quantity in named and (falls or quantity not in ("p", "l")):
                return quantity
    return None


def _sexes_served(table: Crosstab, asked: Sequence[Sex] | None) -> Sequence[Sex]:
    account = table.body.account
    clues = [("title", frozenset().union(*(captions.title(text).sexes for text in table.titles)))]
    clues += [("name", captions.name(text).sexes) for text in table.headed.names]
    named = [(where, min(sexes)) for where, sexes in clues if len(sexes) == 1]
    served = asked or [sex for _, sex in named[:1]] or list(Sex)
    whom = " and ".join(sex.plural for sex in served)
    for where, sex in named:
        if [sex] != list(served):
            account.warn(table.name, f"has {sex.plural} in its {where}, but serves {whom}")
    if named and not asked:
        account.note(table.name, f"serves {whom} only, as its {named[0][0]} says")
    elif not asked:
        account.note(table.name, "names no sex, so it serves both; use --sex to limit it")
    return served
