"""Working in a template as a user does, and reading its first sheet."""

from tests.support import template
from workbooks import filling
from workbooks.readers.sources.column import Options
from workbooks.recalc import headless
from workbooks.recalc.calculation import spread, stored
from workbooks.xlsx.patching import Change
from xlplugin._headless import AddIn


def with_inputs(name, **inputs):
    return filling.set_inputs(template(name), {k: str(v) for k, v in inputs.items()}, Options())


def pasted(book, cell, rows):
    """As by hand: nothing else is cleared."""
    title, area = book.locate(cell)
    changes = {at: Change(value, calculated=False) for at, value in spread(area[:2], rows)}
    return book.changed({title: changes})


def recalculated(book):
    """Also when cells end in errors."""
    return stored(book, headless.calculate(book, AddIn()))


def summary_rows(book):
    """The filled cells of each row of the first sheet, by the first of them."""
    rows = ([c for c in row if c not in (None, "")] for row in book.values("Summary!A1:K45"))
    return {row[0]: row[1:] for row in reversed(list(rows)) if row}


def message(book):
    return book.value("Summary!A3")


def fund(count):
    """Members with a status each, of whom a third have retired."""
    header = ["sex", "age", "pension", "retirement_age", "partner_pension", "id", "status"]
    kinds = [(30, 67, "active"), (40, 67, "deferred"), (70, None, "retired")]
    return [header] + [
        ["MF"[i % 2], age + i % 20, 1000 + i, retirement_age, 700, f"P{i}", status]
        for i in range(count)
        for age, retirement_age, status in [kinds[i % 3]]
    ]
