"""A fund's own deaths against a table: how they compare, and the factors that follow."""

from dataclasses import dataclass

import numpy as np

from model.arrays import Floats, Ints
from model.errors import MissingError
from model.mortality.basis import Basis, mu_at, q_block
from model.mortality.calibration.observations import Population
from model.mortality.tables import OMEGA, Grid, Sex

COLUMNS = ("actual", "expected", "ratio", "low", "high", "credibility")
FULL_CREDIBILITY = (1.959963984540054 / 0.05) ** 2
"""The deaths with which a ratio lies within 5% of the truth, 95% of the time: 1536.6."""
_TAIL = 0.025


def extent(observed: Population) -> tuple[range, range]:
    """The ages from 0 and the years that any of its rows have."""
    parts = [counts for country in observed.countries for counts in country]
    ages, years = (
        np.concatenate(each) for each in zip(*((c.age, c.year) for c in parts), strict=True)
    )
    return range(ages.max() + 1), range(years.min(), years.max() + 1)


@dataclass(frozen=True, eq=False)
class Study:
    """Arrays (2 sexes, bands). `bands` are first ages, and the last band is open."""

    basis: Basis
    bands: Ints
    last_year: int
    actual: Floats
    expected: Floats

    @classmethod
    def of(cls, observed: Population, basis: Basis, bands: Ints) -> "Study":
        """Ages below the first band are left out."""
        ages, years = extent(observed)
        actual, expected = np.zeros((2, len(Sex), len(bands)))
        last_year = 0
        for sex in Sex:
            deaths, exposure = observed.matrices(sex, ages, years, gaps=True)
            if (half := np.isnan(deaths) != np.isnan(exposure))[bands[0] :].any():
                x, t = np.argwhere(half[bands[0] :])[0]
                raise MissingError(
                    f"{observed.name} lacks the deaths or the exposure of {sex.plural} aged "
                    f"{x + bands[0]} in {years[t]}; write 0 for none"
                )
            band = np.searchsorted(bands, ages, side="right") - 1
            np.add.at(actual[sex], band[band >= 0], np.nansum(deaths[band >= 0], axis=1))
            x, t = np.nonzero((exposure > 0) & (band >= 0)[:, None])
            if len(x):
                mu = mu_at(basis, sex, x, years.start + t)
                np.add.at(expected[sex], band[x], exposure[x, t] * mu)
                last_year = max(last_year, years[t.max()])
        if not last_year:
            raise MissingError(f"{observed.name} has no exposure from age {bands[0]} on")
        return cls(basis, bands, last_year, actual, expected)

    @property
    def credibility(self) -> Floats:
        return np.asarray(np.minimum(np.sqrt(self.actual / FULL_CREDIBILITY), 1))

    def comparison(self) -> Floats:
        """`COLUMNS` (2, bands, 6). The interval is the exact one for Poisson deaths."""
        from scipy.special import gammaincinv

        low = np.where(self.actual > 0, gammaincinv(self.actual, _TAIL), 0)
        high = gammaincinv(self.actual + 1, 1 - _TAIL)
        ratios = (deaths / self.expected for deaths in (self.actual, low, high))
        return np.stack([self.actual, self.expected, *ratios, self.credibility], axis=-1)

    def factors(self, prior: float) -> Floats:
        """Factors on q (2, 121 ages). Where nothing was observed, the prior stands."""
        shift = self.credibility * (self.actual / self.expected - prior)
        by_band = prior + np.where(self.expected > 0, shift, 0)
        band = np.searchsorted(self.bands, np.arange(OMEGA + 1), side="right") - 1
        factors = np.where(band >= 0, by_band[:, band], prior)
        table = self.basis.table
        for sex in table.q if isinstance(table, Grid) else Sex:
            q, on_mu = q_block(self.basis, sex, self.last_year, 1)[:, 0], factors[sex]
            factors[sex] = np.where(q > 0, -np.expm1(on_mu * np.log1p(-q)) / q, on_mu)
        return factors
