from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pytest import approx

from tests.outside import cells
from tests.support import array, close, one, refusal
from xlplugin import call

tables = arrays(float, (8, 3), elements=st.floats(0, 0.9), fill=st.nothing())


def as_range(f):
    return [[20 + i, *row] for i, row in enumerate(f.tolist())]


def nested_sums(f, n, m, x):
    """The paper's equation (5), on the columns w and b of its fertility tables."""
    if m == n or x == len(f):
        return float(m == n)
    rate = f[:, min(m, f.shape[1] - 1)]
    w = 100_000 * np.append(1, np.cumprod(1 - rate))
    return sum(w[i] * rate[i] * nested_sums(f, n, m + 1, i + 1) for i in range(x, len(f))) / w[x]


def test_the_papers_figures():
    assert close(call("PARK_F", 1, 0, [14, 25, 35]), [0.9379, 0.7158, 0.1665], 2e-4)
    assert close(call("PARK_F", 3, 0, [14, 15, 16]), [0.6930, 0.6916, 0.6877], 5e-4)


def test_table_1():
    header, *rows = call("PARK_TABLE", 1, 0, True)
    assert header == ["age", "w", "f", "b", "B", "F"]
    assert close(rows[6][:5], [20, 65_437, 0.1782, 11_661, 59_224], 2)
    w, _, _, B, F = array("PARK_TABLE", 2).T
    assert close(F, B / w, 1e-14)


@given(tables, st.integers(0, 2), st.integers(0, 7))
def test_the_recursion_equals_the_nested_sums_and_falls_with_n(f, m, x):
    F = array("PARK_F", range(m, m + 5), m, 20 + x, as_range(f))
    assert close(F, [nested_sums(f, n, m, x) for n in range(m, m + 5)], 1e-13)
    assert (np.diff(F) <= 1e-15).all()


@given(tables, st.integers(0, 4), st.integers(15, 30))
def test_the_distribution_sums_to_1_and_agrees_with_the_rest(f, m, x):
    shares = np.ravel(call("PARK_DISTRIBUTION", m, x, as_range(f)))
    sizes = np.arange(len(shares))
    assert shares.sum() == approx(1, abs=1e-13)
    assert close(call("PARK_EXACT", sizes, m, x, as_range(f)), shares, 1e-15)
    assert close(call("PARK_F", sizes, m, x, as_range(f)), shares[::-1].cumsum()[::-1], 1e-13)
    assert one("PARK_EXPECTED", m, x, as_range(f)) == approx(shares @ sizes - m, abs=1e-12)


def test_certain_births_leave_no_women_to_divide_by():
    table = [["age", "f1", "f2"], [20, 1, None], [21, 0.5, 1], [22, 0.25, 0.5]]
    assert call("PARK_F", [1, 2, 3, 4], 0, 20, table) == [[1], [1], [0.5], [0]]
    assert close(array("PARK_TABLE", 1, table)[:, 4], [1, 0.625, 0.25], 0)


def test_waiting_time():
    table = [[20, 0.5], [21, 0.2]]
    mean = (0.5 * 0.5 + 0.1 * 1.5) / 0.6
    assert close(call("PARK_WAITING", 0, [20, 17], table), [mean, mean + 3], 1e-14)
    assert "no woman of parity 0 at age 22" in refusal("PARK_WAITING", 0, 22, table)


def test_the_edges():
    for n, m in product(range(3), repeat=2):
        assert one("PARK_F", n, m, 50) == (m >= n)
    assert one("PARK_F", 2, 0, 5) == one("PARK_F", 2, 0, 14)


def test_probabilities_from_cumulative_rates(outside):
    header, *rows = cells(outside / "other/usa_cumulative_rates_1957_1958.csv")
    start, end = ([header[1:], *(r[1:] for r in rows if r[0] == year)] for year in (1957, 1958))
    expected = [
        [cell or 0 for cell in row] for row in cells(outside / "other/usa_1957_heuser.csv")[1:]
    ]
    table = call("PARK_PROBABILITIES", start, end)
    # Age 49 would need the rate at 50, which the file does not have.
    assert close(table[1:], expected[:-1], 5e-5)
    assert call("PARK_PROBABILITIES", start[1:], end[1:]) == table
    assert one("PARK_F", 1, 0, 14, table) == approx(1 - np.prod([1 - row[1] for row in table[1:]]))


def test_an_open_order_divides_by_all_who_reached_the_one_before():
    def last(name):
        return call(
            "PARK_PROBABILITIES",
            [["age", "Q1", name], [30, 0.8, 0.4]],
            [["age", "Q1", name], [31, 0.8, 0.5]],
        )[1][2]

    assert (last("Q2"), last("Q2+")) == (approx(0.1 / 0.4), approx(0.1 / 0.8))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ([[20, 0.1], [21, 1.2]], "row 2: order 1 is 1.2, but must be a number from 0 to 1"),
        ([[20, 178], [21, 195]], "divide a rate per 1,000 by 1,000"),
        ([[20, 0.1], [21, 0.1], [23, 0.1]], "a gap in the ages"),
        ([["15-19", 0.1], ["20-24", 0.1]], "single years"),
        ([["age", "f1", "f3"], [20, 0.1, 0.2]], "needs each birth order from 1"),
        ("AG2014", "not one of mortality"),
    ],
)
def test_bad_tables_are_named(table, words):
    assert words in refusal("PARK_F", 1, 0, 20, table)
