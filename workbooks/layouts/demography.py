"""Observed fertility and marriage, by age."""

import numpy as np

from model.ages import AgeGroups
from model.arrays import Floats
from model.errors import InputError, KindError
from workbooks.reading import words
from workbooks.reading.axes import along_axis, series, side_by_side
from workbooks.reading.column import Allowed, Column
from workbooks.reading.sheet import Sheet

_UNITS = "divide a rate per 1,000 by 1,000, and a percentage by 100"
BIRTH_RATE = Allowed(0, 1, percent=True, hint=f"rates are per woman: {_UNITS}")
PROPORTION = Allowed(
    0, 1, percent=True, hint=f"it is a proportion: {_UNITS}, and a count by its total"
)
COUNT = Allowed(0, 1e12)
_PARITY = Allowed(0, 15, hint=f"parities are births per woman: {_UNITS}")


def _groups(ages: Column) -> AgeGroups:
    """Groups of one or five years, given by their first ages, labels or midpoints."""
    groups = ages.age_groups()
    if groups.width:
        return groups
    steps = set(np.diff(groups.starts).tolist())
    if steps not in ({1}, {5}) or groups.starts[0] % 1 != 0.5:
        ages.refuse(
            int((groups.starts % 1).argmax()),
            "a whole age, or a group's midpoint with no gaps",
            InputError,
        )
    width = int(steps.pop())
    return AgeGroups(groups.starts - width / 2, width)


def read_rates(ages: Sheet, rates: Sheet) -> tuple[AgeGroups, Floats]:
    age, rate = side_by_side(ages, (rates, "rate"))
    return _groups(age), rate.numbers(BIRTH_RATE)


def read_weighted(
    ages: Sheet, values: Sheet, counts: Sheet | None, *, marriage: bool, exact: bool = False
) -> tuple[AgeGroups, Floats, Floats | None]:
    """Rates, or proportions ever married, and the numbers of women behind them if given.

    With `exact`, plain numbers are exact ages, and only labels such as 15-19 are groups.
    """
    label, allowed = ("proportion", PROPORTION) if marriage else ("rate", BIRTH_RATE)
    age, value, *count = side_by_side(
        ages, (values, label), *([(counts, "number")] if counts else [])
    )
    groups = age.age_groups() if marriage else _groups(age)
    if exact and not any(label.width for label in map(words.age_label, age.cells) if label):
        groups = AgeGroups(groups.starts, 0)
    return groups, value.numbers(allowed), count[0].numbers(COUNT) if count else None


def read_parities(sheet: Sheet) -> Floats:
    parities = series(sheet, "parity").numbers(_PARITY)
    if len(parities) != 3:
        raise InputError(
            f"{sheet.name} has {len(parities)} values, but must have 3: at 15-19, 20-24 and 25-29"
        )
    return parities


def read_observed(sheet: Sheet) -> tuple[AgeGroups, Floats]:
    """Two columns: ages, and birth rates or proportions ever married."""
    _, body = along_axis(sheet, "ages")
    if body.width != 2:
        raise KindError(f"{sheet.name} has {body.width} columns, but must have two: age and value")
    return body.column(0, "age").age_groups(), body.column(1, "value").numbers(PROPORTION)
