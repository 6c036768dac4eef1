"""Funds on which a direction guides poorly, for the tests and the benchmark of guided sampling."""

import numpy as np

from tests.support import HEADER, array

PARTNERS_ALONE = [HEADER, *(["MF"[x % 2], x, 0, 68, 1000, x - 2] for x in range(55, 70))]
COVER_TO_80 = [["cover_to_age", 80]]


def hedged_fund():
    """Cover against death, with just the annuity that offsets it, under the terms `COVER_TO_80`.

    All are men, so the same draws drive both. The two directions all but cancel.
    """
    header = [*HEADER, "partner_sex", "end_age"]

    def fund(cover, annuity):
        return [
            header,
            ["M", 60, 0, 60, cover, 20, "M", None],
            ["M", 60, annuity, 75, 0, None, None, 82],
        ]

    parts = (
        array("AG_SIMULATE", fund(*amounts), 2027, 0.03, 500, 99, 0, 0, COVER_TO_80)
        for amounts in ((1000, 0), (0, 1))
    )
    covariance = np.cov(list(parts))
    return fund(1000, float(-covariance[0, 1] / covariance[1, 1]))
