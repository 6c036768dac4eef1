"""The named results of a sample of provisions."""

from collections.abc import Callable, Iterable
from operator import methodcaller

from model.errors import InputError, must_be
from model.pensions.risk.samples import PlainSample, Sample

STATISTICS: dict[str, Callable[[Sample], float]] = {
    **{name: methodcaller(name) for name in ("mean", "median", "stdev", "standard_error")},
    **{f"q{p:g}": methodcaller("quantile", p / 100) for p in (0.5, 2.5, 75, 95, 97.5, 99.5)},
}
DISTRIBUTION = tuple(name for name in STATISTICS if name not in ("q75", "q95"))
"""Those that are given unasked. Workbooks and jobs rely on their number and order."""
MARGIN = ("margin", "margin_error")
MIN_PLAIN_FOR_MARGIN = 200
"""Fewer plain scenarios seldom reach the 99.5% point. Their margin is too low, by more than any
standard error would show."""
_CONFIDENCE = 0.995


def summary(sample: Sample, names: Iterable[str] = DISTRIBUTION) -> dict[str, float]:
    if len(sample) < 2:
        raise InputError(must_be("the number of scenarios", len(sample), "2 or more for a spread"))
    return {name: STATISTICS[name](sample) for name in names}


def margin(sample: Sample, best_estimate: float) -> dict[str, float]:
    """The share by which the 99.5% quantile exceeds the best estimate, and its standard error."""
    if not best_estimate:
        raise InputError("the best estimate is 0, so there is no margin as a share of it")
    if isinstance(sample, PlainSample) and len(sample) < MIN_PLAIN_FOR_MARGIN:
        allowed = f"{MIN_PLAIN_FOR_MARGIN} or more for a margin at 99.5%"
        raise InputError(must_be("the number of plain scenarios", len(sample), allowed))
    share = sample.quantile(_CONFIDENCE) / best_estimate - 1
    error = sample.upper_quantile_error(_CONFIDENCE) / best_estimate
    return dict(zip(MARGIN, (share, error), strict=True))
