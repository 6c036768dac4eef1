"""Experience factors by age and sex."""

import numpy as np

from model.errors import KindError, show
from model.mortality.basis import Experience
from model.mortality.tables import OMEGA, Sex
from workbooks.reading import words
from workbooks.reading.axes import along_axis
from workbooks.reading.column import Allowed
from workbooks.reading.sheet import Sheet

FACTOR = Allowed(0, 10, percent=True, hint="90% is 0.9")


def read_factors(sheet: Sheet) -> Experience:
    """Age, male, female. The first and last rows hold for the ages beyond them."""
    header, body = along_axis(sheet, "ages")
    if body.width != 3:
        raise KindError(
            f"{sheet.name} has {body.width} columns, but must have age, male and female"
        )
    named = [words.sexes_in(cell) for cell in header[1:]]
    order = [Sex.MALE, Sex.FEMALE]
    if named == [{Sex.FEMALE}, {Sex.MALE}]:
        order.reverse()
    elif named != [{Sex.MALE}, {Sex.FEMALE}] and any(header[1:]):
        shown = " and ".join(map(show, header[1:]))
        raise KindError(f"{sheet.name} has the columns {shown}, but must have male and female")
    ages = body.column(0, "age").single_ages()
    given = body.block(1, [f"the factor for {sex.plural}" for sex in order]).numbers(FACTOR)
    rows = np.clip(np.arange(OMEGA + 1), ages[0], ages[-1]) - ages[0]
    return Experience(given.reshape(-1, 2)[rows].T[order])
