"""Arrays and Series for the arguments that broadcast."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import vitalxl as vx
from tests.support import one

AGES, SEXES = [65, 40, 100] * 10, ["M", "F", "F"] * 10
Q = [one("AG_QX", x, 2030, sex) for x, sex in zip(AGES, SEXES, strict=True)]


@pytest.mark.parametrize(
    "ages", ["int8", "uint64", "float32", "Int64", "Float64", "category", object, "string"]
)
@pytest.mark.parametrize("sexes", ["category", "string", object])
def test_a_series_of_any_dtype_gives_a_series_with_its_index(ages, sexes):
    fund = pd.DataFrame({"age": AGES, "sex": SEXES}, index=range(130, 100, -1))
    q = vx.ag_qx(fund.age.astype(ages), 2030, fund.sex.astype(sexes))
    pd.testing.assert_series_equal(q, pd.Series(Q, fund.index, name="ag_qx"), check_exact=True)


@pytest.mark.parametrize("form", [list, tuple, np.array, pd.Index, pd.Categorical])
def test_anything_else_gives_an_array_of_floats(form):
    q = vx.ag_qx(form(AGES), 2030, form(SEXES))
    assert (type(q), q.dtype, q.tolist()) == (np.ndarray, float, Q)


def test_many_spellings_and_a_strided_array():
    words = np.array(["M", "f", "V", "male", "woman", "Vrouw"] * 5)
    assert vx.ag_qx(AGES, 2030, words).tolist() == Q
    assert vx.ag_qx(AGES[::-2], 2030, np.array(SEXES)[::-2]).tolist() == Q[::-2]


def test_shapes_broadcast_as_in_numpy():
    x, t = np.arange(60, 66).reshape(6, 1, 1), np.arange(2030, 2034).reshape(4, 1)
    q = vx.ag_qx(x, t, ["M", "F"])
    assert (q.shape, q[5, 0, 0]) == ((6, 4, 2), approx(0.008207398, abs=5e-7))
    assert q[2, 3, 1] == one("AG_QX", 62, 2033, "F")
    assert type(vx.ag_qx(np.int64(65), np.array(2030), np.str_("M"))) is float
    assert vx.park_f([1, 2], 0, [[14], [20]]).tolist() == [
        [one("PARK_F", n, 0, x) for n in (1, 2)] for x in (14, 20)
    ]


def test_empty_input_gives_an_empty_result():
    assert vx.ag_qx([], 2030, "M").shape == (0,)
    nobody = pd.DataFrame({"age": AGES, "sex": SEXES})[:0]
    assert vx.ag_annuity(nobody.age, 2030, nobody.sex, 0.03).empty
    with pytest.raises(vx.CallError, match="sex is"):
        vx.ag_qx([], 2030, "X")


def test_series_are_paired_by_label():
    fund = pd.DataFrame({"age": AGES, "sex": SEXES})
    assert vx.ag_qx(fund.age, 2030, fund.sex.sort_values()).tolist() == Q
    for other in (fund.sex[1:], fund.sex.set_axis(range(1, 31)), fund.sex.set_axis([0] * 30)):
        with pytest.raises(vx.CallError, match="x and sex are Series with different indexes"):
            vx.ag_qx(fund.age, 2030, other)
    twice = pd.concat([fund, fund])
    assert vx.ag_qx(twice.age, 2030, twice.sex).tolist() == Q + Q


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (-1, "x is -1, but must be a whole number"),
        (65.5, "x is 65.5"),
        (np.nan, "x is missing"),
        (None, "x is missing"),
        (pd.NA, "x is missing"),
        (np.inf, "x is .*inf"),
        (True, 'x is "TRUE"'),
        ("old", 'x is "old"'),
        (pd.Timedelta(days=65), "x is a span of time"),
    ],
)
def test_a_bad_element_is_named_by_its_index_or_is_nan(bad, message):
    ages = pd.Series([1, bad, *AGES], index=["ann", "bob", *range(30)])
    sexes = ["M", "M", *SEXES]
    with pytest.raises(vx.CallError, match=f"ag_qx: at index 'bob': {message}"):
        vx.ag_qx(ages, 2030, sexes)
    with pytest.raises(vx.CallError, match=f"ag_qx: at index 1: {message}"):
        vx.ag_qx(ages.tolist(), 2030, sexes)
    q = vx.ag_qx(ages, 2030, sexes, errors="nan")
    assert (np.isnan(q["bob"]), q.tolist()[2:]) == (True, Q)
    assert np.isnan(vx.ag_qx(bad, 2030, "M", errors="nan"))


def test_an_element_that_only_the_model_refuses():
    years = np.full((10, 30), 2030)
    years[7, 3] = 1990
    with pytest.raises(vx.CallError, match=r"at index \(7, 3\): t is 1990, but must be 2013 or"):
        vx.ag_qx(AGES, years, SEXES)
    expected = np.where(years == 1990, np.nan, Q)
    np.testing.assert_array_equal(vx.ag_qx(AGES, years, SEXES, errors="nan"), expected)


def test_a_masked_element_is_missing():
    with pytest.raises(vx.CallError, match="at index 1: x is missing"):
        vx.ag_qx(np.ma.array([65, 66], mask=[False, True]), 2030, "M")


@pytest.mark.parametrize("missing", [np.nan, [67, np.nan], [67, None], pd.array([67, None]), ""])
def test_a_missing_value_is_never_the_default(missing):
    with pytest.raises(vx.CallError, match="from_age is missing; fill it in"):
        vx.ag_annuity(40, 2030, "M", 0.03, from_age=missing)


def test_zero_is_zero_in_a_column_too():
    years = np.array([0, 1] * 10)
    expected = [0, approx(0.008207398 / 1.03, abs=5e-7)] * 10
    assert vx.ag_insurance(65, 2030, "M", 0.03, years).tolist() == expected
    with pytest.raises(vx.CallError, match=r"at index 0 \(and 9 more\): partner_age is 0"):
        vx.ag_partner_pension(40, 2030, "M", 0.03, 68, partner_age=years * 37)


def test_valuation_dates_in_every_form():
    fund = [["sex", "age", "pension", "retirement_age"], ["M", 65, 1000, 65]]
    expected = approx(14301.785, abs=1e-3)
    day = "2013-12-31"
    for date in (day, dt.date(2013, 12, 31), pd.Timestamp(day), np.datetime64(day, "ns")):
        assert vx.ag_value(fund, date, 0.03) == expected
    for dates in (
        pd.to_datetime([day]),
        np.array([day], "datetime64[ns]"),
        pd.Series([pd.Timestamp(day, tz="CET")]),
    ):
        assert vx.ag_value(fund, dates, 0.03).tolist() == [expected]
    with pytest.raises(vx.CallError, match="at index 1: t is missing"):
        vx.ag_value(fund, pd.to_datetime([day, None]), 0.03)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x": [1, 2], "t": [2030] * 3}, r"x has the shape \(2,\) and t has the shape \(3,\)"),
        ({"x": pd.Series([1, 2]), "t": [[2030], [2031]]}, "would not fit the Series' index"),
        ({"x": pd.DataFrame({"age": [1]})}, "x is a DataFrame.*give one column"),
        ({"x": {1, 2}}, "x is a set"),
        ({"scenario": [1, 2]}, "scenario is a list, but must be a single value"),
        ({"errors": "ignore"}, 'errors is "ignore", but must be "raise" or "nan"'),
        ({"table": "AG2099", "errors": "nan"}, "no table"),
        ({"x": [1, 2], "sex": "X", "errors": "nan"}, 'sex is "X"'),
    ],
)
def test_a_call_that_is_wrong_as_a_whole(arguments, message):
    with pytest.raises(vx.CallError, match=message):
        vx.ag_qx(**{"x": 65, "t": 2030, "sex": "M"} | arguments)
