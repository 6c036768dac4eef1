"""A portfolio's cash flows, provision and risk (appendix, section 7, step 5)."""

from functools import cached_property, partial

import numpy as np

from model.arrays import Floats, frozen
from model.errors import InputError, must_be
from model.mortality.basis import Basis, check_year, q_block
from model.mortality.interpolation import corners
from model.mortality.scenarios import Scenarios
from model.mortality.simulation import Progress, over_scenarios, scenario_survival
from model.mortality.tables import Sex, stochastic
from model.pensions.cashflows import Plan
from model.pensions.contracts import whole_annuity, whole_partner_pension
from model.pensions.interest import Curve
from model.pensions.portfolio import Portfolio, add_up

LONGEVITY_STRESS = 0.8
"""Solvency II, Article 138: q falls by 20% for good."""
CASH_FLOW_YEARS = 160
"""Cash flows run for at least this long, so that their shape in a sheet does not vary."""
DISTRIBUTION = ("mean", "median", "stdev", "standard_error", "q0.5", "q2.5", "q97.5", "q99.5")


class Valuation:
    """A portfolio on 1 January of t, on a best-estimate basis."""

    def __init__(self, portfolio: Portfolio, t: int, basis: Basis) -> None:
        check_year(basis.table, t)
        self.portfolio, self.t, self.basis = portfolio, t, basis
        self._plan = Plan(add_up(portfolio, t), basis, t)

    @cached_property
    def cash_flows(self) -> Floats:
        """Expected old-age and partner payments (years, 2) on 1 January of t, t + 1, …"""
        plan = self._plan
        p = {sex: 1 - q_block(self.basis, sex, self.t, plan.years + 1) for sex in plan.sexes}
        payments = plan.payments(lambda sex, j, first, last: p[sex][first : last + 1, j, None], 1)
        flows = np.zeros((max(plan.years + 1, CASH_FLOW_YEARS), 2))
        flows[: plan.years + 1] = np.hstack(list(payments)).T
        return frozen(flows)

    def best_estimate(self, curve: Curve) -> float:
        return float((curve.yearly(len(self.cash_flows)) * self.cash_flows.sum(axis=1)).sum())

    def simulate(
        self, curve: Curve, scenarios: Scenarios, progress: Progress | None = None
    ) -> Floats:
        """The provision (scenarios,) in each scenario."""
        table, plan = stochastic(self.basis.table), self._plan
        discount = curve.yearly(plan.years + 1)

        def provisions(chunk: Scenarios) -> Floats:
            survival = scenario_survival(
                table, plan.sexes, self.t, plan.years, chunk, self.basis.experience
            )
            total = np.zeros(chunk.count)
            for v, paid in zip(discount, plan.payments(survival, chunk.count), strict=True):
                total += v * (paid[0] + paid[1])
            return total

        return over_scenarios(provisions, scenarios, plan.lives, progress)

    def longevity_shock(self, curve: Curve) -> float:
        """The rise in the provision under the stress, over the members whose provision rises."""
        members = self.portfolio
        x, y = members.ages_on(self.t)
        bases = self.basis._replace(stress=LONGEVITY_STRESS), self.basis
        rise = np.zeros(len(x))
        for sex in Sex:
            old_age = [partial(whole_annuity, b, sex, self.t, curve, "mid") for b in bases]
            partner = [partial(whole_partner_pension, b, sex, self.t, curve) for b in bases]
            for amount, (stressed, base), ages in (
                (members.pension, old_age, (x, members.retirement_age)),
                (members.partner_pension, partner, (x, members.retirement_age, y)),
            ):
                who = np.flatnonzero((members.sex == sex) & (amount > 0))
                for weight, whole in corners(*(age[who] for age in ages)):
                    shape = (256,) * len(whole)
                    cells, cell = np.unique(np.ravel_multi_index(whole, shape), return_inverse=True)
                    distinct = np.transpose(np.unravel_index(cells, shape)).tolist()
                    unit_rise = np.array([stressed(*at) - base(*at) for at in distinct])
                    rise[who] += weight * amount[who] * unit_rise[cell]
        return float(np.maximum(rise, 0).sum())


def distribution(values: Floats) -> dict[str, float]:
    """The statistics named in `DISTRIBUTION`. Quantiles interpolate as PERCENTILE.INC does."""
    if len(values) < 2:
        raise InputError(must_be("the number of scenarios", len(values), "2 or more for a spread"))
    stdev = values.std(ddof=1)
    quantiles = np.quantile(values, [0.005, 0.025, 0.975, 0.995])
    figures = values.mean(), np.median(values), stdev, stdev / np.sqrt(len(values)), *quantiles
    return dict(zip(DISTRIBUTION, map(float, figures), strict=True))
