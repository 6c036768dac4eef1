"""Closing, improving and shifting a grid."""

import numpy as np
import pytest
from pytest import approx

from model.errors import InputError
from model.mortality.adjustments import Scale, closed, improved, shifted
from model.mortality.tables import Grid, Sex
from tests.outside import cells
from tests.support import array, close, one, write_csv

M, F = Sex


def period(first_age, *q):
    return Grid("t", first_age, None, dict.fromkeys(Sex, np.array(q)[:, None]))


def test_ag2016_cut_at_90_comes_back(cli, outside):
    header, *rows = cells(outside / "ag/AG2016_qx.csv")
    men = [row for row in rows if row[0] == "M"]
    file = write_csv("cut.csv", [[*header[:2], *map(int, header[2:])], *men[:91]])
    assert cli("table", "import", file, "--name", "t", "--close").status == 0
    q = array("AG_TABLE", "M", header[2], header[-1], "t")
    assert close(q, [row[2:] for row in men[:121]], 1e-12)


@pytest.mark.parametrize(
    ("sex", "e0", "e65", "q110"), [("M", 79.04, 18.525, 0.555955), ("F", 82.86, 20.968, 0.533692)]
)
def test_the_ons_table_gets_its_printed_life_expectancies(cli, outside, sex, e0, e65, q110):
    file = outside / "tables/ons_national_life_tables_uk.xlsx"
    cli("table", "import", file, "--sheet", "2018-2020", "--name", "UK", "--close", "90-100")
    assert one("AG_EX", 0, 2020, sex, 0, "UK") == approx(e0, abs=0.005)
    assert one("AG_EX", 65, 2020, sex, 0, "UK") == approx(e65, abs=0.0005)
    assert one("AG_QX", 110, 2020, sex, "UK") == approx(q110, abs=5e-7)


def test_named_ages_are_fitted_and_all_later_ones_replaced():
    q = [0.1, 0.12, 0.11, 0.17, 0.2, 1]
    mu = -np.log1p(-np.array(q[1:5]))
    line = np.polyval(np.polyfit(range(91, 95), np.log(mu / (1 - mu)), 1), range(95, 121))
    expected = [*q[:5], *(1 - np.exp(-1 / (1 + np.exp(-line))))]
    assert close(closed(period(90, *q), range(91, 95)).q[F], expected, 1e-13)


@pytest.mark.parametrize(
    ("q", "base", "words"),
    [
        ((0.1, 0, 0.3), range(90, 93), "q is 0 at age 91"),
        ((0.1, 0.2, 1), range(90, 93), "q is 1 at age 92"),
        ((0.1, 0.2, 0.7), range(90, 93), "between 0 and 0.632"),
        ((0.3, 0.2, 0.1), range(90, 93), "mortality falls"),
        ((0.1, 0.2, 0.3), range(89, 93), "its ages are 90-92"),
        ((0.4,) * 31, range(110, 121), "runs to 120 already"),
    ],
)
def test_what_cannot_be_closed(q, base, words):
    with pytest.raises(InputError, match=words):
        closed(period(90, *q), base)


def test_the_example_of_29_cfr_4044_53():
    rates = [52, 27, 9, -3, -10, -16, -16, -10, 0, 15, 33, 52]
    scale = Scale("s", 67, 2013, np.array([rates]) / 10_000)
    q = improved(period(67, 0.01288), dict.fromkeys(Sex, scale), 2012).q[M]
    assert q[0, 2024 - 2012] == approx(0.01271, abs=5e-6)


def improve(cli, outside, table, scale):
    table, scale = (outside / f"tables/soa_t{number}.xml" for number in (table, scale))
    cli("table", "import", table, "--name", "base")
    assert (
        cli(
            "table", "derive", "base", "--name", "t", "--improve", scale, "--base-year", 2012
        ).status
        == 0
    )


def test_the_example_of_minnesota_rules_2752_0025(cli, outside):
    improve(cli, outside, 2585, 2583)
    q = 1000 * array("AG_QX", 30, [2012, 2013, 2014], "M", "t")
    assert q == approx([0.741, 0.73359, 0.7262541], rel=1e-12)


def test_pri_2012_with_mp_2020(cli, outside):
    improve(cli, outside, 3534, 3610)
    assert one("AG_QX", 65, 2027, "M", "t") == approx(0.01066609, abs=5e-9)
    for table, known in (("t", 15.396333), ("base", 14.594398)):
        value = one("AG_ANNUITY", 65, 2027, "M", 0.03, 0, 0, "advance", table)
        assert value == approx(known, abs=5e-7)


def test_the_edges_of_a_scale_hold_and_q_stays_a_probability():
    scales = dict.fromkeys(Sex, Scale("s", 61, 2021, np.array([[0.1, 0.5], [-0.5, -0.5]])))
    grid = period(59, 0, 0.4, 0.4, 0.4, 0.1, 1)
    expected = [
        [0] * 4,
        *[[0.4, 0.36, 0.18, 0.09]] * 2,
        [0.4, 0.6, 0.9, 1],
        [0.1, 0.15, 0.225, 0.3375],
        [1] * 4,
    ]
    assert close(improved(grid, scales, 2020).q[M][:, :4], expected, 1e-15)
    assert close(improved(grid, scales, 2050).q[M][1, :3], [0.4, 0.2, 0.1], 1e-15)
    with pytest.raises(InputError, match="2020 or later, as s begins in 2021"):
        improved(grid, scales, 2019)


def test_a_table_by_year_keeps_its_years_up_to_the_base_year():
    grid = Grid("t", 60, 2020, {M: np.array([[0.5, 0.4, 0.3], [1, 1, 1]])})
    scales = {M: Scale("s", 0, None, np.array([[0.5]]))}
    assert improved(grid, scales, 2021).q[M][:, :4].tolist() == [[0.5, 0.4, 0.2, 0.1], [1] * 4]
    for year in (2019, 2023):
        with pytest.raises(InputError, match=f"the base year is {year}"):
            improved(grid, scales, year)


def test_ages_beyond_a_shifted_table_take_its_first_or_last():
    q = shifted(period(60, 0.1, 0.2, 0.3), {M: 1, F: -1}).q
    assert (q[M].ravel().tolist(), q[F].ravel().tolist()) == ([0.2, 0.3, 0.3], [0.1, 0.1, 0.2])


def test_a_table_that_ends_in_1_still_does_after_a_shift():
    q = shifted(period(60, 0.1, 0.2, 1), {M: 1, F: -1}).q
    assert (q[M].ravel().tolist(), q[F].ravel().tolist()) == ([0.2, 1, 1, 1], [0.1, 0.1, 0.2, 1])
