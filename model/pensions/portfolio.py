"""A portfolio as its administration states it: one member a row."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np

from model.arrays import Bools, Floats, Ints
from model.errors import InputError
from model.mortality.tables import OMEGA

MAX_MEMBERS = 5_000_000
_LAST_ORPHAN_AGE = 30


class Status(IntEnum):
    NOT_GIVEN = 0
    ACTIVE = 1
    """Or deferred: the pension has not begun."""
    RETIRED = 2
    SURVIVOR = 3
    ORPHAN = 4
    DECEASED = 5


def _everyone(value: float) -> Callable[[], Any]:
    """A column that is absent: one value, with no dimension, that stands for all rows."""
    return lambda: np.array(value)


@dataclass(frozen=True, eq=False)
class Ages:
    """Ages as `stated`, or by the moment of birth (1960.5 is mid-1960). NaN is not given."""

    stated: Floats = field(default_factory=_everyone(np.nan))
    born: Floats | None = None

    def on(self, date: float, needed: Bools, name: Callable[[int], str]) -> Floats:
        """Exact ages. Where both are given they must agree within a year."""
        if self.born is None:
            return self.stated
        age = date - self.born
        for wrong, why in (
            ((age < 0) | (age > OMEGA), f"but it must be from 0 to {OMEGA}"),
            (np.abs(age - self.stated) > 1, "which is not the age stated beside it"),
        ):
            if (wrong := wrong & needed).any():
                i = int(wrong.argmax())
                raise InputError(f"{name(i)} gives age {age[i]:.2f} on the valuation date, {why}")
        return np.where(np.isnan(age), self.stated, age)


@dataclass(frozen=True, eq=False)
class Portfolio:
    """Arrays (members,). Dates are moments in years, and NaN is not given.

    A retirement age of 0 is not given either. `where` names a member's row.
    """

    sex: Ints
    age: Ages
    pension: Floats = field(default_factory=_everyone(0.0))
    retirement_age: Floats = field(default_factory=_everyone(0.0))
    partner_pension: Floats = field(default_factory=_everyone(0.0))
    partner_age: Ages = field(default_factory=Ages)
    status: Ints = field(default_factory=_everyone(Status.NOT_GIVEN))
    partner_in_payment: Floats = field(default_factory=_everyone(0.0))
    orphan_pension: Floats = field(default_factory=_everyone(0.0))
    retirement_date: Floats = field(default_factory=_everyone(np.nan))
    end_age: Floats = field(default_factory=_everyone(np.nan))
    partner_sex: Floats = field(default_factory=_everyone(np.nan))
    partner_known: Floats = field(default_factory=_everyone(np.nan))
    death_date: Floats = field(default_factory=_everyone(np.nan))
    count: Floats = field(default_factory=_everyone(1.0))
    where: Callable[[int], str] = "member {}".format

    def __len__(self) -> int:
        return len(self.sex)

    @property
    def is_orphan(self) -> Bools:
        """By status. With none, a child's end age and an orphan's pension alone leave no doubt."""
        plain = (self.status == Status.NOT_GIVEN) & (self.end_age <= _LAST_ORPHAN_AGE)
        if plain.any():
            plain = plain & (self.orphan_pension > 0) & (self.pension + self.partner_pension == 0)
        return np.asarray((self.status == Status.ORPHAN) | plain)
