"""The manual's formulas in plain loops, one life at a time, for the arrays to be checked by."""

import math

import numpy as np

from tests.outside import cells
from tests.support import DATA, array

YEARS = 200
SULT = [
    ["age", "q"],
    *(
        [x, -math.expm1(-0.00022 - 2.7e-6 * 1.124**x * 0.124 / math.log(1.124))]
        for x in range(20, 121)
    ),
]
"""The Standard Ultimate Life Table of Dickson, Hardy and Waters."""
STATUTORY = [["frequency", *row] for row in cells(DATA / "partner_frequency.csv")[1:]]


def q_along(x, t, sex, factor=1.0):
    j = np.arange(YEARS)
    return np.minimum(factor * array("AG_QX", np.minimum(x + j, 120), t + j, sex), 1).tolist()


def partner_pension(
    own_q, partner_q, x, retirement, rate, h=lambda age: 1, h_R=1, known=False, cover=math.inf
):
    alive, widowed, together, value = 1.0, 0.0, 1.0, 0.0
    for j, (q, other) in enumerate(zip(own_q, partner_q, strict=True)):
        if x + j < retirement and not known:
            leaves = (h(x + j) + h(x + j + 1)) / 2 * math.sqrt(1 - other)
        else:
            together *= 1 - other
            leaves = together * (1 if known else h_R)
        widowed = widowed * (1 - other) + alive * q * leaves * (x + j < cover)
        alive *= 1 - q
        value += widowed / (1 + rate) ** (j + 1)
    return value


def society_fund(members, sex, parts=("op", "np", "in_payment")):
    """One of the society's model portfolios. Its widows are of the other sex."""
    header = ["sex", "age", "pension", "retirement_age", "partner_pension", "partner_in_payment"]
    rows, other = [], "MF"[sex == "M"]
    for m in members:
        rows.append(
            [sex, m["age"], m["op_65"] * ("op" in parts), 65, m["np_latent"] * ("np" in parts)]
        )
        rows.append([other, m["age"], 0, None, 0, m["np_in_payment"] * ("in_payment" in parts)])
    return [header, *rows]
