"""What the verbs share: opening the user's files, and printing."""

import csv
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path

from workbooks.reading.column import Options
from workbooks.reading.sources import Source
from xlplugin._hosts.headless import AddIn


def reading_options(options: Namespace) -> Options:
    decimal = {"point": ".", "comma": ",", None: None}[options.decimal]
    return Options(decimal, options.dates, options.sheet, options.encoding)


def source(path: Path | str, options: Namespace, use_sheet: bool = True) -> Source:
    """BOOK.xlsx!SHEET names one file's sheet. Otherwise --sheet does, if it is meant for this
    file."""
    file, sheet = str(path), options.sheet if use_sheet else None
    if "!" in file and not Path(file).exists():
        file, _, sheet = file.rpartition("!")
    return Source(Path(file), reading_options(options)._replace(sheet=sheet), AddIn())


def say(message: object) -> None:
    """For the person, not for a pipe."""
    print(message, file=sys.stderr)


def say_notes(sources: Iterable[Source]) -> None:
    for each in sources:
        for note in each.notes:
            say(f"note: {note}")


def print_rows(rows: Iterable[Sequence[object]]) -> None:
    """As CSV, at full precision."""
    csv.writer(sys.stdout, lineterminator="\n").writerows(map(_text, row) for row in rows)


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    return (
        repr(float(cell)).removesuffix(".0")
        if isinstance(cell, float)
        else ""
        if cell is None
        else str(cell)
    )
