"""The standard curves of first marriage, and a population's curve scaled from one."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from model.arrays import Floats
from model.data import published

StandardName = Literal["table", "mcneil"]
A0_RANGE = (8.0, 35.0)
K_RANGE = (0.05, 10.0)

# Coale and McNeil: g(u) = LEVEL·exp(−ALPHA·(u − MODE) − exp(−LAMBDA·(u − MODE))).
LEVEL, ALPHA, LAMBDA, MODE = 0.19465, 0.174, 0.2881, 6.06
TABLE_END = 40.5
RISK = (0.174, 4.411, 0.309)


class Standard:
    """G_s(u) as a piecewise cubic, from which g_s and Z_s follow exactly."""

    def __init__(self, spline: Any) -> None:
        self._G, self._g, self._Z = spline, spline.derivative(), spline.antiderivative()
        self._end = float(spline.x[-1])
        self.ultimate = float(spline(self._end))
        area = self._Z(self._end)
        self.mean = self._end - float(area) / self.ultimate
        moment = self._end * area - spline.antiderivative(2)(self._end)
        self.stdev = float(np.sqrt(self._end**2 - 2 * moment / self.ultimate - self.mean**2))

    def G(self, u: Floats) -> Floats:
        return np.asarray(self._G(u.clip(0, self._end)))

    def g(self, u: Floats) -> Floats:
        inside = (u >= 0) & (u < self._end)
        return np.asarray(np.maximum(self._g(u.clip(0, self._end)), 0) * inside)

    def Z(self, u: Floats) -> Floats:
        beyond = np.maximum(u - self._end, 0)
        return np.asarray(self._Z(u.clip(0, self._end)) + self.ultimate * beyond)


@cache
def standard(name: StandardName) -> Standard:
    from scipy.interpolate import CubicHermiteSpline, PchipInterpolator
    from scipy.special import gamma, gammaincc

    if name == "table":
        table = published("coale_1971_standard")
        return Standard(
            PchipInterpolator([*table["x"], TABLE_END], [*table["ever_married"] / 1000, 1])
        )
    # The closed form of G, on knots so close that the cubic between them is true to 1e-13.
    u = np.concatenate([np.arange(0, 40, 0.005), np.arange(40, 220, 0.05)])
    z, shape = np.exp(-LAMBDA * (u - MODE)), ALPHA / LAMBDA
    G = LEVEL / LAMBDA * gamma(shape) * (gammaincc(shape, z) - gammaincc(shape, z[0]))
    return Standard(CubicHermiteSpline(u, G, LEVEL * np.exp(-ALPHA * (u - MODE) - z)))


@dataclass(frozen=True)
class Marriage:
    """A population's first marriages.

    They begin at age `a0`, take `k` times as long as the standard, and reach a share `c` of all
    women. The three may be arrays (..., 1), for many curves at once.
    """

    a0: float | Floats
    k: float | Floats
    c: float | Floats = 1.0
    standard: StandardName = "table"

    @property
    def mean(self) -> float:
        """The mean age at first marriage of one curve."""
        return float(self.a0 + self.k * standard(self.standard).mean)

    @property
    def stdev(self) -> float:
        return float(self.k * standard(self.standard).stdev)

    def _u(self, age: ArrayLike) -> Floats:
        return np.asarray((np.asarray(age, dtype=np.float64) - self.a0) / self.k)

    def ever_married(self, age: ArrayLike) -> Floats:
        """G = c·G_s(u), with u = (age − a0)/k."""
        return self.c * standard(self.standard).G(self._u(age))

    def frequency(self, age: ArrayLike) -> Floats:
        """g = (c/k)·g_s(u)."""
        return self.c / self.k * standard(self.standard).g(self._u(age))

    def years_married(self, age: ArrayLike) -> Floats:
        """Z = c·k·Z_s(u)."""
        return self.c * self.k * standard(self.standard).Z(self._u(age))

    def mean_ever_married(self, edges: Floats) -> Floats:
        """The mean of G between each two successive ages of `edges`."""
        return np.diff(self.years_married(edges)) / np.diff(edges)


def risk(age: float, a0: float, k: float) -> float:
    """Coale's double exponential: the rate of marriage among those who will marry, but have not."""
    u = (age - a0) / k
    limit, start, pace = RISK
    return 0.0 if u < 0 else float(limit / k * np.exp(-start * np.exp(-pace * u)))
