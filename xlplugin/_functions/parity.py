"""Park's parity tables."""

from typing import Annotated

from model import parity
from workbooks.cells import Rows
from workbooks.readers.births import birth_rows, read_births, read_cumulative
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import Sheet
from xlplugin._arguments import Labels, cells, number, table
from xlplugin._catalogue import SERIES, Example, Shape, Takes, function
from xlplugin._results import grid

PARITY = "Parity"
US1957 = parity.us_1957()
_BIRTHS = Allowed(0, parity.MAX_BIRTHS, whole=True)
_TABLE_1 = "Park, Table 1"
_TWO_YEARS = '{"age","f1";20,0.5;21,0.5}'

N = Annotated[int, number("The total number of births.", _BIRTHS, Takes.EACH)]
M = Annotated[int, number("The woman's parity: her births so far.", _BIRTHS, Takes.EACH)]
X = Annotated[
    int,
    number("Her exact age, in whole years.", Allowed(0, parity.MAX_AGE, whole=True), Takes.EACH),
]
Table = Annotated[
    parity.BirthTable,
    table(
        "An imported table's name, or a range of age by birth order, whose last column serves "
        "all higher orders. US 1957 if omitted.",
        (parity.BirthTable,),
        "a table of birth probabilities, not one of mortality",
        read_births,
    ),
]


@function(PARITY, Example("PARK_F(3,0,14)", 0.6930, 5e-4, "Park, Table 2"))
def PARK_F(n: N, m: M, x: X, table: Table = US1957) -> float:
    """The probability that a woman of parity m at exact age x ends with at least n births."""
    return parity.at_least(table, n, m, x)


@function(PARITY, Example("PARK_EXACT(0,0,25)", 0.2842, 2e-4, f"{_TABLE_1}, as 1 - F"))
def PARK_EXACT(n: N, m: M, x: X, table: Table = US1957) -> float:
    """The probability that a woman of parity m at exact age x ends with exactly n births."""
    return parity.exactly(table, n, m, x)


@function(
    PARITY,
    Example("INDEX(PARK_DISTRIBUTION(0,14),1,1)", 0.0621, 2e-4, f"{_TABLE_1}, as 1 - F"),
    shape=SERIES,
)
def PARK_DISTRIBUTION(m: M, x: X, table: Table = US1957, labels: Labels = False) -> Rows:
    """The distribution of completed family size: the probability of 0, 1, 2, ... births in all."""
    shares = parity.distribution(table, m, x)
    return grid(shares, labels, ["births", "probability"], range(len(shares)))


@function(PARITY, Example(f"PARK_EXPECTED(0,20,{_TWO_YEARS})", 1, 1e-12, "Two years at one half"))
def PARK_EXPECTED(m: M, x: X, table: Table = US1957) -> float:
    """The mean number of further births to a woman of parity m at exact age x."""
    return parity.expected(table, m, x)


@function(
    PARITY,
    Example(f"PARK_WAITING(0,20,{_TWO_YEARS})", 5 / 6, 1e-12, "(0.5 x 0.5 + 0.25 x 1.5) / 0.75"),
)
def PARK_WAITING(m: M, x: X, table: Table = US1957) -> float:
    """The mean years to the next birth, among the women who have one. Births fall at mid-year."""
    return parity.waiting(table, m, x)


@function(PARITY, Example("INDEX(PARK_TABLE(1),1,4)", 93787, 2, _TABLE_1))
def PARK_TABLE(
    n: Annotated[int, number("The birth order.", Allowed(1, parity.MAX_BIRTHS, whole=True))],
    table: Table = US1957,
    labels: Labels = False,
) -> Rows:
    """The paper's Table 1 for births of order n: w, f, b, B and F by age, from 100,000 women."""
    return grid(
        parity.fertility_table(table, n), labels, ["age", "w", "f", "b", "B", "F"], table.ages
    )


@function(
    PARITY,
    Example(
        "INDEX(PARK_PROBABILITIES({20,0.2;21,0.3},{20,0.2;21,0.4}),2,2)",
        0.25,
        1e-12,
        "(0.4 - 0.2) / (1 - 0.2)",
    ),
    shape=Shape(labels=1),
)
def PARK_PROBABILITIES(
    start: Annotated[
        Sheet, cells("Age, then cumulative births per woman for orders 1, 2, ..., on a 1 January.")
    ],
    end: Annotated[Sheet, cells("The same, on the next 1 January.")],
) -> Rows:
    """Birth probabilities by age and order, as a range that any PARK_ function takes for its table.

    The last order is open, like 5+, unless it is the only one or is headed by a plain number (Q5).
    """
    return birth_rows(read_cumulative(start, end))
