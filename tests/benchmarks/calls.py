"""What one cell costs."""

import math

import numpy as np

from model.mortality.tables import ag2014
from tests.benchmarks.timing import fastest, fresh_python, ratio
from xlplugin import call

REPEATS = 20_000


def run():
    p = ag2014().sexes[0]
    A, B, alpha, beta, K, kappa, theta, a = p.A, p.B, p.alpha, p.beta, p.K, p.kappa, p.theta, p.a

    def bare(x, t):
        s = t - 2013
        return 1 - np.exp(
            -np.exp(A[x] + B[x] * (K + s * theta) + alpha[x] + beta[x] * kappa * a**s)
        )

    assert math.isclose(bare(65, 2030), call("AG_QX", 65, 2030, "M")[0][0], rel_tol=1e-12)
    times = fastest(
        lambda: [call("AG_QX", 65, 2030, "M") for _ in range(REPEATS)],
        lambda: [bare(65, 2030) for _ in range(REPEATS)],
    )
    yield ratio("repeated AG_QX / bare NumPy", *times, at_most=20)
    times = fastest(
        lambda: fresh_python("import xlplugin; xlplugin.call('AG_QX', 65, 2030, 'M')"),
        lambda: fresh_python("import xlwings"),
    )
    yield ratio("first call, imports included / import xlwings", *times, at_most=1)
