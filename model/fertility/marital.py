"""Marital fertility r(a) = M·n(a)·exp(m·v(a)), in five-year groups from 20 to 49."""

from functools import cache
from typing import Literal

import numpy as np

from model.ages import AgeGroups
from model.arrays import Floats
from model.data import published
from model.errors import InputError

StandardName = Literal["revised", "1974", "1971"]
FIRST_AGE, END_AGE = 20, 50
_MAX_STEPS = 100


@cache
def _standard(name: StandardName) -> tuple[Floats, Floats]:
    table = published("coale_trussell_five_year")
    return table[f"n_{name}"], table[f"v_{name}"]


def rate(age: float, level: float, m: float, standard: StandardName) -> float:
    """The rate of the five-year group that holds `age`."""
    n, v = _standard(standard)
    group = int(age - FIRST_AGE) // 5
    return float(level * n[group] * np.exp(m * v[group]))


def fit(
    ages: AgeGroups, rates: Floats, exposure: Floats | None, standard: StandardName, last_age: int
) -> dict[str, float]:
    """Least squares on ln(r/n) or, given exposure, Poisson likelihood (Broström 1985).

    Groups below 20, for which there is no standard, and those past `last_age` are left out.
    """
    used = (ages.ends > FIRST_AGE) & (ages.starts < END_AGE)
    if (ages.widths[used] != 5).any() or (ages.starts[used] % 5).any():
        raise InputError("the marital model takes the five-year groups 20-24 to 45-49")
    used &= ages.within(FIRST_AGE, last_age + 1)
    if exposure is not None:
        used &= exposure > 0
    group = (ages.starts[used].astype(int) - FIRST_AGE) // 5
    n, v = (column[group] for column in _standard(standard))
    rates = rates[used]
    if np.count_nonzero(rates) < 2:
        raise InputError(
            f"a fit needs rates above 0 in two or more groups from age {FIRST_AGE} to {last_age}"
        )
    design = np.column_stack([np.ones(len(v)), v])
    some = rates > 0
    estimate = np.linalg.lstsq(design[some], np.log(rates[some] / n[some]), rcond=None)[0]
    if exposure is None:
        if not some.all():
            raise InputError(
                f"the rate at age {ages.starts[used][some.argmin()]:g} is 0, which has no "
                "logarithm; leave that group out, as last_age can, or give the exposure"
            )
        return {"level": float(np.exp(estimate[0])), "m": float(estimate[1])}
    exposure = exposure[used]
    for _ in range(_MAX_STEPS):
        expected = exposure * n * np.exp(design @ estimate)
        covariance = np.linalg.pinv(design.T * expected @ design)
        step = covariance @ design.T @ (exposure * rates - expected)
        if np.abs(step).max() < 1e-12:
            level, errors = float(np.exp(estimate[0])), np.sqrt(np.diag(covariance))
            return {
                "level": level,
                "m": float(estimate[1]),
                "level_se": level * float(errors[0]),
                "m_se": float(errors[1]),
            }
        estimate = estimate + step / max(np.abs(step).max(), 1)
    raise InputError(f"the fit did not converge in {_MAX_STEPS} steps")
