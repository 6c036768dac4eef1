"""Tables of calls with their right values: published ones, and ones that are easily got wrong."""

import re

import numpy as np
import pytest
from pytest import approx

from tests.outside import records
from tests.support import DATA, array, close, one

CASES = records(DATA / "cases/demography.csv")
KNOWN = records(DATA / "demography_known_answers.csv")
TRAILING = {
    "exact_ages": ',1,"exact"',
    "marital_45_49": ",1,44",
    "per_1000": ",1000",
}
"""The arguments without which these cases cannot be right."""


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_cases(cli, case):
    run = cli("eval", case["formula"].removesuffix(")") + TRAILING.get(case["id"], "") + ")")
    if case["expected"] == "#NUM!":
        assert run.refuses("#NUM!", "1 - p")
    else:
        assert float(run.out) == approx(case["expected"], abs=case["tolerance"])


def figures(text):
    return np.array(text.split(), dtype=float)


def calculated(row, request):
    name, result = row["function"], row["result"]
    if name == "COALE_RATE_STATS":
        schedules = records(request.getfixturevalue("outside") / row["inputs"])
        ages, rates = ([each[key] for each in schedules] for key in ("age", "england_wales_1965"))
        return one(name, ages, rates, result)
    texts = dict(pair.split("=") for pair in row["inputs"].split("; "))
    given = {key: figures(text) for key, text in texts.items() if key not in ("ages", "family")}
    if "ages" in texts:
        first, _, last, _ = map(int, re.findall(r"\d+", texts["ages"]))
        ages = [f"{age}-{age + 4}" for age in range(first, last + 1, 5)]
    if name == "COALE_CHILD_MORTALITY":
        parities, dead = given["born"] / given["women"], given["dead"] / given["born"]
        column = {"qx": 2, "years_ago": 3, "q5": 6}[result]
        return array(name, parities, dead, texts["family"])[:, column]
    if name == "COALE_PF":
        parities, rates = given["born"] / given["women"], given["births"] / given["women"]
        return one(name, parities, rates, 0, 0, result)
    if name == "COALE_SMAM":
        return one(name, ages, given["single"] / given["all"], result)
    if name == "COALE_STABLE":
        return one(name, ages, given["person_years"], given["daughters"], 0, result)
    parities = array(name, given["a0"], given["k"], given["m"])
    return parities[:2] / parities[1:3]


@pytest.mark.parametrize("row", KNOWN, ids=lambda row: f"{row['function']}-{row['result']}")
def test_known_answers(row, request):
    assert close(calculated(row, request), figures(str(row["expected"])), row["tolerance"])
