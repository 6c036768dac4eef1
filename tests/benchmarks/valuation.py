"""Simulating and valuing portfolios."""

import numpy as np

from model.mortality.basis import Basis
from model.mortality.scenarios import Scenarios
from model.mortality.tables import Sex, ag2014
from model.pensions.interest import Curve
from model.pensions.portfolio import Ages, Portfolio
from model.pensions.risk.distribution import Risk
from model.pensions.valuation import Valuation
from tests.benchmarks.timing import Figure, NotHereError, fastest, peak_megabytes, ratio
from tests.rivals import appendix_procedure
from xlplugin import call

CURVE = Curve.flat(0.03)


def portfolio(count, sexes=2, partners=False):
    """Ages 20 to 100, retiring at 67. With `partners`, ages have fractions too."""
    random = np.random.default_rng(1)
    ages = 20 + np.arange(count) % 81 + partners * random.random(count)
    pensions = random.uniform(1000, 40_000, count)
    sex = random.integers(0, sexes, count)
    return Portfolio(
        sex,
        Ages(ages),
        pensions,
        np.full(count, 67.0),
        0.7 * partners * pensions,
        Ages(np.full(count, np.nan)),
    )


def simulate(members, count):
    valuation = Valuation(members, 2014, Basis(ag2014()))
    return Risk().sample(valuation, CURVE, Scenarios(0, 1, count)).values


def run():
    men = portfolio(81, sexes=1)

    def appendix(count):
        return appendix_procedure(Sex.MALE, np.arange(20, 101), men.pension, 67, 0.03, count)

    np.testing.assert_allclose(simulate(men, 50), appendix(50), rtol=1e-10)
    times = fastest(lambda: appendix(10_000), lambda: simulate(men, 10_000))
    yield ratio("10,000 scenarios: the appendix's procedure / ours", *times, at_least=6)

    for partners, kind in ((False, "old-age"), (True, "with partners, fractional ages")):
        many, few = portfolio(1_000_000, partners=partners), portfolio(1000, partners=partners)
        times = fastest(
            lambda m=many: simulate(m, 10_000), lambda m=few: simulate(m, 10_000), rounds=3
        )
        yield ratio(f"1,000,000 members / 1,000 ({kind})", *times, at_most=2)

    both = portfolio(1000)
    # Ten short runs in a row, so that both sides span the same stretch of the machine's noise.
    long, ten_short = fastest(
        lambda: simulate(both, 100_000),
        lambda: [simulate(both, 10_000) for _ in range(10)],
        rounds=2,
    )
    yield ratio("100,000 scenarios / 10,000", long, ten_short / 10, at_most=11)
    yield from against_pyliferisk()
    code = (
        "from tests.benchmarks.valuation import *; simulate(portfolio(1000, partners=True), "
        "100_000)"
    )
    yield Figure("peak MB for 100,000 scenarios", peak_megabytes(code), at_most=500)


def against_pyliferisk():
    try:
        import pyliferisk
    except ImportError:
        raise NotHereError("pyliferisk is not installed") from None
    members = portfolio(100_000)
    rows = list(
        zip(
            members.sex.tolist(),
            members.age.stated.astype(int).tolist(),
            members.pension.tolist(),
            strict=True,
        )
    )
    tables = {}
    for sex in Sex:
        q = np.array(call("AG_TABLE", sex.code, 2014, 2134))
        for x in range(20, 101):
            per_mille = [0.0] * x + (1000 * np.diagonal(q[x:])).tolist()
            tables[sex, x] = pyliferisk.Actuarial(qx=[*per_mille, 1000], i=0.03)

    def theirs():
        total = 0.0
        for sex, x, pension in rows:
            table, start = tables[sex, x], max(x, 67)
            total += (
                pension * pyliferisk.nEx(table, x, start - x) * (pyliferisk.aax(table, start) - 0.5)
            )
        return total

    def ours():
        return Valuation(members, 2014, Basis(ag2014())).best_estimate(CURVE)

    np.testing.assert_allclose(ours(), theirs(), rtol=1e-6)
    yield ratio(
        "100,000-member best estimate: pyliferisk / ours", *fastest(theirs, ours), at_least=1
    )
