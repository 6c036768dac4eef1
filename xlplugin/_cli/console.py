"""What the verbs share: opening the user's files, and printing."""

import csv
import re
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from model.errors import InputError, KindError, MissingError, must_be, show, suggestion
from model.mortality.tables import Sex
from workbooks import store
from workbooks.readers.guessing import vocabulary
from workbooks.readers.layout.lines import Layouts
from workbooks.readers.sources import words
from workbooks.readers.sources.account import Account
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.source import Source
from workbooks.xlsx.book import Book
from xlplugin._actions.inputs import DECIMAL_MARKS
from xlplugin._headless import AddIn


def reading_options(options: Namespace) -> Options:
    return Options(
        DECIMAL_MARKS[options.decimal],
        options.dates,
        options.sheet,
        options.encoding,
        tuple(options.column),
        tuple(options.ignore),
    )


def source(path: Path | str, options: Namespace, use_sheet: bool = True) -> Source:
    """BOOK.xlsx!SHEET names one file's sheet. Otherwise --sheet does, if it is meant for this
    file."""
    file, sheet = str(path), options.sheet if use_sheet else None
    if "!" in file and not Path(file).exists():
        file, _, sheet = file.rpartition("!")
    return Source(Path(file), reading_options(options)._replace(sheet=sheet), AddIn())


def sexes(word: str) -> list[Sex]:
    if word.strip().casefold() == "both":
        return list(Sex)
    if (sex := vocabulary.sex_of(word)) is None:
        raise KindError(must_be("--sex", word, f"both, or {vocabulary.SEX_ALLOWED}"))
    return [sex]


def say(message: object) -> None:
    """For the person, not for a pipe."""
    print(message, file=sys.stderr)


def layouts(options: Namespace) -> Layouts:
    """Read once for a command, so that they know whether each has been used."""
    if "layouts" not in options:
        plain = Namespace(**vars(options) | {"encoding": None})
        options.layouts = Layouts(source(path, plain, use_sheet=False) for path in options.layout)
    given: Layouts = options.layouts
    return given


def account_of(sources: Iterable[Source], options: Namespace) -> Account:
    """How the files were read. A layout or a flag that none of them has met is refused."""
    account = Account()
    for each in sources:
        account.add(each.account)
    layouts(options).check_all_were_taken()
    settled = [use.header for use in account.columns if use.settled]
    check_flags_were_met(options, settled, [use.header for use in account.columns])
    return account


def check_flags_were_met(options: Namespace, met: list[str], headers: Sequence[str] = ()) -> None:
    for flag, named in (("--column", dict(options.column)), ("--ignore", options.ignore)):
        for header in named:
            if not any(words.same_header(header, each) for each in met):
                near = suggestion(header, headers)
                raise MissingError(f"{flag} names {show(header)}, which is no column here{near}")


def say_account(account: Account) -> None:
    for line in account.lines():
        say(line)


@contextmanager
def cautioning() -> Iterator[None]:
    """Ends a command with the cautions of every table that it used."""
    with store.watching() as used:
        yield
    for entry in used.values():
        for caution in entry.cautions:
            say(caution)


def count_tables_as_used(book: Book) -> None:
    """Another process loads the tables of a book that LibreOffice calculates, so go by its text."""
    for name in store.names():
        mention = re.compile(rf'(>|"|&quot;) *{name} *(<|"|&quot;)'.encode(), re.IGNORECASE)
        if any(mention.search(part) for path, part in book.parts.items() if path.endswith(".xml")):
            with suppress(InputError):  # The cell that names it says what is wrong.
                store.load(name)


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
