"""Fractional ages: linear interpolation between the values at whole ages.

With several fractional ages (a member's, a partner's, a retirement age) the interpolation runs
over a simplex, not a box: the ages are rounded up one after another, largest fraction first. So
a member of 67.5 who retired at 67.25 is never valued as deferred, and a partner exactly three
years younger stays so at every corner.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import lru_cache, partial, wraps
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model.arrays import Floats, Ints, Numbers, batches, picked

CELLS_A_BATCH = 512
"""Arrays of years by cells then stay in the processor's cache."""
_ROUNDING = 1e-12
_MAX_MARKED = 2**24


def whole_ages_around(*ages: Numbers) -> Iterator[tuple[Numbers, list[Numbers]]]:
    """Each corner of the simplex: its weight and its whole ages. The weights sum to 1."""
    floors = [age.astype(np.int64) if isinstance(age, np.ndarray) else int(age) for age in ages]
    fractions = [age - floor for age, floor in zip(ages, floors, strict=True)]
    levels = list(filter(_any, fractions))
    for end in range(len(levels) - 1, 0, -1):  # An elementwise bubble sort, largest first.
        for i in range(end):
            a, b = levels[i : i + 2]
            levels[i : i + 2] = np.maximum(a, b), np.minimum(a, b)
    for upper, lower in pairwise([1.0, *levels, 0.0]):
        weight = upper - lower
        weight *= weight >= _ROUNDING
        if _any(weight):
            raised = (n + (f > lower) for n, f in zip(floors, fractions, strict=True))
            yield weight, list(raised if levels else floors)


def _any(values: Numbers) -> bool:
    return bool(values.any() if isinstance(values, np.ndarray) else values)


class Mesh:
    """`count` people, spread over the distinct combinations of whole ages around them.

    A combination is a cell. `keys`, such as sex and year, tell cells apart but are not
    interpolated. `cells` has an array (cells,) for each key and then each age.
    """

    def __init__(self, count: int, keys: Sequence[Numbers], ages: Sequence[Numbers]) -> None:
        key_axes, key_places = zip(*map(_axis_of_key, keys), strict=True)
        age_axes = [np.arange(int(np.min(age)), int(np.max(age)) + 2) for age in ages]
        # The first age varies slowest, so that a batch of cells has lives of like length.
        axes = [*age_axes, *key_axes]
        shape = [len(axis) for axis in axes]
        strides = [math.prod(shape[i + 1 :]) for i in range(len(shape))]
        origin = _code(key_places, strides[len(ages) :]) - _code([a[0] for a in age_axes], strides)
        self.weights: list[Numbers] = []
        codes = []
        for weight, whole in whole_ages_around(*ages):
            self.weights.append(weight)
            codes.append(np.broadcast_to(origin + _code(whole, strides), count))
        distinct, self.corners = _numbered(codes, math.prod(shape))
        places = np.unravel_index(distinct, shape)
        columns = [axis[place] for axis, place in zip(axes, places, strict=True)]
        self.cells: list[NDArray[Any]] = columns[len(ages) :] + columns[: len(ages)]

    @classmethod
    def of_rows(
        cls, rows: Ints | slice, count: int, keys: Sequence[Numbers], ages: Sequence[Numbers]
    ) -> "Mesh":
        return cls(count, [picked(key, rows) for key in keys], [picked(age, rows) for age in ages])

    def __len__(self) -> int:
        return len(self.cells[0])

    def batches(self) -> Iterator[tuple[slice, list[NDArray[Any]]]]:
        for part in batches(len(self), CELLS_A_BATCH):
            yield part, [column[part] for column in self.cells]

    def interpolate(self, at_cells: Floats) -> Floats:
        """Each person's value (people,), from the cells'."""
        terms = (w * at_cells[cell] for w, cell in zip(self.weights, self.corners, strict=True))
        return np.asarray(sum(terms))

    def add_up(self, amounts: Floats) -> Floats:
        """Each cell's amount (cells,), from the people's."""
        pairs = zip(self.weights, self.corners, strict=True)
        return np.asarray(sum(np.bincount(cell, w * amounts, len(self)) for w, cell in pairs))


def _axis_of_key(key: Numbers) -> tuple[NDArray[Any], Numbers]:
    """The values that a key can take, and each person's place among them."""
    low, high = np.min(key), np.max(key)
    if low == high:
        return np.array([low]), 0
    if isinstance(low, np.integer | np.bool_):
        return np.arange(int(low), int(high) + 1), key - int(low)
    return np.unique(key, return_inverse=True)


def _code(places: Sequence[Any], strides: Sequence[int]) -> Any:
    terms = [place * stride for place, stride in zip(places, strides, strict=False)]
    return sum(sorted(terms, key=np.ndim))  # Single numbers first: they cost no pass.


def _numbered(codes: list[Ints], possible: int) -> tuple[Ints, list[Ints]]:
    """The distinct codes in rising order, and each code's place among them."""
    if possible > min(_MAX_MARKED, 1000 * len(codes[0])):
        distinct, places = np.unique(codes, return_inverse=True)
        return distinct, list(places.reshape(len(codes), -1))
    used = np.zeros(possible, dtype=bool)
    for each in codes:
        used[each] = True
    distinct, place = np.flatnonzero(used), np.empty(possible, dtype=np.int64)
    place[distinct] = np.arange(len(distinct))
    return distinct, [place[each] for each in codes]


def in_batches(value: Callable[..., Floats]) -> Callable[..., Floats]:
    """Calculate `value` (…, cells), whose last arguments are arrays (cells,), a batch at a time."""

    @wraps(value)
    def joined(*arguments: Any) -> Floats:
        parts = (
            value(*(each[part] if isinstance(each, np.ndarray) else each for each in arguments))
            for part in batches(len(arguments[-1]), CELLS_A_BATCH)
        )
        return np.concatenate(list(parts), axis=-1)

    return joined


def between_ages(
    value: Callable[..., Floats],
    settings: tuple[Hashable, ...],
    keys: tuple[Numbers, ...],
    ages: tuple[Numbers, ...],
) -> Numbers:
    """`value(*settings, *keys, *ages)`, for a function of arrays of whole ages."""
    lengths = [len(each) for each in keys + ages if isinstance(each, np.ndarray) and each.ndim]
    if lengths:
        mesh = Mesh(lengths[0], keys, ages)
        return mesh.interpolate(value(*settings, *mesh.cells))
    # A formula that is filled down asks for one person at a time, and for few distinct cells.
    plain = [each.item() if isinstance(each, np.ndarray) else each for each in keys + ages]
    corners: Iterator[tuple[Any, Any]] = whole_ages_around(*plain[len(keys) :])
    at_cell = partial(_at_cell, value, settings, *plain[: len(keys)])
    return float(sum(weight * at_cell(*whole) for weight, whole in corners))


@lru_cache(maxsize=32768)
def _at_cell(value: Callable[..., Floats], settings: tuple[Hashable, ...], *cell: float) -> float:
    return float(value(*settings, *(np.array([each]) for each in cell))[0])
