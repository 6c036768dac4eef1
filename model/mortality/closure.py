"""Kannistö's closure: the logit of μ is a straight line in age (appendix, section 3)."""

import numpy as np

from model.arrays import Floats

BASE_AGES = np.arange(80, 91)
CLOSED_AGES = np.arange(91, 121)
_CENTRE = int(BASE_AGES.mean())
_SLOPE_WEIGHTS = (BASE_AGES - _CENTRE) / ((BASE_AGES - _CENTRE) ** 2).sum()
_LEVEL_AND_SLOPE = np.array([np.full(len(BASE_AGES), 1 / len(BASE_AGES)), _SLOPE_WEIGHTS])
UNCLOSED = "cannot be closed, as μ at ages 80 to 90 has grown past 1; is its a 1 or more?"


def weights() -> Floats:
    """w (30, 11): what each logit at 80–90 adds to the logit at each of 91–120."""
    return 1 / len(BASE_AGES) + np.outer(CLOSED_AGES - _CENTRE, _SLOPE_WEIGHTS)


def close(base: Floats, first: int = 91, last: int = 120, out: Floats | None = None) -> Floats:
    """μ (ages `first` to `last`, n) from μ (11, n) at 80–90.

    A column in which μ has left (0, 1) comes out as NaN; `UNCLOSED` says why.
    einsum stands in for a matrix product, whose rounding would depend on n.
    """
    logit = np.log(base / (1 - base))
    level, slope = np.einsum("ix,xn->in", _LEVEL_AND_SLOPE, logit)
    # The odds against death fall by the same factor each year of age: two exps serve all ages.
    odds = np.empty((last - first + 1, base.shape[1])) if out is None else out
    odds[0] = np.exp(-level - (first - _CENTRE) * slope)
    done, step = 1, np.exp(-slope)
    while done < len(odds):
        more = min(done, len(odds) - done)
        np.multiply(odds[:more], step, out=odds[done : done + more])
        done, step = done + more, step * step
    odds += 1
    return np.reciprocal(odds, out=odds)
