"""Scales of mortality improvement, from clean figures. `scale_files` finds those in a file."""

from collections.abc import Iterable

import numpy as np

from model.errors import InputError, MissingError
from model.mortality.adjustments import Scale
from model.mortality.calibration.observations import Counts
from model.mortality.tables import Sex
from workbooks.readers.grids import check_successive
from workbooks.readers.guessing.crosstab import UNSTATED
from workbooks.readers.sources.account import Account

_LASTING = 0.05
"""No published scale lets mortality change this fast for good."""


def scales_of(parts: Iterable[Counts], account: Account) -> dict[Sex, Scale]:
    """Each sex's scale, from rates per 1. A figure whose sex is UNSTATED serves both sexes, and
    a scale whose years are UNSTATED serves every year."""
    scales: dict[Sex, Scale] = {}
    for figures in parts:
        for code in np.unique(figures.sex).tolist():
            scale = _scale(figures, code)
            if (largest := np.abs(scale.rates[:, -1]).max()) > _LASTING:
                doubt = f"has a rate of {largest:.1%} that holds for good; are its rates per 1?"
                account.warn(scale.name, doubt)
            if code == UNSTATED:
                account.note(scale.name, "names no sex, so it improves both")
            for sex in Sex if code == UNSTATED else [Sex(code)]:
                if sex in scales:
                    raise InputError(
                        f"{scales[sex].name} and {scale.name} both give a scale for {sex.plural}; "
                        "if each is for one sex, say which in its title, header or name"
                    )
                scales[sex] = scale
    return scales


def _scale(figures: Counts, sex: int) -> Scale:
    """The figures of one sex must fill a rectangle, once."""
    name, own = figures.name, figures.sex == sex
    age, year, value = figures.age[own], figures.year[own], figures.value[own]
    ages, years = np.unique(age), np.unique(year)
    check_successive(name, ages, years)
    rates, given = np.zeros((2, len(ages), len(years)))
    rates[age - ages[0], year - years[0]] = value
    np.add.at(given, (age - ages[0], year - years[0]), ~np.isnan(value))
    for wrong, error, fault in (
        (given == 0, MissingError, "lacks a rate"),
        (given > 1, InputError, "has more than one rate"),
        (np.abs(rates) >= 1, InputError, "has a rate of 100% or more"),
    ):
        if wrong.any():
            x, t = np.argwhere(wrong)[0]
            when = "" if years[t] == UNSTATED else f" in {years[t]}"
            raise error(f"{name} {fault} at age {ages[x]}{when}")
    return Scale(name, int(ages[0]), None if years[0] == UNSTATED else int(years[0]), rates)
