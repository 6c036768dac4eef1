"""From observed marriages to a0, k and c, by least squares or likelihood."""

from itertools import product

import numpy as np

from model.arrays import Floats
from model.errors import InputError
from model.nuptiality.observations import Observations
from model.nuptiality.standards import A0_RANGE, K_RANGE, Marriage, StandardName
from model.search import Residuals, columns, descend, linearised

_STARTS = list(product((10.0, 14.0, 18.0, 24.0), (0.4, 1.0, 2.0)))
_BOUNDS = np.array([A0_RANGE, K_RANGE, (1e-3, 1.0)])
_ON_EDGE = 1e-6
_TINY = 1e-12


def fit_curve(seen: Observations, likelihood: bool, name: StandardName) -> dict[str, float]:
    """Least squares, or binomial `likelihood`. The numbers of women give standard errors."""
    observed, women = seen.values, seen.women
    if likelihood and women is None:
        raise InputError("a fit by likelihood needs women")
    if len(np.unique(observed if women is None else observed[women > 0])) < 3:
        raise InputError("a fit of a0, k and c needs three or more different proportions")
    # Every year of age counts alike, however the years are grouped.
    years = np.maximum(seen.ages.widths, 1)
    weights = women if likelihood and women is not None else years
    weights = weights / weights.mean()

    def expected(points: Floats) -> Floats:
        a0, k, c = columns(points)
        return seen.expected(Marriage(a0, k, c, name))

    def residuals(points: Floats) -> Floats:
        model = expected(points)
        gaps = _deviance_residuals(observed, model) if likelihood else model - observed
        return np.asarray(np.sqrt(weights) * gaps)

    level = observed @ years if seen.frequencies else observed.max()
    starts = np.array([(a0, k, level) for a0, k in _STARTS])
    a0, k, c = best = descend(residuals, starts, _BOUNDS).lowest()
    for label, value, limits in (("a0", a0, A0_RANGE), ("k", k, K_RANGE)):
        if min(abs(value - limit) for limit in limits) < _ON_EDGE:
            raise InputError(
                f"no marriage curve fits these proportions: {label} runs into its limit of "
                f"{value:.4g}"
            )
    result = seen.summary(Marriage(a0, k, c, name))
    if women is not None:
        errors = _standard_errors(expected, best, women, None if likelihood else weights)
        result |= zip(("a0_se", "k_se", "c_se"), errors.tolist(), strict=True)
    return result


def _deviance_residuals(observed: Floats, model: Floats) -> Floats:
    """Residuals whose squares are the binomial deviance of one woman."""
    from scipy.special import kl_div

    model = model.clip(_TINY, 1 - _TINY)
    divergence = np.maximum(kl_div(observed, model) + kl_div(1 - observed, 1 - model), 0)
    return np.asarray(np.sign(model - observed) * np.sqrt(2 * divergence))


def _standard_errors(
    expected: Residuals, best: list[float], women: Floats, weights: Floats | None
) -> Floats:
    """Of a least-squares fit with `weights`, when each proportion is a binomial sample.

    The likelihood, which has no `weights`, acts as a fit weighted by each one's precision.
    """
    (model,), (slopes,) = linearised(expected, np.array([best]), *_BOUNDS.T)
    model = model.clip(_TINY, 1 - _TINY)
    precision = women / (model * (1 - model))
    weighted = slopes * (precision if weights is None else weights)
    try:
        influence = np.linalg.solve(weighted @ slopes.T, weighted)
    except np.linalg.LinAlgError:  # The observations leave a parameter open.
        return np.full(len(best), np.nan)
    counted = women > 0
    return np.asarray(np.sqrt(influence[:, counted] ** 2 @ (1 / precision[counted])))
