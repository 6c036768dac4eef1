from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from model.mortality.scenarios import Scenarios, draws, shocks
from model.mortality.tables import Sex, ag2014
from tests.support import array, close, one
from xlplugin import call


def philox(counter, key):
    """Philox4x64-10 (Salmon, Moraes, Dror and Shaw, 2011), in Python's own integers."""
    (a, b, c, d), (k0, k1), mask = counter, key, 2**64 - 1
    for _ in range(10):
        p, q = 0xD2E7470EE14C6C93 * a, 0xCA5A826395121157 * c
        a, b, c, d = (q >> 64) ^ b ^ k0, q & mask, (p >> 64) ^ d ^ k1, p & mask
        k0, k1 = (k0 + 0x9E3779B97F4A7C15) & mask, (k1 + 0xBB67AE8584CAA73B) & mask
    return a, b, c, d


def by_recipe(seed, scenario, year):
    words = philox((scenario, year, 0, 0), (seed, 0))
    return [NormalDist().inv_cdf(((word >> 12) + 0.5) / 2**52) for word in words]


PINNED = {
    (0, 1, 2014): [1.15796298960674, -1.09821598062857, 1.46399787248861, 0.24454385966087],
    (0, 10000, 2100): [0.23759339538363, 0.20543455350908, 0.43631667420681, 2.22048505494686],
    (20261218, 7, 2031): [0.49810482986673, 0.29592262240537, 0.7209823686787, -0.166726974599],
}


@pytest.mark.parametrize(("seed", "scenario", "year"), PINNED)
def test_no_release_changes_a_scenario(seed, scenario, year):
    ours = draws(Scenarios(seed, scenario, 1), range(year, year + 1), [0, 1, 2, 3])
    assert close(ours, PINNED[seed, scenario, year], 1e-13)
    assert close(ours, by_recipe(seed, scenario, year), 1e-13)


def test_a_draw_does_not_depend_on_its_neighbours():
    block = draws(Scenarios(9, 4, 5), range(2014, 2020), [0, 1, 2, 3])
    assert close(block[:, 3, 2], by_recipe(9, 6, 2017), 1e-13)


def test_the_first_step_is_the_appendixs_formula():
    z1, z2 = PINNED[0, 1, 2014][2:]
    epsilon, delta = 2.49875478**0.5, 1.37370247**0.5
    rho = -0.28240785 / (epsilon * delta)
    K = -48.21579242 - 1.93727487 + epsilon * z1
    kappa = 0.99534359 * 8.78447896 + delta * (rho * z1 + (1 - rho**2) ** 0.5 * z2)
    assert close(call("AG_PATH", "F", 2014, 0, 1)[1], [K, kappa], 1e-12)


def test_a_scenario_does_not_depend_on_the_horizon():
    assert call("AG_PATH", "M", 2200, 0, 5, 3)[:8] == call("AG_PATH", "M", 2020, 0, 5, 3)
    long, short = (array("AG_TABLE", "M", 2014, last, 0, 5, 3) for last in (2300, 2020))
    assert (long[:, :7] == short).all()


def test_shocks_have_the_covariance_and_the_sexes_are_independent():
    both = [shocks(ag2014(), sex, Scenarios(0, 1, 2000), range(2014, 2114)) for sex in Sex]
    assert close(np.cov(np.reshape(both, (4, -1))), ag2014().covariance, 0.025)
    assert not ag2014().covariance[:2, 2:].any()


@pytest.mark.parametrize(
    ("x", "t", "sex"), [(0, 2020, 0), (65, 2030, 0), (45, 2064, 1), (90, 2100, 1)]
)
@pytest.mark.parametrize("p", [0.025, 0.5, 0.975])
def test_quantiles_agree_with_the_closed_form(x, t, sex, p):
    table, normal, code = ag2014().sexes[sex], NormalDist(), "MF"[sex]
    C = ag2014().covariance[2 * sex : 2 * sex + 2, 2 * sex : 2 * sex + 2]
    loadings = [np.array([table.B[x], table.beta[x] * table.a**j]) for j in range(t - 2013)]
    deviation = sum(each @ C @ each for each in loadings) ** 0.5
    simulated = np.log(-np.log1p(-one("AG_QX_QUANTILE", x, t, code, p)))
    z = (simulated - np.log(one("AG_MU", x, t, code))) / deviation
    standard_error = (p * (1 - p) / 10_000) ** 0.5 / normal.pdf(normal.inv_cdf(p))
    assert abs(z - normal.inv_cdf(p)) < 3.5 * standard_error


@pytest.mark.parametrize("x", [30, 100, 125])
def test_quantiles_are_those_of_the_single_scenarios(x):
    scenarios = range(1, 22)
    q = [one("AG_QX", x, 2040, "F", 0, i, 4) for i in scenarios]
    assert one("AG_QX_QUANTILE", x, 2040, "F", 0.33, 0, 21, 4) == approx(
        np.quantile(q, 0.33), rel=1e-11
    )
    for basis in ("cohort", "period"):
        e = [one("AG_EX", x + 0.4, 2040, "F", basis, 0, i, 4) for i in scenarios]
        assert one("AG_EX_QUANTILE", x + 0.4, 2040, "F", 0.33, basis, 0, 21, 4) == approx(
            np.quantile(e, 0.33), rel=1e-11
        )
