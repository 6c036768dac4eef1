"""The Coale-Trussell fertility schedules."""

from dataclasses import asdict
from typing import Annotated, get_args

from model.ages import CHILDBEARING, AgeGroups
from model.arrays import Floats
from model.errors import InputError, must_be
from model.fertility import fitting, graduation, marital, matching, observed
from model.fertility.composition import compose
from model.fertility.schedule import AGES, five_year_means, mean_parities, schedule, statistics
from model.nuptiality.standards import Marriage, StandardName
from workbooks.cells import Cell, Rows
from workbooks.readers.demography import (
    PROPORTION,
    read_by_age,
    read_parities,
    read_rates,
    read_weighted,
)
from workbooks.readers.sources import words
from workbooks.readers.sources.ages import AgeLabel, age_label
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import Sheet
from xlplugin._arguments import (
    Labels,
    cells,
    choice,
    flag,
    item,
    number,
    read_number,
    series_cells,
    series_of,
    word,
)
from xlplugin._catalogue import SERIES, Argument, Example, Takes, function
from xlplugin._functions.demography_arguments import A0, Ages, K, M, Per, item_beyond
from xlplugin._results import grid, named

FERTILITY = "Fertility"
_APPENDIX_B = "Coale and Trussell (1974), Appendix B"
_GROUPS = '{"15-19";"20-24";"25-29";"30-34";"35-39";"40-44";"45-49"}'
_SHAPE = ("a0", "k", "m")
_WITH_TFR = (*_SHAPE, "tfr")
_FIRST_COLUMN = "{0.0243670;0.1097132;0.0492398;0.0131168;0.0030304;0.0005054;0.0000284}"

Level = Annotated[float, number("M, the level against natural fertility.", Allowed(0, 10))]
Tfr = Annotated[
    float,
    number(
        "Total fertility, to which the rates sum. 1 if omitted, and in a cell also if 0.",
        Allowed(0, 1e9),
    ),
]
Nearest = Annotated[bool, flag("TRUE gives the closest schedule where none is exact.")]
Rates = Annotated[Sheet, series_cells("Births per woman per year, one for each of ages.")]
Standard = Annotated[
    marital.StandardName,
    word('"revised" (if omitted), "1974" or "1971".', *get_args(marital.StandardName)),
]


@function(
    FERTILITY,
    Example("INDEX(COALE_SCHEDULE(17.23,0.2,3.461),10,1)", 0.124073, 1.5e-5, _APPENDIX_B),
    shape=SERIES,
)
def COALE_SCHEDULE(
    a0: A0,
    k: K,
    m: M,
    tfr: Tfr = 1,
    width: Annotated[
        int,
        choice(
            "1 (if omitted) for single years, 5 for five-year means.", {"1": 1, "5": 5}, "1 or 5"
        ),
    ] = 1,
    labels: Labels = False,
) -> Rows:
    """A model fertility schedule: 38 rates for ages 12 to 49, or 8 mean rates for 10-14 to
    45-49."""
    rates = tfr * schedule(a0, k, m)
    if width == 1:
        return grid(rates, labels, ["age", "rate"], AGES.tolist())
    groups = AgeGroups.regular(range(10, 50, 5), 5)
    return grid(five_year_means(rates), labels, ["age", "rate"], groups.labels)


@function(
    FERTILITY,
    Example(
        "INDEX(COALE_PARITIES(17.23,0.2,3.461),2,1)/INDEX(COALE_PARITIES(17.23,0.2,3.461),3,1)"
        "*INDEX(COALE_PARITIES(17.23,0.2,3.461),7,1)",
        0.5086,
        2e-4,
        f"{_APPENDIX_B}, times the parity at 45-49, which is all but 1",
    ),
    shape=SERIES,
)
def COALE_PARITIES(a0: A0, k: K, m: M, tfr: Tfr = 1, labels: Labels = False) -> Rows:
    """The mean parities at 15-19 to 45-49 under a model schedule: the mean of cumulative
    fertility over each group."""
    parities = tfr * mean_parities(schedule(a0, k, m))
    return grid(parities, labels, ["age", "parity"], CHILDBEARING.labels)


@function(FERTILITY, Example('COALE_STATS(17.23,0.2,3.461,"r1")', 0.2221, 2e-4, _APPENDIX_B))
def COALE_STATS(
    a0: A0,
    k: K,
    m: M,
    item: Annotated[
        str | None, item("mean", "stdev", "r1", "median", "skew", "par1", "par2")
    ] = None,
) -> Rows | float:
    """The statistics at the head of a printed schedule.

    `r1` is fertility at 15-19 over that at 20-24. `par1` and `par2` are ratios of the mean
    parities at 15-19, 20-24 and 25-29. A ratio with nothing to divide by is an error.
    """
    return named(statistics(schedule(a0, k, m)), item)


@function(
    FERTILITY,
    Example(f'COALE_RATE_STATS({_GROUPS},{_FIRST_COLUMN},"r1")', 0.2221, 2e-4, _APPENDIX_B),
)
def COALE_RATE_STATS(
    ages: Ages,
    rates: Rates,
    item: Annotated[str | None, item("tfr", "mean", "stdev", "r1")] = None,
    per: Per = 1,
) -> Rows | float:
    """Total fertility, and the mean, deviation and R1 of observed rates, as COALE_MATCH takes
    them.

    Births fall at the middle of each group, and a twelfth of its squared width is taken from the
    variance.
    """
    return named(observed.rate_statistics(*read_rates(ages, rates, per)), item)


@function(FERTILITY, Example('COALE_MATCH(24,4,0.2221,"m")', 3.461, 0.01, _APPENDIX_B))
def COALE_MATCH(
    mean: Annotated[float, number("The mean age at childbearing.", Allowed(12, 50))],
    stdev: Annotated[
        float, number("Its standard deviation, after Sheppard's correction.", Allowed(0, 20))
    ],
    r1: Annotated[float, number("Fertility at 15-19 over that at 20-24.", Allowed(0, 100))],
    item: Annotated[str | None, item_beyond(_SHAPE, "error")] = None,
    nearest: Nearest = False,
) -> Rows | float:
    """The a0, k and m of the schedule with this mean, deviation and R1.

    Where two schedules match, it gives the one with the smaller k, as the paper's tables do.
    `error` is 0 for an exact match. It is the root of the sum of three squared gaps: in the mean,
    in twice the deviation, and in ten times the root of R1.
    """
    return named(matching.match(mean, stdev, r1, nearest), item, _SHAPE)


@function(
    FERTILITY, Example(f'COALE_FIT({_GROUPS},{_FIRST_COLUMN},"m")', 3.461, 0.005, _APPENDIX_B)
)
def COALE_FIT(
    ages: Ages,
    rates: Rates,
    item: Annotated[str | None, item(*_WITH_TFR, "error")] = None,
    per: Per = 1,
) -> Rows | float:
    """Fits a model schedule to single-year or grouped rates by least squares.

    The schedule keeps the observed total. `error` is the sum of the absolute differences, as a
    share of that total. Ages outside 12 to 49 are left out.
    """
    return named(asdict(fitting.fit(*read_rates(ages, rates, per))), item)


@function(
    FERTILITY,
    Example(
        'COALE_FIT_PARITIES({0.0643;0.4514;1},0.2,0,"k")',
        0.53,
        0.01,
        "Coale and Trussell (1974), Peru 1960",
    ),
)
def COALE_FIT_PARITIES(
    parities: Annotated[
        Floats,
        series_of(
            "Three to seven mean parities from 15-19, of which the first three are used.",
            read_parities,
        ),
    ],
    m: Annotated[float | None, get_args(M)[-1]] = None,
    mean_age: Annotated[
        float | None,
        number("The mean age at childbearing, from which m is then found.", Allowed(12, 50)),
    ] = None,
    item: Annotated[str | None, item_beyond(_WITH_TFR, "error")] = None,
    nearest: Nearest = False,
) -> Rows | float:
    """Estimates total fertility from the mean parities of young women, given m or the mean age.

    `error` is 0 for an exact match. It is the root of the sum of the squared gaps in the roots of
    P1/P2 and P2/P3, and in a tenth of the mean age if that is given.
    """
    if m is not None and mean_age:
        raise InputError("give m or mean_age, not both: the mean age settles m")
    return named(matching.fit_parities(parities, m or 0, mean_age, nearest), item, _WITH_TFR)


@function(
    FERTILITY,
    Example(f"INDEX(COALE_GRADUATE({_GROUPS},{_FIRST_COLUMN}),7,1)", 0.124073, 2e-4, _APPENDIX_B),
    shape=SERIES,
)
def COALE_GRADUATE(ages: Ages, rates: Rates, labels: Labels = False, per: Per = 1) -> Rows:
    """Smooth single-year rates that keep the total of every age group.

    They follow the fitted model schedule as far as that fits, and are never negative.
    """
    groups, grouped = read_rates(ages, rates, per)
    graduated = graduation.graduate(groups, grouped)
    return grid(graduated, labels, ["age", "rate"], groups.single_ages.tolist())


def _read_group(name: str, cell: Cell) -> float:
    label = age_label(words.without_brackets(cell))
    label = AgeLabel(label.edge) if label and label.open_below else label
    # The label 20-25 reaches one year into the next group.
    if label and label.start % 5 + (label.width or 1) > 6:
        raise InputError(must_be(name, cell, "an age or a label within one five-year group"))
    return read_number(
        name,
        float(label.start) if label else cell,
        Allowed(marital.FIRST_AGE, marital.END_AGE - 0.001),
    )


@function(
    FERTILITY,
    Example(
        'COALE_MARITAL(30,1,1,"1974")', 0.1754605, 1e-6, "The paper's n and v: 0.396 exp(-0.814)"
    ),
)
def COALE_MARITAL(
    age: Annotated[
        float, Argument("An age from 20 to 49, or a label such as 20-24.", _read_group, Takes.EACH)
    ],
    level: Level,
    m: M,
    standard: Standard = "revised",
) -> float:
    """Marital fertility M n(a) exp(m v(a)) in the five-year group that holds this age.

    Two v(a) of the "1971" standard, at 25-29 and 40-44, are inferred from the 1974 paper.
    """
    return marital.rate(age, level, m, standard)


@function(
    FERTILITY,
    Example(
        'COALE_MARITAL_FIT({20;25;30},{0.46;0.314225;0.1754605},0,"1974","m")',
        1,
        1e-4,
        "The paper's n and v at m = 1",
    ),
)
def COALE_MARITAL_FIT(
    ages: Annotated[Sheet, series_cells("Five-year groups. Those outside 20 to 49 are left out.")],
    rates: Annotated[Sheet, series_cells("Births per married woman per year.")],
    exposure: Annotated[
        Sheet | None,
        series_cells("Woman-years in each group, for a Poisson fit with standard errors."),
    ] = None,
    standard: Standard = "revised",
    item: Annotated[str | None, item("level", "m", "level_se", "m_se")] = None,
    per: Per = 1,
    last_age: Annotated[
        int,
        number(
            "The last age to use, 49 if omitted. 44 leaves out 45-49, whose rate can decide m.",
            Allowed(marital.FIRST_AGE + 9, marital.END_AGE, whole=True),
        ),
    ] = marital.END_AGE - 1,
) -> Rows | float:
    """Fits M and m to marital fertility: by least squares on logs or, given exposure, by
    likelihood."""
    seen = read_weighted(ages, rates, "rate", exposure, per, "groups")
    return named(marital.fit(*seen, standard, last_age), item)


@function(
    FERTILITY,
    Example(
        "INDEX(COALE_COMPOSE(14,0.5,0.9,0.8,1),19,2)",
        0.199759,
        1e-6,
        "The paper's n and v at 30: 0.8 × 0.420 exp(-0.520)",
    ),
)
def COALE_COMPOSE(
    a0: A0,
    k: K,
    c: Annotated[float, number("The proportion who ever marry.", PROPORTION)],
    level: Level,
    m: M,
    dissolved: Annotated[
        Sheet | None,
        cells("Ages, and the proportion of all women who are widowed or divorced. 0 if omitted."),
    ] = None,
    extramarital: Annotated[
        Sheet | None, cells("Ages, and births a year per woman who is not married. 0 if omitted.")
    ] = None,
    standard: Annotated[
        StandardName,
        word(
            'The curve of marriage: "mcneil" (if omitted), as in COALE_SCHEDULE, or "table".',
            *get_args(StandardName),
        ),
    ] = "mcneil",
    labels: Labels = False,
    per: Per = 1,
) -> Rows:
    """Fertility from its parts, at ages 12 to 49: the proportion married, the marital rate, and
    the rate of all women.

    A group's value holds at each of its ages. Outside the given ages both ranges count as 0,
    except that the last proportion dissolved holds for the older ages.
    """
    parts = compose(
        Marriage(a0, k, c, standard),
        level,
        m,
        read_by_age(dissolved, "proportion", per) if dissolved else None,
        read_by_age(extramarital, "rate", per) if extramarital else None,
    )
    return grid(parts, labels, ["age", "married", "marital_rate", "rate"], AGES.tolist())
