"""A grid of q by age and year: read, joined from its parts, and written as rows."""

from collections.abc import Sequence

import numpy as np

from model.errors import InputError, MissingError
from model.mortality.calibration.observations import Counts
from model.mortality.tables import FIRST_YEAR, LAST_YEAR, OMEGA, Grid, Sex, Table
from workbooks.cells import Rows
from workbooks.readers.guessing.crosstab import UNSTATED
from workbooks.readers.life_tables import read_life_table
from workbooks.readers.parameters import read_parameters
from workbooks.readers.sources.account import Account
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import NoTableError, Sheet

YEAR = Allowed(FIRST_YEAR, LAST_YEAR, whole=True)


def read_table(sheet: Sheet) -> Table:
    """A parameter block or a grid."""
    try:
        return read_parameters(sheet)
    except NoTableError:
        return read_grid(sheet)


def read_grid(sheet: Sheet, sexes: Sequence[Sex] | None = None, year: int | None = None) -> Grid:
    """`sexes` are served by figures whose columns name none; by default the titles decide.

    With `year`, the period table of that year.
    """
    return _assembled(read_life_table(sheet, sexes, year), sheet.account)


def _assembled(figures: Counts, account: Account) -> Grid:
    """The figures must fill a rectangle, but after a q of 1 the ages may stop short."""
    name, year, age, sex = figures.name, figures.year, figures.age, figures.sex
    years, ages = np.unique(year), np.unique(age)
    for what, present in (("year", years), ("age", ages)):
        if (gaps := np.diff(present) != 1).any():
            i = int(gaps.argmax())
            raise InputError(
                f"{name} has the {what} {present[i + 1]} after {present[i]}, which is a gap in "
                f"the {what}s; they must be successive"
            )
    if len(years) > 1 and not FIRST_YEAR <= years[0] < years[-1] <= LAST_YEAR:
        raise InputError(f"{name} has the years {years[0]} to {years[-1]}, but each must be {YEAR}")
    if ages[0] > OMEGA:
        raise InputError(f"{name} begins at age {ages[0]}, past {OMEGA}")
    if ages[-1] > OMEGA:
        account.note(
            name, f"has ages above {OMEGA}, which were left out, and take the q of {OMEGA}"
        )
    cube = np.full((len(Sex), len(ages), len(years)), np.nan)
    cube[sex, age - ages[0], year - years[0]] = figures.value
    for x in range(1, len(ages)):
        cube[:, x][np.isnan(cube[:, x]) & (cube[:, x - 1] == 1)] = 1
    by_sex = {Sex(code): cube[code, : OMEGA + 1 - ages[0]] for code in dict.fromkeys(sex.tolist())}
    for each, values in by_sex.items():
        if np.isnan(values).any():
            x, t = np.argwhere(np.isnan(values))[0]
            when = f" in {years[t]}" * (len(years) > 1)
            whose = f" for {each.plural}" * (len(by_sex) > 1)
            raise MissingError(
                f"{name} lacks q{whose} at age {ages[x]}{when}; every sex and year needs the ages "
                f"{ages[0]} to {ages[-1]}"
            )
    return Grid(name, int(ages[0]), int(years[0]) if len(years) > 1 else None, by_sex)


def join_grids(name: str, grids: Sequence[Grid]) -> Grid:
    """One grid from its parts: one for each sex, or for each run of years or ages."""
    if len({grid.first_year is None for grid in grids}) > 1:
        raise InputError(f"{name} joins a period table to one by calendar year")
    parts = []
    for n, grid in enumerate(grids):
        for earlier in grids[:n]:
            _check_apart(earlier, grid)
        for sex, q in grid.q.items():
            x, t = (axis.ravel() for axis in np.indices(q.shape))
            first_year = UNSTATED if grid.first_year is None else grid.first_year
            parts.append((t + first_year, x + grid.first_age, np.full(q.size, sex), q.ravel()))
    parts.sort(key=lambda part: part[2][0])
    return _assembled(Counts(name, *map(np.concatenate, zip(*parts, strict=True))), Account())


def _check_apart(one: Grid, other: Grid) -> None:
    ages = one.first_age <= other.last_age and other.first_age <= one.last_age
    years = max(one.first_year or 0, other.first_year or 0) <= min(
        one.last_year or 0, other.last_year or 0
    )
    for sex in one.q.keys() & other.q.keys():
        if ages and years:
            hint = "; if each is for one sex, say so in their order, as in --sex M,F"
            raise InputError(
                f"{one.name} and {other.name} both give q for {sex.plural}"
                + hint * (len(one.q) + len(other.q) > 2)
            )


def grid_rows(grid: Grid) -> Rows:
    """The rows that `read_grid` takes back."""
    years = ["q"] if grid.first_year is None else range(grid.first_year, (grid.last_year or 0) + 1)
    header: Rows = [["sex", "age", *years]]
    return header + [
        [sex.code, age, *row]
        for sex, q in grid.q.items()
        for age, row in enumerate(q.tolist(), grid.first_age)
    ]
