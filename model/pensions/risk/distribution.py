"""Longevity risk: which uncertainty a provision's scenarios hold, and their spread."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from model.arrays import Floats
from model.errors import InputError, MissingError, must_be
from model.mortality import futures
from model.mortality.scenarios import Scenarios
from model.mortality.simulation import Progress
from model.mortality.tables import donor_of, stochastic
from model.pensions.interest import Curve
from model.pensions.risk.members import deviations
from model.pensions.risk.trend import simulate
from model.pensions.valuation import Valuation

Horizon = Literal["runoff", "one_year"]
Sources = Literal["trend", "members", "both"]
Start = Literal["table", "valuation"]

STATISTICS: dict[str, Callable[[Floats], np.floating]] = {
    "mean": np.mean,
    "median": np.median,
    "stdev": partial(np.std, ddof=1),
    "standard_error": lambda values: values.std(ddof=1) / np.sqrt(len(values)),
    # These interpolate as PERCENTILE.INC does.
    **{f"q{p:g}": partial(np.quantile, q=p / 100) for p in (0.5, 2.5, 75, 95, 97.5, 99.5)},
}
DISTRIBUTION = tuple(name for name in STATISTICS if name not in ("q75", "q95"))
"""Those that are given unasked. Workbooks and jobs rely on their number and order."""


class Risk(NamedTuple):
    horizon: Horizon = "runoff"
    sources: Sources = "trend"
    start: Start = "table"

    def provisions(
        self,
        valuation: Valuation,
        curve: Curve,
        scenarios: Scenarios,
        progress: Progress | None = None,
    ) -> Floats:
        """The provision (scenarios,). `progress` hears of each scenario once for each source."""
        if self.sources == "members":
            values = np.full(scenarios.count, valuation.best_estimate(curve))
        else:
            values = simulate(valuation, curve, scenarios, self._future(valuation), progress)
        if self.sources != "trend":
            values += deviations(valuation, curve, scenarios, self.horizon == "one_year", progress)
        return values

    def _future(self, valuation: Valuation) -> futures.Future:
        if self.horizon == "one_year":
            table = valuation.basis.table
            if (donor := donor_of(table)) and donor.history is None:
                raise MissingError(
                    f"table {table.name} borrows its scenarios from {donor.name}, and that copy "
                    "has no history of K and kappa, which the one-year horizon needs; borrow from "
                    "a table that has one with vitalxl table derive --scenarios-from (as a range, "
                    "give the block of AG_PARAMETERS with history TRUE)"
                )
            return futures.one_year
        return partial(futures.run_off, since=valuation.year if self.start == "valuation" else 0)

    def describe(self, valuation: Valuation) -> str:
        """Which uncertainty the scenarios hold, and from which year."""
        trend, members = "not the trend", "not who dies"
        if self.sources != "members":
            year = stochastic(valuation.basis.table).first_year + 1
            if self.horizon == "one_year":
                trend = f"the trend in {year} alone, after which the table is estimated again"
            else:
                year = max(year, valuation.year) if self.start == "valuation" else year
                trend = f"the trend in every year from {year}"
            if donor := donor_of(valuation.basis.table):
                trend += f" (scenarios borrowed from {donor.name})"
        if self.sources != "trend":
            members = (
                "who dies in the coming year" if self.horizon == "one_year" else "who dies when"
            )
        varied = (members, trend) if self.sources == "members" else (trend, members)
        return ", and ".join(varied)


def summary(values: Floats, names: Iterable[str] = DISTRIBUTION) -> dict[str, float]:
    if len(values) < 2:
        raise InputError(must_be("the number of scenarios", len(values), "2 or more for a spread"))
    return {name: float(STATISTICS[name](values)) for name in names}
