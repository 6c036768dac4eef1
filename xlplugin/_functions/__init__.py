"""The spreadsheet functions. Each converts nothing itself, and hands the work to `model`."""

# The order here is the order in the function reference.
from xlplugin._functions import (  # noqa: I001
    mortality,
    pensions,
    calibration,
    fertility,
    marriage,
    parity,
    installation,
)

__all__ = [
    "calibration",
    "fertility",
    "installation",
    "marriage",
    "mortality",
    "parity",
    "pensions",
]
