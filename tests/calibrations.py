"""Calibrations that many tests share, each made once."""

from functools import cache

import numpy as np

from tests.outside import FOLDER, cells
from workbooks.builders import samples
from workbooks.readers.parameters import read_parameters
from workbooks.readers.sources.sheet import Sheet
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


def figures(block, name):
    """The male and female cells of the rows `name`."""
    return np.array([row[2:] for row in block if row[0] == name]).squeeze()


@cache
def simulated_rows():
    """The group of 1984-2009 and the country of 1984-2013, simulated from AG2014."""
    data = samples.simulated_mortality()
    return data["group"].rows, data["country"].rows


@cache
def simulated_block(method="AG2014", country_first_year=0, max_a=0):
    """AG_CALIBRATE on `simulated_rows`, which needs no outside data."""
    return call("AG_CALIBRATE", *simulated_rows(), 0, 0, 0, method, country_first_year, max_a)
