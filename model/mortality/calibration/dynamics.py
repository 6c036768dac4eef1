"""The time series K and κ: extrapolation (step 2) and the joint estimate (step 5)."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.errors import InputError

_MAX_STEPS = 1000


@dataclass(frozen=True, eq=False)
class Dynamics:
    theta: float
    a: float
    covariance: Floats


def extrapolate(K: Floats, years: int) -> Floats:
    """K continued to a length of `years`, along the line through its first and last value."""
    slope = (K[-1] - K[0]) / (len(K) - 1)
    return np.concatenate([K, K[-1] + slope * np.arange(1, years - len(K) + 1)])


def estimate(K: Floats, kappa: Floats, name: str) -> Dynamics:
    """θ, a and C (2, 2) by maximum likelihood, given the first year.

    The shocks are correlated, so θ is not the mean of ΔK. Generalised least squares and the
    covariance of its residuals are repeated until they agree, which is the maximum.
    """
    y = np.array([np.diff(K), kappa[1:]])
    x = np.array([np.ones(len(K) - 1), kappa[:-1]])
    weight, previous = np.eye(2), np.zeros(2)
    try:
        for _ in range(_MAX_STEPS):
            estimates = np.linalg.solve(weight * (x @ x.T), (weight * (x @ y.T)).sum(axis=1))
            shocks = y - estimates[:, None] * x
            covariance = shocks @ shocks.T / shocks.shape[1]
            if np.allclose(estimates, previous, rtol=1e-11, atol=1e-12):
                return Dynamics(float(estimates[0]), float(estimates[1]), covariance)
            weight, previous = np.linalg.inv(covariance), estimates
    except np.linalg.LinAlgError:
        pass
    raise InputError(
        f"the estimate of theta, a and C for {name} did not converge; K and kappa may be too "
        "short or too smooth"
    )
