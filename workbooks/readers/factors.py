"""Experience factors by age and sex."""

import numpy as np

from model.arrays import Floats
from model.errors import KindError, show
from model.mortality.basis import Experience
from model.mortality.tables import OMEGA, Sex
from workbooks.cells import Rows, is_blank
from workbooks.readers.guessing.axes import along_axis
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import Sheet

FACTOR = Allowed(0, 10, percent=True, hint="90% is 0.9")


def read_factors(sheet: Sheet) -> Experience:
    """Age, male, female."""
    header, body = along_axis(sheet, "ages")
    if body.width != 3:
        raise KindError(
            f"{sheet.name} has {body.width} columns, but must have age, male and female"
        )
    women_first = women_come_first(sheet.name, header[1:])
    fields = ["age", *_labels("the factor on q", women_first)]
    for cell, place, field in zip(header, body.places, fields, strict=True):
        sheet.account.use(sheet.name, f"no. {place}" if is_blank(cell) else str(cell), field)
    return Experience(by_age_and_sex(body, "the factor", FACTOR, women_first))


def women_come_first(name: str, headers: list[object]) -> bool:
    """Of two columns. With no headers, men do."""
    named = [words.sexes_in(cell) for cell in headers]
    if any(map(words.text, headers)) and sorted(named, key=sorted) != [{Sex.MALE}, {Sex.FEMALE}]:
        shown = " and ".join(map(show, headers))
        raise KindError(f"{name} has the columns {shown}, but must have male and female")
    return named[:1] == [{Sex.FEMALE}]


def _labels(what: str, women_first: bool) -> list[str]:
    return [f"{what} for {sex.plural}" for sex in sorted(Sex, reverse=women_first)]


def by_age_and_sex(body: Sheet, what: str, allowed: Allowed, women_first: bool) -> Floats:
    """Figures (2 sexes, 121 ages) from three columns. The first and last rows hold for the ages
    beyond them."""
    ages = body.column(0, "age").single_ages()
    given = body.block(1, _labels(what, women_first)).numbers(allowed).reshape(-1, 2)
    rows = np.clip(np.arange(OMEGA + 1), ages[0], ages[-1]) - ages[0]
    return given[rows].T[sorted(Sex, reverse=women_first)]


def factor_rows(experience: Experience) -> Rows:
    by_age = enumerate(experience.factors.T.tolist())
    return [["age", "male", "female"], *([age, *both] for age, both in by_age)]
