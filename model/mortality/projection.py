"""From K and κ to the force of mortality (appendix, section 7, steps 2 and 3)."""

from functools import lru_cache

import numpy as np

from model.arrays import Floats, frozen
from model.mortality.closure import BASE_AGES, close
from model.mortality.scenarios import paths, single
from model.mortality.tables import OMEGA, Parameters, Projection, Sex

_FIRST_BASE_AGE = int(BASE_AGES[0])


def force(
    p: Parameters, first: int, last: int, K: Floats, kappa: Floats, excess: Floats | float
) -> Floats:
    """μ (ages `first` to `last`, n) for n states, be they years or scenarios. Ages stop at 120."""
    closed = last > p.last_age
    low = min(first, _FIRST_BASE_AGE) if closed else first
    ages = slice(low, min(last, p.last_age) + 1)
    mu = np.empty((last - low + 1, len(K)))
    fitted = mu[: ages.stop - low]
    by_age = [p.A[ages] + p.alpha[ages], p.B[ages], p.beta[ages]]
    by_state = [np.ones(len(K)), K, kappa]
    if p.excess_by_age is not None:
        by_age.append(p.excess_by_age[ages])
        by_state.append(np.broadcast_to(excess, K.shape))
    np.einsum("ix,in->xn", by_age, by_state, out=fitted)
    np.exp(fitted, out=fitted)
    if closed:
        # Always from the first closed age, or the last digit would depend on the ages asked for.
        close(fitted[-len(BASE_AGES) :], ages.stop, last, out=mu[len(fitted) :])
    return mu[-(last - first + 1) :]


@lru_cache(maxsize=64)
def projected_mu(table: Projection, sex: Sex, scenario: int, seed: int, years: int) -> Floats:
    """μ (121 ages, `years`) in one scenario, from the table's first year."""
    span, p = range(table.first_year, table.first_year + years), table.sexes[sex]
    K, kappa = paths(table, sex, span[-1], single(scenario, seed))[:, :, 0]
    return frozen(force(p, 0, OMEGA, K, kappa, np.array([p.excess_in(year) for year in span])))
