"""What the Python interface adds to the model's own function."""

import numpy as np
import pandas as pd

import vitalxl as vx
from model.mortality.basis import Basis, q_at
from model.mortality.tables import ag2014
from tests.benchmarks.timing import fastest, ratio

ROWS = 1_000_000


def run():
    rng, basis = np.random.default_rng(0), Basis(ag2014())
    x, t, codes = (rng.integers(*each, ROWS) for each in ((0, 121), (2014, 2100), (0, 2)))
    sex = np.array(["M", "F"])[codes]
    fund = pd.DataFrame({"x": x, "t": t, "sex": sex, "category": pd.Categorical(sex)})
    assert np.array_equal(vx.ag_qx(x, t, sex), q_at(basis, codes, x, t))
    own, arrays, categories, texts = fastest(
        lambda: q_at(basis, codes, x, t),
        lambda: vx.ag_qx(x, t, sex),
        lambda: vx.ag_qx(fund.x, fund.t, fund.category),
        lambda: vx.ag_qx(fund.x, fund.t, fund.sex),
        rounds=15,
    )
    yield ratio("ag_qx on 1,000,000 rows of NumPy arrays / the model's own", arrays, own, at_most=3)
    yield ratio("the same on Series, with the sexes as categories", categories, own)
    yield ratio("the same on Series, with the sexes as text", texts, own)
