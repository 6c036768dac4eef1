"""Small helpers that many tests share."""

import copy
import csv
import dataclasses
import io
import tempfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from workbooks import builders, office
from workbooks.readers.layout.lines import as_csv, read_layout
from workbooks.readers.members.reading import read_members
from workbooks.readers.sources.account import Account
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.source import OneSheet, Source
from workbooks.xlsx.book import Book
from xlplugin import CallError, call

DATA = Path(__file__).parent / "data"
HEADER = ["sex", "age", "pension", "retirement_age", "partner_pension", "partner_age"]


def one(name, *arguments):
    ((value,),) = call(name, *arguments)
    return value


def array(name, *arguments):
    return np.array(call(name, *arguments), dtype=float).squeeze()


def named(name, *arguments):
    return dict(call(name, *arguments))


def refusal(name, *arguments):
    """The error value and message of a call that must fail."""
    with pytest.raises(CallError) as caught:
        call(name, *arguments)
    return f"{caught.value.code} {caught.value}"


def close(actual, expected, tolerance):
    np.testing.assert_allclose(
        np.squeeze(np.array(actual, dtype=float)), np.squeeze(expected), rtol=0, atol=tolerance
    )
    return True


def workbook(cells, names=None):
    """An openpyxl workbook whose sheet S has `cells`. A key such as A1:B2 is an array formula."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "S"
    for where, value in cells.items():
        sheet[where.partition(":")[0]] = ArrayFormula(where, value) if ":" in where else value
    for name, definition in (names or {}).items():
        book.defined_names[name] = DefinedName(name, attr_text=definition)
    return book


def as_book(draft):
    buffer = io.BytesIO()
    draft.save(buffer)
    return Book.open("book.xlsx", buffer.getvalue())


def opened(path):
    return Book.open(Path(path).name, Path(path).read_bytes())


def template(name):
    return opened(builders.BUILT / f"{name}.xlsx")


def through_calc(book, profile):
    """The book as LibreOffice saves it after loading it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsx")
        path.write_bytes(book.to_bytes())
        return Book.open(book.name, office.convert(path, "xlsx", profile))


def write_csv(path, rows):
    lines = (",".join("" if cell is None else str(cell) for cell in row) for row in rows)
    Path(path).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def read_portfolio(sheet_or_file):
    """The members of a `Sheet` or a `Source`, by the guessed layout. A bad row is refused.

    Whatever is read so is also read by the proposed layout, saved as a user would, with its doubts
    settled. Both must give the same rows.
    """
    is_file = isinstance(sheet_or_file, Source)
    sheets = sheet_or_file if is_file else OneSheet(sheet_or_file)
    members = read_members(sheets)
    members.faults.raise_any()
    findings = list(sheets.account.findings)
    again = read_members(
        sheets, read_layout(Sheet.of("layout", settled_rows(members.layout.rows())))
    )
    assert again.fields.keys() == members.fields.keys()
    for name, values in members.fields.items():
        np.testing.assert_array_equal(again.fields[name], values)
    sheets.account.findings = findings
    return members


def read_both_ways(read):
    """`reading.read`, where whatever is read by a guess is also read by the proposed layout, after
    a round trip through the text of its file. Both must give the same object."""

    def both(data, layout, propose, build):
        result = read(data, layout, propose, build)
        if layout is None:
            sheets = OneSheet(data) if isinstance(data, Sheet) else copy.copy(data)
            sheets.account = Account()
            text = as_csv(settled_rows(propose(sheets).layout.rows()))
            own = read_layout(Sheet.of("layout", list(csv.reader(io.StringIO(text)))))
            assert contents(read(_without_flags(sheets), own, propose, build)) == contents(result)
        return result

    return both


def _without_flags(sheets):
    """The layout now says what --column and --ignore did."""
    read_sheet, options = sheets.sheet, sheets.options._replace(columns=(), ignore=())
    sheets.sheet = lambda title: dataclasses.replace(read_sheet(title), options=options)
    return sheets


def contents(value):
    """Nested plain values that can be compared, with NaN as None."""
    if dataclasses.is_dataclass(value):
        return [
            contents(getattr(value, field.name))
            for field in dataclasses.fields(value)
            if field.compare
        ]
    if isinstance(value, np.ndarray):
        return np.where(value == value, value, None).tolist()
    if isinstance(value, dict | list | tuple):
        return list(map(contents, value.items() if isinstance(value, dict) else value))
    return value


def settled_rows(proposal):
    """A proposed layout in which each doubtful guess stands, and all else is unused."""
    return [
        [what, where, says.removesuffix("?").strip() or ("unused" if says else "")]
        for what, where, says, *_ in proposal
    ]
