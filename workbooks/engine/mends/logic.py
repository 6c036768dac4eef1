"""The operators, and the functions that choose between values."""

import math
import operator
from collections.abc import Callable

from workbooks.cells import Cell, CellError
from workbooks.engine.conversions import (
    DIV,
    NA,
    VALUE,
    compare,
    require,
    to_logical,
    to_value,
)
from workbooks.engine.mends.declaring import Value, mend

COMPARISONS: dict[str, Callable[..., bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


def _comparison(holds: Callable[[int, int], bool]) -> Callable[..., bool]:
    def compared(left: Cell, right: Cell) -> bool:
        return holds(compare(left, right), 0)

    return compared


def _arithmetic(operation: Callable[[float, float], float]) -> Callable[..., float]:
    def calculated(left: float, right: float) -> float:
        return operation(left, right)

    return calculated


@mend("last +")
def _last_plus(left: float, right: float) -> float:
    """A formula's last step, if it adds or subtracts, gives 0 for what is only rounding error."""
    total = left + right
    return 0.0 if abs(total) < 8 * math.ulp(left) else total


@mend("last -")
def _last_minus(left: float, right: float) -> float:
    return _last_plus(left, -right)


ON_NUMBERS: dict[str, Callable[[float, float], float]] = {
    **{sign: mend(sign)(_comparison(holds)) for sign, holds in COMPARISONS.items()},
    **{sign: mend(sign)(_arithmetic(ARITHMETIC[sign])) for sign in "+-*"},
    "last +": _last_plus,
    "last -": _last_minus,
}
"""The operators that raise nothing for two numbers."""
mend("/")(_arithmetic(ARITHMETIC["/"]))


@mend("^", "POWER")
def power(base: float, exponent: float) -> float:
    require(base or exponent)
    require(base or exponent > 0, DIV)
    if base < 0 and exponent % 1 and 1 / exponent % 2 == 1:
        return -math.pow(-base, exponent)
    return math.pow(base, exponent)


@mend("as number")
def _as_number(number: float) -> float:
    return number


@mend("as logical")
def _as_logical(logical: bool) -> bool:
    return logical


@mend("NOT")
def _not(logical: bool) -> bool:
    return not logical


@mend("IFS", repeating=(Cell, Cell))
def _ifs(*pairs: Cell) -> Cell:
    return next(
        (value for test, value in zip(pairs[::2], pairs[1::2], strict=True) if to_logical(test)), NA
    )


@mend("SWITCH")
def _switch(wanted: Value, first: Cell, *rest: Cell) -> Cell:
    cases = first, *rest
    for case, value in zip(cases[::2], cases[1::2], strict=False):
        if compare(wanted, to_value(case)) == 0:
            return value
    return cases[-1] if len(cases) % 2 else NA


# The next four serve arrays only. For a single value, formualizer's own skip the branch not taken.


@mend("IF", selects=True)
def _if(test: bool, then: Cell, otherwise: Cell = False) -> Cell:
    return then if test else otherwise


@mend("CHOOSE", selects=True)
def _choose(index: int, *choices: Cell) -> Cell:
    require(1 <= index <= len(choices), VALUE)
    return choices[index - 1]


@mend("IFERROR", selects=True)
def _iferror(value: Cell, otherwise: Cell) -> Cell:
    return otherwise if isinstance(value, CellError) else value


@mend("IFNA", selects=True)
def _ifna(value: Cell, otherwise: Cell) -> Cell:
    return otherwise if value == NA else value
