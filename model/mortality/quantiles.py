"""q and life expectancy over many scenarios, for their quantiles (appendix, figures 1 to 3)."""

from collections import OrderedDict
from collections.abc import Callable

import numpy as np

from model.arrays import Floats
from model.mortality.basis import Basis, Lives, check_age, check_year
from model.mortality.futures import run_off
from model.mortality.interpolation import whole_ages_around
from model.mortality.life import survivors
from model.mortality.scenarios import Scenarios
from model.mortality.simulation import over_scenarios, scenario_survival
from model.mortality.tables import OMEGA, Sex, Table, stochastic

# A grid of quantiles asks for the same sample once for each p.
_samples: OrderedDict[tuple[object, ...], Floats] = OrderedDict()
_MAX_KEPT = 8_000_000


def q_quantile(table: Table, sex: Sex, x: int, t: int, p: float, scenarios: Scenarios) -> float:
    model = stochastic(table)
    check_year(table, t)
    check_age(table, sex, x)
    age = min(x, OMEGA)

    def q(chunk: Scenarios) -> Floats:
        survival = scenario_survival(table, run_off(model, [sex], t, chunk), t)
        return np.asarray(1 - survival(sex, 0, age, age)[0])

    return _quantile(("q", table, sex, age, t, scenarios), q, scenarios, p)


def expectancy_quantile(
    table: Table, sex: Sex, x: float, t: int, period: bool, p: float, scenarios: Scenarios
) -> float:
    model = stochastic(table)

    def span(age: int) -> int:
        life = Lives(*np.array([[sex], [t], [age]]))
        return int(np.count_nonzero(survivors(Basis(table), life, period=period)))

    def expectancy(chunk: Scenarios) -> Floats:
        lives = [(weight, int(age), span(int(age))) for weight, (age,) in whole_ages_around(x)]
        horizon = 0 if period else max(years for _, _, years in lives)
        survival = scenario_survival(table, run_off(model, [sex], t + horizon, chunk), t)
        total = np.full(chunk.count, 0.5)
        for weight, start, years in lives:
            ages = np.minimum(start + np.arange(years), OMEGA).tolist()
            if period:
                yearly = survival(sex, 0, ages[0], OMEGA)[np.subtract(ages, ages[0])]
            else:
                yearly = np.vstack([survival(sex, j, age, age) for j, age in enumerate(ages)])
            total += weight * yearly.cumprod(axis=0).sum(axis=0)
        return total

    return _quantile(("e", table, sex, x, t, period, scenarios), expectancy, scenarios, p)


def _quantile(
    key: tuple[object, ...], calculate: Callable[[Scenarios], Floats], over: Scenarios, p: float
) -> float:
    sample = _samples.get(key)
    if sample is None:
        sample = _samples[key] = over_scenarios(calculate, over)
        while sum(map(len, list(_samples.values()))) > _MAX_KEPT or len(_samples) > 1024:
            _samples.popitem(last=False)
    return float(np.quantile(sample, p))
