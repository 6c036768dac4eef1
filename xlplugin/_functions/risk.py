"""A portfolio's longevity risk."""

from functools import lru_cache
from typing import Annotated, get_args

import numpy as np

from model.arrays import Floats
from model.errors import InputError
from model.mortality.scenarios import DEFAULT_SCENARIOS, Scenarios
from model.pensions.interest import Curve
from model.pensions.risk import distribution
from model.pensions.risk.distribution import Risk
from model.pensions.risk.results import DISTRIBUTION, MARGIN, STATISTICS, margin, summary
from model.pensions.risk.samples import Sample
from model.pensions.terms import DEFAULT_TERMS
from model.pensions.valuation import Valuation
from workbooks.cells import Rows
from workbooks.readers.guessing.axes import series
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import Sheet
from xlplugin._arguments import series_of, word
from xlplugin._catalogue import SERIES, Example, function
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
Sampling = Annotated[
    distribution.Sampling,
    word(
        '"plain" (if omitted): scenarios 1 to n. "guided": weighted scenarios, of which far fewer '
        'are needed. With sources "members" there is no trend to guide, and both are plain.',
        *get_args(distribution.Sampling),
    ),
]
_ITEMS = ("best_estimate", *STATISTICS, "longevity_shock", *MARGIN)
_LIMIT = Allowed(-1e18, 1e18)


@lru_cache(maxsize=4)
def _simulated(valuation: Valuation, curve: Curve, scenarios: Scenarios, kind: Risk) -> Sample:
    return kind.sample(valuation, curve, scenarios)


@function(
    FUNDS,
    Example(
        f"MEDIAN(AG_SIMULATE({TWO_MEMBERS},2014,0.03,1000))",
        THEIR_VALUE,
        50,
        "The median lies near the best estimate",
    ),
    shape=SERIES,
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
    sample = _simulated(valuation, rate, Scenarios(seed, 1, n), kind)
    return grid(sample.values, False, ["scenario", "provision"], range(1, n + 1))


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
        word(
            f"One result by name: {', '.join(_ITEMS)}. If omitted, all but q75, q95 and the last "
            "two.",
            *_ITEMS,
        ),
    ] = None,
    terms: Terms = DEFAULT_TERMS,
    horizon: Horizon = "runoff",
    sources: Sources = "trend",
    start: Start = "table",
    sampling: Sampling = "plain",
) -> Rows | float:
    """The best estimate, the provision's distribution over n scenarios, and the longevity shock.

    `standard_error` is that of the mean. `margin` is q99.5 / best_estimate - 1, and `margin_error`
    its standard error. `longevity_shock` is the rise in the provision when q falls by 20% for
    good, over the members whose provision rises. It, `best_estimate` and the risk of "members"
    alone need no projection model, so they serve a grid too.
    """
    valuation, kind = (
        valuation_of(portfolio, t, table, factor, terms),
        Risk(horizon, sources, start, sampling),
    )
    results = {"best_estimate": valuation.best_estimate(rate)}
    if item is None or item in STATISTICS:
        sample = _simulated(valuation, rate, Scenarios(seed, 1, n), kind)
        results |= summary(sample, [item] if item else DISTRIBUTION)
    if item in MARGIN:
        sample = _simulated(valuation, rate, Scenarios(seed, 1, n), kind)
        results |= margin(sample, results["best_estimate"])
    if item in (None, "longevity_shock"):
        results["longevity_shock"] = valuation.longevity_shock(rate)
    return named(results, item)


def _read_limits(sheet: Sheet) -> Floats:
    limits = series(sheet, "limit").numbers(_LIMIT)
    if (np.diff(limits) < 0).any():
        raise InputError(f"{sheet.name} must be in rising order")
    return limits


@function(
    FUNDS,
    Example(
        f"INDEX(AG_HISTOGRAM({TWO_MEMBERS},2014,0.03,{THEIR_VALUE:.0f},1000),1,1)",
        500,
        50,
        "About half of the scenarios lie below the best estimate",
    ),
    shape=SERIES,
)
def AG_HISTOGRAM(
    portfolio: Portfolio,
    t: Date,
    rate: Rate,
    limits: Annotated[Floats, series_of("Provisions in rising order.", _read_limits)],
    n: Count = DEFAULT_SCENARIOS,
    seed: Seed = 0,
    table: Table = AG2014,
    factor: Factor = None,
    terms: Terms = DEFAULT_TERMS,
    horizon: Horizon = "runoff",
    sources: Sources = "trend",
    start: Start = "table",
    sampling: Sampling = "plain",
) -> Rows:
    """How many of AG_RISK's n scenarios lie up to each limit, and how many above the last.

    With plain sampling this is FREQUENCY of AG_SIMULATE. A guided scenario counts for its weight
    times n, so the counts have fractions, and still add up to n.
    """
    valuation = valuation_of(portfolio, t, table, factor, terms)
    kind = Risk(horizon, sources, start, sampling)
    sample = _simulated(valuation, rate, Scenarios(seed, 1, n), kind)
    return grid(sample.histogram(limits), False, ["up_to", "scenarios"], [*limits.tolist(), np.inf])
