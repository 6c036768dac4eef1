"""The schedule that has exactly the given statistics."""

from collections.abc import Callable
from functools import cache

import numpy as np

from model.arrays import Floats
from model.errors import InputError
from model.fertility import atlas
from model.fertility.schedule import AGES, mean_parities, schedule
from model.search import columns, descend


@cache
def _linear_forms() -> Floats:
    """(7, 38): mean, second moment, births at 15–19 and 20–24, and the three mean parities."""
    middle = AGES + 0.5
    groups = [(start <= AGES) & (start + 5 > AGES) for start in (15, 20)]
    parities = np.transpose([mean_parities(unit) for unit in np.eye(len(AGES))])
    return np.vstack([middle, middle**2, *groups, parities])


def _ratio(top: Floats, bottom: Floats) -> Floats:
    """Of two quantities that rise with age. Where both are 0 its limit is 0."""
    return top / (bottom + 1e-300)


def _solve(equations: Callable[[Floats], list[Floats]], m: float | None) -> list[float] | None:
    """a0, k and m at which `equations` of the linear forms are 0. `m` may be held fixed.

    The map from parameters to statistics folds over, so a target can have a second solution with
    a much larger k. The smallest k is the one in the paper's tables, and is returned.
    """
    fixed = [] if m is None else [m]
    free = 3 - len(fixed)

    def gaps(f: Floats) -> Floats:
        return np.stack(equations(np.moveaxis(f @ _linear_forms().T, -1, 0)), axis=-1)

    def residuals(points: Floats) -> Floats:
        return gaps(schedule(*columns(points), *fixed))

    starts, bounds = atlas.starts((gaps(atlas.schedules(m)) ** 2).sum(axis=-1))
    solutions = descend(residuals, starts[:, :free], bounds[:, :free]).solutions()
    return [*min(solutions, key=lambda point: point[1]), *fixed] if solutions else None


def match(mean: float, stdev: float, r1: float) -> dict[str, float]:
    """The paper's way into its tables: by mean age, standard deviation and R1."""

    def equations(forms: Floats) -> list[Floats]:
        deviation = np.sqrt(forms[1] - forms[0] ** 2 - 1 / 12)
        # Roots keep a small R1 from vanishing beside the two that are measured in years.
        r1_gap = np.sqrt(_ratio(forms[2], forms[3])) - np.sqrt(r1)
        return [forms[0] - mean, 2 * (deviation - stdev), 10 * r1_gap]

    found = _solve(equations, None)
    if found is None:
        raise InputError(f"no model schedule has mean {mean:g}, stdev {stdev:g} and r1 {r1:g}")
    return dict(zip(("a0", "k", "m"), found, strict=True))


def fit_parities(parities: Floats, m: float, mean_age: float | None) -> dict[str, float]:
    """From mean parities (3,) at 15–19, 20–24 and 25–29, and either m or the mean age.

    Total fertility scales the schedule to the parity at 25–29.
    """
    if not 0 < parities[0] < parities[1] < parities[2]:
        shown = ", ".join(f"{parity:g}" for parity in parities)
        raise InputError(f"parities are {shown}, but must be above 0 and rise with age")
    par1, par2 = parities[:2] / parities[1:]

    def equations(forms: Floats) -> list[Floats]:
        gaps = [
            np.sqrt(_ratio(forms[4], forms[5])) - np.sqrt(par1),
            np.sqrt(_ratio(forms[5], forms[6])) - np.sqrt(par2),
        ]
        return gaps if mean_age is None else [*gaps, (forms[0] - mean_age) / 10]

    found = _solve(equations, m if mean_age is None else None)
    if found is None:
        given = f"m {m:g}" if mean_age is None else f"mean age {mean_age:g}"
        raise InputError(f"no model schedule with {given} has par1 {par1:.4g} and par2 {par2:.4g}")
    tfr = float(parities[2] / mean_parities(schedule(*found))[2])
    return dict(zip(("a0", "k", "m", "tfr"), (*found, tfr), strict=True))
