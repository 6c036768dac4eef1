"""The spreadsheet functions. Each converts nothing itself, and hands the work to `model`."""

# The order here is the order in the function reference.
from xlplugin._functions import (  # noqa: I001
    mortality,
    pensions,
    contracts,
    funds,
    movement,
    risk,
    experience,
    calibration,
    fertility,
    stable,
    marriage,
    indirect,
    parity,
    layouts,
    installation,
)

__all__ = [
    "calibration",
    "contracts",
    "experience",
    "fertility",
    "funds",
    "indirect",
    "installation",
    "layouts",
    "marriage",
    "mortality",
    "movement",
    "parity",
    "pensions",
    "risk",
    "stable",
]
