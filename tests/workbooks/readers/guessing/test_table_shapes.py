"""A table is found in each of its layouts, and no caption leads to a misread."""

import pytest

from model.errors import InputError
from tests.support import read_portfolio
from tests.workbooks.readers.forms import saved
from workbooks.builders.datasets import curve_rows
from workbooks.readers.births import read_births
from workbooks.readers.curves import read_curve
from workbooks.readers.factors import read_factors
from workbooks.readers.grids import grid_rows
from workbooks.readers.life_tables import read_table
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.source import Source


@pytest.mark.parametrize(
    "content",
    [
        b"0.01\n0.02\n",
        b"rente\n0,01\n0,02\n",
        b"1%,2%",
        b"1;0,01\n2;0,02",
        b"1 0.01\n2 0.02\n",
        b"date,looptijd,rente\nx,1,0.01\nx,2,0.02",
        b"1y,1%\n2y,2%",
    ],
)
def test_layouts_of_a_curve(tmp_path, content):
    assert curve_rows(read_curve(Source(saved(tmp_path, content), Options())))[1:] == [
        [1, 0.01],
        [2, 0.02],
    ]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([[0.01], [None], [0.03]], "row 2: rate is blank"),
        ([["O.01"], [0.02]], 'row 1: rate is "O.01"'),
        ([[1, 0.01], [1, 0.02], [2, 0.02]], "above the one before"),
        ([["maturity", "rate (%)"], [1, 0.25], [2, 0.4]], "in per cent"),
        ([["maturity", "rate (%)"], [1, "0.25%"], [2, 0.4]], "in per cent"),
        ([["rente in procenten"], [0.25], [0.4]], "in per cent"),
        ([["Zero curve, per cent"], ["maturity", "rate"], [1, 0.25], [2, 0.4]], "in per cent"),
        ([*[[]] * 6, ["maturity", "rate (%)"], [1, 0.25], [2, 0.4]], "in per cent"),
        ([[*"abcde", "maturity", "rate (%)"], [*"vwxyz", 1, 0.25]], "in per cent"),
        ([*([year, 0.25] for year in range(1, 151)), [], ["Rates in %"]], "in per cent"),
        ([[1, 0.01, 0.02], [2, 0.01, 0.02], [3, 0.01, 0.02]], "3 columns"),
    ],
)
def test_a_curve_is_never_shifted_or_misread(rows, words):
    with pytest.raises(InputError, match=words):
        read_curve(Sheet.of("rate", rows))


@pytest.mark.parametrize(
    ("title", "cell", "rate", "noted"),
    [("In %", 0.03, 0.03, True), ("In %", "12%", 0.12, False), ("UFR 2.1%", 0.12, 0.12, False)],
)
def test_a_curve_read_against_its_caption_is_noted(title, cell, rate, noted):
    sheet = Sheet.of("rate", [[title], ["maturity", "rate"], [1, cell]])
    assert curve_rows(read_curve(sheet))[1:] == [[1, rate]]
    assert any("read as proportions" in line for line in sheet.account.lines()) == noted


@pytest.mark.parametrize(
    "rows",
    [
        [["age", 2020, 2021], [99, 0.25, 0.2], [100, 1, 1]],
        [[None, 2020, 2021], [99, 0.25, 0.2], ["100+", 1, 1]],
        [["year", 99, 100], [2020, 0.25, 1], [2021, 0.2, 1]],
        [["year", "age", "qx"], [2021, 99, 0.2], [2020, 99, 0.25], [2020, 100, 1], [2021, 100, 1]],
    ],
)
def test_layouts_of_a_grid(rows):
    assert grid_rows(read_table(Sheet.of("table", rows)))[:3] == [
        ["sex", "age", 2020, 2021],
        ["M", 99, 0.25, 0.2],
        ["M", 100, 1, 1],
    ]


@pytest.mark.parametrize(
    "unit",
    [
        "(%)",
        "‰",
        "per 1000",
        "per 100,000",
        "x 1.000",
        "in procenten",
        "× 100%",
        "(x 100 %)",
        "*100%",
        "20-60 %",
    ],
)
def test_q_under_a_scale_is_not_taken_for_a_probability(unit):
    for rows in (
        [["age", f"q {unit}"], [30, 0.7], [31, 0.8]],
        [["sex", "age", f"q {unit}"], ["M", 30, 0.7], ["M", 31, 0.8]],
        [[f"q {unit}", 2020, 2021], [30, 0.7, 0.6], [31, 0.8, 0.7]],
        [[f"Deaths {unit}"], ["age", "male", "female"], [30, 0.7, 0.4], [31, 0.8, 0.5]],
        [["Fund", f"q {unit}"], ["sex", "age", 2020], ["M", 30, 0.7], ["M", 31, 0.8]],
        [["Fund", f"q {unit}"], ["age", "q"], [30, 0.7], [31, 0.8]],
        [["year", "age", "q"], [2020, 30, 0.7], [2020, 31, 0.8], [], [f"All {unit}"]],
    ):
        with pytest.raises(InputError, match="q is a probability"):
            read_table(Sheet.of("table", rows))


@pytest.mark.parametrize(
    "title",
    [
        "90% of AG2014",
        "Men, 97,5 % quantile",
        "The 5th percentile",
        "At 2.3 percent interest",
        "Interest (%): 3",
    ],
)
def test_a_percentage_in_a_title_is_no_scale(title):
    rows = [[title], ["year", "age", "q", "trend (%)"], [2020, 30, 0.007, 2], [2020, 31, 0.008, 2]]
    assert grid_rows(read_table(Sheet.of("table", rows)))[1] == ["M", 30, 0.007]


@pytest.mark.parametrize("year", [([], []), (["year"], [2020])])
def test_q_in_per_cent_needs_its_own_sign(year):
    def read(*q):
        rows = [[*year[1], age, each] for age, each in enumerate(q, 30)]
        return grid_rows(read_table(Sheet.of("table", [[*year[0], "age", "q (%)"], *rows])))

    assert read("0.5%", "0.25%")[1:3] == [["M", 30, 0.005], ["M", 31, 0.0025]]
    with pytest.raises(InputError, match="q is a probability"):
        read("0.5%", 0.25)


@pytest.mark.parametrize("header", ["partner_pension (%)", "partnerpensioen %"])
def test_a_partner_pension_in_per_cent_is_not_taken_for_money(header):
    rows = [["sex", "age", "pension", "retirement_age", header], ["M", 60, 1000, 67, 70]]
    with pytest.raises(InputError, match="partner_pension is an amount a year"):
        read_portfolio(Sheet.of("members", rows))


def test_a_column_of_unknown_figures_is_no_remark():
    rows = [["age", "first", "second"], [20, 0.5, "n/a"], [21, 0.5, "n/a"]]
    with pytest.raises(InputError, match='order 2 is "n/a"'):
        read_births(Sheet.of("births", rows))


def test_columns_by_sex_go_by_their_headers():
    assert read_factors(
        Sheet.of("f", [["leeftijd", "vrouw", "man"], [0, 0.8, 0.9], [1, 0.8, 0.9]])
    ).factors[:, 120].tolist() == [0.9, 0.8]
    assert grid_rows(
        read_table(Sheet.of("t", [["age", "female", "male"], [0, 0.1, 0.2], [1, 1, 1]]))
    )[1] == ["F", 0, 0.1]
