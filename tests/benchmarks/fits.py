"""COALE_FIT on every schedule of two databases, against a many-start SciPy search."""

import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from tests import outside
from tests.benchmarks.timing import Figure, need_outside_data, ratio
from tests.rivals import many_start_search, misfit
from xlplugin import CallError, call


def race(ages, rates):
    """Our time and theirs, our squared error over theirs, `error`, and whether we end on a
    limit."""
    start = time.perf_counter()
    try:
        a0, k, m, _, error = (value for _, value in call("COALE_FIT", ages, rates))
    except CallError:
        return [np.nan] * 5
    middle = time.perf_counter()
    theirs = many_start_search(ages, rates)
    end = time.perf_counter()
    ours = (misfit(ages, rates)((a0, k, m)) ** 2).sum()
    return (
        middle - start,
        end - middle,
        ours / theirs,
        error,
        a0 in (8, 35) or k in (0.05, 10) or m in (-2, 10),
    )


def run():
    need_outside_data()
    for label, (ages, names, schedules) in (
        ("single-year", outside.single_year_schedules()),
        ("five-year", outside.five_year_schedules()),
    ):
        with ProcessPoolExecutor() as pool:
            ours, theirs, worse, error, on_limit = np.transpose(
                list(pool.map(partial(race, ages), schedules, chunksize=20))
            )
        yield Figure(
            f"{label}: fits that fail, of {len(names):,}", np.isnan(error).sum(), at_most=0
        )
        yield Figure(
            f"{label}: worst squared error, ours / SciPy's", np.nanmax(worse), at_most=1.01
        )
        yield ratio(
            f"{label}: time, SciPy's / ours", np.nansum(theirs), np.nansum(ours), at_least=5
        )
        spread = ", ".join(
            f"{p}%: {np.nanpercentile(error, p):.3f}" for p in (5, 25, 50, 75, 95, 100)
        )
        worst = ", ".join(names[i] for i in np.argsort(-error)[:12])
        yield Figure(
            f"{label}: median error", np.nanmedian(error), detail=f"[{spread}; worst: {worst}]"
        )
        yield Figure(f"{label}: share of fits that end on a limit", np.nanmean(on_limit))
