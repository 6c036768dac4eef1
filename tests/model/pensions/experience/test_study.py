"""Experience studies."""

import numpy as np
import pytest
from pytest import approx

from tests.outside import cells
from tests.support import array, one, refusal
from xlplugin import CellError, call

HEADER = ["year", "age", "sex", "deaths", "exposure"]


def test_400_deaths_against_500():
    observed = [HEADER, [2020, 70, "M", 400, 500 / one("AG_MU", 70, 2020, "M")]]
    men, women = call("AG_EXPERIENCE", observed)
    assert men[:5] == approx([400, 500, 0.8, 0.7235, 0.8824], abs=5e-5)
    assert men[5] == approx(0.510213, abs=5e-7)
    assert women == [CellError("#N/A")] * 6


def test_ag2014_against_the_netherlands(outside):
    header, *rows = cells(outside / "hmd/nl_hmd_1970_2019.csv")
    recent = [row for row in rows if row[0] >= 2014 and row[1] <= 90]
    assert array("AG_EXPERIENCE", [header, *recent], 0, 0, 65)[:, 2] == approx(
        [0.9981, 1.0430], abs=5e-5
    )


def test_bands():
    observed = [
        [2020, 40, "M", 9, 100],
        [2020, 55, "M", 0, 100],
        [2021, 104, "M", 2, 3],
        [2020, 60, "F", 1, 50],
    ]
    header, *rows = call("AG_EXPERIENCE", observed, 0, 0.9, [50, 60, 100], True)
    assert header == ["sex", "age", "actual", "expected", "ratio", "low", "high", "credibility"]
    assert [row[:3] for row in rows] == [
        ["M", 50, 0],
        ["M", 60, CellError("#N/A")],
        ["M", 100, 2],
        ["F", 50, CellError("#N/A")],
        ["F", 60, 1],
        ["F", 100, CellError("#N/A")],
    ]
    expected = -100 * np.log1p(-0.9 * one("AG_QX", 55, 2020, "M"))
    assert rows[0][3:] == approx([expected, 0, 0, -np.log(0.025) / expected, 0])
    assert "men in the band from age 60 have no exposure" in rows[1][2].message


def test_simulated_deaths_give_their_factor_back_and_the_interval_covers_it():
    random, ages = np.random.default_rng(4), np.arange(20, 120)
    expected = 300
    exposure = {sex: expected / array("AG_MU", ages, 2022, sex) for sex in "MF"}
    covered, ratios = [], []
    for _ in range(20):
        deaths = {sex: random.poisson(0.85 * expected, len(ages)) for sex in "MF"}
        observed = [
            [2022, x, sex, died, lived]
            for sex in "MF"
            for x, died, lived in zip(ages, deaths[sex], exposure[sex], strict=True)
        ]
        _, _, ratio, low, high, _ = array("AG_EXPERIENCE", observed, 0, 0, ages).T
        covered += list((low <= 0.85) & (high >= 0.85))
        ratios += list(ratio)
    # 4,000 bands: the standard errors are 0.0034 and 0.0008.
    assert np.mean(covered) == approx(0.95, abs=0.011)
    assert np.mean(ratios) == approx(0.85, abs=0.0025)


def test_the_factors_make_the_table_expect_the_deaths():
    ages = np.arange(60, 111)
    observed = [
        [2022, x, sex, share * 1e5 * mu, 1e5]
        for sex, share in (("M", 0.8), ("F", 1.1))
        for x, mu in zip(ages, array("AG_MU", ages, 2022, sex), strict=True)
    ]
    factors = call("AG_EXPERIENCE_FACTORS", observed, 0, [60, 80], 0.5)
    assert array("AG_EXPERIENCE", observed, 0, factors, [60, 70, 100])[:, 2] == approx(1, rel=1e-12)
    assert factors[0] == ["age", "male", "female"]
    assert factors[31] == approx([30, 0.5, 0.5], rel=1e-3)


def test_a_factor_on_mu_becomes_one_on_q_in_the_last_year_observed():
    table = [["age", 2020, 2021], [0, 0.5, 0.1], [1, 1, 1]]
    observed = [[t, 0, "M", 2e4 * -np.log1p(-q), 1e4] for t, q in ((2020, 0.5), (2021, 0.1))]
    assert call("AG_EXPERIENCE_FACTORS", observed, table)[1][1] == approx((1 - 0.9**2) / 0.1)


def test_few_deaths_lean_on_the_prior():
    q = one("AG_QX", 70, 2020, "M")
    observed = [[2020, 70, "M", 400, -500 / np.log1p(-q)]]
    on_mu = 0.510213 * 0.8 + (1 - 0.510213) * 0.9
    assert call("AG_EXPERIENCE_FACTORS", observed, 0, 0, 0.9)[71][1] == approx(
        (1 - (1 - q) ** on_mu) / q
    )


@pytest.mark.parametrize(
    ("rows", "bands", "words"),
    [
        ([[2021, 70, "M", None, 10]], 0, "lacks the deaths or the exposure of men aged 70 in 2021"),
        ([[2020, 70, "M", 1, 10]], 0, "more than once"),
        ([[2001, 70, "M", 1, 10]], 0, "2013 or later"),
        ([], [70, 60], "above the one before"),
        ([], 80, "no exposure from age 80"),
    ],
)
def test_bad_observations_are_named(rows, bands, words):
    observed = [HEADER, [2020, 70, "M", 1, 10], *rows]
    assert words in refusal("AG_EXPERIENCE", observed, 0, 0, bands)
