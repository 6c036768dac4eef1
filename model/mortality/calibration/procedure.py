"""The five steps, in order, for both sexes."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats
from model.errors import InputError
from model.mortality.calibration import dynamics, poisson
from model.mortality.calibration.observations import Population
from model.mortality.tables import (
    LAST_FITTED_AGE,
    Parameters,
    Projection,
    Sex,
    independent_sexes,
)

AGES = range(LAST_FITTED_AGE + 1)
MIN_YEARS, MAX_YEARS = 5, 400


@dataclass(frozen=True, eq=False)
class Fit:
    """One sex. `K` runs on, extrapolated, to the country's last year."""

    group: poisson.LeeCarter
    country: poisson.LeeCarter
    K: Floats
    dynamics: dynamics.Dynamics

    @property
    def status(self) -> str:
        if abs(self.dynamics.a) < 1:
            return "converged"
        side = "a >= 1" if self.dynamics.a > 0 else "a <= -1"
        return f"warning: {side}, so the country drifts ever further from the group"

    @property
    def parameters(self) -> Parameters:
        group, country, series = self.group, self.country, self.dynamics
        K, kappa = float(self.K[-1]), float(country.k[-1])
        return Parameters(group.a, group.b, country.a, country.b, K, kappa, series.theta, series.a)


@dataclass(frozen=True, eq=False)
class Calibration:
    years: range
    group_years: range
    fits: tuple[Fit, Fit]

    def table(self, name: str) -> Projection:
        men, women = self.fits
        covariance = independent_sexes(men.dynamics.covariance, women.dynamics.covariance)
        return Projection(name, self.years[-1], (men.parameters, women.parameters), covariance)


def calibrate(
    group: Population,
    country: Population,
    first_year: int | None = None,
    group_last_year: int | None = None,
    last_year: int | None = None,
) -> Calibration:
    """Fit ages 0–90. By default the years are all those that the data share."""
    first_year = first_year or max(group.years.start, country.years.start)
    last_year = last_year or country.years.stop - 1
    group_last_year = group_last_year or min(group.years.stop - 1, last_year)
    if group_last_year > last_year:
        raise InputError(f"group_last_year is {group_last_year}, after last_year ({last_year})")
    years, group_years = range(first_year, last_year + 1), range(first_year, group_last_year + 1)
    if len(group_years) < MIN_YEARS or len(years) > MAX_YEARS:
        raise InputError(
            f"a calibration takes {MIN_YEARS} to {MAX_YEARS} years, but has {first_year} to "
            f"{group_last_year} for the group and to {last_year} for the country"
        )
    fits = []
    for sex in Sex:
        deaths, exposure = _observed(group, sex, group_years)
        common = poisson.fit(deaths, exposure, f"{group.name} ({sex.plural})")
        K = dynamics.extrapolate(common.k, len(years))
        deaths, exposure = _observed(country, sex, years)
        expected = exposure * np.exp(common.a[:, None] + np.outer(common.b, K))
        own = poisson.fit(deaths, expected, f"{country.name} ({sex.plural})")
        fits.append(Fit(common, own, K, dynamics.estimate(K, own.k, sex.plural)))
    return Calibration(years, group_years, (fits[0], fits[1]))


def _observed(population: Population, sex: Sex, years: range) -> tuple[Floats, Floats]:
    """Deaths and exposures (ages, years), if a likelihood of them can have a maximum."""
    deaths, exposure = population.matrices(sex, AGES, years)
    who = f"{population.name} has"
    if (impossible := (deaths > 0) & (exposure == 0)).any():
        x, t = np.argwhere(impossible)[0]
        raise InputError(f"{who} deaths but no exposure for {sex.plural} aged {x} in {years[t]}")
    if deaths.sum() > exposure.sum():
        raise InputError(f"{who} more deaths than exposure for {sex.plural}; are they swapped?")
    if not deaths.any(axis=1).all():
        raise InputError(
            f"{who} no deaths at all of {sex.plural} aged {deaths.any(axis=1).argmin()}"
        )
    if not deaths.any(axis=0).all():
        year = years[int(deaths.any(axis=0).argmin())]
        raise InputError(f"{who} no deaths at all of {sex.plural} in {year}")
    return deaths, exposure
