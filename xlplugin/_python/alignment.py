"""Series that are given together are paired by their labels, and never by their positions."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from model.errors import KindError


def aligned(arguments: Mapping[str, Any]) -> tuple[dict[str, Any], pd.Index | None]:
    """The arguments with every Series in the order of the first, and that one's index.

    pandas would fill in NaN where the labels differ. That is nearly always a mistake here.
    """
    series = {name: each for name, each in arguments.items() if isinstance(each, pd.Series)}
    if not series:
        return dict(arguments), None
    first = next(iter(series))
    index = series[first].index
    for name, each in series.items():
        if each.index.equals(index):
            continue
        if not _have_the_same_labels(index, each.index):
            raise KindError(
                f"{first} and {name} are Series with different indexes; give them the same "
                "labels, or use .to_numpy() to pair them by position"
            )
        series[name] = each.reindex(index)
    return {**arguments, **series}, index


def _have_the_same_labels(one: pd.Index, other: pd.Index) -> bool:
    alike = len(one) == len(other) and one.nlevels == other.nlevels
    if alike and one.nlevels > 1 and one.names != other.names:
        return False  # The same levels may stand in another order.
    return bool(alike and one.is_unique and other.is_unique and one.isin(other).all())
