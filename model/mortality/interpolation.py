"""Fractional ages: linear interpolation between the values at whole ages.

With several fractional ages (a member's, a partner's, a retirement age) the interpolation runs
over a simplex, not a box: the ages are rounded up one after another, largest fraction first. So
a member of 67.5 who retired at 67.25 is never valued as deferred, and a partner exactly three
years younger stays so at every corner.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from model.arrays import Floats, Ints

_ROUNDING = 1e-12


def corners(*ages: Floats) -> Iterator[tuple[Floats, list[Ints]]]:
    """For arrays of n ages, each corner's weights (n,) and whole ages. The weights sum to 1."""
    floors = [age.astype(np.int64) for age in ages]
    fractions = [age - floor for age, floor in zip(ages, floors, strict=True)]
    levels = [fraction for fraction in fractions if fraction.any()]
    for end in range(len(levels) - 1, 0, -1):  # An elementwise bubble sort, largest first.
        for i in range(end):
            a, b = levels[i : i + 2]
            levels[i : i + 2] = np.maximum(a, b), np.minimum(a, b)
    for upper, lower in pairwise([np.ones(len(ages[0])), *levels, np.zeros(1)]):
        weight = upper - lower
        weight[weight < _ROUNDING] = 0
        if weight.any():
            yield weight, [n + (f > lower) for n, f in zip(floors, fractions, strict=True)]


def between_ages(value: Callable[..., float], *ages: float) -> float:
    """`value(*ages)`, for a function of whole ages."""
    floors = [int(age) for age in ages]
    fractions = [age - floor for age, floor in zip(ages, floors, strict=True)]
    levels = [1.0, *sorted(filter(None, fractions), reverse=True), 0.0]
    return sum(
        (upper - lower) * value(*(n + (f > lower) for n, f in zip(floors, fractions, strict=True)))
        for upper, lower in pairwise(levels)
        if upper - lower >= _ROUNDING
    )
