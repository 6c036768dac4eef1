"""COALE_GRADUATE and COALE_MATCH on every schedule of two databases."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.interpolate import PchipInterpolator

from model.ages import CHILDBEARING
from model.fertility.fitting import fit
from model.fertility.graduation import graduate, graduate_along
from model.fertility.schedule import AGES, schedule
from tests import outside
from tests.benchmarks.timing import Figure, need_outside_data
from xlplugin import CallError, call


def peaks(rates):
    """A plateau counts once, and so does a rise at either end."""
    slopes = np.sign(np.diff([0, *rates, 0]))
    return int((np.diff(slopes[slopes != 0]) < 0).sum())


def gains_a_peak(grouped, single):
    return peaks(single) > peaks(grouped)


def interpolated(fitted, grouped):
    """The rival: cumulative fertility, interpolated monotonically against the fitted schedule's."""
    some = grouped > 0
    model = schedule(fitted.a0, fitted.k, fitted.m)[3:].reshape(7, 5)[some]
    model[model.sum(axis=1) < 1e-10] += 1e-10
    clock, totals = np.append(0, model.cumsum()), np.append(0, 5 * grouped[some].cumsum())
    single = np.zeros(35)
    single[some.repeat(5)] = np.diff(PchipInterpolator(clock[::5], totals)(clock))
    return single


def regrouped_errors(rates):
    """Σ|graduated − true| / Σ true at 15–49, ours and the rival's, for rates at 12–49."""
    true = rates[3:]
    grouped = true.reshape(7, 5).mean(axis=1)
    fitted = fit(CHILDBEARING, grouped)
    both = graduate_along(fitted, CHILDBEARING, grouped), interpolated(fitted, grouped)
    return [np.abs(each - true).sum() / true.sum() for each in both]


def faults(grouped):
    single = graduate(CHILDBEARING, grouped)
    gap = np.abs(single.reshape(7, 5).mean(axis=1) - grouped).max()
    return gap > 1e-14, single[5:25].min() <= 0, gains_a_peak(grouped, single)


def match_error(rates):
    _, mean, stdev, r1 = (value for _, value in call("COALE_RATE_STATS", AGES, rates))
    try:
        return call("COALE_MATCH", mean, stdev, r1, "error", True)[0][0]
    except CallError:
        return np.nan


def run():
    need_outside_data()
    five, single = outside.five_year_schedules()[2], outside.single_year_schedules()[2]
    with ProcessPoolExecutor() as pool:
        lost, zero, peak = np.transpose(list(pool.map(faults, five, chunksize=20)))
        ours, theirs = np.median(list(pool.map(regrouped_errors, single, chunksize=20)), axis=0)
        errors = np.array(list(pool.map(match_error, single, chunksize=20)))
    yield Figure(f"five-year: schedules that lose a total, of {len(five):,}", lost.sum(), at_most=0)
    yield Figure("five-year: schedules with a 0 at ages 20-39", zero.sum(), at_most=0)
    yield Figure("five-year: share that gain a peak", peak.mean(), at_most=0.09)
    yield Figure(
        "single-year, regrouped: median error, ours / interpolation's",
        ours / theirs,
        at_most=0.87,
        detail=f"[{ours:.4f} / {theirs:.4f}]",
    )
    yield Figure(
        f"single-year: statistics that COALE_MATCH refuses with nearest, of {len(single):,}",
        np.isnan(errors).sum(),
        at_most=0,
    )
    yield Figure("single-year: share that it matches exactly", np.mean(errors < 1e-8))
