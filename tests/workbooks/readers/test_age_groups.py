"""Ages and figures as demographic tables print them."""

import numpy as np
import pytest

from tests.support import array, close, refusal
from workbooks.readers.demography import read_rates
from workbooks.readers.sources.sheet import Sheet
from xlplugin import call

STARTS = range(15, 50, 5)
RATES = np.array([0.0386, 0.2494, 0.2959, 0.2193, 0.1359, 0.0544, 0.0066])
MARRIED = np.array([0.2692, 0.7735, 0.9177, 0.9468, 0.949, 0.95, 0.95])
PARITIES = [0.1, 0.9, 2.3, 3.6, 4.4, 4.9, 5]


def spelled(form):
    return [form.format(age, age + 4, age + 5) for age in STARTS]


def edges(ages):
    sheets = (Sheet.of("range", [[each] for each in cells]) for cells in (ages, [0.1] * len(ages)))
    return read_rates(*sheets)[0].edges.tolist()


@pytest.mark.parametrize(
    "ages",
    [
        *map(
            spelled,
            ["[{}-{}]", "Y{}-{}", "Y{}T{}", "Ages {} to {}", "{} – {} years", "{0}-{2}", "{}-"],
        ),
        *map(spelled, ["[{0}, {2})", "{0} tot {2} jaar", "{} t/m {}", "({}-{})"]),
        *(
            [first, *spelled("{}-{}")[1:]]
            for first in ("<20", "Under 20", "Y_LT20", "19 and under")
        ),
        *([*spelled("{}-{}")[:-1], last] for last in ("45+", "45 and over", "Y_GE45", "≥45")),
        ["Jonger dan 20 jaar", *spelled("{0} tot {2} jaar")[1:-1], "45 jaar of ouder"],
        [*spelled("{0}-{2}")[:-1], "45-49"],
        ["<20", *STARTS[1:]],
        [age + 2 for age in STARTS],
        [age + 2.5 for age in STARTS],
    ],
    ids=lambda ages: f"{ages[0]} {ages[-1]}",
)
def test_the_usual_groups_in_any_spelling(ages):
    assert edges(ages) == list(range(15, 55, 5))


@pytest.mark.parametrize(
    ("ages", "expected"),
    [
        (["<15", "15-17", "18-19", "20-24"], [10, 15, 18, 20, 25]),
        (["Under 15", "15-18", "18-20", "20-25"], [10, 15, 18, 20, 25]),
        (["<15", 15, 16, "17+"], [14, 15, 16, 17, 18]),
        (["12-", 13, 14], [12, 13, 14, 15]),
        (["Y15", "Y16", "Y17"], [15, 16, 17, 18]),
        (["15-16", "16-17", "17-18"], [15, 16, 17, 18]),
        ([18, 19, "20-24", "25-34"], [18, 19, 20, 25, 35]),
        (["17-21", "22-26"], [17, 22, 27]),
        ([16, 21, 26], [16, 21, 26, 31]),
        ([15.5, 16.5], [15, 16, 17]),
        ([0, 1, 5, 10], [0, 1, 5, 10, 15]),
    ],
)
def test_other_groups(ages, expected):
    assert edges(ages) == expected


@pytest.mark.parametrize(
    ("ages", "words"),
    [
        (["15-19", "25-29", "30-34"], 'is "25-29" after "15-19", which is a gap'),
        (["15-19", "15-17", "18-19"], "out of step"),
        (["15-20", "20-24", "25-29"], "out of step"),
        (["15-19", "20+", "30-34"], "a gap"),
        (["15-19", "24-20", "25-29"], "a label such as 15-19"),
        ([15, 18, 20], "labels such as 15-17, 18-19"),
        ([15.2, 20.2, 25.2], "a group's midpoint"),
        (["15-19", "20-24", "Total"], 'ages row 3: age is "Total"'),
    ],
)
def test_ages_that_are_no_groups(ages, words):
    assert words in refusal("COALE_RATE_STATS", ages, [0.1] * 3)


WITH_PER = {
    "COALE_FIT": lambda ages, scaled: (ages, scaled(RATES), 0),
    "COALE_GRADUATE": lambda ages, scaled: (ages, scaled(RATES), 0),
    "COALE_RATE_STATS": lambda ages, scaled: (ages, scaled(RATES), 0),
    "COALE_MARITAL_FIT": lambda ages, scaled: (ages, scaled(RATES), 0, 0, 0),
    "COALE_LOTKA": lambda ages, scaled: (ages, scaled(RATES), 0, 0),
    "COALE_STABLE": lambda ages, scaled: (ages, [4.5] * 7, scaled(RATES), 0, "r", 0),
    "COALE_MARRIAGE_FIT": lambda ages, scaled: (ages, scaled(MARRIED), 0, 0, 0, 0),
    "COALE_SMAM": lambda ages, scaled: (ages, scaled(1 - MARRIED), 0),
    "COALE_PF": lambda _, scaled: (PARITIES, scaled(RATES), 0, 0, 0, 0),
    "COALE_CHILD_MORTALITY": lambda _, scaled: (PARITIES, scaled(MARRIED / 9), 0, 0, 0, 0),
    "COALE_COMPOSE": lambda ages, scaled: (
        *(14, 0.5, 0.9, 1, 1),
        *(list(zip(ages, scaled(each), strict=True)) for each in (MARRIED / 20, RATES / 9)),
        *(0, 0),
    ),
}


def last_column(name, *arguments):
    return [row[-1] for row in call(name, *arguments)]


@pytest.mark.parametrize("name", WITH_PER)
def test_every_function_takes_midpoints_brackets_and_per(name):
    arguments = WITH_PER[name]
    expected = last_column(name, *arguments(STARTS, list))
    for per, middle in ((100, 2), (1000, 2.5)):
        printed = arguments(np.add(STARTS, middle), lambda x, per=per: per * x)
        assert close(last_column(name, *printed, per), expected, 1e-6)
        assert "give the argument per" in refusal(name, *printed)
    few_cases = arguments(STARTS, lambda x: [*x[:-2], f"({x[-2]})", f"[{x[-1]}]"])
    assert last_column(name, *few_cases) == expected


def test_per_scales_nothing_twice():
    assert "not a percentage" in refusal("COALE_RATE_STATS", [15, 20], ["3%", "9%"], 0, 100)
    assert "per is 100" in refusal("COALE_RATE_STATS", [15, 20], [38, 249], 0, 100)
    assert "1, 100 or 1000" in refusal("COALE_RATE_STATS", [15, 20], [1, 2], 0, 10)


def test_one_age_for_marital_fertility():
    rates = array("COALE_MARITAL", [20, 22, "Y20-24", "[20-24]", "20-25"], 1, 1)
    assert close(rates, 0.46, 1e-15)
    assert "within one five-year group" in refusal("COALE_MARITAL", "20-29", 1, 1)
