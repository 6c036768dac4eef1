"""Probability distributions. formualizer's series stop too early for large arguments."""

import math

from workbooks.recalc.conversions import BeyondError, require
from workbooks.recalc.excel_functions.declaring import excel_function


def _special(name: str, *arguments: float) -> float:
    from scipy import special

    return float(getattr(special, name)(*arguments))


@excel_function("EXPON.DIST")
def _exponential(x: float, rate: float, cumulative: bool) -> float:
    require(x >= 0 and rate > 0)
    return -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x)


@excel_function("GAMMA.DIST")
def _gamma(x: float, shape: float, scale: float, cumulative: bool) -> float:
    require(x >= 0 and min(shape, scale) > 0)
    if cumulative:
        return _special("gammainc", shape, x / scale)
    require(x or shape > 1)
    return _poisson_term(shape - 1, x / scale) / scale


@excel_function("CHISQ.DIST.RT")
def _chi_square_tail(x: float, freedom: int) -> float:
    require(x >= 0 and 1 <= freedom <= 1e10)
    return _special("gammaincc", freedom / 2, x / 2)


def _poisson_term(count: float, mean: float) -> float:
    return math.exp(_special("xlogy", count, mean) - mean - math.lgamma(count + 1))


@excel_function("POISSON.DIST")
def _poisson(count: float, mean: float, cumulative: bool) -> float:
    require(min(count, mean) >= 0)
    if cumulative:
        return _special("gammaincc", int(count) + 1, mean)
    return _poisson_term(int(count), mean)


@excel_function("BINOM.DIST")
def _binomial(successes: float, trials: float, p: float, cumulative: bool) -> float:
    k, n = math.floor(successes), math.floor(trials)
    require(0 <= k <= n and 0 <= p <= 1)
    if n >= 2**31:
        raise BeyondError("Excel's BINOM.DIST fails for so many trials")
    if cumulative:
        return 1.0 if k == n else _special("betaincc", k + 1, n - k, p)
    log_ways = -math.log(n + 1) - _special("betaln", k + 1, n - k + 1)
    return math.exp(log_ways + _special("xlogy", k, p) + _special("xlog1py", n - k, -p))
