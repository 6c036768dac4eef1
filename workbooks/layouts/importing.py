"""Telling what kind of table a file holds, and reading it as that."""

import re
from dataclasses import dataclass

from model.errors import InputError, KindError, show
from model.mortality.tables import Sex, Table
from model.parity import BirthTable
from workbooks.layouts import society
from workbooks.layouts.births import read_births, read_hfd
from workbooks.layouts.grids import read_grid
from workbooks.layouts.parameters import read_parameters
from workbooks.reading import words
from workbooks.reading.axes import along_axis
from workbooks.reading.sheet import NoTableError, Sheet
from workbooks.reading.sources import Source

_FIRST_ORDER = re.compile(r"(f|order|birth)?1(st)?x?|first|eerste|parity[01]")
_LAST_CHILDBEARING_AGE = 65


@dataclass(frozen=True)
class Wanted:
    name: str
    kind: str | None = None
    edition: str | None = None
    sex: Sex | None = None
    country: str | None = None
    year: int | None = None


def read_any(source: Source, wanted: Wanted) -> tuple[Table | BirthTable, str]:
    """The table, and which part of the file it is. An option that the file has no use for is
    refused."""
    unused = {
        "--edition": wanted.edition,
        "--sex": wanted.sex,
        "--country": wanted.country,
        "--year": wanted.year,
    }

    def read_sheet(sheet: Sheet) -> tuple[Table | BirthTable, str]:
        try:
            return read_parameters(sheet), ""
        except NoTableError:
            pass
        try:
            table = read_hfd(sheet, wanted.country, wanted.year)
        except NoTableError:
            pass
        else:
            chosen = unused.pop("--country", None), unused.pop("--year", None)
            return table, " ".join(str(each) for each in chosen if each)
        if (wanted.kind or _kind(sheet)) == "births":
            return read_births(sheet), ""
        grid = read_grid(sheet, tuple(Sex) if wanted.sex is None else [wanted.sex])
        if list(grid.q) == [wanted.sex]:
            unused.pop("--sex", None)
        return grid, ""

    found: tuple[Table | BirthTable, str]
    if wanted.kind != "births" and society.q_sheets(source):
        del unused["--edition"]
        found = society.read_edition(source, wanted.edition, wanted.name)
    else:
        found = source.read(read_sheet)
    for flag, value in unused.items():
        if value is not None:
            raise InputError(f"{flag} does not apply to {source.name}")
    return found


def _kind(sheet: Sheet) -> str:
    """Birth probabilities are known by their header. Without one, young ages could be either."""
    try:
        header, body = along_axis(sheet, "ages")
        ages = body.column(0, "age").ages()
    except InputError:
        return "mortality"
    if _FIRST_ORDER.fullmatch(words.key(show(header[1]))):
        return "births"
    if not any(header) and ages.max() <= _LAST_CHILDBEARING_AGE:
        raise KindError(
            f"{sheet.name} has no header; say what it holds with --kind mortality or --kind births"
        )
    return "mortality"
