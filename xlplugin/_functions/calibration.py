"""A table's parameters, and fitting new ones."""

from dataclasses import replace
from typing import Annotated

from model.mortality.calibration.observations import Population, from_population_counts
from model.mortality.calibration.procedure import DEFAULT_METHOD, METHODS, Method, calibrate
from model.mortality.tables import Grid, Projection
from workbooks import store
from workbooks.cells import Rows
from workbooks.readers.grids import YEAR
from workbooks.readers.observations import read_population, read_tidy, tidy_rows
from workbooks.readers.parameters import MAX_A, parameter_rows
from workbooks.readers.sources.sheet import Sheet
from xlplugin._arguments import cells, choice, flag, number, remembered
from xlplugin._catalogue import Argument, Example, Takes, function
from xlplugin._functions.mortality_arguments import AG2014, Table

CALIBRATION = "Calibration"
_COLUMNS = "year, age, sex, deaths, exposure"
_read = remembered(read_population)
METHOD = choice(
    '"AG2014" (if omitted) fits the sexes apart; "AG2016" together; "AG2020" adds the constant c; '
    '"AG2022" also closes the parameters to age 120.',
    {name.casefold(): method for name, method in METHODS.items()},
    " or ".join(f'"{name}"' for name in METHODS),
)


@function(
    CALIBRATION,
    Example(
        "INDEX(AG_PARAMETERS(),4,3)",
        -2.23246419,
        1e-12,
        "AG2014 appendix, section 9: theta for men",
    ),
)
def AG_PARAMETERS(
    table: Table = AG2014,
    history: Annotated[
        bool, flag("TRUE adds K and kappa of earlier years, which the one-year horizon needs.")
    ] = False,
) -> Rows:
    """A table's parameters as a labelled block, which any table argument takes back.

    The columns are parameter, at, male and female. A grid, which has no parameters, gives its q.
    One that borrows its scenarios gives the block of its donor, and its own q below that.
    """
    if isinstance(table, Projection) and not history:
        table = replace(table, history=None)
    elif isinstance(table, Grid) and table.donor and not history:
        table = replace(table, donor=replace(table.donor, history=None))
    return store.rows_of(table)


@function(
    CALIBRATION,
    Example(
        "INDEX(AG_CALIBRATE(group,country),395,3)",
        0.0346847,
        1e-7,
        "AG2014's beta(90) for men, from which the data are made",
    ),
)
def AG_CALIBRATE(
    group: Annotated[
        Population,
        Argument(f"The group of countries, added up: a range of {_COLUMNS}.", _read, Takes.RANGE),
    ],
    country: Annotated[
        Population, Argument(f"The country: a range of {_COLUMNS}.", _read, Takes.RANGE)
    ],
    first_year: Annotated[
        int | None, number("The first year to use. If omitted, the first that both have.", YEAR)
    ] = None,
    group_last_year: Annotated[
        int | None,
        number("The group's last year; K is extrapolated after it. If omitted, its last.", YEAR),
    ] = None,
    last_year: Annotated[
        int | None,
        number("The country's last year, where the table starts. If omitted, its last.", YEAR),
    ] = None,
    method: Annotated[Method, METHOD] = DEFAULT_METHOD,
    country_first_year: Annotated[
        int | None,
        number(
            "The country's first year, if later than the group's. first_year is then the group's "
            "alone.",
            YEAR,
        ),
    ] = None,
    max_a: Annotated[
        float | None,
        number("An upper bound on a, such as 0.99. No bound if omitted.", MAX_A, refuses_zero=True),
    ] = None,
) -> Rows:
    """Fits the society's model to deaths and exposures at ages 0 to 90, as a parameter block.

    The block also holds the deviances, K and kappa for every year, and a `status` row that warns
    when the estimate of a is 1 or more.
    """
    years = first_year, group_last_year, last_year
    fitted = calibrate(group, country, *years, method, country_first_year, max_a)
    return parameter_rows(fitted.table, fitted)


@function(
    CALIBRATION,
    Example(
        'INDEX(AG_EXPOSURES({2010,65,"M",1000;2011,65,"M",1100},{2010,65,"M",12;2010,66,"M",24}),2,5)',
        1049,
        1e-9,
        "AG2014 appendix, section 8, step 3",
    ),
)
def AG_EXPOSURES(
    population: Annotated[
        Sheet, cells("A range of year, age, sex, population, counted on 1 January.")
    ],
    deaths: Annotated[
        Sheet, cells("A range of year, age, sex, deaths, by the age on 31 December.")
    ],
) -> Rows:
    """Deaths and exposures for AG_CALIBRATE, from population counts.

    Age x in year t needs the population of year t + 1 and the deaths at age x + 1.
    """
    (living,), (died,) = read_tidy(population, "population"), read_tidy(deaths, "deaths")
    return tidy_rows(*from_population_counts(living, died))
