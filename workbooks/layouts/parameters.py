"""The parameter block: a projection as rows of parameter, at, male, female.

The rows that every table needs come last, so a range cut short is an error, not another table.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from model.arrays import Floats
from model.errors import InputError, MissingError, show
from model.mortality.calibration.procedure import Calibration
from model.mortality.tables import (
    FIRST_YEAR,
    LAST_FITTED_AGE,
    LAST_YEAR,
    OMEGA,
    Parameters,
    Projection,
    Sex,
)
from workbooks.cells import Cell, Rows, is_blank
from workbooks.reading.column import Allowed
from workbooks.reading.sheet import Records, Sheet

HEADER = ("parameter", "at", "male", "female")
SHOCKS = ("epsilon_male", "delta_male", "epsilon_female", "delta_female")
_FIELDS = {name: (name,) for name in HEADER}
_BY_AGE = ("A", "B", "alpha", "beta")
_REMARKS = ("status", "group_deviance", "country_deviance", "first_year", "group_last_year")
_KNOWN = (
    *("start_year", "last_age", "theta", "a", "c", "eta", "cov_epsilon", "cov_delta"),
    *("K", "kappa", "excess", "excess_by_age", *_BY_AGE),
)


def _rows(name: str, at: Iterable[Cell], values: Sequence[Floats | Sequence[Cell]]) -> Rows:
    male, female = (np.asarray(side).tolist() for side in values)
    return [[name, *cells] for cells in zip(at, male, female, strict=True)]


def parameter_rows(table: Projection, calibration: Calibration | None = None) -> Rows:
    """The block. A calibration adds how its fit went, and K and κ for every year of its data."""
    sexes, start = table.sexes, table.first_year
    rows: Rows = [list(HEADER), ["start_year", "", start, start]]
    rows += [
        [name, "", *(getattr(p, name) for p in sexes)] for name in ("last_age", "theta", "a", "c")
    ]
    if calibration:
        fits, years = calibration.fits, calibration.years
        rows += [
            ["status", "", *(fit.status for fit in fits)],
            ["group_deviance", "", *(fit.group.deviance for fit in fits)],
            ["country_deviance", "", *(fit.country.deviance for fit in fits)],
            ["first_year", "", *[years[0]] * 2],
            ["group_last_year", "", *[calibration.group_years[-1]] * 2],
        ]
    if table.covariance is not None:
        rows += _rows("cov_epsilon", SHOCKS, list(table.covariance[0::2]))
        rows += _rows("cov_delta", SHOCKS, list(table.covariance[1::2]))
    if calibration:
        rows += _rows("K", years, [fit.K for fit in fits])
        rows += _rows("kappa", years, [fit.country.k for fit in fits])
    else:
        rows += [[name, start, *(getattr(p, name) for p in sexes)] for name in ("K", "kappa")]
    by_age: tuple[str, ...] = _BY_AGE
    if sexes[0].excess_by_age is not None:
        rows.append(["eta", "", *(p.eta for p in sexes)])
        rows += [["excess", year, *(p.excess[year] for p in sexes)] for year in sexes[0].excess]
        by_age = ("excess_by_age", *by_age)
    for name in by_age:
        rows += _rows(name, range(sexes[0].last_age + 1), [getattr(p, name) for p in sexes])
    return rows


class _Block:
    """The figures (2 sexes,) of a block, by parameter and place."""

    def __init__(self, records: Records) -> None:
        self.name = records.body.name
        records = records.keep(
            records["parameter"].mapped(lambda c: str(c).strip() not in _REMARKS, bool)
        )
        anything = Allowed(-1e6, 1e6)
        figures = np.column_stack([records[sex].numbers(anything) for sex in HEADER[2:]])
        self.figures: dict[tuple[str, str], Floats] = {}
        for i, (name, at) in enumerate(
            zip(records["parameter"].cells, records["at"].cells, strict=True)
        ):
            # A and a are two parameters, so here the letter case counts.
            if str(name).strip() not in _KNOWN:
                records["parameter"].refuse(i, f"one of {', '.join(_KNOWN)}")
            place = "" if is_blank(at) else show(at).strip('"')
            if (key := (name.strip(), place)) in self.figures:
                raise InputError(f"{records.body.where(i)} gives {name} {place} a second time")
            self.figures[key] = figures[i]

    def places(self, name: str) -> list[str]:
        return [at for parameter, at in self.figures if parameter == name]

    def get(self, name: str, at: object = "") -> Floats:
        if (name, str(at)) not in self.figures:
            raise MissingError(
                f"{self.name} lacks {name}{f' at {at}' if at != '' else ''}; is the whole block "
                "selected?"
            )
        return self.figures[name, str(at)]

    def shared(self, name: str, allowed: Sequence[int], described: str) -> int:
        male, female = self.get(name)
        if male != female or male not in allowed:
            raise InputError(
                f"{self.name}: {name} must be {described}, and the same for both sexes"
            )
        return int(male)


def read_parameters(sheet: Sheet) -> Projection:
    block = _Block(sheet.records(_FIELDS, HEADER))
    start = block.shared("start_year", range(FIRST_YEAR, LAST_YEAR), "a year")
    ages = range(1 + block.shared("last_age", (LAST_FITTED_AGE, OMEGA), "90 or 120"))

    def by_age(name: str, sex: Sex) -> Floats:
        return np.array([block.get(name, age)[sex] for age in ages])

    def parameters(sex: Sex) -> Parameters:
        A, B, alpha, beta = (by_age(name, sex) for name in _BY_AGE)
        K, kappa = (float(block.get(name, start)[sex]) for name in ("K", "kappa"))
        theta, a, c = (float(block.get(name)[sex]) for name in ("theta", "a", "c"))
        if not any(map(block.places, ("eta", "excess", "excess_by_age"))):
            return Parameters(A, B, alpha, beta, K, kappa, theta, a, c)
        years = [int(at) for at in block.places("excess") if at.isdecimal() and len(at) == 4] or [
            start + 1
        ]
        excess = {t: float(block.get("excess", t)[sex]) for t in range(min(years), max(years) + 1)}
        eta = float(block.get("eta")[sex])
        if not 0 <= eta <= 1:
            raise InputError(f"{sheet.name}: eta is {eta:g}, but must be from 0 to 1")
        return Parameters(
            A, B, alpha, beta, K, kappa, theta, a, c, by_age("excess_by_age", sex), excess, eta
        )

    covariance = None
    if block.places("cov_epsilon") or block.places("cov_delta"):
        covariance = np.empty((4, 4))
        for first, name in enumerate(("cov_epsilon", "cov_delta")):
            covariance[first::2] = np.transpose([block.get(name, shock) for shock in SHOCKS])
        if not np.allclose(covariance, covariance.T, rtol=0, atol=1e-9):
            raise InputError(f"{sheet.name}: the covariance is not symmetric")
    return Projection(sheet.name, start, (parameters(Sex.MALE), parameters(Sex.FEMALE)), covariance)
