"""Running a calculation over many scenarios, in cache-sized chunks on all cores."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from model.arrays import Floats
from model.errors import InputError
from model.mortality.borrowing import mu_ratio
from model.mortality.closure import UNCLOSED
from model.mortality.futures import Paths
from model.mortality.projection import force
from model.mortality.scenarios import Scenarios
from model.mortality.tables import OMEGA, Grid, Sex, Table, stochastic
from model.threads import thread_count

Survival = Callable[[Sex, int, int, int], Floats]
"""(sex, years since the start, first age, last age ≤ 120) → one-year survival (ages, scenarios)."""
Progress = Callable[[int], object]
"""Told how many more scenarios are done."""

_CELLS_A_CHUNK = 320_000
_MAX_KEPT = 24_000_000
"""Numbers, over all threads."""
_LANES = 16
"""Chunks are padded to a multiple of this. NumPy treats the odd columns at the end of a row, or
a lone one, by other instructions, and a scenario's last digit would depend on its company."""


def over_scenarios(
    calculate: Callable[[Scenarios], Floats],
    scenarios: Scenarios,
    progress: Progress | None = None,
    kept: int = 0,
) -> Floats:
    """Join the results (…, chunk) of `calculate`, which holds `kept` numbers for each scenario."""
    threads = thread_count()
    most = min(_CELLS_A_CHUNK / OMEGA, _MAX_KEPT / threads / max(kept, 1))
    rounds = math.ceil(scenarios.count / most / threads)
    size = _whole_lanes(scenarios.count / (rounds * threads))
    end = scenarios.first + scenarios.count
    errors = np.geterr()

    def chunk(first: int) -> Floats:
        count = min(size, end - first)
        with np.errstate(**errors):
            return calculate(replace(scenarios, first=first, count=_whole_lanes(count)))[
                ..., :count
            ]

    results = []
    pool = ThreadPoolExecutor(threads)
    try:
        for result in pool.map(chunk, range(scenarios.first, end, size)):
            if np.isnan(result).any():
                raise InputError(f"in some scenarios the table {UNCLOSED}")
            results.append(result)
            if progress:
                progress(result.shape[-1])
    finally:
        pool.shutdown(cancel_futures=True)
    return np.concatenate(results, axis=-1)


def _whole_lanes(count: float) -> int:
    return math.ceil(count / _LANES) * _LANES


def scenario_survival(table: Table, paths: Paths, t: int) -> Survival:
    """One-year survival on `paths` from year t on, worked out when asked for."""
    model = stochastic(table)

    def survival(sex: Sex, j: int, first: int, last: int) -> Floats:
        parameters, path = model.sexes[sex], paths.by_sex[sex]
        ages, column = slice(first, last + 1), t + j - model.first_year
        if isinstance(table, Grid) and column <= 0:  # Nothing is uncertain yet.
            return np.repeat(1 - table.extended(sex, t + j, 1)[ages], path.shape[2], axis=1)
        K, kappa = path[:, column]
        p = force(parameters, first, last, K, kappa, parameters.excess_in(t + j))
        if paths.may_drift and np.isnan(p[-1]).any():
            # A century on, a few of these have a μ past 1 at ages 80 to 90. Older ages then take
            # 1, to which the closure tends.
            p[np.isnan(p)] = 1
        if isinstance(table, Grid):
            p *= -mu_ratio(table, sex, path.shape[1])[ages, column, None]
        else:
            np.negative(p, out=p)
        return np.asarray(np.exp(p, out=p))

    return survival
