"""Observed fertility and marriage, by age. `per` is what the figures are out of: 1, 100 or 1000."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from model.ages import CHILDBEARING, AgeGroups
from model.arrays import Bools, Floats
from model.errors import InputError, KindError, MissingError, must_be, show
from workbooks.cells import Rows
from workbooks.readers.age_groups import BareAges, plain_sheet, read_groups
from workbooks.readers.guessing.axes import along_axis, series, side_by_side, with_axis
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Allowed, Column
from workbooks.readers.sources.sheet import Sheet

_UNITS = "divide a rate per 1,000 by 1,000, and a percentage by 100"
BIRTH_RATE = Allowed(0, 1, percent=True, hint=f"rates are per woman: {_UNITS}")
PROPORTION = Allowed(
    0, 1, percent=True, hint=f"it is a proportion: {_UNITS}, and a count by its total"
)
COUNT = Allowed(0, 1e12)
PARITY = Allowed(0, 15, hint=f"parities are births per woman: {_UNITS}")
_FIGURES = {"rate": BIRTH_RATE, "proportion": PROPORTION}
_SINGLE = re.compile(r"(?!.*(birth|fertil|rate|year)).*\b(single|never.?married|ongehuwd)", re.I)
_NO_AGE = ("all", "allages", "notstated", "unknown", "ageunknown", "onbekend", "tfr")


def _scaled(column: Column, allowed: Allowed, per: int) -> Floats:
    if per == 1:
        return column.numbers(replace(allowed, hint=f"{allowed.hint}; or give the argument per"))
    # A cell with a % of its own would be scaled twice.
    return column.numbers(Allowed(0, per, hint=f"per is {per}")) / per


def read_weighted(
    ages: Sheet, values: Sheet, label: str, counts: Sheet | None, per: int, numbers: BareAges
) -> tuple[AgeGroups, Floats, Floats | None]:
    """A series whose `label` is rate or proportion, and the women behind it if they are given."""
    others = [(values, label), *([(counts, "number")] if counts else [])]
    age, value, *count = side_by_side(
        plain_sheet(ages), *((plain_sheet(sheet), name) for sheet, name in others)
    )
    return (
        read_groups(age, numbers),
        _scaled(value, _FIGURES[label], per),
        count[0].numbers(COUNT) if count else None,
    )


def read_rates(ages: Sheet, rates: Sheet, per: int = 1) -> tuple[AgeGroups, Floats]:
    return read_weighted(ages, rates, "rate", None, per, "groups")[:2]


def read_proportions(ages: Sheet, proportions: Sheet, per: int) -> tuple[AgeGroups, Floats]:
    return read_weighted(ages, proportions, "proportion", None, per, "groups")[:2]


def read_by_age(sheet: Sheet, label: str, per: int) -> tuple[AgeGroups, Floats]:
    """Two columns: ages, and a rate or a proportion."""
    _, body = along_axis(plain_sheet(sheet), "ages")
    if body.width != 2:
        raise KindError(f"{sheet.name} has {body.width} columns, but must have two: age and value")
    return read_groups(body.column(0, "age")), _scaled(body.column(1, label), _FIGURES[label], per)


def read_life_table(
    ages: Sheet, person_years: Sheet, daughters: Sheet, per: int, ends_open: bool
) -> tuple[AgeGroups, Floats, Floats]:
    """With `ends_open`, a table from age 0 ends in an open group, unless its label closes it."""
    age, years, rate = side_by_side(
        plain_sheet(ages),
        (plain_sheet(person_years), "person_years"),
        (_with_childless_ages(plain_sheet(daughters), plain_sheet(person_years)), "rate"),
    )
    groups, last = read_groups(age), words.age_label(age.cells[-1])
    if ends_open and groups.starts[0] == 0 and not (last and last.width):
        groups = replace(groups, open_ended=True)
    return groups, years.numbers(COUNT), _scaled(rate, BIRTH_RATE, per)


def _with_childless_ages(daughters: Sheet, person_years: Sheet) -> Sheet:
    """A life table leaves the rates blank before and after the ages of childbearing."""
    if daughters.cells.shape != person_years.cells.shape:
        return daughters
    is_figure = np.vectorize(words.is_figure, [bool])
    rates, lived = (is_figure(each.cells).ravel() for each in (daughters, person_years))
    between = np.maximum.accumulate(rates) & np.maximum.accumulate(rates[::-1])[::-1]
    childless = (lived & ~between).reshape(daughters.cells.shape) & ~daughters.filled()
    return replace(daughters, frame=np.where(childless, 0.0, daughters.cells))


def _from_15(sheet: Sheet, label: str, fewest: int) -> Column:
    """One figure for each five-year group from 15–19."""
    column, most = series(plain_sheet(sheet), label), len(CHILDBEARING)
    if not fewest <= len(column) <= most:
        raise InputError(
            f"{sheet.name} has {len(column)} values, but must have "
            f"{f'{fewest} to ' * (fewest < most)}{most}: at 15-19, 20-24 and so on, up to 45-49"
        )
    return column


def read_parities(sheet: Sheet, fewest: int = 3) -> Floats:
    return _from_15(sheet, "parity", fewest).numbers(PARITY)


def read_parities_and_dead(parities: Sheet, dead: Sheet, per: int) -> tuple[Floats, Floats]:
    born, died = read_parities(parities), _scaled(_from_15(dead, "proportion", 3), PROPORTION, per)
    if len(born) != len(died):
        raise InputError(f"{parities.name} has {len(born)} values, but {dead.name} has {len(died)}")
    return born, died


def read_parities_and_rates(parities: Sheet, rates: Sheet, per: int) -> tuple[Floats, Floats]:
    every = len(CHILDBEARING)
    return read_parities(parities, every), _scaled(_from_15(rates, "rate", every), BIRTH_RATE, per)


def read_chosen_groups(sheet: Sheet) -> Bools:
    """Which of 15–19 … 45–49 are named, by first age, midpoint or label. 20-34 names three."""
    column = series(plain_sheet(sheet), "group")
    chosen = np.zeros(len(CHILDBEARING), dtype=bool)
    for i, start in enumerate(column.ages(whole=False)):
        label = words.age_label(column.cells[i])
        stated = label.width if label else None
        if stated is None and start % 5 in (2, 2.5):
            start -= start % 5
        width = stated or 5
        named = CHILDBEARING.within(start, start + width)
        # The label 20-25 is one year wider than its group.
        if start % 5 or not named.any() or width - 5 * named.sum() > 1:
            column.refuse(
                i, "the first age or the label of a group from 15-19 to 45-49", InputError
            )
        chosen |= named
    return chosen


def figures_as_headed(column: Column, header: object, allowed: Allowed) -> tuple[Floats, str]:
    """A file's figures, out of 1, and the unit that they had, as the account words it.

    A header's % or per 1,000 counts only if the figures need it, since a cell that is formatted
    as 25% holds 0.25.
    """
    per = words.scale_of(header)
    if per is None or not (column.parsed(allowed) > allowed.high).any():
        return column.numbers(allowed), ""
    return column.numbers(Allowed(0, per * allowed.high)) / per, f", given per {per:,}"


def without_totals(body: Sheet, ages: int) -> Sheet:
    """Without the rows that column `ages` marks as a total, or as women of unknown age."""
    kept = np.ones(len(body), dtype=bool)
    for row, cell in enumerate(body.column(ages, "age").cells):
        if words.is_total(cell) or words.key(cell) in _NO_AGE:
            body.account.note(body.where(row), f"is {show(cell)}, and was left out")
            kept[row] = False
    if not kept.any():
        raise MissingError(f"{body.name} has no row for an age group")
    return body.rows(kept)


def settled_field(sheet: Sheet, header: object, fields: Collection[str]) -> str | None:
    """The field that --column gives to this header."""
    field = sheet.options.field_of(header)
    if field is not None and field not in fields:
        raise KindError(must_be(f"the field for {show(header)}", field, " or ".join(fields)))
    return field


def read_observed(sheet: Sheet) -> tuple[AgeGroups, Floats]:
    """A file's ages, and its birth rates or proportions ever married."""
    table = with_axis(plain_sheet(sheet), "ages")
    fields = {
        i: settled_field(sheet, table.label(i), ("age", "observed", "single"))
        for i in table.columns
    }
    age = next((i for i, field in fields.items() if field == "age"), table.axis)
    offered = [i for i in (table.axis, *table.beside) if i != age and not table.is_ignored(i)]
    offered = [i for i in offered if fields[i]] or offered
    if len(offered) != 1:
        raise KindError(
            f"{sheet.name} has {len(offered) + 1} columns, but must have two: age and value; "
            'choose one with --column "HEADER=observed"'
        )
    (value,), body = offered, without_totals(table.body, age)
    header = table.headers[value]
    groups = read_groups(body.column(age, "age"), "groups or exact")
    values, unit = figures_as_headed(body.column(value, "value"), header, PROPORTION)
    single = fields[value] == "single" if fields[value] else _SINGLE.match(header)
    ages = f"ages {groups.labels[0]} to {groups.labels[-1]}" if groups.width != 0 else "exact ages"
    if single:
        table.give_account({age: ages, value: f"the proportion single{unit}, and taken from 1"})
        return groups, 1 - values
    table.give_account({age: ages, value: f"the observed rate or proportion{unit}"})
    return groups, values


def observed_rows(groups: AgeGroups, values: Floats) -> Rows:
    """For a template, which tells the usual groups by their first ages, and others by label."""
    usual = groups.width in (0, 1) or (groups.width == 5 and groups.starts[0] % 5 != 2)
    ages = groups.starts.tolist() if usual else replace(groups, open_ended=False).labels
    return [["age", "observed"], *map(list, zip(ages, values.tolist(), strict=True))]
