"""What the verbs share: opening the user's files, and printing."""

import csv
import re
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TextIO

from model.errors import InputError, KindError, must_be
from model.mortality.tables import Sex
from workbooks import store
from workbooks.readers.guessing import vocabulary
from workbooks.readers.layout.lines import Layouts
from workbooks.readers.sources.account import Account
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.source import Source
from workbooks.xlsx.book import Book
from xlplugin._actions.inputs import DECIMAL_MARKS, Inputs
from xlplugin._cli.figures import has_header, in_words, label

_held: ContextVar[list[str] | None] = ContextVar("held", default=None)


def inputs(options: Namespace) -> Inputs:
    """Made once for a command, so that it knows whether each layout has been used."""
    if "inputs" not in options:
        settled = Options(
            DECIMAL_MARKS[options.decimal],
            options.dates,
            options.sheet,
            options.encoding,
            tuple(options.column),
            tuple(options.ignore),
        )
        options.inputs = Inputs(settled, getattr(options, "layout", ()))
    made: Inputs = options.inputs
    return made


def reading_options(options: Namespace) -> Options:
    return inputs(options).options


def source(path: Path | str, options: Namespace, use_sheet: bool = True) -> Source:
    return inputs(options).source(path, **{} if use_sheet else {"sheet": None})


def layouts(options: Namespace) -> Layouts:
    return inputs(options).layouts


def account_of(sources: Iterable[Source], options: Namespace) -> Account:
    return inputs(options).account_of(sources)


def check_flags_were_met(options: Namespace, met: list[str]) -> None:
    inputs(options).check_headers_were_met(met)


def sexes(word: str) -> list[Sex]:
    if word.strip().casefold() == "both":
        return list(Sex)
    if (sex := vocabulary.sex_of(word)) is None:
        raise KindError(must_be("--sex", word, f"both, or {vocabulary.SEX_ALLOWED}"))
    return [sex]


def say(message: object) -> None:
    """For the person, not for a pipe."""
    if (held := _held.get()) is None:
        print(message, file=sys.stderr)
    else:
        held.append(str(message))


@contextmanager
def account_at_the_end() -> Iterator[None]:
    """At a terminal, all that is said meanwhile becomes one table, below the results."""
    held: list[str] = []
    token = _held.set(held if sys.stderr.isatty() else None)
    try:
        yield
    finally:
        _held.reset(token)
        if held:
            from xlplugin._cli import terminal

            sys.stdout.flush()
            terminal.show_account(held, sys.stderr)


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


def show_table(
    rows: Sequence[Sequence[object]],
    header: Sequence[object] | None = None,
    stream: TextIO | None = None,
) -> None:
    """For a terminal only."""
    from xlplugin._cli import terminal

    terminal.show_rows(rows, header, stream or sys.stdout)


def print_rows(rows: Sequence[Sequence[object]]) -> None:
    """As a table at a terminal, where a first row of captions is its header. Otherwise as CSV."""
    if not sys.stdout.isatty():
        print_csv(rows)
    elif has_header(rows):
        show_table(rows[1:], [in_words(c) if isinstance(c, str) else c for c in rows[0]])
    else:
        show_table([[label(a) if isinstance(a, str) else a, *rest] for a, *rest in rows])


def print_csv(rows: Iterable[Sequence[object]]) -> None:
    """At full precision."""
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
