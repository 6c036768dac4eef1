"""Least-squares fits of the model schedule to observed rates, and graduation by such a fit."""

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
    if rates[~inside].sum() > _MAX_SHARE_OUTSIDE * rates.sum():
        raise InputError(
            f"{rates[~inside].sum() / rates.sum():.0%} of the births fall outside ages 12 to 49, "
            "where the model has none"
        )
    member, rates = member[inside], rates[inside]
    if np.count_nonzero(rates) < MIN_GROUPS:
        raise InputError(f"a fit needs rates above 0 at {MIN_GROUPS} or more ages from 12 to 49")
    shares = rates / rates.sum()

    def residuals(points: Floats) -> Floats:
        return np.asarray(_shares(schedule(*columns(points)), member) - shares)

    misfit = ((_lattice(member.tobytes()) - shares) ** 2).sum(axis=-1)
    a0, k, m = descend(residuals, *atlas.starts(misfit)).lowest()
    model = member @ schedule(a0, k, m)
    tfr = float(rates.sum() * ages.width / model.sum())
    return Fit(a0, k, m, tfr, float(np.abs(model / model.sum() - shares).sum()))


def _shares(f: Floats, member: Floats) -> Floats:
    totals = f @ member.T
    return np.asarray(totals / (totals.sum(axis=-1, keepdims=True) + _TINY))


@lru_cache(maxsize=8)
def _lattice(membership: bytes) -> Floats:
    return _shares(atlas.schedules(), np.frombuffer(membership).reshape(-1, len(AGES)))


def graduate(ages: AgeGroups, rates: Floats) -> tuple[Floats, Floats]:
    """Single ages and their rates, which keep each five-year group's total.

    Observed cumulative fertility is interpolated monotonically against that of the fitted
    schedule. So the rates are never negative, and a model schedule comes back as it was.
    """
    from scipy.interpolate import PchipInterpolator

    if ages.width != 5:
        raise InputError("graduation takes five-year groups, but these ages are single years")
    found = fit(ages, rates)
    single = np.arange(ages.starts[0], ages.starts[-1] + 5)
    model = np.interp(single, AGES, schedule(found.a0, found.k, found.m), left=0, right=0)
    some = rates > 0
    model = model.reshape(-1, 5)[some]
    # Births in a group where the model has none need somewhere to go.
    model[model.sum(axis=1) < 1e-10] += 1e-10
    clock = np.append(0, model.cumsum())
    totals = np.append(0, (rates[some] / rates.max()).cumsum())
    shape = (
        np.maximum(np.diff(PchipInterpolator(clock[::5], totals)(clock)), 0).reshape(-1, 5) + _TINY
    )
    graduated = np.zeros((len(rates), 5))
    # Differences of a running total lose the last digits of a small group, so scale them back.
    graduated[some] = shape / shape.mean(axis=1, keepdims=True) * rates[some, None]
    return single, graduated.ravel()
