"""The command `share`: a copy of a workbook that needs no add-in, and the way back."""

from argparse import Namespace

from model.errors import InputError
from workbooks import files
from workbooks.lambdas import sharing, table_sheet
from workbooks.recalc.calculation import UncalculableError
from workbooks.xlsx.book import Book
from xlplugin._actions import shared_books
from xlplugin._actions.sharing import shared_copy
from xlplugin._cli import books, console


def share(options: Namespace) -> int:
    book = Book.open(options.book.name, files.read(options.book))
    return _undo(book, options) if options.undo else _share(book, options)


def _share(book: Book, options: Namespace) -> int:
    try:
        copy = shared_copy(book)
    except UncalculableError as refusal:
        reasons = refusal.reasons.items()
        return _refuse([f"{at}: cannot be calculated: {why}" for at, why in reasons])
    if copy.obstacles and not options.values:
        return _refuse(copy.obstacles, "; --values freezes such cells to their values")
    files.write(options.out, copy.book.to_bytes(), options.force)
    for line in copy.losses:  # List them all: a frozen cell no longer follows its inputs.
        console.say(line)
    books.list_lines(copy.warnings)
    books.list_lines(copy.caution(options.out.name))
    return books.report(copy.calculation)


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
