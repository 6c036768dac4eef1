"""Array types, and the flag that makes a shared array safe to hand out."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def frozen(array: Floats) -> Floats:
    """Make `array` read-only, so that no caller can spoil a cached copy."""
    array.flags.writeable = False
    return array
