"""Reading and valuing a large file, as `vitalxl value` does."""

import contextlib
import io
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from tests.benchmarks.timing import Figure, fastest, peak_megabytes, ratio
from xlplugin._cli import main


def members(count, birth_dates=False):
    random = np.random.default_rng(1)
    age = random.integers(20, 101, count)
    born = np.datetime64("2026-01-01") - (age * 365 + random.integers(0, 365, count))
    pension = random.uniform(1000, 40_000, count).round(2)
    columns = {
        "id": np.arange(count),
        "sex": np.array(["M", "F"])[random.integers(0, 2, count)],
        **({"birth_date": born} if birth_dates else {"age": age}),
        "pension": pension,
        "retirement_age": np.where(age < 67, "67", ""),
        "partner_pension": (0.7 * pension).round(2),
    }
    return pd.DataFrame(columns)


def value(path, *flags):
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert main(["value", str(path), "--year", "2026", "--rate", "0.03", *flags]) == 0


LAYOUT = """what,where,is
layout,1,members
column,Nr,id
column,Gesl,sex
column,Lft,age
column,OP,pension monthly
column,PP,partner_pension monthly
column,Cat,status
code,Gesl=1,male
code,Gesl=2,female
code,Cat=A,active
code,Cat=P,retired
every,retirement_age,67
"""


def export(fund):
    """The same members as an administration might give them, for `LAYOUT`."""
    columns = {
        "Nr": fund["id"],
        "Gesl": np.where(fund["sex"] == "M", 1, 2),
        "Lft": fund["age"],
        "OP": (fund["pension"] / 12).round(2),
        "PP": (fund["partner_pension"] / 12).round(2),
        "Cat": np.where(fund["age"] < 67, "A", "P"),
    }
    return pd.DataFrame(columns)


def run():
    with tempfile.TemporaryDirectory() as folder:
        plain, dutch, small = (Path(folder, f"{name}.csv") for name in ("plain", "dutch", "small"))
        members(1_000_000).to_csv(plain, index=False)
        members(250_000).to_csv(small, index=False)
        members(1_000_000, True).to_csv(
            dutch, index=False, sep=";", decimal=",", date_format="%d-%m-%Y"
        )
        ours, theirs, quarter = fastest(
            lambda: value(plain), lambda: pd.read_csv(plain), lambda: value(small)
        )
        yield ratio("1,000,000 members read and valued / pandas.read_csv", ours, theirs, at_most=4)
        times = fastest(lambda: value(dutch), lambda: pd.read_csv(dutch, sep=";", decimal=","))
        yield ratio("the same, with birth dates and decimal commas", *times, at_most=4)
        coded, layout = Path(folder, "coded.csv"), Path(folder, "layout.csv")
        export(members(1_000_000)).to_csv(coded, index=False)
        layout.write_text(LAYOUT, encoding="utf-8")
        times = fastest(lambda: value(coded, "--layout", str(layout)), lambda: pd.read_csv(coded))
        yield ratio("the same, with codes and monthly amounts, by a layout", *times, at_most=4)
        yield ratio("time for 1,000,000 members / 250,000", ours, quarter, at_most=5)
        large, little = (
            peak_megabytes(f"from tests.benchmarks.reading import *; value({str(p)!r})")
            for p in (plain, small)
        )
        yield Figure(
            "peak memory for 1,000,000 members / 250,000",
            large / little,
            at_most=5,
            detail=f"[{large:.0f} MB / {little:.0f} MB]",
        )
