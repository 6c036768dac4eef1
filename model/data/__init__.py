"""The published figures. Each file opens with its citation."""

import csv
from collections.abc import Collection
from pathlib import Path

import numpy as np

from model.arrays import Floats, frozen


def published(name: str, words: Collection[str] = (), **where: str) -> dict[str, Floats]:
    """The columns of `name`.csv, for the rows that match `where`. A blank is NaN.

    The columns named in `words` hold no numbers, and are left out.
    """
    lines = (Path(__file__).parent / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    rows = [
        row
        for row in csv.DictReader(line for line in lines if not line.startswith("#"))
        if all(row[column] == value for column, value in where.items())
    ]
    return {
        column: frozen(np.array([float(row[column] or "nan") for row in rows]))
        for column in rows[0]
        if column not in where and column not in words
    }
