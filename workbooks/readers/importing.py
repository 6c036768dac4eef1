"""Telling what kind of table a file holds, and reading it as that."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from model.errors import InputError, KindError
from model.mortality.tables import Grid, Sex, Table
from model.parity import BirthTable
from workbooks.readers import soa, society
from workbooks.readers.births import read_births, read_hfd
from workbooks.readers.grids import join_grids, read_block, read_grid
from workbooks.readers.guessing import captions
from workbooks.readers.guessing.axes import with_axis
from workbooks.readers.scale_files import is_scale
from workbooks.readers.sources import words
from workbooks.readers.sources.sheet import NoTableError, Sheet
from workbooks.readers.sources.source import Source

_FIRST_ORDER = re.compile(r"(f|order|birth)?1(st)?x?|first|eerste|parity[01]")
_LAST_CHILDBEARING_AGE = 65
Found = tuple[Table | BirthTable, str]
"""A table, and words that say where it is from."""


@dataclass(frozen=True)
class Wanted:
    """`sexes` has those that the files serve: one entry for them all, or one for each."""

    name: str
    kind: str | None = None
    edition: str | None = None
    sexes: Sequence[Sequence[Sex]] = ()
    country: str | None = None
    year: int | None = None


def read_files(sources: Sequence[Source], wanted: Wanted) -> Found:
    """Several files are parts of one grid."""
    if len(wanted.sexes) not in (0, 1, len(sources)):
        raise InputError("--sex must give one sex, or both, or one for each file")
    tables, citations = [], []
    for n, source in enumerate(sources):
        own = wanted.sexes[n : n + 1] or wanted.sexes
        table, part = _read_file(source, replace(wanted, sexes=own))
        if len(sources) > 1 and (not isinstance(table, Grid) or table.donor):
            raise KindError(f"{source.name} is a whole table, and only grids of q can be joined")
        tables.append(table)
        citations.append(", ".join(filter(None, [source.citation, part])))
    grids = [table for table in tables if isinstance(table, Grid)]
    whole = join_grids(f"table {wanted.name}", grids) if len(sources) > 1 else tables[0]
    return whole, "; ".join(citations)


def _read_file(source: Source, wanted: Wanted) -> Found:
    """The table, and which part of the file it is. An option that the file has no use for is
    refused."""
    sexes = wanted.sexes[0] if wanted.sexes else None
    unused = {
        "--edition": wanted.edition,
        "--sex": sexes,
        "--country": wanted.country,
        "--year": wanted.year,
    }

    def read_sheet(sheet: Sheet) -> Found:
        try:
            return read_block(sheet), ""
        except NoTableError:
            pass
        try:
            table = read_hfd(sheet, wanted.country, wanted.year)
        except NoTableError:
            pass
        else:
            chosen = unused.pop("--country", None), unused.pop("--year", None)
            return table, " ".join(str(each) for each in chosen if each)
        if not soa.is_export(sheet) and not sheet.options.columns and is_scale(sheet):
            raise KindError(
                f"{sheet.name} is a scale of improvement, not a table; {soa.HOW_TO_USE_A_SCALE}"
            )
        if (wanted.kind or _kind(sheet)) == "births":
            return read_births(sheet), ""
        grid = read_grid(sheet, sexes, wanted.year)
        if list(grid.q) == list(sexes or ()):
            unused.pop("--sex", None)
        unused.pop("--year", None)
        part = [f"sheet {title}" for title in sheet.known_as[:-1] if title]
        return grid, ", ".join(part + [f"year {wanted.year}"] * bool(wanted.year))

    found: Found
    if xtbml := soa.xtbml_sheet(source):
        found = read_sheet(xtbml)
    elif wanted.kind != "births" and society.q_sheets(source):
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
    if soa.is_export(sheet):
        return "mortality"
    try:
        table = with_axis(sheet, "ages")
    except InputError:  # The reader of life tables knows more layouts, and says what is wrong.
        return "mortality"
    ages = table.body.column(table.axis, "age").mapped(words.rough_figure)
    headers = [
        table.field(i) or table.headers[i] for i in table.columns if not table.holds_remarks(i)
    ]
    young = ages.max() <= _LAST_CHILDBEARING_AGE
    titles = [*table.captions(table.above), table.headers[table.axis]]
    first = next((key for h in headers if _FIRST_ORDER.fullmatch(key := words.key(h))), None)
    if first == "1":  # So are the durations of a select table numbered.
        last = table.body.cells[-1, table.axis + 1 :]
        ended = not any(words.rough_figure(cell) > 0 for cell in last)
        select = any(map(captions.speaks_of_selection, titles)) or any(
            words.key(header) in ("0", "ult", "ultimate") for header in headers
        )
        return "births" if (young or ended) and not select else "mortality"
    if not any(headers) and young and not any(map(captions.speaks_of_mortality, titles)):
        raise KindError(
            f"{sheet.name} has no header; say what it holds with --kind mortality or --kind births"
        )
    return "births" if first else "mortality"
