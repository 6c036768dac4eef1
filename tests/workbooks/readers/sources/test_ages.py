"""The one parser of ages."""

import pytest

from workbooks.readers.sources.ages import age_label, without_words


@pytest.mark.parametrize(
    ("cells", "start", "width", "edge"),
    [
        (
            ["15-19", "Y15-19", "[15,20)", "15 tot 20 jaar", "aged 15 to 19 years", "(15–19)"],
            15,
            5,
            15,
        ),
        (["<20", "under 20", "≤ 19", "19 and under", "Y_LT20"], 0, 20, 19),
        (["12-"], 12, None, 12),
        (["65", "65 jaar", "65+", "> 64", "65 jaar of ouder"], 65, None, 65),
    ],
)
def test_spellings_of_one_age(cells, start, width, edge):
    assert {(x.start, x.width, x.edge) for x in map(age_label, cells)} == {(start, width, edge)}


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("65 Jahre", "65"),
        ("Alter 65", "65"),
        ("65歳", "65"),
        ("15-19 ans", "15-19"),
        ("0,5 an", "0,5"),
    ],
)
def test_an_age_among_words_is_its_number(cell, number):
    assert without_words(cell) == number


@pytest.mark.parametrize("cell", ["6O", "l5", "15 bis 19", "Total", "(5)", "1 Jahr 6 Monate"])
def test_what_is_not_one_number_stays_as_it_is(cell):
    assert (without_words(cell), age_label(cell)) == (cell, None)
