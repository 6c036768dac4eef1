"""Quantiles of life expectancy for many years or ages, against those for one."""

from itertools import count

from tests.benchmarks.timing import Figure, fastest, peak_megabytes, ratio
from xlplugin import call

YEARS = list(range(2027, 2077))
_seeds = count(1)
"""A new seed each time, or the sample would be remembered."""


def fan(x, t, seed=None):
    return call("AG_EX_QUANTILE", x, t, "M", [[0.025, 0.975]], 0, 0, 0, seed or next(_seeds))


def filled_down():
    seed = next(_seeds)
    return [fan(65, t, seed) for t in YEARS]


def run():
    rivals = {
        "a fan of e65 for 50 years": lambda: fan(65, YEARS),
        "the same, as 50 formulas": filled_down,
        "every fifth of those years, as on Bands": lambda: fan(65, YEARS[::5]),
        "a fan for 50 ages": lambda: fan(list(range(40, 90)), YEARS[0]),
    }
    single, *times = fastest(lambda: fan(65, YEARS[0]), *rivals.values())
    for what, seconds in zip(rivals, times, strict=True):
        yield ratio(f"{what} / one year", seconds, single, at_most=6)
    code = "from tests.benchmarks.fans import *; fan(65, YEARS)"
    yield Figure("peak MB for a fan of 50 years", peak_megabytes(code), at_most=500)
