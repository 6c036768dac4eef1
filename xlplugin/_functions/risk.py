"""A portfolio's longevity risk."""

from functools import lru_cache
from typing import Annotated, get_args

from model.arrays import Floats, frozen
from model.mortality.scenarios import DEFAULT_SCENARIOS, Scenarios
from model.pensions.interest import Curve
from model.pensions.risk import distribution
from model.pensions.risk.distribution import DISTRIBUTION, STATISTICS, Risk, summary
from model.pensions.terms import DEFAULT_TERMS
from model.pensions.valuation import Valuation
from workbooks.cells import Rows
from xlplugin._arguments import word
from xlplugin._catalogue import Example, function
from xlplugin._functions.fund_arguments import (
    BY_HAND,
    FUNDS,
    THEIR_VALUE,
    TWO_MEMBERS,
    Date,
    Portfolio,
    Terms,
    valuation_of,
)
from xlplugin._functions.mortality_arguments import AG2014, Count, Factor, Rate, Seed, Table
from xlplugin._results import grid, named

Horizon = Annotated[
    distribution.Horizon,
    word(
        '"runoff" (if omitted): until the last life has ended. "one_year": the change in the best '
        "estimate over one year.",
        *get_args(distribution.Horizon),
    ),
]
Sources = Annotated[
    distribution.Sources,
    word(
        '"trend" (if omitted): the table varies. "members": who dies when. Or "both".',
        *get_args(distribution.Sources),
    ),
]
Start = Annotated[
    distribution.Start,
    word(
        'In a run-off, the trend varies from the first year of the "table" (if omitted), or from '
        'that of the "valuation".',
        *get_args(distribution.Start),
    ),
]
_ITEMS = ("best_estimate", *STATISTICS, "longevity_shock")


@lru_cache(maxsize=4)
def _simulated(valuation: Valuation, curve: Curve, scenarios: Scenarios, kind: Risk) -> Floats:
    return frozen(kind.provisions(valuation, curve, scenarios))


@function(
    FUNDS,
    Example(
        f"MEDIAN(AG_SIMULATE({TWO_MEMBERS},2014,0.03,1000))",
        THEIR_VALUE,
        50,
        "The median lies near the best estimate",
    ),
)
def AG_SIMULATE(
    portfolio: Portfolio,
    t: Date,
    rate: Rate,
    n: Count = DEFAULT_SCENARIOS,
    seed: Seed = 0,
    table: Table = AG2014,
    factor: Factor = None,
    terms: Terms = DEFAULT_TERMS,
    horizon: Horizon = "runoff",
    sources: Sources = "trend",
    start: Start = "table",
) -> Rows:
    """The provision in each of scenarios 1 to n.

    With `horizon`, `sources` and `start` omitted, row i equals AG_VALUE for scenario i.
    """
    valuation, kind = (
        valuation_of(portfolio, t, table, factor, terms),
        Risk(horizon, sources, start),
    )
    return grid(_simulated(valuation, rate, Scenarios(seed, 1, n), kind), False, (), ())


@function(
    FUNDS, Example(f"INDEX(AG_RISK({TWO_MEMBERS},2014,0.03,1000),1,2)", THEIR_VALUE, 1e-3, BY_HAND)
)
def AG_RISK(
    portfolio: Portfolio,
    t: Date,
    rate: Rate,
    n: Count = DEFAULT_SCENARIOS,
    seed: Seed = 0,
    table: Table = AG2014,
    factor: Factor = None,
    item: Annotated[
        str | None,
        word(f"One result by name: {', '.join(_ITEMS)}. All but q75 and q95 if omitted.", *_ITEMS),
    ] = None,
    terms: Terms = DEFAULT_TERMS,
    horizon: Horizon = "runoff",
    sources: Sources = "trend",
    start: Start = "table",
) -> Rows | float:
    """The best estimate, the provision's distribution over n scenarios, and the longevity shock.

    `standard_error` is that of the mean. `longevity_shock` is the rise in the provision when q
    falls by 20% for good, over the members whose provision rises. It, `best_estimate` and the risk
    of "members" alone need no projection model, so they serve a grid too.
    """
    valuation, kind = (
        valuation_of(portfolio, t, table, factor, terms),
        Risk(horizon, sources, start),
    )
    results = {"best_estimate": valuation.best_estimate(rate)}
    if item is None or item in STATISTICS:
        values = _simulated(valuation, rate, Scenarios(seed, 1, n), kind)
        results |= summary(values, [item] if item else DISTRIBUTION)
    if item in (None, "longevity_shock"):
        results["longevity_shock"] = valuation.longevity_shock(rate)
    return named(results, item)
