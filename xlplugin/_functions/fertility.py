"""The Coale-Trussell fertility schedules."""

from dataclasses import asdict
from typing import Annotated, get_args

from model.arrays import Floats
from model.errors import InputError
from model.fertility import fitting, lotka, marital, matching
from model.fertility.schedule import AGES, M_RANGE, five_year_means, schedule, statistics
from workbooks.cells import Cell, Rows
from workbooks.layouts.demography import read_parities, read_rates, read_weighted
from workbooks.reading import words
from workbooks.reading.column import Allowed
from workbooks.reading.sheet import Sheet
from xlplugin._arguments import Labels, cells, choice, item, number, read_number, remembered, word
from xlplugin._catalogue import Argument, Example, Takes, function
from xlplugin._functions.marriage import A0, K
from xlplugin._results import grid, named

FERTILITY = "Fertility"
_APPENDIX_B = "Coale and Trussell (1974), Appendix B"
_GROUPS = '{"15-19";"20-24";"25-29";"30-34";"35-39";"40-44";"45-49"}'
_FIRST_COLUMN = "{0.0243670;0.1097132;0.0492398;0.0131168;0.0030304;0.0005054;0.0000284}"

M = Annotated[
    float,
    number(
        "The degree of birth control, from -2 to 10. 0 is natural fertility.", Allowed(*M_RANGE)
    ),
]
Ages = Annotated[
    Sheet,
    cells("Single years of age, or five-year groups by label (15-19), first age or midpoint."),
]
Rates = Annotated[Sheet, cells("Births per woman per year, one for each of ages.")]
Standard = Annotated[
    marital.StandardName,
    word('"revised" (if omitted), "1974" or "1971".', *get_args(marital.StandardName)),
]


@function(
    FERTILITY, Example("INDEX(COALE_SCHEDULE(17.23,0.2,3.461),10,1)", 0.124073, 1.5e-5, _APPENDIX_B)
)
def COALE_SCHEDULE(
    a0: A0,
    k: K,
    m: M,
    tfr: Annotated[
        float, number("Total fertility, to which the rates sum. 1 if omitted.", Allowed(0, 1e9))
    ] = 1,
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
    return grid(
        five_year_means(rates), labels, ["age", "rate"], (f"{a}-{a + 4}" for a in range(10, 50, 5))
    )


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


@function(FERTILITY, Example('COALE_MATCH(24,4,0.2221,"m")', 3.461, 0.01, _APPENDIX_B))
def COALE_MATCH(
    mean: Annotated[float, number("The mean age at childbearing.", Allowed(12, 50))],
    stdev: Annotated[
        float, number("Its standard deviation, after Sheppard's correction.", Allowed(0, 20))
    ],
    r1: Annotated[float, number("Fertility at 15-19 over that at 20-24.", Allowed(0, 100))],
    item: Annotated[str | None, item("a0", "k", "m")] = None,
) -> Rows | float:
    """The a0, k and m of the schedule with this mean, deviation and R1.

    Where two schedules match, it gives the one with the smaller k, as the paper's tables do.
    """
    return named(matching.match(mean, stdev, r1), item)


@function(
    FERTILITY, Example(f'COALE_FIT({_GROUPS},{_FIRST_COLUMN},"m")', 3.461, 0.005, _APPENDIX_B)
)
def COALE_FIT(
    ages: Ages,
    rates: Rates,
    item: Annotated[str | None, item("a0", "k", "m", "tfr", "error")] = None,
) -> Rows | float:
    """Fits a model schedule to single-year or five-year rates by least squares.

    The schedule keeps the observed total. `error` is the sum of the absolute differences, as a
    share of that total. Ages outside 12 to 49 are left out.
    """
    return named(asdict(fitting.fit(*read_rates(ages, rates))), item)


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
        Argument(
            "The mean parities at 15-19, 20-24 and 25-29.", remembered(read_parities), Takes.RANGE
        ),
    ],
    m: M = 0,
    mean_age: Annotated[
        float | None,
        number("The mean age at childbearing, from which m is then found.", Allowed(12, 50)),
    ] = None,
    item: Annotated[str | None, item("a0", "k", "m", "tfr")] = None,
) -> Rows | float:
    """Estimates total fertility from the mean parities of young women, given m or the mean age."""
    if m and mean_age:
        raise InputError("give m or mean_age, not both: the mean age settles m")
    return named(matching.fit_parities(parities, m, mean_age), item)


@function(
    FERTILITY,
    Example(f"INDEX(COALE_GRADUATE({_GROUPS},{_FIRST_COLUMN}),7,1)", 0.124073, 2e-4, _APPENDIX_B),
)
def COALE_GRADUATE(ages: Ages, rates: Rates, labels: Labels = False) -> Rows:
    """Single-year rates that follow the fitted schedule and keep the total of every five-year
    group."""
    single, graduated = fitting.graduate(*read_rates(ages, rates))
    return grid(graduated, labels, ["age", "rate"], single.tolist())


def _read_group(name: str, cell: Cell) -> float:
    label = words.age_label(cell)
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
    level: Annotated[float, number("M, the level against natural fertility.", Allowed(0, 10))],
    m: M,
    standard: Standard = "revised",
) -> float:
    """Marital fertility M n(a) exp(m v(a)) in the five-year group that holds this age.

    The v(a) of the "1971" standard comes from a poor scan, and could not be checked.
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
    ages: Annotated[Sheet, cells("Five-year groups. Those outside 20 to 49 are left out.")],
    rates: Annotated[Sheet, cells("Births per married woman per year.")],
    exposure: Annotated[
        Sheet | None, cells("Woman-years in each group, for a Poisson fit with standard errors.")
    ] = None,
    standard: Standard = "revised",
    item: Annotated[str | None, item("level", "m", "level_se", "m_se")] = None,
) -> Rows | float:
    """Fits M and m to marital fertility: by least squares on logs or, given exposure, by
    likelihood."""
    return named(marital.fit(*read_weighted(ages, rates, exposure, marriage=False), standard), item)


@function(
    FERTILITY,
    Example("INDEX(COALE_LOTKA({20;25;30},{0;0.4;0},1),1,1)", 0.02520535, 1e-8, "ln(2) / 27.5"),
)
def COALE_LOTKA(
    ages: Ages,
    net_maternity: Annotated[
        Sheet, cells("p(a) m(a): daughters a year, per girl born, one for each of ages.")
    ],
    roots: Annotated[
        int,
        number("How many roots, the real one included. 3 if omitted.", Allowed(1, 100, whole=True)),
    ] = 3,
    labels: Labels = False,
) -> Rows:
    """Real and imaginary parts of Lotka's roots: the real root, then the least damped ones.

    Births fall at the middle of each age group. Of a conjugate pair, one is given.
    """
    found = lotka.roots(*read_rates(ages, net_maternity), roots)
    return grid(found, labels, ["root", "real", "imaginary"], range(1, roots + 1))
