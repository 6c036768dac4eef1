"""Telling the person at the terminal which checks of a template fail."""

from workbooks.xlsx.book import Book
from xlplugin._cli import console


def say_failed_checks(book: Book) -> int:
    """Say which checks on a template's sheet About fail, and why. 1 if any does.

    Every release has the verdict first, and under it a row for each check: its outcome, and what
    it means. A reason may follow in a third column.
    """
    if "About" not in book.sheet_parts or not (
        book.locate("checks") or book.locate("example_checks")
    ):
        return 0
    about = book.sheet("About")
    rows = [row for (row, _), cell in about.formulas().items() if cell.value == "FAIL"][1:]
    for row in rows:
        check, reason = (str(about.value((row, column)) or "") for column in (2, 3))
        console.say(f"{book.name}: this check fails: {check}")
        if check not in reason:
            for line in reason.splitlines():
                console.say(f"  {line}")
    return int(bool(rows))
