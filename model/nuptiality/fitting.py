"""From proportions ever married to a0, k and c."""

from itertools import product

import numpy as np

from model.ages import AgeGroups
from model.arrays import Floats
from model.errors import InputError
from model.nuptiality.standards import A0_RANGE, K_RANGE, Marriage, StandardName, standard
from model.search import columns, descend

_STARTS = list(product((10.0, 14.0, 18.0, 24.0), (0.4, 1.0, 2.0)))
_FIVE_YEARS = np.arange(0.0, 25, 5)
_ON_EDGE = 1e-6


def _four_groups(curve: Marriage, start: float, at_ends: bool) -> Floats:
    edges = start + _FIVE_YEARS
    return curve.ever_married(edges[1:]) if at_ends else curve.mean_ever_married(edges)


def ratios(a0: float, k: float) -> dict[str, float]:
    """The paper's Tables 1A and 2A, for the five-year groups from the one that holds a0."""
    result: dict[str, float] = {}
    for prefix, at_ends in (("r", False), ("ra", True)):
        level = _four_groups(Marriage(a0 % 5, k), 0, at_ends)
        result |= {f"{prefix}{i}": float(level[i - 1] / level[i]) for i in (1, 2, 3)}
    return result


def fit_ratios(
    ages: AgeGroups, observed: Floats, at_ends: bool, name: StandardName
) -> dict[str, float]:
    """The paper's method, on the first four five-year groups in which marriages occur.

    With `at_ends`, `ages` are exact ages five years apart, each the end of a group.
    """
    starts, observed = _five_yearly(ages, observed, at_ends)
    first = int((observed > 0).argmax())
    level, start = observed[first : first + 4], float(starts[first])
    if len(level) < 4 or not level.all():
        raise InputError("the ratio method needs four successive five-year groups with marriages")
    target = level[:-1] / level[1:]
    # R2 goes with whichever of R1 and R3 lies farther from its limit.
    used = [0, 1] if target[0] > 1 - target[2] else [1, 2]

    def residuals(points: Floats) -> Floats:
        a0, k = columns(points)
        model = _four_groups(Marriage(a0, k, 1, name), start, at_ends)
        return np.asarray((model[..., :-1] / (model[..., 1:] + 1e-300) - target)[..., used])

    if start + 5 > A0_RANGE[0] and (target[used] < 1).all():
        starts = np.array(list(product(start + np.array([1, -2, 4]), (0.8, 0.4, 1.6))))
        bounds = np.array([(A0_RANGE[0], min(start + 5, A0_RANGE[1])), K_RANGE])
        for a0, k in descend(residuals, starts, bounds).solutions():
            c = float(level[2] / _four_groups(Marriage(a0, k, 1, name), start, at_ends)[2])
            if c > 1 + _ON_EDGE:
                raise InputError(f"the ratios imply that {c:.1%} of women marry; try least squares")
            return _result(a0, k, min(c, 1.0), name)
    shown = ", ".join(f"{ratio:.3f}" for ratio in target)
    raise InputError(f"no marriage curve has the ratios {shown}; try least squares")


def _five_yearly(ages: AgeGroups, observed: Floats, at_ends: bool) -> tuple[Floats, Floats]:
    if at_ends:
        if not (np.diff(ages.starts) == 5).all():
            raise InputError("end_ratios needs the proportions at exact ages five years apart")
        return ages.starts + ages.width - 5, observed
    if ages.width == 5:
        return ages.starts, observed
    skip = int(-ages.starts[0] % 5)
    whole = slice(skip, skip + (len(ages) - skip) // 5 * 5)
    if ages.width != 1 or len(observed[whole]) == 0:
        raise InputError("the ratio method needs five-year groups, or single years that fill them")
    return ages.starts[whole][::5], observed[whole].reshape(-1, 5).mean(axis=1)


def fit_curve(
    ages: AgeGroups, observed: Floats, women: Floats | None, name: StandardName
) -> dict[str, float]:
    """Least squares or, given the numbers of `women`, binomial likelihood.

    A five-year group is compared with the mean of G over it, a single year with G at age + ½.
    """
    if women is not None and not women.any():
        raise InputError("women is 0 at every age")
    counted = observed if women is None else observed[women > 0]
    if len(np.unique(counted)) < 3:
        raise InputError("a fit of a0, k and c needs three or more different proportions")
    edges = np.append(ages.starts, ages.starts[-1] + ages.width)

    def residuals(points: Floats) -> Floats:
        a0, k, c = columns(points)
        curve = Marriage(a0, k, c, name)
        model = (
            curve.mean_ever_married(edges) if ages.width > 1 else curve.ever_married(ages.middles)
        )
        if women is None:
            return model - observed
        return _deviance_residuals(observed, model, women / women.mean())

    starts = np.array([(a0, k, observed.max()) for a0, k in _STARTS])
    a0, k, c = descend(residuals, starts, np.array([A0_RANGE, K_RANGE, (1e-3, 1.0)])).lowest()
    for label, value, limits in (("a0", a0, A0_RANGE), ("k", k, K_RANGE)):
        if min(abs(value - limit) for limit in limits) < _ON_EDGE:
            raise InputError(
                f"no marriage curve fits these proportions: {label} runs into its limit of "
                f"{value:.4g}"
            )
    return _result(a0, k, c, name)


def _result(a0: float, k: float, c: float, name: StandardName) -> dict[str, float]:
    """The parameters, with the mean and deviation of the age at first marriage."""
    curve = standard(name)
    return {"a0": a0, "k": k, "c": c, "mean": a0 + k * curve.mean, "stdev": k * curve.stdev}


def _deviance_residuals(observed: Floats, model: Floats, weight: Floats) -> Floats:
    """Residuals whose sum of squares is the binomial deviance."""
    from scipy.special import kl_div

    model = model.clip(1e-12, 1 - 1e-12)
    divergence = np.maximum(kl_div(observed, model) + kl_div(1 - observed, 1 - model), 0)
    return np.asarray(np.sign(model - observed) * np.sqrt(2 * weight * divergence))
