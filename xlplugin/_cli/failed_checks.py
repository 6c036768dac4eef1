"""Telling the person at the terminal which checks of a template fail."""

from workbooks.xlsx.book import Book
from xlplugin._cli import console


def say_failed_checks(book: Book) -> int:
    """Say which checks on a template's first sheet fail. 1 if any does."""
    if "About" not in book.sheet_parts or not (
        book.locate("checks") or book.locate("example_checks")
    ):
        return 0
    about = book.sheet("About")
    failed = [
        about.value((row, 2)) for (row, _), cell in about.formulas().items() if cell.value == "FAIL"
    ][1:]
    for check in failed:
        console.say(f"{book.name}: this check fails: {check}")
    return int(bool(failed))
