"""Deaths and exposures from a fund's records."""

import datetime as dt
import random
from collections import defaultdict

import numpy as np
import pytest
from pytest import approx

from tests.support import array, refusal
from xlplugin import _log, call

HEADER = ["sex", "birth_date", "entry_date", "exit_date", "death_date", "pension"]
DAY = dt.timedelta(1)


def records(text, header=HEADER):
    rows = ([cell or None for cell in row.strip().split(",")] for row in text.split("|"))
    return [header, *rows]


def by_cell(rows, first, last):
    return {tuple(row[:3]): row[3:] for row in call("AG_OBSERVED", rows, first, last)}


def test_the_example_of_rs_survival():
    last = dt.date(1955, 6, 6) + 3699 * DAY
    found = by_cell(records(f"M,1936-06-06,1955-06-06,{last},,"), 1950, 1970)
    cells = (1955, 19, "M"), (1957, 20, "M"), (1957, 21, "M")
    assert [365 * found[cell][1] for cell in cells] == approx([209, 156, 209])


def day_by_day(lives, first, last):
    sums = defaultdict(lambda: np.zeros(5))
    for sex, born, entry, exit, death, w in lives:
        day = max(filter(None, (first, born, entry)))
        while day <= min(filter(None, (last, exit, death))):
            age = day.year - born.year - ((day.month, day.day) < (born.month, born.day))
            part = 1 / dt.date(day.year, 12, 31).timetuple().tm_yday
            dies = day == death
            sums[day.year, age, sex] += [dies, part, dies * w, part * w, part * w * w]
            day += DAY
    return sums


@pytest.mark.parametrize("seed", range(20))
def test_exposures_equal_a_count_day_by_day(seed):
    rng = random.Random(seed)
    first = dt.date(2019, 1, 1) + rng.choice([0, rng.randrange(500)]) * DAY
    last = rng.choice([dt.date(2021, 12, 31), first + rng.randrange(1200) * DAY])
    edges = [first, last, first - DAY, last + DAY, dt.date(2020, 2, 29), dt.date(2021, 3, 1)]
    edges += [dt.date(2020, 12, 31), dt.date(2021, 1, 1), dt.date(2021, 2, 28)]
    lives = [["F", dt.date(1950, 5, 5), None, None, None, 1]]
    for _ in range(25):
        days = [rng.choice([*edges, first + rng.randrange(-300, 1500) * DAY]) for _ in range(4)]
        born, entry, *ends = sorted(days)
        born = born.replace(year=born.year - rng.choice([0, 4, 60, 96]))
        dates = [rng.choice([day, None]) for day in (entry, *rng.sample(ends, 2))]
        lives.append([rng.choice("MF"), born, *dates, rng.randint(1, 50_000)])
    found, expected = by_cell([HEADER, *lives], first, last), day_by_day(lives, first, last)
    assert found.keys() == expected.keys()
    for cell, sums in expected.items():
        assert found[cell] == approx(sums, rel=1e-11)


TWO = records("M,1950-01-01,,,2020-07-01,300 | M,1950-01-01,,,,100")


@pytest.mark.parametrize(
    ("header", "text"),
    [
        (
            ["Geslacht", "Geboortedatum", "Overlijdensdatum", "Pensioen", "Naam"],
            "man,01-01-1950,2020-07-01,300,Jansen | man,01-01-1950,,100,Visser | Totaal,,,400,",
        ),
        (
            ["sex", "birth_date", "status", "Date of exit", "pension"],
            "M,1950-01-01,dead,2020-07-01,300 | M,1950-01-01,active,9999-12-31,100",
        ),
        (
            [*HEADER, "id"],
            "M,1950-01-01,,,2020-07-01,200,1 | M,1950-01-01,,2020-03-31,,100,2 | "
            "M,1950-01-01,,,2020-07-01,100,1 | M,1950-01-01,2020-04-01,,9999-12-31,100,2",
        ),
    ],
)
def test_the_same_lives_in_other_forms(header, text):
    found = by_cell(records(text, header), 2020, 2020)
    assert found == {cell: approx(sums) for cell, sums in by_cell(TWO, 2020, 2020).items()}


def test_a_layout_for_records():
    layout = "layout,1,records | column,a,sex | code,a=1,male | column,b,birth_date | "
    layout += "column,c,death_date | column,d,pension quarterly"
    rows = records("1,1950-01-01,2020-07-01,75 | 1,1950-01-01,,25", list("abcd"))
    clean = call("VITAL_READ", rows, records(layout, ["what", "where", "is"]))
    assert by_cell(clean, 2020, 2020) == by_cell(TWO, 2020, 2020)


@pytest.mark.parametrize("labels", [False, True])
@pytest.mark.parametrize("columns", [5, 6])
def test_the_study_takes_what_is_observed(labels, columns):
    observed = call("AG_OBSERVED", [row[:columns] for row in TWO], 2020, 2020, labels)
    assert len(observed[0]) == (5, 8)[columns == 6]
    expected = (1 + 183 / 366) * array("AG_MU", 70, 2020, "M")
    assert call("AG_EXPERIENCE", observed)[0][:2] == approx([1, expected])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("M,1950-01-01,2020-05-01,2020-04-30,,1,", "row 3 has an exit_date before its entry"),
        ("M,1950-01-01,2020-05-01,,2020-04-30,1,", "row 3 has a death_date before its entry"),
        ("M,1950-01-01,1949-05-01,,,1,", "row 3 has a date before its birth"),
        ("M,,,,,1,", "row 3 has no birth_date"),
        ("M,1899-06-01,,,,1,", "row 3 is over 120 years old"),
        ("M,1950-01-01,2020-03-01,,,1,1", "row 3 is the same life as records row 2"),
        ("M,1950-01-01,2020-03-01,,,1,001", "row 3 is the same life as records row 2"),
        ("M,1950-02-30,,,,1,", "row 3: birth_date"),
    ],
)
def test_a_bad_record_is_named(row, words):
    rows = records(f"M,1950-01-01,,,,1,1 | {row}", [*HEADER, "id"])
    assert words in refusal("AG_OBSERVED", rows, 2020, 2020)


def test_no_life_goes_on_after_its_death():
    text = "M,1950-01-01,,2020-03-31,2020-09-01,1,1 | M,1950-01-01,2020-04-01,,,1,1"
    assert "have its death_date" in refusal(
        "AG_OBSERVED", records(text, [*HEADER, "id"]), 2020, 2020
    )


def test_never_as_a_sheet_holds_it():
    rows = [[*row[:4], row[4] or 2958465.0, *row[5:]] for row in TWO]
    assert by_cell(rows, 2020, 2020) == by_cell(TWO, 2020, 2020)


@pytest.mark.parametrize(
    ("column", "cell", "words"),
    [
        ("status", "deceased", "is deceased, but has no death_date"),
        ("status", "left", "has left, but has no exit_date"),
        ("status", "Z", "status=Z, which is not understood"),
        ("Uit dienst", "2020-05-01", "may hold dates"),
        ("Uit dienst", 43952, "may hold dates"),
        ("Toestand", "gepensioneerd", "may hold statuses"),
        ("reden", "overlijden", "may hold who has died"),
        ("dead", 1, "may hold who has died"),
        ("count", 10, "may hold counts"),
    ],
)
def test_a_column_that_bears_on_the_study_is_not_passed_over(column, cell, words):
    rows = [["sex", "birth_date", "death_date", column], ["M", "1950-01-01", None, cell]]
    assert words in refusal("AG_OBSERVED", rows, 2020, 2020)


@pytest.mark.parametrize(
    ("first", "last", "words"),
    [(2021, 2020, "before first_date"), (1940, 1941, "no record is observed"), (20, 21, "a year")],
)
def test_bad_dates_of_a_study(first, last, words):
    assert words in refusal("AG_OBSERVED", TWO, first, last)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("M,1950-01-01,,2020-05-31,2020-06-01,1", "that death does not count"),
        ("M,1950-01-01,,,2020-06-01,0", "the dead need their last pension"),
    ],
)
def test_a_death_that_would_not_count_is_warned_of(row, words):
    _log.clear()
    call("AG_OBSERVED", records(f"M,1950-01-01,2019-01-01,,,1 | {row}"), 2020, 2020)
    assert words in call("VITAL_ERRORS")[0][0]
