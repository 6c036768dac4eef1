"""A portfolio's members, and their benefits added up by sex and whole age."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from model.arrays import Floats, Ints
from model.errors import InputError
from model.mortality.interpolation import corners
from model.mortality.tables import OMEGA, Sex
from model.pensions.contracts import PARTNER_AGE_GAP

MAX_MEMBERS = 5_000_000
_BATCH = 32_768
"""Members at a time, so that the temporaries stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class Ages:
    """Ages as `stated`, or by the moment of birth (1960.5 is mid-1960). NaN is not given."""

    stated: Floats
    born: Floats | None = None

    def on(self, t: int, name: Callable[[int], str]) -> Floats:
        """Exact ages on 1 January of t. Where both are given they must agree within a year."""
        if self.born is None:
            return self.stated
        age = t - self.born
        for wrong, why in (
            ((age < 0) | (age > OMEGA), f"but it must be from 0 to {OMEGA}"),
            (np.abs(age - self.stated) > 1, "which is not the age stated beside it"),
        ):
            if wrong.any():
                i = int(wrong.argmax())
                raise InputError(f"{name(i)} gives age {age[i]:.2f} on 1 January {t}, {why}")
        return np.where(np.isnan(age), self.stated, age)


@dataclass(frozen=True, eq=False)
class Portfolio:
    """Arrays (members,). A retirement age of 0 means in payment. `where` names a member's row."""

    sex: Ints
    age: Ages
    pension: Floats
    retirement_age: Floats
    partner_pension: Floats
    partner_age: Ages
    where: Callable[[int], str] = "member {}".format

    def ages_on(self, t: int) -> tuple[Floats, Floats]:
        """The members' and the partners' ages. By default the man is three years older."""
        x = self.age.on(t, lambda i: f"{self.where(i)}: birth_date")
        y = self.partner_age.on(t, lambda i: f"{self.where(i)}: partner_birth_date")
        default = np.maximum(x + np.array(PARTNER_AGE_GAP)[self.sex], 0)
        return x, np.where(np.isnan(y), default, y)


@dataclass(frozen=True, eq=False)
class Benefits:
    """Yearly amounts (cells,), each for one combination of whole ages.

    `deferred` is the number of years to retirement. `partner_age` is 0 for old-age pensions.
    """

    age: Ints
    deferred: Ints
    partner_age: Ints
    amount: Floats


@dataclass(frozen=True, eq=False)
class Totals:
    """All that a valuation needs of a portfolio, by the member's sex. Its size is bounded."""

    old_age: dict[Sex, Benefits]
    partner: dict[Sex, Benefits]


def add_up(portfolio: Portfolio, t: int) -> Totals:
    """Spread each member over the whole ages around them, and add like to like."""
    x, y = portfolio.ages_on(t)
    sex, retirement = portfolio.sex, portfolio.retirement_age
    return Totals(
        _add_up(sex, portfolio.pension, x, retirement),
        _add_up(sex, portfolio.partner_pension, x, retirement, y),
    )


def _add_up(sex: Ints, amount: Floats, *ages: Floats) -> dict[Sex, Benefits]:
    if not amount.any():
        return {}
    xs = int(ages[0].max()) + 2
    ds = int(max((ages[1] - ages[0]).max(), 0)) + 3
    ys = int(ages[2].max()) + 2 if len(ages) > 2 else 1
    total = np.zeros(2 * xs * ds * ys)
    for start in range(0, len(sex), _BATCH):
        part = slice(start, start + _BATCH)
        for weight, (x, retirement, *y) in corners(*(age[part] for age in ages)):
            cell = ((sex[part] * xs + x) * ds + np.maximum(retirement - x, 0)) * ys + sum(y)
            np.add.at(total, cell, weight * amount[part])
    by_sex = total.reshape(2, xs, ds, ys)
    cells = {each: np.nonzero(by_sex[each]) for each in Sex}
    return {
        each: Benefits(x, d, y, by_sex[each][x, d, y])
        for each, (x, d, y) in cells.items()
        if len(x)
    }
