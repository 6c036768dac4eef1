"""Experience studies: a fund's own deaths against the table."""

import math
from typing import Annotated, Any, cast, get_args

import numpy as np

from model.arrays import Ints
from model.errors import InputError, MissingError
from model.mortality.basis import Basis, Experience
from model.mortality.tables import OMEGA, Sex
from model.pensions.experience import study as studies
from model.pensions.experience.study import COLUMNS, CURVE, Study
from workbooks.cells import Rows
from workbooks.readers.factors import FACTOR, factor_rows
from workbooks.readers.guessing.axes import series
from workbooks.readers.observations import read_experience
from workbooks.readers.records import RecordFile, read_records
from workbooks.readers.sources.column import Allowed, Column
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.valuation_date import read_study_day
from xlplugin._arguments import Labels, flag, number, remembered, series_of, word
from xlplugin._catalogue import Argument, Example, Holds, Shape, Takes, function
from xlplugin._functions.mortality_arguments import AG2014, Factor, Table
from xlplugin._functions.mortality_arguments import Sex as OneSex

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
    studies.Observed,
    Argument(
        "A range of year, age, sex, deaths and central exposure, at any ages, or what AG_OBSERVED "
        "gives.",
        remembered(read_experience),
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


Prior = Annotated[
    float,
    number(
        "The factor on mu to lean on where deaths are few. 1 if omitted, and in a cell also if 0.",
        FACTOR,
    ),
]
Weight = Annotated[
    studies.Weight,
    word(
        "lives, or amounts to count each life by its pension. lives if omitted.",
        *get_args(studies.Weight),
    ),
]


def _study_day(help: str, is_last: bool) -> Argument:
    return Argument(
        help,
        lambda name, cell: read_study_day(Column.single(name, cell), is_last),
        holds=Holds.DATE,
    )


@function(
    EXPERIENCE,
    Example(
        'INDEX(AG_OBSERVED({"sex","birth_date","entry_date","death_date";'
        '"M","1936-06-06","1955-06-06","1965-07-22"},1955,1965),1,5)',
        209 / 365,
        1e-12,
        "The 209 days at age 19 in the tests of R's package survival",
    ),
    shape=Shape(),
)
def AG_OBSERVED(
    records: Annotated[
        RecordFile,
        Argument(
            "A range with a header row: sex, birth_date and death_date, and optionally entry_date, "
            "exit_date, pension, status and id.",
            remembered(read_records, of_file=read_records),
            Takes.RANGE,
        ),
    ],
    first_date: Annotated[float, _study_day("The study's first day, or its first year.", False)],
    last_date: Annotated[float, _study_day("The study's last day, or its last year.", True)],
    labels: Annotated[bool, flag("TRUE adds headers.")] = False,
) -> Rows:
    """Deaths and exposures from a fund's records: year, age, sex, deaths and exposure.

    Both dates count, and so do the days of entry, exit and death. If the records have pensions,
    three more columns follow: deaths and exposure by amount, and exposure by the squared amount.
    """
    found = records.observed(first_date, last_date)
    columns = {name: each.tolist() for name, each in found.items()}
    columns["sex"] = [Sex(sex).code for sex in columns["sex"]]
    rows: Rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    return rows[not labels :]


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
    weight: Weight = "lives",
) -> Rows:
    """Actual against expected deaths: actual, expected, ratio, low, high and credibility.

    There is a row for each sex and band, men first. Low and high are the ratio's exact 95%
    interval. A band with no exposure is #N/A. `labels` adds the sex and the band's first age.
    By amounts, actual and expected are pensions, and the interval and the credibility are those of
    the effective number of deaths.
    """
    study = Study.of(observed, Basis(table, experience=factor), bands, weight)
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
    prior: Prior = 1,
    method: Annotated[
        studies.Method,
        word(
            "bands, or smooth for a curve over single ages. bands if omitted.",
            *get_args(studies.Method),
        ),
    ] = "bands",
    weight: Weight = "lives",
) -> Rows:
    """Experience factors on q, weighted by credibility: age, male, female, as `factor` takes them.

    A factor on mu is turned into one on q in the last year observed. A sex or a band that has no
    exposure takes the prior. Of `bands`, smooth uses only the first age, and beyond the ages
    observed its end factors hold.
    """
    study = Study.of(observed, Basis(table), bands, weight)
    return factor_rows(Experience(study.factors(prior, method)))


@function(
    EXPERIENCE,
    Example(
        f'INDEX(AG_EXPERIENCE_CURVE({_OBSERVED},"F"),101,1)',
        400 / _EXPECTED,
        1e-5,
        "400 deaths over 1,000 times the published mu",
    ),
)
def AG_EXPERIENCE_CURVE(
    observed: Observed,
    sex: OneSex,
    table: Table = AG2014,
    first_age: Annotated[
        int, number("Younger ages are left out.", Allowed(0, OMEGA, whole=True))
    ] = 0,
    prior: Prior = 1,
    weight: Weight = "lives",
    labels: Labels = False,
) -> Rows:
    """What lies behind smooth factors, for the ages 0 to 120: ratio, factor, low and high.

    All are on mu. The ratio is actual over expected, and #N/A at an age with no exposure. Low and
    high are the 95% interval of the smooth ratio. The factor lies between that ratio and the prior,
    by the credibility of the sex as a whole. With deaths at fewer than two ages, the ratio is
    taken as flat, and has no interval.
    """
    curve = Study.of(observed, Basis(table), np.array([first_age]), weight).curve(Sex(sex), prior)
    lacking = [
        MissingError(f"{Sex(sex).plural} have no exposure at this age"),
        None,
        *[MissingError(f"{Sex(sex).plural} have deaths at too few ages for an interval")] * 2,
    ]
    rows: list[list[Any]] = [["age", *CURVE]] if labels else []
    for age, figures in enumerate(curve.tolist()):
        cells = [why if math.isnan(n) else n for n, why in zip(figures, lacking, strict=True)]
        rows.append([age, *cells][not labels :])
    return cast(Rows, rows)
