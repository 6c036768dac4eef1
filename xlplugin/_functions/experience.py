"""Experience studies: a fund's own deaths against the table."""

from typing import Annotated, Any, cast

import numpy as np

from model.arrays import Ints
from model.errors import InputError, MissingError
from model.mortality.basis import Basis, Experience
from model.mortality.calibration.observations import Population
from model.mortality.tables import Sex
from model.pensions.experience.study import COLUMNS, Study
from workbooks.cells import Rows
from workbooks.readers.factors import FACTOR, factor_rows
from workbooks.readers.guessing.axes import series
from workbooks.readers.observations import read_population
from workbooks.readers.sources.sheet import Sheet
from xlplugin._arguments import Labels, number, remembered, series_of
from xlplugin._catalogue import Argument, Example, Shape, Takes, function
from xlplugin._functions.mortality_arguments import AG2014, Factor, Table

EXPERIENCE = "Experience"
_ALL_AGES = np.array([0])
_OBSERVED = '{2064,100,"F",400,1000}'
_EXPECTED = 385.68


def _read_bands(sheet: Sheet) -> Ints:
    column = series(sheet, "the first age")
    ages = column.ages().astype(int)
    if not (rising := np.diff(ages, prepend=-1) > 0).all():
        column.refuse(int(rising.argmin()), "above the one before", InputError)
    return ages


Observed = Annotated[
    Population,
    Argument(
        "A range of year, age, sex, deaths and central exposure, at any ages.",
        remembered(read_population),
        Takes.RANGE,
    ),
]
Bands = Annotated[
    Ints,
    series_of(
        "The first age of each band. Younger ages are left out. One band of all ages if omitted.",
        _read_bands,
    ),
]


@function(
    EXPERIENCE,
    Example(
        f"INDEX(AG_EXPERIENCE({_OBSERVED}),2,2)", _EXPECTED, 1e-3, "1,000 times the published mu"
    ),
    shape=Shape(labels=2),
)
def AG_EXPERIENCE(
    observed: Observed,
    table: Table = AG2014,
    factor: Factor = None,
    bands: Bands = _ALL_AGES,
    labels: Labels = False,
) -> Rows:
    """Actual against expected deaths: actual, expected, ratio, low, high and credibility.

    There is a row for each sex and band, men first. Low and high are the ratio's exact 95%
    interval. A band with no exposure is #N/A. `labels` adds the sex and the band's first age.
    """
    study = Study.of(observed, Basis(table, experience=factor), bands)
    rows: list[list[Any]] = [["sex", "age", *COLUMNS]] if labels else []
    for sex, by_band in zip(Sex, study.comparison().tolist(), strict=True):
        for age, figures in zip(bands.tolist(), by_band, strict=True):
            empty = MissingError(f"{sex.plural} in the band from age {age} have no exposure")
            rows.append(
                ([sex.code, age] if labels else [])
                + (figures if figures[1] else [empty] * len(COLUMNS))
            )
    return cast(Rows, rows)


@function(
    EXPERIENCE,
    Example(
        f"INDEX(AG_EXPERIENCE_FACTORS({_OBSERVED}),102,3)",
        (1 - (1 - 0.3200121) ** (1 + 0.510213 * (400 / _EXPECTED - 1))) / 0.3200121,
        1e-5,
        "The credibility-weighted ratio, turned from a factor on mu into one on the published q",
    ),
    shape=Shape(labels=1),
)
def AG_EXPERIENCE_FACTORS(
    observed: Observed,
    table: Table = AG2014,
    bands: Bands = _ALL_AGES,
    prior: Annotated[
        float,
        number(
            "The factor on mu to lean on where deaths are few. 1 if omitted, and in a cell also "
            "if 0.",
            FACTOR,
        ),
    ] = 1,
) -> Rows:
    """Experience factors on q, weighted by credibility: age, male, female, as `factor` takes them.

    Each band's factor on mu is turned into one on q in the last year observed. Ages and sexes that
    have no exposure take the prior.
    """
    return factor_rows(Experience(Study.of(observed, Basis(table), bands).factors(prior)))
