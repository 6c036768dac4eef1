"""Counts by year, age and sex, and exposures from population counts (step 3)."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats, Ints
from model.errors import InputError, MissingError
from model.mortality.tables import Sex


@dataclass(frozen=True, eq=False)
class Counts:
    """One quantity in long form: arrays (rows,). A NaN value is missing."""

    name: str
    year: Ints
    age: Ints
    sex: Ints
    value: Floats

    @property
    def years(self) -> range:
        known = self.year[~np.isnan(self.value)]
        if not len(known):
            raise MissingError(f"{self.name} has no figures")
        return range(int(known.min()), int(known.max()) + 1)

    def matrix(self, sex: Sex, ages: range, years: range, gaps: bool = False) -> Floats:
        """The values (ages, years). Each must be there just once, or with `gaps` may be NaN."""
        row, column = self.age - ages.start, self.year - years.start
        wanted = (self.sex == sex) & ~np.isnan(self.value)
        wanted &= (row >= 0) & (row < len(ages)) & (column >= 0) & (column < len(years))
        cells = row[wanted], column[wanted]
        matrix, seen = np.zeros((2, len(ages), len(years)))
        matrix[cells] = self.value[wanted]
        np.add.at(seen, cells, 1)
        if gaps:
            matrix[seen == 0], seen = np.nan, np.maximum(seen, 1)
        if not seen.any(axis=0).all():
            year = years[int(seen.any(axis=0).argmin())]
            raise MissingError(
                f"{self.name} lacks the year {year} for {sex.plural}; "
                f"{years[0]} to {years[-1]} are needed"
            )
        if (seen != 1).any():
            t, x = np.argwhere(seen.T != 1)[0]
            cell = f"{sex.plural} aged {ages[x]} in {years[t]}"
            if seen[x, t]:
                raise InputError(f"{self.name} has {cell} more than once")
            raise MissingError(f"{self.name} lacks {cell}; ages {ages[0]} to {ages[-1]} are needed")
        return np.asarray(matrix)


@dataclass(frozen=True, eq=False)
class Population:
    """Deaths and exposures of one or more countries, which are added up."""

    name: str
    countries: tuple[tuple[Counts, Counts], ...]

    @property
    def years(self) -> range:
        """The years that every country spans."""
        spans = [counts.years for country in self.countries for counts in country]
        return range(max(span.start for span in spans), min(span.stop for span in spans))

    def matrices(
        self, sex: Sex, ages: range, years: range, gaps: bool = False
    ) -> tuple[Floats, Floats]:
        """Deaths and exposures (ages, years)."""
        deaths, exposure = np.sum(
            [[counts.matrix(sex, ages, years, gaps) for counts in pair] for pair in self.countries],
            axis=0,
        )
        return deaths, exposure


def from_population_counts(population: Counts, deaths: Counts) -> tuple[Counts, Counts]:
    """Deaths and exposures by the Human Mortality Database's protocol.

    `population` is by age on 1 January, and `deaths` by the age that would have been reached on
    31 December. Age x in year t needs the population of t + 1 and the deaths at x + 1.
    """
    years = deaths.years
    ages = range(int(deaths.age.min()), min(int(deaths.age.max()), int(population.age.max()) + 1))
    if not ages:
        raise MissingError(f"{deaths.name} must cover one age more than the ages wanted")
    sexes = [sex for sex in Sex if (deaths.sex == sex).any()]
    D, E = np.empty((2, len(years), len(ages), len(sexes)))
    for i, sex in enumerate(sexes):
        P = population.matrix(sex, ages, range(years.start, years.stop + 1))
        C = deaths.matrix(sex, range(ages.start, ages.stop + 1), years)
        lower, upper = C[:-1] / 2, C[1:] / 2
        if ages.start == 0:
            lower[0] = C[0]  # Those born in the year can only have died at age 0.
        D[..., i] = (lower + upper).T
        E[..., i] = ((P[:, :-1] + P[:, 1:]) / 2 + (lower - upper) / 6).T
    t, x, s = (axis.ravel() for axis in np.meshgrid(years, ages, sexes, indexing="ij"))
    if (E < 0).any():
        at = int(E.argmin())
        raise InputError(f"the deaths at age {x[at]} in {t[at]} are too many for the population")
    return Counts("deaths", t, x, s, D.ravel()), Counts("exposure", t, x, s, E.ravel())
