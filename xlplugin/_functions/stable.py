"""Lotka's equation, and the stable population that it describes."""

from dataclasses import replace
from typing import Annotated

from model.fertility import lotka
from model.fertility.stable import StablePopulation
from workbooks.cells import Rows
from workbooks.readers.demography import read_life_table, read_rates
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import Sheet
from xlplugin._arguments import Labels, number, series_cells
from xlplugin._catalogue import NAMED, Example, function
from xlplugin._functions.demography_arguments import Ages, Per, item_beyond
from xlplugin._functions.fertility import FERTILITY
from xlplugin._results import grid, named

_MEASURES = ("nrr", "r", "mean_age", "generation", "birth_rate", "death_rate")


@function(
    FERTILITY,
    Example("INDEX(COALE_LOTKA({20;25;30},{0;0.4;0},1),1,1)", 0.02520535, 1e-8, "ln(2) / 27.5"),
)
def COALE_LOTKA(
    ages: Ages,
    net_maternity: Annotated[
        Sheet,
        series_cells(
            "p(a) m(a): daughters a year, per girl born. Divide a five-year L m by 5, or use "
            "COALE_STABLE."
        ),
    ],
    roots: Annotated[
        int,
        number("How many roots, the real one included. 3 if omitted.", Allowed(1, 100, whole=True)),
    ] = 3,
    labels: Labels = False,
    per: Per = 1,
) -> Rows:
    """Real and imaginary parts of Lotka's roots: the real root, then the least damped ones.

    Births fall at the middle of each age group. Of a conjugate pair, one is given.
    `net_maternity` is per year of age. Textbooks print L m for whole five-year groups, which is
    five times that; COALE_STABLE takes L and m as they are printed.
    """
    found = lotka.roots(*read_rates(ages, net_maternity, per), roots)
    return grid(found, labels, ["root", "real", "imaginary"], range(1, roots + 1))


@function(
    FERTILITY,
    Example(
        "COALE_STABLE({15;20;25;30;35;40;45},"
        "{4.6674;4.63097;4.58518;4.53206;4.46912;4.39135;4.28969},"
        '{0.00567;0.06627;0.11204;0.07889;0.05075;0.0159;0.0061},0,"r")',
        0.01424406,
        1e-8,
        "Preston, Heuveline and Guillot (2001), box 7.1, as rerun by G. Rodríguez",
    ),
    shape=replace(NAMED, series_items=("shares",)),
)
def COALE_STABLE(
    ages: Ages,
    person_years: Annotated[
        Sheet,
        series_cells("L: the years lived in each age group per girl born, at most its width."),
    ],
    daughters: Annotated[
        Sheet, series_cells("Daughters born per woman per year, one for each of ages.")
    ],
    open_years: Annotated[
        float | None,
        number(
            "How far the women of an open last group, such as 85+, are past its first age on "
            "average. If omitted, that group counts as a closed one, and in a cell also if 0.",
            Allowed(0, 100),
        ),
    ] = None,
    item: Annotated[str | None, item_beyond(_MEASURES, "shares")] = None,
    labels: Labels = False,
    per: Per = 1,
) -> Rows | float:
    """The stable population of a life table and a fertility schedule: its net reproduction,
    growth, mean age at childbearing, generation, and birth and death rates.

    The birth rate, the death rate and the shares need every age from 0, and are #N/A otherwise.
    `shares` is the age distribution.
    Ages may run 0, 1-4, 5-9 and so on. `daughters` may be blank outside the ages of childbearing.
    """
    table = read_life_table(ages, person_years, daughters, per, ends_open=open_years is not None)
    population = StablePopulation(*table, open_years)
    if item == "shares":
        return grid(population.shares(), labels, ["age", "share"], population.ages.labels)
    return named(population.measures(), item)
