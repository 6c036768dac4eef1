"""calibration.xlsx, filled with a user's data."""

import numpy as np

from tests.outside import cells
from tests.support import (
    close,
    opened,
    write_csv,
)
from workbooks.builders import samples
from xlplugin import call


def test_calibration_takes_the_users_data(cli, outside):
    files = {
        "group": outside / "hmd/eu14_ag2014_countries_hmd_1970_2019.csv",
        "country": outside / "hmd/nl_hmd_1970_2019.csv",
    }
    years = ("--set", "group_last_year=2009", "--set", "last_year=2013")
    assert (
        cli(
            "build",
            "calibration",
            *(f"--data={name}={path}" for name, path in files.items()),
            *years,
        ).status
        == 0
    )
    book = opened("calibration.xlsx")
    assert close([book.value("theta"), book.value("a")], [-2.21124, 0.98529], 5e-6)
    assert close(
        book.values("qx"),
        call(
            "AG_TABLE", "M", 0, 0, call("AG_CALIBRATE", *map(cells, files.values()), 0, 2009, 2013)
        ),
        1e-14,
    )
    assert cli("build", "calibration", f"--data=group={files['group']}").refuses("both")


def test_calibration_takes_fewer_years_and_plots_the_fit(cli):
    data = [
        f"--data={name}={write_csv(f'{name}.csv', each.rows)}"
        for name, each in samples.exact_mortality().items()
    ]
    cli("build", "calibration", *data, "--set", "year=2010")
    book = opened("calibration.xlsx")
    observed, fitted, residuals = np.transpose(
        book.values("Ages!H5:J95") + book.values("Years!F5:H10")
    )
    assert close(fitted / observed, 1, 1e-8)
    assert close(residuals, 0, 1e-6)
