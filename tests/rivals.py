"""Plain ways to the same answers, for tests to check against and benchmarks to race."""

from itertools import product

import numpy as np
from scipy.optimize import least_squares

from model.fertility.schedule import schedule
from model.mortality.scenarios import Scenarios, paths
from model.mortality.tables import ag2014


def appendix_procedure(sex, ages, pensions, retirement_age, rate, count, years=120):
    """Section 7 as printed: one full closed table a scenario, from 2014, valued by age."""
    p = ag2014().sexes[sex]
    K, kappa = paths(ag2014(), sex, 2013 + years, Scenarios(0, 1, count))[:, 1:].transpose(0, 2, 1)
    weights = 1 / 11 + np.outer(np.arange(91, 121) - 85, np.arange(80, 91) - 85) / 110
    level = (p.A + p.alpha)[:, None]
    j = np.arange(years)
    diagonal = np.minimum(ages[:, None] + j, 120), j
    deferred = np.maximum(retirement_age - ages, 0)[:, None]
    paid = (j + 1 > deferred) + 0.5 * (j + 1 == deferred)
    discounted = pensions[:, None] * paid * (1 + rate) ** -(j + 1.0)
    at_once = 0.5 * pensions[ages >= retirement_age].sum()
    values = np.empty(count)
    for i in range(count):
        mu = np.exp(level + np.outer(p.B, K[i]) + np.outer(p.beta, kappa[i]))
        closed = 1 / (1 + np.exp(-weights @ -np.log(1 / mu[80:] - 1)))
        q = 1 - np.exp(-np.vstack([mu, closed]))
        values[i] = at_once + (np.cumprod(1 - q[diagonal], axis=1) * discounted).sum()
    return values


def misfit(ages, rates):
    """The residuals of a model schedule against `rates`, both as shares of their total."""
    width = ages[1] - ages[0]

    def residuals(point):
        model = schedule(*point)[ages[0] - 12 :].reshape(-1, width).sum(axis=1)
        return model / model.sum() - rates / rates.sum()

    return residuals


def many_start_search(ages, rates):
    """The least squared error that SciPy finds from 24 starts."""
    residuals, bounds = misfit(ages, rates), ([8, 0.05, -2], [35, 10, 10])
    starts = product((11, 14, 17, 21), (0.3, 1, 3), (0, 2))
    return min(2 * least_squares(residuals, start, bounds=bounds).cost for start in starts)
