"""Populations and deaths, as Statistics Netherlands lays them out."""

import pytest

from model.errors import InputError
from tests.support import refusal
from tests.workbooks.readers.forms import saved
from tests.workbooks.readers.test_life_tables import FORMS
from workbooks.readers.observations import read_tidy
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.source import Source

POPULATION = {(2010, 65, 0): 1000, (2011, 65, 0): 1100, (2010, 65, 1): 1200, (2011, 65, 1): 1300}
LAYOUTS = {
    "StatLine, long": [
        ["Bevolking op 1 januari; geslacht, leeftijd en burgerlijke staat"],
        [
            "Geslacht",
            "Leeftijd",
            "Burgerlijke staat",
            "Perioden",
            "Bevolking op 1 januari (aantal)",
        ],
        ["Totaal mannen en vrouwen", "65 jaar", "Totaal burgerlijke staat", "2010", 2200],
        ["Mannen", "Totaal leeftijd", "Totaal burgerlijke staat", "2010", 9000],
        ["Mannen", "105 jaar of ouder", "Totaal burgerlijke staat", "2010", 3],
        *(
            [("Mannen", "Vrouwen")[sex], "65 jaar", status, f"{year}JJ00", count // share]
            for (year, _, sex), count in POPULATION.items()
            for status, share in (("Totaal burgerlijke staat", 1), ("Gehuwd", 2))
        ),
        ["Bron: CBS"],
    ],
    "StatLine, years across": [
        [None, None, "Onderwerp", "Bevolking", "Bevolking"],
        [None, None, "Perioden", "2010", "2011*"],
        ["Geslacht", "Leeftijd", None, "aantal", "aantal"],
        ["Mannen", "65 jaar", None, 1000, 1100],
        ["Vrouwen", "65 jaar", None, 1200, 1300],
    ],
    "a column a sex": [
        ["Leeftijd", "Jaar", "Totaal", "Mannen", "Vrouwen"],
        [65, 2010, 2200, 1000, 1200],
        [65, 2011, 2400, 1100, 1300],
    ],
    "HMD, before and after a change of borders": [
        ["Year", "Age", "Female", "Male", "Total"],
        ["2010-", 65, 900, 800, 1700],
        ["2010+", 65, 1200, 1000, 2200],
        [2011, 65, 1300, 1100, 2400],
    ],
    "sexes over years": [
        [None, "Mannen", None, "Vrouwen", None],
        ["Leeftijd", 2010, 2011, 2010, 2011],
        [65, 1000, 1100, 1200, 1300],
    ],
}


def population(sheet):
    (counts,) = read_tidy(sheet, "population")
    keys = zip(counts.year, counts.age, counts.sex, strict=True)
    return dict(zip(keys, counts.value, strict=True))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_as_a_range_and_in_any_form(tmp_path, layout):
    rows = LAYOUTS[layout]
    assert population(Sheet.of("range", rows)) == POPULATION
    for name, form in FORMS.items():
        assert Source(saved(tmp_path, form(rows)), Options()).read(population) == POPULATION, name


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["jaar", "leeftijd", "geslacht", "overledenen"], [2010, 65, "M", 5]], "lacks population"),
        (
            [["jaar", "leeftijd", "geslacht", "gemiddelde bevolking"], [2010, 65, "M", 5]],
            "gemiddelde",
        ),
        ([["Overledenen"], ["jaar", "leeftijd", "mannen"], [2010, 65, 5]], "must hold population"),
        *(
            ([["sex", "age", 2010, 2011], ["M", age, 1900, 2000], ["F", 65, 5, 5]], "row 2: age is")
            for age in (None, "n/a")
        ),
        ([["jaar", "leeftijd", "bevolking"], [2010, 65, 5]], "lacks sex"),
        ([["jaar", "leeftijd", "mannen"], [2010, "65 tot 70 jaar", 5]], "a single year of age"),
        ([["Bevolking x 1 000"], ["jaar", "leeftijd", "mannen"], [2010, 65, 5]], "x 1 000"),
    ],
)
def test_other_counts_are_refused(rows, words):
    with pytest.raises(InputError, match=words):
        population(Sheet.of("range", rows))


def test_deaths_by_the_age_at_death_make_no_exposures():
    deaths = [["Leeftijd (bij overlijden)", "Jaar", "Mannen"], [65, 2010, 12], [66, 2010, 24]]
    assert "age on 31 December" in refusal("AG_EXPOSURES", LAYOUTS["a column a sex"], deaths)
