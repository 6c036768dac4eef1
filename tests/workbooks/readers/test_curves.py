"""A curve reads the same in any unit of time, and as any kind of rate."""

import math

import pytest
from pytest import approx

from model.errors import InputError
from tests.workbooks.readers.forms import saved
from tests.workbooks.readers.test_life_tables import FORMS
from workbooks.readers.curves import read_curve
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.source import Source

YEARS, ZERO = (0.5, 1, 10), (0.01, 0.02, 0.03)
FORWARD = (0.01, 1.02**2 / 1.01 - 1, (1.03**10 / 1.02) ** (1 / 9) - 1)
DISCOUNT = (1.01**-0.5, 1 / 1.02, 1.03**-10)


def table(header, *columns):
    return [header, *map(list, zip(*columns, strict=True))]


LAYOUTS = {
    "months": table(["Looptijd (maanden)", "Rente"], (6, 12, 120), ZERO),
    "months alone": table(["months", "EUR"], (6, 12, 120), ZERO),
    "months by the title": [["Maturities in months"], *table(["term", "rate"], (6, 12, 120), ZERO)],
    "months by a column": table(["term", "unit", "rate"], (6, 12, 120), ["months"] * 3, ZERO),
    "DNB": table(["Looptijd in jaren", "Periode", "waarde"], YEARS, ["2025-12-31"] * 3, ZERO),
    "days": table(["days_to_maturity", "zero"], (182.5, 365, 3650), ZERO),
    "labels": table(["Tenor", "6M Euribor"], ("6M", "12 Mo", "10Y"), ZERO),
    "labels alone": [["6M", 0.01], ["1Y", 0.02], ["9Y12M", 0.03]],
    "labels across": [["Tenor", "6M", "1Y", "10Y"], ["Zero rate", *ZERO]],
    "forward": table(["maturity", "Fwd"], YEARS, FORWARD),
    "forward by the title": [["Forward rates"], *table(["maturity", "rate"], YEARS, FORWARD)],
    "an ultimate forward": [["Ultimate forward rate 3.3%"], *table(["t", "r"], YEARS, ZERO)],
    "discount factors": table(["maturity", "discount factor"], YEARS, DISCOUNT),
    "all three": table(["maturity", "forward", "spot", "DF"], YEARS, FORWARD, ZERO, DISCOUNT),
    "continuous": table(["maturity", "zero (continuous)"], YEARS, map(math.log1p, ZERO)),
    "per cent": table(["maturity", "rate (%)"], YEARS, (1.0, 2.0, 3.0)),
    "% by the title": [["Rente in procenten"], *table(["jaar", "RTS"], YEARS, (1.0, 2.0, 3.0))],
    "basis points": table(["maturity", "rate_bp"], YEARS, (100, 200, 300)),
    "another column's unit": table(["maturity", "rate", "change (%)"], YEARS, ZERO, (5, 6, 7)),
    "EIOPA": [
        [None, "Main menu", "Euro"], [None, None, "EUR_UFR_3.30"], [None, "Coupon_freq", 1],
        [None, "LLP", 20], [None, "UFR", 3.3], [None, "VA", None],
        *([None, *point] for point in zip(YEARS, ZERO, strict=True)),
    ],
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_as_a_range_and_in_any_form(tmp_path, layout):
    rows = LAYOUTS[layout]
    curves = {"range": read_curve(Sheet.of("rate", rows))}
    for name, form in FORMS.items():
        curves[name] = read_curve(Source(saved(tmp_path, form(rows)), Options()))
    for name, curve in curves.items():
        assert (curve.maturities, curve.rates) == (YEARS, approx(ZERO, abs=1e-9)), name


def test_a_series_goes_by_its_header():
    curve = read_curve(Sheet.of("rate", [["forward (%)"], [1], [3]]))
    assert curve.rates == approx((0.01, math.sqrt(1.01 * 1.03) - 1))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (table(["maturity", "rate"], (12, 24, 60), ZERO), "look like months"),
        (table(["n", "rate"], range(1, 361), [0.02] * 360), "look like months"),
        (table(["year", "rate"], (2026, 2027, 2028), ZERO), "a calendar year"),
        (table(["maturity", "swap rate"], YEARS, ZERO), "par or swap rates"),
        (table(["maturity", "forward"], (0, 1, 2), ZERO), "the first from 0"),
        (table(["maturity", "1y forward"], (1, 5, 10), ZERO), "from the maturity before"),
        (table(["maturity", "discount factor"], YEARS, ZERO), "must be a discount factor"),
        (table(["maturity", "rate"], YEARS, (1, 2, 3)), "3% is 0.03"),
        (table(["maturity", "with VA", "without"], YEARS, ZERO, ZERO), '"with VA", "without"'),
        (table(["age", "qx"], (60, 61, 62), ZERO), "where maturities should be"),
        (table(["maturity", "price"], YEARS, DISCOUNT), "if it is a discount factor"),
        (table(["tenor", "rate"], ("ON", "1Y", "2Y"), ZERO), '"ON"'),
    ],
)
def test_a_curve_in_doubt_is_refused(rows, words):
    with pytest.raises(InputError, match=words):
        read_curve(Sheet.of("rate", rows))


def test_the_user_settles_the_units_and_other_files_flags_pass():
    rows = table(["maturity", "swap"], (12, 24, 60), (0.1, 0.2, 0.3))
    columns = (("maturity", "months"), ("swap", "zero rate in %"), ("OP", "pension"))
    curve = read_curve(Sheet.of("rate", rows, options=Options(columns=columns, ignore=("id",))))
    assert (curve.maturities, curve.rates) == ((1, 2, 5), approx((0.001, 0.002, 0.003)))
