"""Other people's data, read where it lies. It is not ours to ship."""

import csv
import os
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
FOLDER = Path(os.environ.get("VITALXL_OUTSIDE", ROOT.parent / "shared" / "outside"))


def cells(path):
    """A plain CSV file as rows, header first, with numbers as floats."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    lines = path.read_text(encoding="utf-8").splitlines()
    return [list(map(cell, row)) for row in csv.reader(x for x in lines if not x.startswith("#"))]


def records(path):
    header, *rows = cells(path)
    return [dict(zip(header, row, strict=True)) for row in rows]


def single_year_schedules(folder=FOLDER):
    """Ages 12-49, and the rates (2255, 38) of the Human Fertility Database by country and year."""
    lines = [line.split() for line in (folder / "hfd/asfrRR.txt").read_text().splitlines()[3:]]
    names = [f"{line[0]} {line[1]}" for line in lines[::44]]
    rates = np.array([float(line[3]) for line in lines]).reshape(-1, 44)[:, :38]
    return np.arange(12, 50), names, rates


def five_year_schedules(folder=FOLDER):
    """Groups 15-19 to 45-49, and the rates (2814, 7) of World Population Prospects 2019."""
    rows = cells(folder / "other/wpp2019_five_year.csv")[1:]
    names = [f"{row[1]} {row[2]}" for row in rows]
    return np.arange(15, 50, 5), names, np.array([row[3:] for row in rows])
