"""The arguments that the functions of marriage, fertility and indirect estimation share."""

from collections.abc import Sequence
from typing import Annotated

from model.fertility.schedule import M_RANGE
from model.nuptiality.standards import A0_RANGE, K_RANGE
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import Sheet
from xlplugin._arguments import choice, number, series_cells, word
from xlplugin._catalogue import Argument

A0 = Annotated[float, number("The age at which marriages begin, from 8 to 35.", Allowed(*A0_RANGE))]
K = Annotated[
    float,
    number("The years that one year of the standard takes, from 0.05 to 10.", Allowed(*K_RANGE)),
]
M = Annotated[
    float,
    number(
        "The degree of birth control, from -2 to 10. 0 is natural fertility.", Allowed(*M_RANGE)
    ),
]
Ages = Annotated[
    Sheet,
    series_cells(
        "Single years of age, or groups by label (15-19), first age (15) or midpoint (17.5)."
    ),
]
Per = Annotated[
    int,
    choice(
        "What the given rates or proportions are out of: 1 (if omitted), 100 or 1000. Results "
        "are always out of 1.",
        {"1": 1, "100": 100, "1000": 1000},
        "1, 100 or 1000",
    ),
]


def item_beyond(spilled: Sequence[str], *others: str) -> Argument:
    """An `item` that also reaches results which are no part of the spill."""
    return word(
        f"One result by name: {', '.join(spilled)}, which all spill if it is omitted; or "
        f"{', '.join(others)}.",
        *spilled,
        *others,
    )
