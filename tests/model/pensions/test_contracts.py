"""Conversion factors, life contracts, and functions over a column."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from model.mortality.basis import Basis
from model.mortality.tables import Sex
from model.pensions.contracts import annuity
from model.pensions.interest import Curve
from model.pensions.terms import Terms
from tests.model.pensions.plain import STATUTORY, SULT
from tests.outside import cells
from tests.support import HEADER, array, one, refusal
from workbooks import store
from xlplugin import CellError, call
from xlplugin._dispatch import call_from_cell

CURVE = [[1, 0.01], [5, 0.02], [20, 0.03]]
ages, sexes, rates = st.floats(0, 120), st.sampled_from("MF"), st.floats(-0.01, 0.08)


@pytest.mark.parametrize(
    ("kind", "x", "ratio", "expected", "within"),
    [
        ("commute", 68, 0, 14.061541, 5e-7),
        ("exchange", 68, 0, 0.233047, 5e-7),
        ("retire", 65, 0, 0.817461, 5e-7),
        ("capital", 68, 0.7, 0.0611417, 5e-8),
    ],
)
def test_known_conversion_factors(outside, kind, x, ratio, expected, within):
    table = cells(outside / "ag/AG2024_qx.csv")
    factor = one("AG_CONVERSION", kind, x, 2027, 0.03, 68, 0.6, ratio, table)
    assert factor == approx(expected, abs=within)


def test_a_purchase_buys_what_the_fund_then_provides_for():
    terms = [*STATUTORY, ["costs", 0.02], ["indexation", 0.01], ["orphans", 0.05]]
    bought = one("AG_CONVERSION", "capital", 43.7, 2027, CURVE, 67.25, 0.25, 0.7, 0, 0.9, terms)
    fund = [
        HEADER,
        *([s, 43.7, w * bought, 67.25, 0.7 * w * bought] for s, w in (("M", 0.25), ("F", 0.75))),
    ]
    assert one("AG_VALUE", fund, 2027, CURVE, 0, 0.9, 0, 0, terms) == approx(1, rel=1e-12)
    assert "is for the kind" in refusal("AG_CONVERSION", "commute", 60, 2027, 0.03, 68, 0.5, 0.7)


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("AG_ANNUITY", (65, 2027, "M", 0.05, 0, 0, "advance"), 13.549790),
        ("AG_INSURANCE", (65, 2027, "M", 0.05, 0, 0), 0.354772),
        ("AG_INSURANCE", (45, 2027, "M", 0.05, 20, "death"), 0.023913),
        ("AG_INSURANCE", (45, 2027, "M", 0.05, 20, "endowment"), 0.383851),
        ("AG_JOINT_ANNUITY", (65, 65, 2027, "M", "F", 0.05, 0, "advance"), 11.683090),
        ("AG_JOINT_ANNUITY", (65, 75, 2027, "M", "F", 0.05, "joint", "advance"), 9.489834),
        ("AG_JOINT_ANNUITY", (65, 65, 2027, "M", "F", 0.05, "last", "advance"), 15.416490),
    ],
)
def test_the_standard_ultimate_life_table(name, arguments, expected):
    assert one(name, *arguments, SULT) == approx(expected, abs=5e-7)


@given(ages, sexes, rates, st.integers(1, 60))
def test_insurance_is_1_less_d_times_the_annuity(x, sex, rate, years):
    d = rate / (1 + rate)
    annuity = one("AG_ANNUITY", x, 2027, sex, rate, 0, 0, "advance", 0, 0.9)
    assert one("AG_INSURANCE", x, 2027, sex, rate, 0, 0, 0, 0.9) == approx(
        1 - d * annuity, abs=1e-10
    )
    annuity = one("AG_ANNUITY", x, 2027, sex, rate, 0, x + years, "advance")
    assert one("AG_INSURANCE", x, 2027, sex, rate, years, "endowment") == approx(
        1 - d * annuity, abs=1e-10
    )


def test_a_term_with_a_fraction():
    S = array("AG_SURVIVAL", 80, 2027, "F", [1, 1.5])
    death, survival = (
        one("AG_INSURANCE", 80, 2027, "F", 0.03, 1.5, k) for k in ("death", "survival")
    )
    assert death == approx((1 - S[0]) / 1.03 + (S[0] - S[1]) / 1.03**2, rel=1e-12)
    assert survival == approx(S[1] / 1.03**1.5, rel=1e-12)
    assert "years is missing" in refusal("AG_INSURANCE", 80, 2027, "F", 0.03, 0, "survival")


@given(ages, ages, sexes, sexes, st.sampled_from(["mid", "advance", "arrears", "monthly"]))
def test_joint_and_last_survivor_make_up_the_single_lives(x, y, sex, other, timing):
    both = [
        one("AG_JOINT_ANNUITY", x, y, 2027, sex, other, CURVE, s, timing) for s in ("joint", "last")
    ]
    singles = array("AG_ANNUITY", [x, y], 2027, [sex, other], CURVE, 0, 0, timing)
    assert sum(both) == approx(singles.sum(), rel=1e-12)
    assert both[0] <= singles.min() + 1e-12


def test_a_monthly_pension_is_indexed_once_a_year():
    months = np.arange(80 * 12)
    paid = array("AG_SURVIVAL", 80, 2027, "M", months / 12) * 1.02 ** (months // 12) / 12
    basis, terms = Basis(store.load("AG2014").table), Terms(indexation=0.02)
    value = annuity(basis, Sex.MALE, 2027, Curve((1,), (0.03,)), 80, timing="monthly", terms=terms)
    assert value == approx(paid @ 1.03 ** (-months / 12), rel=1e-12)


def test_two_lives_month_by_month():
    months = np.arange(80 * 12) / 12
    his, hers = (array("AG_SURVIVAL", x, 2027, sex, months) for x, sex in ((80, "M"), (75, "F")))
    for status, alive in (("joint", his * hers), ("last", his + hers - his * hers)):
        value = one("AG_JOINT_ANNUITY", 80, 75, 2027, "M", "F", 0.03, status, "monthly")
        assert value == approx(alive @ 1.03**-months / 12, rel=1e-12)


@given(st.integers(0, 110), sexes, rates, st.integers(0, 10))
def test_commutation_columns_give_the_annuity_and_the_insurance(x, sex, rate, later):
    columns = array("AG_COMMUTATION", x, 2027, sex, rate)
    assert columns[0, :2] == approx([100_000, 100_000 * (1 + rate) ** -x])
    _, annuity, _, insurance = columns[later, 1:] / columns[later, 1]
    life = x + later, 2027 + later, sex, rate
    assert annuity == approx(one("AG_ANNUITY", *life, 0, 0, "advance"), rel=1e-10)
    assert insurance == approx(one("AG_INSURANCE", *life), rel=1e-10)


def test_commutation_on_a_curve():
    header, first, *_ = call("AG_COMMUTATION", 60, 2027, "F", CURVE, 0, 0, True)
    assert (header, first[0]) == (["age", "l", "D", "N", "C", "M"], 60)
    annuity = one("AG_ANNUITY", 60, 2027, "F", CURVE, 0, 0, "advance")
    assert first[3] / first[2] == approx(annuity, rel=1e-12)


ENDS_IN_2130 = [["age", *range(2020, 2131)], *([x, *[q] * 111] for x, q in SULT[1:])]


@pytest.mark.parametrize(
    "more",
    [
        (),
        (68, 0, "advance"),
        (60, 80, "arrears", 0, 3),
        (0, 0, 0, ENDS_IN_2130),
        (0, 90, 0, ENDS_IN_2130),
    ],
)
def test_a_table_of_ages_by_years_is_its_cells(more):
    xs, ts = range(20, 101), range(2026, 2066)
    table = call("AG_ANNUITY", xs, [ts], "F", 0.02, *more)
    for i, j in [
        (0, 0),
        (80, 39),
        (0, 39),
        (80, 0),
        *np.random.default_rng(2).integers(40, size=(25, 2)),
    ]:
        ((cell,),) = call_from_cell("AG_ANNUITY", xs[i], ts[j], "F", 0.02, *more)
        assert table[i][j] == (cell if isinstance(cell, CellError) else approx(cell, rel=1e-13))


def column(random, *kinds):
    return [
        kinds[i]() if callable(kinds[i]) else kinds[i]
        for i in random.integers(len(kinds), size=150)
    ]


@pytest.mark.parametrize(
    "call_of",
    [
        lambda x, t, sex, age: ("AG_QX", x, t, sex),
        lambda x, t, sex, age: ("AG_MU", x, t, sex, SULT),
        lambda x, t, sex, age: ("AG_EX", x, t, sex, "period"),
        lambda x, t, sex, age: ("AG_SURVIVAL", x, t, sex, age),
        lambda x, t, sex, age: ("AG_ANNUITY", x, t, sex, CURVE, age, age[::-1], "monthly"),
        lambda x, t, sex, age: (
            "AG_PARTNER_PENSION",
            x,
            t,
            sex,
            0.03,
            age,
            age[::-1],
            *[0] * 5,
            sex[::-1],
        ),
        lambda x, t, sex, age: ("AG_INSURANCE", x, t, sex, CURVE, age, "endowment"),
        lambda x, t, sex, age: ("AG_JOINT_ANNUITY", x, age, t, sex, sex[::-1], 0.03, "last"),
        lambda x, t, sex, age: ("AG_CONVERSION", "exchange", x, t, 0.03, age),
    ],
)
@pytest.mark.parametrize("spoilt", [False, True])
def test_a_column_is_its_cells_to_the_last_bit(call_of, spoilt):
    random = np.random.default_rng(5)
    whole, exact = (lambda: int(random.integers(20, 120))), lambda: random.uniform(20, 110)
    x = column(random, whole, whole, whole, exact, *["65", None, -1, True, 3][: 5 * spoilt])
    t = column(random, 2027, 2030.0, 2027, *[2001] * spoilt)
    sex = column(random, "M", "f", "F", *[None] * spoilt)
    age = column(random, whole, exact, 68, *[None, 0, CellError("#REF!")] * spoilt)
    name, *arguments = call_of(x, t, sex, age)
    cell_by_cell = [
        call_from_cell(
            name, *(a[i] if isinstance(a, list) and len(a) == 150 else a for a in arguments)
        )[0]
        for i in range(150)
    ]
    assert call(name, *arguments) == cell_by_cell
    assert any(isinstance(cell, float) for (cell,) in cell_by_cell)


def test_pandas():
    frame = pd.DataFrame(
        {
            "sex": pd.Categorical(["M", "F"]),
            "birth_date": pd.to_datetime(["1960-01-01", "1980-01-01"]),
            "pension": [1000, 500],
            "retirement_age": pd.array([None, 68], dtype="Int64"),
            "partner_pension": [700, np.nan],
        },
        index=pd.Index(["a", "b"], name="id"),
    )
    rows = [HEADER, ["M", 67, 1000, None, 700], ["F", 47, 500, 68]]
    assert one("AG_VALUE", frame, pd.Timestamp("2026-12-31"), 0.03) == one(
        "AG_VALUE", rows, 2027, 0.03
    )
    assert [row[0] for row in call("AG_MEMBERS", frame, 2027, 0.03, 0, 0, 0, 0, True)] == [
        "id",
        "a",
        "b",
    ]
    assert call("AG_ANNUITY", 50, 2027, frame[["sex"]], 0.03, frame.retirement_age) == call(
        "AG_ANNUITY", 50, 2027, ["M", "F"], 0.03, [0, 68]
    )


def test_term_cover_is_for_exactly_its_years_even_if_they_are_0():
    man = ("AG_INSURANCE", 65, 2030, "M", 0.03)
    one_year = approx(0.008207398 / 1.03, abs=5e-7)
    assert [one(*man, years, "term") for years in (0, "0", 1)] == [0, 0, one_year]
    assert call(*man, [0, 1] * 10, "term") == [[0], [one_year]] * 10
    assert refusal(*man, None, "term").startswith("#N/A AG_INSURANCE: years is missing")
    # For the released kinds, 0 is still the same as omitted.
    assert call(*man, [0, None] * 10) == [[one(*man)]] * 20
    assert refusal(*man, 0, "survival").startswith("#N/A")


def test_a_conversion_for_one_sex_alone():
    commute = ("AG_CONVERSION", "commute", 40, 2014, 0.03, 67)
    woman, man = approx(6.984853, abs=1e-6), one("AG_ANNUITY", 40, 2014, "M", 0.03, 67)
    assert (one(*commute, "F"), one(*commute, " m ")) == (woman, man)
    half = approx((6.984853 + man) / 2, abs=1e-6)
    assert call(*commute, ["F", "M", 0, "50%"] * 5) == [[woman], [man], [half], [half]] * 5
    assert 'a number from 0 to 1, "M" or "F"' in refusal(*commute, "both")
