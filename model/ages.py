"""The ages at which a series was observed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from model.arrays import Bools, Floats


@dataclass(frozen=True, eq=False)
class AgeGroups:
    """Successive groups that begin at `starts` and last `widths` years, both (groups,).

    Widths of 0 are exact ages. With `open_ended` the last group, such as 85+, has no end, and
    its width is only nominal.
    """

    starts: Floats
    widths: Floats
    open_ended: bool = False

    @classmethod
    def regular(cls, starts: ArrayLike, width: float) -> "AgeGroups":
        first_ages = np.asarray(starts, dtype=np.float64)
        return cls(first_ages, np.full(len(first_ages), float(width)))

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def width(self) -> int | None:
        """The width that all groups share, if they do."""
        return int(np.max(self.widths)) if np.ptp(self.widths) == 0 else None

    @property
    def middles(self) -> Floats:
        return self.starts + self.widths / 2

    @property
    def ends(self) -> Floats:
        return self.starts + self.widths

    @property
    def edges(self) -> Floats:
        return np.append(self.starts, self.ends[-1])

    @property
    def single_ages(self) -> Floats:
        return np.arange(self.starts[0], self.ends[-1])

    @property
    def labels(self) -> list[str]:
        """15-19, or 15 for a single year, or 85+."""
        labels = [
            f"{start:g}-{end - 1:g}" if end > start + 1 else f"{start:g}"
            for start, end in zip(self.starts, self.ends, strict=True)
        ]
        return [*labels[:-1], f"{self.starts[-1]:g}+"] if self.open_ended else labels

    def membership(self, ages: Floats) -> Floats:
        """(groups, ages): 1 where the single year of age lies in the group."""
        return ((ages >= self.starts[:, None]) & (ages < self.ends[:, None])).astype(np.float64)

    def within(self, start: float, end: float) -> Bools:
        """Which groups lie wholly between two exact ages."""
        return (self.starts >= start) & (self.ends <= end)

    def mean_between(self, values: Floats, start: float, end: float) -> float | None:
        """The mean of `values` between two exact ages, if whole groups fill that interval."""
        inside = self.within(start, end)
        if self.widths[inside].sum() != end - start:
            return None
        return float(values[inside] @ (self.widths[inside] / (end - start)))


CHILDBEARING = AgeGroups.regular(range(15, 50, 5), 5)
"""15-19 to 45-49, the groups of a census's table of mothers."""
