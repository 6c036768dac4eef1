"""What `--data NAME=FILE` can fill: a user's file, read and checked, as a paste area's rows."""

import math
from collections.abc import Sequence

import numpy as np

from model.errors import InputError, MissingError, show
from model.mortality.basis import Experience
from model.mortality.calibration.procedure import AGES
from model.mortality.tables import Sex
from model.pensions.interest import Curve
from model.pensions.portfolio import Portfolio
from workbooks.builders.kit import Data
from workbooks.builders.samples import MEMBER_HEADER
from workbooks.cells import Cell, Rows
from workbooks.layouts.births import birth_rows, read_births
from workbooks.layouts.curve import read_curve
from workbooks.layouts.demography import read_observed
from workbooks.layouts.factors import read_factors
from workbooks.layouts.members import read_portfolio
from workbooks.layouts.observations import join_parts, read_parts
from workbooks.reading import dates
from workbooks.reading.sources import Source

TAKEN_BY = {
    "members": ("portfolio",),
    "curve": ("portfolio",),
    "factors": ("portfolio",),
    "group": ("calibration",),
    "country": ("calibration",),
    "observed": ("fertility", "nuptiality"),
    "births": ("parity",),
}
MAX_ROWS = 200_000


def read(name: str, sources: Sequence[Source]) -> Data:
    """Only a group or a country may come in several files."""
    if name not in TAKEN_BY:
        raise MissingError(
            f"no template takes the data {show(name)}; they take {', '.join(TAKEN_BY)}"
        )
    rows = _population(name, sources) if name in ("group", "country") else _single(name, sources)
    return Data(rows, "From " + ", ".join(source.name for source in sources))


def _single(name: str, sources: Sequence[Source]) -> Rows:
    if len(sources) > 1:
        raise InputError(f"--data {name} takes one file")
    (source,) = sources
    if name == "members":
        portfolio = source.read(read_portfolio)
        if len(portfolio.sex) > MAX_ROWS:
            raise InputError(
                f"a workbook takes at most {MAX_ROWS:,} members; vitalxl value takes more"
            )
        return member_rows(portfolio)
    if name == "curve":
        return curve_rows(source.read(read_curve))
    if name == "factors":
        return factor_rows(source.read(read_factors))
    if name == "births":
        return birth_rows(source.read(read_births))
    ages, values = source.read(read_observed)
    return [
        ["age", "observed"],
        *map(list, zip(ages.starts.tolist(), values.tolist(), strict=True)),
    ]


def _population(name: str, sources: Sequence[Source]) -> Rows:
    """The countries added up, wherever all have a figure. The fit names any gap that it meets."""
    population = join_parts(name, [source.read(read_parts) for source in sources])
    years = population.years
    rows: Rows = [["year", "age", "sex", "deaths", "exposure"]]
    for sex in Sex:
        deaths, exposure = population.matrices(sex, AGES, years, gaps=True)
        rows += [
            [years[t], x, sex.code, deaths[x, t].item(), exposure[x, t].item()]
            for t, x in np.argwhere(~np.isnan(deaths + exposure).T).tolist()
        ]
    return rows


def member_rows(portfolio: Portfolio) -> Rows:
    def given(value: float) -> Cell:
        return None if math.isnan(value) else value

    def day(moment: float) -> Cell:
        return None if math.isnan(moment) else dates.day_count(moment)

    p, nobody = portfolio, np.full(len(portfolio.sex), np.nan)
    born, partner_born = (
        nobody if ages.born is None else ages.born for ages in (p.age, p.partner_age)
    )
    columns: list[list[Cell]] = [
        [Sex(code).code for code in p.sex.tolist()],
        list(map(given, p.age.stated.tolist())),
        list(map(day, born.tolist())),
        p.pension.tolist(),
        [age or None for age in p.retirement_age.tolist()],
        p.partner_pension.tolist(),
        list(map(given, p.partner_age.stated.tolist())),
        list(map(day, partner_born.tolist())),
    ]
    return [list(MEMBER_HEADER), *map(list, zip(*columns, strict=True))]


def curve_rows(curve: Curve) -> Rows:
    points: Rows = [[t, r] for t, r in zip(curve.maturities, curve.rates, strict=True)]
    return [["maturity", "rate"], *points]


def factor_rows(experience: Experience) -> Rows:
    return [
        ["age", "male", "female"],
        *([age, *both] for age, both in enumerate(experience.factors.T.tolist())),
    ]
