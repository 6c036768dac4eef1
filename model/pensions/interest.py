"""Discounting on a zero curve."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats

MAX_RATE = 0.5


@dataclass(frozen=True)
class Curve:
    """Zero rates, compounded yearly, at rising maturities in years."""

    maturities: tuple[float, ...]
    rates: tuple[float, ...]

    @classmethod
    def flat(cls, rate: float) -> "Curve":
        return cls((1.0,), (rate,))

    def discount(self, times: Floats) -> Floats:
        """v at `times`. Forward rates are constant between maturities, and the last one holds."""
        knots = np.array((0.0, *self.maturities))
        log_v = -knots * np.log1p((0.0, *self.rates))
        last_forward = (log_v[-1] - log_v[-2]) / (knots[-1] - knots[-2])
        beyond = np.maximum(times - knots[-1], 0)
        v: Floats = np.exp(np.interp(times, knots, log_v) + last_forward * beyond)
        return v

    def yearly(self, count: int) -> Floats:
        """v at 0 … `count` - 1 years."""
        return self.discount(np.arange(float(count)))
