"""Deaths, exposures and populations by year, age and sex: tidy, or as the Human Mortality
Database gives them."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from model.errors import InputError, MissingError
from model.mortality.calibration.observations import Counts, Population
from model.mortality.tables import Sex
from workbooks.cells import Rows
from workbooks.layouts.demography import COUNT
from workbooks.reading import words
from workbooks.reading.column import Allowed
from workbooks.reading.sheet import HEAD_ROWS, NoTableError, Records, Sheet

YEAR = Allowed(1500, 2500, whole=True)
_FIELDS = {
    "year": words.YEAR,
    "age": words.AGE,
    "sex": words.SEX,
    "deaths": ("deaths", "sterfte", "sterfgevallen", "overledenen", "overlijdens"),
    "exposure": ("exposure", "exposures", "blootstelling"),
    "population": ("population", "bevolking"),
}
_HMD_FIELDS = {"year": words.YEAR, "age": words.AGE, "male": ("male",), "female": ("female",)}
_HMD_TITLE = re.compile(r"(.*?)\W*\b(deaths|exposure)", re.IGNORECASE)


def read_tidy(sheet: Sheet, *quantities: str) -> list[Counts]:
    """Columns year, age, sex and `quantities`: by their headers, or with none in that order."""
    names = ("year", "age", "sex", *quantities)
    try:
        table = sheet.records({name: _FIELDS[name] for name in names}, names)
    except NoTableError:
        body = sheet.trimmed()
        if body.width != len(names) or words.sex_of(body.cells[0, 2]) is None:
            raise
        table = Records(body, [], {name: i for i, name in enumerate(names)})
    table = _single_ages(table)
    keys = (
        table["year"].numbers(YEAR).astype(int),
        table["age"].ages().astype(int),
        table["sex"].sexes(),
    )
    return [
        Counts(f"{sheet.name} ({name})", *keys, table[name].numbers(COUNT, blank=np.nan))
        for name in quantities
    ]


def _single_ages(table: Records) -> Records:
    """Without totals, and without open groups such as 110+, which are no single age."""
    keys = [table[name] for name in ("year", "age", "sex") if name in table]
    table = table.keep(~np.any([key.mapped(words.is_total, bool) for key in keys], axis=0))
    if not len(table):
        raise MissingError(f"{table.body.name} has nothing but totals")
    labels = table["age"].mapped(
        lambda c: (label.open, label.width or 1) if (label := words.age_label(c)) else (0, 1)
    )
    if (labels[:, 1] != 1).any():
        table["age"].refuse(int((labels[:, 1] != 1).argmax()), "a single year of age", InputError)
    return table.keep(labels[:, 0] == 0)


def read_population(sheet: Sheet) -> Population:
    deaths, exposure = read_tidy(sheet, "deaths", "exposure")
    return Population(sheet.name, ((deaths, exposure),))


def read_parts(sheet: Sheet) -> dict[tuple[str, str], Counts]:
    """What one file holds, by (country, "deaths" or "exposure")."""
    try:
        table = sheet.records(_HMD_FIELDS, tuple(_HMD_FIELDS))
    except NoTableError:
        both = read_tidy(sheet, "deaths", "exposure")
        return {(sheet.name, "deaths"): both[0], (sheet.name, "exposure"): both[1]}
    above = sheet.rows(slice(HEAD_ROWS)).cells[sheet.lines[:HEAD_ROWS] < table.body.lines[0]]
    title = " ".join(" ".join(str(cell) for cell in above.flat if cell).split())
    found = _HMD_TITLE.match(title) or _HMD_TITLE.match(sheet.name)
    if found is None or "cohort" in title.casefold():
        raise InputError(f"{sheet.name} is not a period Deaths_1x1 or Exposures_1x1 file")
    # A year in which the borders changed is there twice: 1990- before and 1990+ after.
    table = _single_ages(table.keep(table["year"].mapped(lambda c: not str(c).endswith("-"), bool)))
    year = table["year"].mapped(lambda c: c.removesuffix("+") if isinstance(c, str) else c, object)
    years = replace(table["year"], held=year).numbers(YEAR).astype(int)
    counts = Counts(
        sheet.name,
        np.tile(years, 2),
        np.tile(table["age"].ages().astype(int), 2),
        np.repeat(list(Sex), len(table)),
        np.concatenate([table[sex].numbers(COUNT, blank=np.nan) for sex in ("male", "female")]),
    )
    return {(found[1].strip(), found[2].casefold()): counts}


def join_parts(name: str, files: Sequence[dict[tuple[str, str], Counts]]) -> Population:
    """Pair each country's deaths with its exposures."""
    parts: dict[tuple[str, str], Counts] = {}
    for (country, kind), counts in (item for file in files for item in file.items()):
        if parts.setdefault((country, kind), counts) is not counts:
            raise InputError(f"{name} has the {kind} of {country} twice")
    countries = sorted({country for country, _ in parts})
    for country in countries:
        for kind, other in (("deaths", "exposure"), ("exposure", "deaths")):
            if (country, kind) not in parts:
                raise MissingError(
                    f"{name} has {parts[country, other].name}, but no {kind} for {country}"
                )
    return Population(name, tuple((parts[c, "deaths"], parts[c, "exposure"]) for c in countries))


def tidy_rows(deaths: Counts, exposure: Counts) -> Rows:
    """The rows that `read_population` takes back. The two counts share their keys."""
    columns = deaths.year, deaths.age, deaths.sex, deaths.value, exposure.value
    header: Rows = [["year", "age", "sex", "deaths", "exposure"]]
    return header + [
        [year, age, Sex(sex).code, died, exposed]
        for year, age, sex, died, exposed in zip(*(c.tolist() for c in columns), strict=True)
    ]
