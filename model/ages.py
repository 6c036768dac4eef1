"""Values observed over consecutive age groups."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats


@dataclass(frozen=True, eq=False)
class AgeGroups:
    """Groups of equal `width` that begin at `starts` (groups,). Width 0 is exact ages."""

    starts: Floats
    width: int

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def middles(self) -> Floats:
        return self.starts + self.width / 2

    def membership(self, ages: Floats) -> Floats:
        """(groups, ages): 1 where the single year of age lies in the group."""
        offset = ages - self.starts[:, None]
        return ((offset >= 0) & (offset < self.width)).astype(np.float64)
