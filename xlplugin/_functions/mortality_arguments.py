"""The parameters that the mortality functions share."""

from typing import Annotated

from model.mortality import tables
from model.mortality.basis import Experience
from model.mortality.scenarios import MAX_SCENARIOS, MAX_SEED
from model.pensions.interest import Curve
from workbooks.readers.curves import RATE, read_curve
from workbooks.readers.factors import FACTOR, read_factors
from workbooks.readers.grids import YEAR
from workbooks.readers.guessing import vocabulary
from workbooks.readers.life_tables import read_table
from workbooks.readers.sources.column import Allowed
from xlplugin._arguments import choice, number, one_or_range, read_number, remembered, table
from xlplugin._catalogue import Argument, Holds, Takes

AG2014 = tables.ag2014()
AGE = Allowed(0, 200)
SEED = Allowed(0, MAX_SEED, whole=True)
SCENARIOS = Allowed(0, MAX_SCENARIOS, whole=True)


def sex_argument(help: str) -> Argument:
    return choice(help, vocabulary.SEXES, vocabulary.SEX_ALLOWED, Takes.EACH)


WholeAge = Annotated[
    int,
    number(
        "Age in whole years on 1 January. Ages above 120 take the q of 120.",
        Allowed(0, 200, whole=True),
        Takes.EACH,
    ),
]
Age = Annotated[
    float,
    number(
        "Exact age on 1 January. A fraction is interpolated between whole ages.", AGE, Takes.EACH
    ),
]
Year = Annotated[int, number("Calendar year.", YEAR, Takes.EACH)]
Sex = Annotated[
    tables.Sex,
    sex_argument('"M" or "F". Also male, female, man, woman, V, vrouw, mannen, vrouwen.'),
]
Table = Annotated[
    tables.Table,
    table(
        "The name of an imported table, or a range with a parameter block or a grid of q. "
        "AG2014 if omitted.",
        (tables.Projection, tables.Grid),
        "a mortality table, not one of birth probabilities",
        read_table,
    ),
]
Scenario = Annotated[
    int,
    number(
        "The scenario's number, from 1. The best estimate if omitted.", SCENARIOS, refuses_zero=True
    ),
]
Seed = Annotated[
    int, number("A whole number that picks another set of scenarios. 0 if omitted.", SEED)
]
Count = Annotated[
    int, number("The number of scenarios. 10,000 if omitted.", SCENARIOS, refuses_zero=True)
]
Period = Annotated[
    bool,
    choice(
        '"cohort" (if omitted) follows the table into later years; "period" stays in year t.',
        {"cohort": False, "period": True},
    ),
]
Probability = Annotated[
    float,
    number(
        "The quantile's probability, such as 0.975.",
        Allowed(0, 1, percent=True, hint="97.5% is 0.975"),
        Takes.EACH,
    ),
]
Rate = Annotated[
    Curve,
    one_or_range(
        "One rate (0.03), or a zero curve: rates for maturities 1, 2, ..., or maturity and rate. "
        "It is never a rate for each person.",
        lambda name, cell: Curve.flat(read_number(name, cell, RATE)),
        remembered(read_curve, of_file=read_curve),
        Holds.CURVE,
    ),
]
Factor = Annotated[
    Experience | None,
    one_or_range(
        "Experience factor on q: one number, or a range of age, male, female. 1 if omitted, "
        "and in a cell also if 0.",
        lambda name, cell: Experience.flat(read_number(name, cell, FACTOR)),
        remembered(read_factors, of_file=read_factors),
    ),
]
