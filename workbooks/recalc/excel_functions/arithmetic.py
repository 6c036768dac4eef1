"""Rounding, and the other mathematics of single numbers."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

from workbooks.recalc.conversions import require, significant
from workbooks.recalc.excel_functions.declaring import Strict, excel_function

_WIDE = Context(prec=700)


def rounded(number: Decimal, digits: int, how: str = ROUND_HALF_UP) -> Decimal:
    return number.quantize(Decimal(1).scaleb(-max(-330, min(digits, 330))), how, _WIDE)


def _whole(number: float, how: str) -> float:
    return number if number.is_integer() else float(rounded(significant(number), 0, how))


@excel_function("INT")
def _int(number: float) -> float:
    return _whole(number, ROUND_FLOOR)


def _multiple(number: float, step: float, how: str) -> float:
    require(not number > 0 > step)
    return float(significant(_whole(number / step, how) * step)) if number else 0.0


@excel_function("CEILING")
def _ceiling(number: float, step: float) -> float:
    return _multiple(number, step, ROUND_CEILING) if step else 0.0


@excel_function("FLOOR")
def _floor(number: float, step: float) -> float:
    return _multiple(number, step, ROUND_FLOOR)


@excel_function("RANDBETWEEN")
def _random_between(draw: float, low: Strict, high: Strict) -> float:
    require(low <= high)
    first = math.ceil(low)
    return first + int(draw * max(1, math.floor(high) - first + 1))


@excel_function("ISEVEN")
def _is_even(number: Strict) -> bool:
    return int(number) % 2 == 0


@excel_function("ISODD")
def _is_odd(number: Strict) -> bool:
    return int(number) % 2 == 1


@excel_function("MOD")
def _mod(number: float, divisor: float) -> float:
    require(abs(number / divisor) < 1.1259e12)
    return number % divisor


@excel_function("QUOTIENT")
def _quotient(number: Strict, divisor: Strict) -> float:
    return int(number / divisor)


@excel_function("LOG")
def _log(number: float, base: float = 10) -> float:
    return math.log10(number) if base == 10 else math.log(number) / math.log(base)


@excel_function("FACT")
def _factorial(number: float) -> float:
    require(0 <= number < 171)
    return math.factorial(int(number))


@excel_function("COMBIN")
def combinations(count: float, chosen: float) -> float:
    require(min(count, chosen) >= 0 and int(chosen) <= int(count))
    require(min(chosen, count - chosen) < 1030)  # More would overflow, after a long wait.
    return math.comb(int(count), int(chosen))


@excel_function("GAMMA")
def _gamma(number: float) -> float:
    return math.gamma(number)


@excel_function("GAMMALN")
def _log_gamma(number: float) -> float:
    require(number > 0)
    return math.lgamma(number)
