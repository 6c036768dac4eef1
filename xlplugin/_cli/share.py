"""The command `share`: a copy of a workbook that needs no add-in, and the way back."""

from argparse import Namespace
from collections.abc import Sequence
from functools import partial

from model.errors import InputError
from workbooks import files, store
from workbooks.cells import Cell, Rows
from workbooks.lambdas import as_written, sharing, table_sheet
from workbooks.lambdas.definitions import served
from workbooks.lambdas.formulas import frozen
from workbooks.lambdas.limits import Limits
from workbooks.recalc import headless, stored_values
from workbooks.recalc.calculation import UncalculableError, Where, stored
from workbooks.xlsx.book import Book
from workbooks.xlsx.chart_values import with_chart_values
from xlplugin._actions import shared_books
from xlplugin._catalogue import FUNCTIONS
from xlplugin._cli import books, console
from xlplugin._headless import AddIn


def share(options: Namespace) -> int:
    book = Book.open(options.book.name, files.read(options.book))
    return _undo(book, options) if options.undo else _share(book, options)


def _share(book: Book, options: Namespace) -> int:
    if sharing.is_shared(book):
        shared_books.require_local_tables(book, "it cannot be shared afresh")
        book = sharing.unshared(book)
    refused = sharing.cells_without_lambda(book, FUNCTIONS)
    known = {*table_sheet.BUILT_IN, *map(str.upper, store.names())}
    limits = Limits(known, "is not on this computer; add it with vitalxl table import")

    def judge(where: Where, name: str, arguments: Sequence[Cell | Rows]) -> None:
        if name not in served():  # Reached through a defined name.
            refused.setdefault(where, f"there is no LAMBDA for {name}")
        elif reason := shared_books.as_taken(limits, name, arguments)[1]:
            refused.setdefault(where, reason)

    with store.watching() as tables:
        for name in (*table_sheet.BUILT_IN, *sharing.tables_named(book)):
            store.load(name)
        engine = partial(headless.calculate, book, AddIn(), on_call=judge)
        try:
            calculation = stored_values.calculate(book, book, engine, FUNCTIONS, store.names())
        except UncalculableError as refusal:
            return _refuse(
                [f"{at}: cannot be calculated: {why}" for at, why in refusal.reasons.items()]
            )
    book = with_chart_values(stored(book, calculation))
    catalogue = shared_books.catalogue()
    written = as_written.judged(book, catalogue, limits)
    cells = sorted((written.cells | refused).items())
    others = sharing.others_without_lambda(book, FUNCTIONS).items()
    if (cells or others or written.others) and not options.values:
        every = (*cells, *others, *written.others.items())
        lines = [f"{place}: cannot be shared: {reason}" for place, reason in every]
        return _refuse(lines, "; --values freezes such cells to their values")

    book = sharing.shared(frozen(book, dict(cells)), FUNCTIONS, catalogue, tables.values())
    files.write(options.out, book.to_bytes(), options.force)
    for where, reason in cells:  # List them all: a frozen cell no longer follows its inputs.
        console.say(f"{where}: frozen to its value: {reason}")
    for owner, reason in others:
        console.say(f"{owner}: still needs the add-in: {reason}")
    for owner, reason in written.others.items():
        console.say(f"{owner}: gives an error in the copy: {reason}")
    books.list_lines(f"warning: {doubt}" for doubt in written.doubts)
    if imported := [name for name in tables if name not in table_sheet.BUILT_IN]:
        console.say(
            f"{options.out.name} carries {', '.join(imported)} in full, on a hidden sheet. The "
            "society's editions after AG2014 may not be yours to pass on: check their terms"
        )
    return books.report(calculation)


def _refuse(lines: list[str], hint: str = "") -> int:
    books.list_lines(lines)
    console.say(f"nothing was written{hint}")
    return 1


def _undo(book: Book, options: Namespace) -> int:
    if not sharing.is_shared(book):
        raise InputError(f"{book.name} has no VX. functions, so there is nothing to undo")
    files.write(options.out, sharing.unshared(book).to_bytes(), options.force)
    books.list_lines(shared_books.cautions(book))
    for name in table_sheet.not_on_this_computer(book):
        console.say(
            f"warning: this computer lacks table {name} as {book.name} carries it, on the hidden "
            f"sheet {table_sheet.SHEET}; import it before you calculate {options.out.name}"
        )
    return 0
