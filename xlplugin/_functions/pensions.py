"""The value of pensions: on one life, and for a portfolio."""

from functools import lru_cache
from typing import Annotated, get_args

from model.arrays import Floats, frozen
from model.mortality.basis import Basis
from model.mortality.scenarios import DEFAULT_SCENARIOS, Scenarios
from model.pensions import contracts
from model.pensions.interest import Curve
from model.pensions.valuation import DISTRIBUTION, Valuation, distribution
from workbooks.cells import Rows
from xlplugin._arguments import Labels, item, number, word
from xlplugin._catalogue import Example, function
from xlplugin._functions.mortality_arguments import (
    AG2014,
    AGE,
    Age,
    Count,
    Factor,
    Members,
    Rate,
    Scenario,
    Seed,
    Sex,
    Table,
    Year,
)
from xlplugin._results import grid, named

PENSIONS = "Pensions"
RISK = ("best_estimate", *DISTRIBUTION, "longevity_shock")
_BY_HAND = "Worked out from the published AG2014 table"
_TWO_MEMBERS = '{"sex","age","pension","retirement_age";"M",65,1000,65;"F",40,1000,67}'
_THEIR_VALUE = 14301.785 + 6984.853

# Several cells usually ask about one portfolio.
_valuation = lru_cache(maxsize=4)(Valuation)


@lru_cache(maxsize=4)
def _simulated(valuation: Valuation, curve: Curve, scenarios: Scenarios) -> Floats:
    return frozen(valuation.simulate(curve, scenarios))


@function(PENSIONS, Example('AG_ANNUITY(40,2014,"F",0.03,67)', 6.984853, 1e-6, _BY_HAND))
def AG_ANNUITY(
    x: Age,
    t: Year,
    sex: Sex,
    rate: Rate,
    from_age: Annotated[
        float, number("The age at which payment begins. At once if omitted.", AGE)
    ] = 0,
    to_age: Annotated[
        float | None, number("The age at which payment ends. For life if omitted.", AGE)
    ] = None,
    timing: Annotated[
        contracts.Timing,
        word(
            '"mid" (if omitted), the mean of "advance" and "arrears"; or "monthly", in advance.',
            *get_args(contracts.Timing),
        ),
    ] = "mid",
    table: Table = AG2014,
    factor: Factor = None,
    scenario: Scenario = 0,
    seed: Seed = 0,
) -> float:
    """The value on 1 January of year t of 1 a year, paid while alive."""
    return contracts.annuity(
        Basis(table, scenario, seed, factor), sex, t, rate, x, from_age, to_age, timing
    )


@function(PENSIONS, Example('AG_PARTNER_PENSION(40,2014,"M",0.03,67)', 2.780286, 1e-6, _BY_HAND))
def AG_PARTNER_PENSION(
    x: Age,
    t: Year,
    sex: Sex,
    rate: Rate,
    retirement_age: Annotated[
        float, number("Until this age the member has a partner for certain.", AGE)
    ],
    partner_age: Annotated[
        float | None, number("The partner's age. If omitted, the man is three years older.", AGE)
    ] = None,
    table: Table = AG2014,
    factor: Factor = None,
    scenario: Scenario = 0,
    seed: Seed = 0,
) -> float:
    """The value of 1 a year to the surviving partner, who is of the other sex."""
    return contracts.partner_pension(
        Basis(table, scenario, seed, factor), sex, t, rate, x, retirement_age, partner_age
    )


@function(PENSIONS, Example(f"AG_VALUE({_TWO_MEMBERS},2014,0.03)", _THEIR_VALUE, 1e-3, _BY_HAND))
def AG_VALUE(
    portfolio: Members,
    t: Year,
    rate: Rate,
    table: Table = AG2014,
    factor: Factor = None,
    scenario: Scenario = 0,
    seed: Seed = 0,
) -> float:
    """The provision for a portfolio on 1 January of year t.

    A bad row fails the whole valuation, and is named.
    """
    valuation = _valuation(portfolio, t, Basis(table, experience=factor))
    if scenario:
        return valuation.simulate(rate, Scenarios(seed, scenario, 1)).item()
    return valuation.best_estimate(rate)


@function(
    PENSIONS,
    Example(
        f"INDEX(AG_CASHFLOWS({_TWO_MEMBERS},2014),1,1)",
        500,
        1e-9,
        "Half a year's pension is due at once",
    ),
)
def AG_CASHFLOWS(
    portfolio: Members,
    t: Year,
    table: Table = AG2014,
    factor: Factor = None,
    labels: Labels = False,
) -> Rows:
    """Expected old-age and partner payments, a row for each 1 January from year t.

    There are 160 rows, or more if lives last longer. Discounted, they sum to AG_VALUE.
    """
    flows = _valuation(portfolio, t, Basis(table, experience=factor)).cash_flows
    return grid(flows, labels, ["year", "old_age", "partner"], range(t, t + len(flows)))


@function(
    PENSIONS,
    Example(
        f"MEDIAN(AG_SIMULATE({_TWO_MEMBERS},2014,0.03,1000))",
        _THEIR_VALUE,
        50,
        "The median lies near the best estimate",
    ),
)
def AG_SIMULATE(
    portfolio: Members,
    t: Year,
    rate: Rate,
    n: Count = DEFAULT_SCENARIOS,
    seed: Seed = 0,
    table: Table = AG2014,
    factor: Factor = None,
) -> Rows:
    """The provision in each of scenarios 1 to n. Row i equals AG_VALUE for scenario i."""
    valuation = _valuation(portfolio, t, Basis(table, experience=factor))
    return grid(_simulated(valuation, rate, Scenarios(seed, 1, n)), False, (), ())


@function(
    PENSIONS,
    Example(f"INDEX(AG_RISK({_TWO_MEMBERS},2014,0.03,1000),1,2)", _THEIR_VALUE, 1e-3, _BY_HAND),
)
def AG_RISK(
    portfolio: Members,
    t: Year,
    rate: Rate,
    n: Count = DEFAULT_SCENARIOS,
    seed: Seed = 0,
    table: Table = AG2014,
    factor: Factor = None,
    item: Annotated[str | None, item(*RISK)] = None,
) -> Rows | float:
    """The best estimate, the provision's distribution over n scenarios, and the longevity shock.

    `standard_error` is that of the mean. `longevity_shock` is the rise in the provision when q
    falls by 20% for good, over the members whose provision rises. It and `best_estimate` need no
    scenarios, so `item` gives them for a grid too.
    """
    valuation = _valuation(portfolio, t, Basis(table, experience=factor))
    results = {"best_estimate": valuation.best_estimate(rate)}
    if item is None or item in DISTRIBUTION:
        results |= distribution(_simulated(valuation, rate, Scenarios(seed, 1, n)))
    if item in (None, "longevity_shock"):
        results["longevity_shock"] = valuation.longevity_shock(rate)
    return named(results, item)
