"""Functions over long columns, and a table of factors in one formula."""

import numpy as np

from model.mortality import basis
from tests.benchmarks.timing import NotHereError, fastest, ratio
from xlplugin import call

ROWS = 100_000
AGES, YEARS = range(1, 101), range(2026, 2076)


def run():
    random = np.random.default_rng(1)
    exact = random.uniform(20, 100, ROWS)
    x, whole, y = (a.tolist() for a in (exact, exact // 1, exact + random.normal(0, 4, ROWS)))
    sex, result = random.choice(["M", "F"], ROWS).tolist(), np.zeros((ROWS, 1))
    for name, *arguments in (
        ("AG_QX", whole, 2027, sex),
        ("AG_EX", x, 2027, sex),
        ("AG_ANNUITY", x, 2027, sex, 0.03, 68),
        ("AG_PARTNER_PENSION", x, 2027, sex, 0.03, 68, y),
    ):
        times = fastest(
            lambda name=name, given=arguments: call(name, *given),
            lambda given=arguments: ([np.array(each) for each in given], result.tolist()),
        )
        yield ratio(f"{name} over 100,000 rows / into arrays and back", *times, at_most=6)
    yield factor_table()


def factor_table():
    """The rivals are handed each cohort's q, and build one life table a cohort."""
    try:
        import pyliferisk
        from actuarialmath import LifeTable
    except ImportError as error:
        raise NotHereError(f"{error.name} is not installed") from None
    q = np.array(call("AG_TABLE", "M", YEARS[0], YEARS[-1] + 120))
    cohorts = {}
    for born in range(YEARS[0] - AGES[-1], YEARS[-1] - AGES[0] + 1):
        ages = np.arange(max(YEARS[0] - born, AGES[0]), 121)
        wanted = [x for x in ages.tolist() if x in AGES and born + x in YEARS]
        cohorts[born] = wanted, [*q[ages, born + ages - YEARS[0]].tolist(), 1.0]

    def by_cohort(annuities):
        table = np.empty((len(AGES), len(YEARS)))
        for born, (ages, rates) in cohorts.items():
            for x, value in zip(ages, annuities(ages, rates), strict=True):
                table[x - AGES[0], born + x - YEARS[0]] = value
        return table

    def of_pyliferisk(ages, rates):
        # Its ages count from the cohort's first, which spares it the years before.
        table = pyliferisk.Actuarial(qx=[1000 * each for each in rates], i=0.03)
        return [pyliferisk.aax(table, x - ages[0]) for x in ages]

    def of_actuarialmath(ages, rates):
        table = LifeTable().set_interest(i=0.03).set_table(q=dict(enumerate(rates, ages[0])))
        return [table.whole_life_annuity(x) for x in ages]

    def ours():
        basis._q.cache_clear()
        return call("AG_ANNUITY", AGES, [YEARS], "M", 0.03, 0, 0, "advance")

    np.testing.assert_allclose(ours(), by_cohort(of_pyliferisk), rtol=1e-4)
    (slow,) = fastest(lambda: by_cohort(of_actuarialmath), rounds=1)
    fast, own = fastest(lambda: by_cohort(of_pyliferisk), ours, rounds=15)
    what = "100 ages by 50 years: the faster of pyliferisk and actuarialmath / ours"
    return ratio(what, min(fast, slow), own, at_least=10)
