"""Annuities certain, present values and rates of return."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from workbooks.cells import Rows
from workbooks.recalc.conversions import DIV, LAST_DAY, VALUE, BeyondError, require, to_number
from workbooks.recalc.excel_functions.declaring import (
    Strict,
    Table,
    excel_function,
    flat,
    numbers_among,
    to_strict,
)

_FORCES = np.sinh(np.linspace(-4, 4, 801)) / 2
"""Forces of interest between which to look for roots: close together near 0, up to ±13.6."""


def _growth(rate: float, periods: float, in_advance: float) -> tuple[float, float]:
    """What 1 now, and 1 a period, have grown to at the end."""
    require(rate != -1 or periods >= 0, DIV)
    require(rate != -1 or periods)
    factor = math.pow(1 + rate, periods)
    if not rate:
        return factor, periods
    gain = math.expm1(periods * math.log1p(rate)) if rate > -1 else factor - 1
    return factor, gain / rate * (1 + rate * bool(in_advance))


@excel_function("FV")
def _future_value(
    rate: float, periods: float, payment: float, now: float = 0, in_advance: float = 0
) -> float:
    factor, annuity = _growth(rate, periods, in_advance)
    return -now * factor - payment * annuity


@excel_function("PV")
def _present_value(
    rate: float, periods: float, payment: float, later: float = 0, in_advance: float = 0
) -> float:
    factor, annuity = _growth(rate, periods, in_advance)
    return -(later + payment * annuity) / factor


@excel_function("PMT")
def _payment(
    rate: float, periods: float, now: float, later: float = 0, in_advance: float = 0
) -> float:
    require(rate > -1 and periods)
    if rate * periods > 0:  # Discounting cannot overflow where accumulating can.
        return -_payment(rate, -periods, later, now, in_advance)
    factor, annuity = _growth(rate, periods, in_advance)
    return -(later + now * factor) / annuity


@excel_function("PPMT")
def _principal(
    rate: float, period: float, periods: float, now: float, later: float = 0, in_advance: float = 0
) -> float:
    require(rate > -1 and 1 <= period < periods + 1)
    if in_advance and period == 1:
        return _payment(rate, periods, now, later, in_advance)
    # Repayments grow by the rate. Payment less interest would lose most digits at a high rate.
    return _payment(rate, periods, 0, now + later, in_advance) * math.pow(1 + rate, period - 1)


@excel_function("IPMT")
def _interest(
    rate: float, period: float, periods: float, now: float, later: float = 0, in_advance: float = 0
) -> float:
    principal = _principal(rate, period, periods, now, later, in_advance)
    return _payment(rate, periods, now, later, in_advance) - principal


@excel_function("NPER")
def _periods(
    rate: float, payment: float, now: float, later: float = 0, in_advance: float = 0
) -> float:
    if not rate:
        return -(now + later) / payment
    perpetuity = payment * (1 + rate * bool(in_advance)) / rate
    require(perpetuity + now)
    return math.log((perpetuity - later) / (perpetuity + now)) / math.log1p(rate)


@excel_function("EFFECT")
def _effective(rate: Strict, times: Strict) -> float:
    require(rate > 0 and times >= 1)
    return math.pow(1 + rate / int(times), int(times)) - 1


@excel_function("NOMINAL")
def _nominal(rate: Strict, times: Strict) -> float:
    require(rate > 0 and times >= 1)
    return (math.pow(1 + rate, 1 / int(times)) - 1) * int(times)


def _rate_of_return(worth: Callable[[Any], Any], guess: float, is_unique: bool) -> float:
    """The rate at which `worth`, a function of the force of interest, is 0.

    Excel iterates from the guess. Of several roots, one is taken only where Newton's method
    and nearness to the guess point at the same.
    """
    with np.errstate(all="ignore"):
        found = _newton(lambda rate: float(worth(np.log1p(rate))), guess)
        if is_unique and found is not None:
            return found
        signs = np.sign(worth(_FORCES + 1e-9))
        brackets = np.flatnonzero(signs[:-1] * signs[1:] < 0)
        low, high = _FORCES[brackets] + 1e-9, _FORCES[brackets + 1] + 1e-9
        for _ in range(60):
            middle = (low + high) / 2
            is_low = np.sign(worth(middle)) == signs[brackets]
            low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
    roots = np.expm1(low)
    if not len(roots):
        require(found is not None)
        return found or 0.0
    nearest = float(roots[np.abs(roots - guess).argmin()])
    if len(roots) > 1 and (found is None or abs(found - nearest) > 1e-7):
        raise BeyondError("its cash flows have several rates of return; give a guess close to one")
    return nearest


def _newton(function: Callable[[float], float], x: float) -> float | None:
    for _ in range(40):
        slope = (function(x + 1e-7) - function(x - 1e-7)) / 2e-7
        if not (slope and math.isfinite(slope)):
            return None
        step = function(x) / slope
        x -= step
        if abs(step) < 1e-13 * max(1, abs(x)):
            return x
    return None


def _yield_of(amounts: list[float], times: list[float], guess: float) -> float:
    flows, at = np.array(amounts), np.array(times)
    signs = np.sign(flows[np.argsort(at, kind="stable")])
    changes = np.count_nonzero(np.diff(signs[signs != 0]))
    require(changes)
    return _rate_of_return(
        lambda force: np.exp(-np.multiply.outer(force, at)) @ flows, guess, changes == 1
    )


@excel_function("IRR")
def _irr(values: Table, guess: float | None = None) -> float:
    amounts = numbers_among(values.rows)
    require(guess is None or guess > -1, VALUE)
    return _yield_of(amounts, list(range(len(amounts))), 0.1 if guess is None else guess)


@excel_function("RATE")
def _rate(
    periods: float,
    payment: float,
    now: float,
    later: float = 0,
    in_advance: float = 0,
    guess: float | None = None,
) -> float:
    def worth(force: Any) -> Any:
        interest = -np.expm1(-force) if in_advance else np.expm1(force)
        annuity = np.where(force == 0, periods, -np.expm1(-periods * force) / interest)
        return now + payment * annuity + later * np.exp(-periods * force)

    require(periods > 0 and min(now, payment, later) < 0 < max(now, payment, later))
    require(guess is None or guess > -1, VALUE)
    return _rate_of_return(worth, 0.1 if guess is None else guess, now * later <= 0)


def _years(dates: Rows, count: int) -> list[float]:
    """From the first date to each."""
    days = [int(to_number(cell)) for cell in flat(dates)]
    require(len(days) == count and 0 <= days[0] == min(days) and max(days) <= LAST_DAY)
    return [(day - days[0]) / 365 for day in days]


@excel_function("XNPV")
def _xnpv(rate: Strict, values: Rows, dates: Rows) -> float:
    amounts = numbers_among(values)
    require(len(amounts) == len(flat(values)) == len(numbers_among(dates)) and rate > 0)
    times = _years(dates, len(amounts))
    return sum(amount / math.pow(1 + rate, t) for amount, t in zip(amounts, times, strict=True))


@excel_function("XIRR")
def _xirr(values: Rows, dates: Rows, guess: Strict | None = None) -> float:
    require(len(flat(values)) == len(flat(dates)))
    first, *later = zip(flat(values), flat(dates), strict=True)
    flows = [first, *(flow for flow in later if flow != (None, None))]  # Blank rows do not count.
    amounts = [to_strict(amount) for amount, _ in flows]
    times = _years([[date for _, date in flows]], len(amounts))
    require(guess is None or guess > -1)
    if not amounts[0]:
        raise BeyondError("Excel's XIRR gives no true rate when the first amount is 0")
    return _yield_of(amounts, times, 0.1 if guess is None else guess)
