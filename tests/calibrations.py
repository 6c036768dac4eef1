"""Calibrations on the Human Mortality Database's figures, each made once for all tests."""

from functools import cache

from tests.outside import FOLDER, cells
from workbooks.layouts.parameters import read_parameters
from workbooks.reading.sheet import Sheet
from xlplugin import call

GROUP = FOLDER / "hmd/eu14_ag2014_countries_hmd_1970_2019.csv"
COUNTRY = FOLDER / "hmd/nl_hmd_1970_2019.csv"


@cache
def dutch_block(*arguments):
    """AG_CALIBRATE on the Netherlands in its group. The test needs the `outside` fixture."""
    return call("AG_CALIBRATE", cells(GROUP), cells(COUNTRY), *arguments)


def ag2018_block():
    """As the society calibrated AG2018: the group to 2016, and the country to 2017."""
    return dutch_block(1970, 2016, 2017, "AG2016")


def table_of(block):
    return read_parameters(Sheet.of("calibration", block))
