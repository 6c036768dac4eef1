"""Running a calculation over many scenarios, in cache-sized chunks on all cores."""

import math
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from model.arrays import Floats
from model.errors import InputError
from model.mortality.basis import Experience
from model.mortality.closure import UNCLOSED
from model.mortality.projection import force
from model.mortality.scenarios import Scenarios, paths
from model.mortality.tables import Projection, Sex

Survival = Callable[[Sex, int, int, int], Floats]
"""(sex, years since the start, first age, last age ≤ 120) → one-year survival (ages, scenarios)."""
Progress = Callable[[int], object]
"""Told how many more scenarios are done."""

_CELLS_A_CHUNK = 320_000
_MAX_THREADS = 16
_LANES = 16
"""Chunks are padded to a multiple of this. NumPy treats the odd columns at the end of a row, or
a lone one, by other instructions, and a scenario's last digit would depend on its company."""


def thread_count() -> int:
    """The cores that this process may use, or VITALXL_THREADS."""
    wanted = os.environ.get("VITALXL_THREADS", "")
    if wanted.isdecimal() and int(wanted) > 0:
        return int(wanted)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MAX_THREADS)


def over_scenarios(
    calculate: Callable[[Scenarios], Floats],
    scenarios: Scenarios,
    lives: int,
    progress: Progress | None = None,
) -> Floats:
    """Join the results (chunk,) of `calculate`, whose arrays have about `lives` rows."""
    threads = thread_count()
    rounds = math.ceil(scenarios.count * lives / _CELLS_A_CHUNK / threads)
    size = _whole_lanes(scenarios.count / (rounds * threads))
    end = scenarios.first + scenarios.count
    errors = np.geterr()

    def chunk(first: int) -> Floats:
        count = min(size, end - first)
        with np.errstate(**errors):
            return calculate(Scenarios(scenarios.seed, first, _whole_lanes(count)))[:count]

    results = []
    pool = ThreadPoolExecutor(threads)
    try:
        for result in pool.map(chunk, range(scenarios.first, end, size)):
            if np.isnan(result).any():
                raise InputError(f"in some scenarios the table {UNCLOSED}")
            results.append(result)
            if progress:
                progress(len(result))
    finally:
        pool.shutdown(cancel_futures=True)
    return np.concatenate(results)


def _whole_lanes(count: float) -> int:
    return math.ceil(count / _LANES) * _LANES


def scenario_survival(
    table: Projection,
    sexes: Iterable[Sex],
    t: int,
    years: int,
    scenarios: Scenarios,
    experience: Experience | None = None,
) -> Survival:
    """One-year survival in `scenarios`, for `years` years from t, worked out when asked for."""
    path = {s: paths(table, s, t + years, scenarios)[:, t - table.first_year :] for s in sexes}

    def survival(sex: Sex, j: int, first: int, last: int) -> Floats:
        parameters = table.sexes[sex]
        K, kappa = path[sex][:, j]
        p = force(parameters, first, last, K, kappa, parameters.excess_in(t + j))
        np.exp(np.negative(p, out=p), out=p)
        if experience is not None:
            p = np.maximum(1 - (1 - p) * experience.factors[sex, first : last + 1, None], 0)
        return p

    return survival
