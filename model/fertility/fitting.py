"""Least-squares fits of the model schedule to observed rates."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from model.ages import AgeGroups
from model.arrays import Floats
from model.errors import InputError
from model.fertility import atlas
from model.fertility.schedule import AGES, schedule
from model.search import columns, descend

MIN_GROUPS = 4
_MAX_SHARE_OUTSIDE = 0.05
_TINY = 1e-300


@dataclass(frozen=True)
class Fit:
    """`error` is Σ|model − observed| / Σ observed."""

    a0: float
    k: float
    m: float
    tfr: float
    error: float


def fit(ages: AgeGroups, rates: Floats) -> Fit:
    """The schedule nearest to `rates`, among those with the same total over the same ages."""
    member = ages.membership(AGES)
    inside = member.any(axis=1)
    births = rates * ages.widths
    if births[~inside].sum() > _MAX_SHARE_OUTSIDE * births.sum():
        raise InputError(
            f"{births[~inside].sum() / births.sum():.0%} of the births fall outside ages 12 to "
            "49, where the model has none"
        )
    member, births, widths = member[inside], births[inside], ages.widths[inside]
    if np.count_nonzero(births) < MIN_GROUPS:
        raise InputError(f"a fit needs rates above 0 at {MIN_GROUPS} or more ages from 12 to 49")
    shares = births / births.sum()
    # Every year of age counts alike, however the years are grouped.
    weights = np.sqrt(widths.max() / widths)

    def residuals(points: Floats) -> Floats:
        return np.asarray(weights * (_shares(schedule(*columns(points)), member) - shares))

    misfit = (_lattice(member.tobytes()) - shares) ** 2 @ weights**2
    a0, k, m = descend(residuals, *atlas.starts(misfit)).lowest()
    model = member @ schedule(a0, k, m)
    tfr = float(births.sum() / model.sum())
    return Fit(a0, k, m, tfr, float(np.abs(model / model.sum() - shares).sum()))


def _shares(f: Floats, member: Floats) -> Floats:
    totals = f @ member.T
    return np.asarray(totals / (totals.sum(axis=-1, keepdims=True) + _TINY))


@lru_cache(maxsize=8)
def _lattice(membership: bytes) -> Floats:
    return _shares(atlas.schedules(), np.frombuffer(membership).reshape(-1, len(AGES)))
