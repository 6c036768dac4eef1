"""The templates. Each module lays one out with openpyxl, ready to be calculated."""

from pathlib import Path

NAMES = (
    "kannisto",
    "scenarios",
    "portfolio",
    "tariffs",
    "experience",
    "calibration",
    "fertility",
    "nuptiality",
    "indirect",
    "parity",
    "functions",
    "library",
)
BUILT = Path(__file__).resolve().parent.parent / "templates"
"""The templates as `vitalxl build` writes them."""
