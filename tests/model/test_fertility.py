import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

from model import search
from model.data import published
from tests import outside as data
from tests.rivals import many_start_search, misfit
from tests.support import DATA, array, close, named, one, refusal
from xlplugin import CellError, call

APPENDIX_B = data.records(DATA / "coale_trussell_appendix_b.csv")
AGES, GROUPS = range(12, 50), [f"{age}-{age + 4}" for age in range(15, 50, 5)]
either_side = st.floats(11, 14.95) | st.floats(15.05, 19.5)
shapes = st.tuples(either_side, st.floats(0.2, 1.8), st.floats(-0.3, 3.5))


@pytest.mark.parametrize("column", APPENDIX_B, ids=lambda c: f"{c['a0']}-{c['k']}")
def test_appendix_b(column):
    printed, (k, m) = [column[age] / 1e6 for age in AGES], (column["k"], column["m"])
    assert close(call("COALE_SCHEDULE", column["a0"], k, m), printed, 15e-6)
    assert close(call("COALE_SCHEDULE", column["a0_printed"], k, m), printed, 300e-6)
    ours = named("COALE_STATS", column["a0"], k, m)
    for name, tolerance in {
        "mean": 5e-3,
        "stdev": 5e-3,
        "skew": 5e-3,
        "median": 0.03,
        "r1": 2e-4,
        "par1": 2e-4,
        "par2": 2e-4,
    }.items():
        assert ours[name] == approx(column[name], abs=tolerance)
    assert close(
        list(named("COALE_MATCH", ours["mean"], ours["stdev"], ours["r1"]).values()),
        [column["a0"], k, m],
        1e-6,
    )


@pytest.mark.parametrize(("a0", "k"), [(13.37, 0.05), (8, 10), (22.5, 0.7)])
def test_the_schedule_is_equation_1_integrated_twice(a0, k):
    def g(a):
        u = (a - a0) / k - 6.06
        return 0.19465 / k * math.exp(-0.174 * u - math.exp(-0.2881 * u))

    def mean_married(age):
        before = (
            quad(g, a0, age, points=[a0 + 6 * k], epsabs=1e-13, limit=200)[0] if age > a0 else 0
        )
        within = quad(lambda a: (age + 1 - a) * g(a), max(age, a0), age + 1, epsabs=1e-13)[0]
        return before + within if age + 1 > a0 else 0

    table = published("coale_trussell_single_year")
    f = np.array([mean_married(age) for age in AGES]) * table["n"] * np.exp(1.5 * table["v"])
    assert close(call("COALE_SCHEDULE", a0, k, 1.5), f / f.sum(), 1e-10)


def test_total_fertility_groups_and_labels():
    single = array("COALE_SCHEDULE", 14, 0.6, 1, 3.5)
    header, *rows = call("COALE_SCHEDULE", 14, 0.6, 1, 3.5, 5, True)
    assert (header, [row[0] for row in rows]) == (["age", "rate"], ["10-14", *GROUPS])
    assert close(
        [row[1] for row in rows],
        [single[:3].sum() / 5, *single[3:].reshape(7, 5).mean(axis=1)],
        1e-15,
    )
    assert single.sum() == approx(3.5)


def test_a_ratio_with_nothing_to_divide_by_is_an_error_in_its_own_place():
    late = named("COALE_STATS", 26, 1, 0)
    assert late["r1"] == CellError("#NUM!")
    assert late["mean"] > 26


def test_england_and_wales_1965():
    assert close(
        list(named("COALE_MATCH", 27.269, 5.672, 0.248).values()), [13.2616, 1.0425, 1.9125], 5e-5
    )


@pytest.mark.parametrize(
    ("m", "a0", "k", "tfr"),
    [(0, 13.653, 0.478, 6.72), (0.2, 13.455, 0.524, 6.30), (0.4, 13.266, 0.572, 5.94)],
)
def test_peru_1960(m, a0, k, tfr):
    fit = named("COALE_FIT_PARITIES", 2.737 * np.array([0.1424 * 0.4514, 0.4514, 1]), m)
    assert close([fit["a0"], fit["k"]], [a0, k], 5e-4)
    # The paper does not print the parity at 25-29. Its three totals fix it at about 2.737.
    assert fit["tfr"] == approx(tfr, abs=0.01)


@pytest.mark.parametrize(
    ("name", "error"),
    [
        ("hungary_1970", 0.034),
        ("japan_1964", 0.031),
        ("sweden_1891_1900", 0.016),
        ("england_wales_1965", 0.023),
    ],
)
def test_the_papers_populations(outside, name, error):
    rows = data.records(outside / "hfd/paper_1974_schedules.csv")
    fit = named("COALE_FIT", [row["age"] for row in rows], [row[name] for row in rows])
    assert fit["error"] == approx(error, abs=5e-4)
    if name.startswith("hungary"):
        assert close([fit["a0"], fit["k"], fit["m"]], [15.713, 0.303, 1.864], 5e-4)
    if name.startswith("sweden"):
        assert fit["m"] == approx(-0.08, abs=5e-3)


@pytest.mark.parametrize(
    ("source", "count"), [(data.single_year_schedules, 2255), (data.five_year_schedules, 2814)]
)
def test_real_schedules_fit_as_well_as_by_a_many_start_search(outside, source, count):
    ages, _, schedules = source(outside)
    assert len(schedules) == count
    for rates in np.random.default_rng(1974).choice(schedules, 20, replace=False):
        fit = named("COALE_FIT", ages, rates)
        ours = (misfit(ages, rates)((fit["a0"], fit["k"], fit["m"])) ** 2).sum()
        assert ours <= 1.01 * many_start_search(ages, rates)


@given(shapes, st.floats(1, 6))
def test_fits_recover_a_model_schedule(shape, tfr):
    rates = array("COALE_SCHEDULE", *shape, tfr)
    assert close(list(named("COALE_FIT", AGES, rates).values()), [*shape, tfr, 0], 1e-6)
    grouped = array("COALE_SCHEDULE", *shape, tfr, 5)
    assert close(
        list(named("COALE_FIT", range(10, 50, 5), grouped).values()), [*shape, tfr, 0], 1e-4
    )
    assert close(array("COALE_GRADUATE", range(10, 50, 5), grouped)[2:], rates, 1e-6)


@given(shapes, st.floats(1, 6))
def test_the_fit_to_parities_reproduces_them(shape, tfr):
    def parities(*parameters):
        rates = array("COALE_SCHEDULE", *parameters)
        return (rates.cumsum() - rates / 2)[3:18].reshape(3, 5).mean(axis=1)

    observed, mean = parities(*shape, tfr), one("COALE_STATS", *shape, "mean")
    assert close(
        parities(*named("COALE_FIT_PARITIES", observed, shape[2]).values()), observed, 1e-7
    )
    by_mean = list(named("COALE_FIT_PARITIES", observed, 0, mean).values())
    assert close(parities(*by_mean), observed, 1e-7)
    assert one("COALE_STATS", *by_mean[:3], "mean") == approx(mean)


@given(
    st.lists(st.floats(0.001, 0.4), min_size=7, max_size=7), st.sets(st.integers(0, 6), max_size=3)
)
def test_graduation_keeps_each_total_and_is_never_negative(rates, empty):
    rates = [0 if i in empty else rate for i, rate in enumerate(rates)]
    single = array("COALE_GRADUATE", GROUPS, rates)
    assert single.min() >= 0
    assert close(single.reshape(7, 5).mean(axis=1), rates, 1e-14)


def test_no_guess_is_returned(monkeypatch):
    assert "no model schedule has mean 20" in refusal("COALE_MATCH", 20, 12, 0.01)
    assert "no model schedule" in refusal("COALE_FIT_PARITIES", [0.9, 0.95, 1])
    assert "rise with age" in refusal("COALE_FIT_PARITIES", [1, 0.5, 2])
    assert "not both" in refusal("COALE_FIT_PARITIES", [0.1, 1, 2], 0.2, 29)
    monkeypatch.setattr(search, "MAX_STEPS", 2)
    assert "did not converge" in refusal(
        "COALE_FIT", GROUPS, [0.05, 0.2, 0.2, 0.1, 0.06, 0.02, 0.01]
    )


@pytest.mark.parametrize(
    ("ages", "rates", "words"),
    [
        (GROUPS, [50, 200, 200, 100, 60, 20, 1], "divide a rate per 1,000 by 1,000"),
        ([15, 20, 30, 35, 40], [0.1] * 5, "is 30 after 20, which is a gap in the ages"),
        ([15, 16, 18, 19, 20], [0.1] * 5, "is 18 after 16, which is a gap in the ages"),
        (GROUPS, [0.1] * 6, "ages has 7 values, but rates has 6"),
        (GROUPS, [0.1, 0.1, None, 0.1, 0.1, 0.1, 0.1], "rates row 3: rate is blank"),
        (GROUPS, [0.1, -0.1, 0.1, 0.1, 0.1, 0.1, 0.1], "rate is -0.1"),
        (GROUPS, [0] * 7, "rates above 0"),
        (range(45, 80, 5), [0.1] * 7, "outside ages 12 to 49"),
    ],
)
def test_bad_rates_are_named(ages, rates, words):
    assert words in refusal("COALE_FIT", ages, rates)


def test_brostrom_1985(outside):
    ages, births, exposure, *_ = np.transpose(data.cells(outside / "other/brostrom_1985.csv")[1:])
    poisson, logs = (
        named("COALE_MARITAL_FIT", ages, births / exposure, e) for e in (exposure, None)
    )
    assert close([math.log(poisson["level"]), poisson["m"]], [-0.027485, 0.358411], 5e-7)
    assert close([math.log(logs["level"]), logs["m"]], [-0.028829, 0.393040], 5e-7)
    assert list(logs) == ["level", "m"]


def test_marital_standard_errors_match_the_spread_of_repeated_samples():
    ages, exposure = range(20, 50, 5), np.full(6, 2000.0)
    rates, random = array("COALE_MARITAL", ages, 0.9, 0.5), np.random.default_rng(5)
    fits = [
        named("COALE_MARITAL_FIT", ages, random.poisson(rates * exposure) / exposure, exposure)
        for _ in range(600)
    ]
    exact = named("COALE_MARITAL_FIT", ages, rates, exposure)
    assert close([exact["level"], exact["m"]], [0.9, 0.5], 1e-12)
    for name in ("level", "m"):
        assert np.std([fit[name] for fit in fits]) == approx(exact[f"{name}_se"], rel=0.1)


@pytest.mark.parametrize(
    ("standard", "n", "v"), [(0, 0.395, -0.667), ("1974", 0.396, -0.814), (1971, 0.447, -0.623)]
)
def test_marital_standards(standard, n, v):
    assert close(
        call("COALE_MARITAL", [30, 34.9, "30-34"], 0.8, 2, standard),
        0.8 * n * math.exp(2 * v),
        1e-15,
    )


@pytest.mark.parametrize(("width", "ages"), [(1, np.arange(12, 50)), (5, np.arange(10, 50, 5))])
def test_lotkas_roots_solve_the_equation(width, ages):
    phi = array("COALE_SCHEDULE", 15, 0.6, 1, 1.4, width)
    roots = array("COALE_LOTKA", ages, phi, 3) @ [1, 1j]
    assert np.abs(np.exp(-np.outer(roots, ages + width / 2)) @ (width * phi) - 1).max() < 1e-12
    assert roots[0].imag == 0
    assert roots[0].real > roots[1].real > roots[2].real
    assert 2 * math.pi / roots[1].imag == approx(28, abs=1.5)  # One generation.
