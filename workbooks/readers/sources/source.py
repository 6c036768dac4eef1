"""A file as sheets, and the choice of the sheet that holds the table."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from model.errors import InputError, KindError, MissingError, show
from workbooks import files
from workbooks.cells import DAYS_1900_TO_1904
from workbooks.readers.sources.account import Account
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.sheet import NoTableError, Sheet, check_size
from workbooks.readers.sources.text import read_text
from workbooks.recalc.calculation import Functions
from workbooks.xlsx.book import Book

T = TypeVar("T")


class OneSheet:
    """A range, which is read as a file with one sheet is."""

    is_file = False

    def __init__(self, sheet: Sheet) -> None:
        self.name, self.options, self.account = sheet.name, sheet.options, Account()
        self.titles = self.all_titles = [""]
        self._sheet = replace(sheet, account=Account())

    def sheet(self, title: str) -> Sheet:
        return self._sheet


class Source:
    """A text file or a workbook. `functions` serve formulas that were saved without a value."""

    is_file = True

    def __init__(self, path: Path, options: Options, functions: Functions | None = None) -> None:
        self.name, self.options, self.functions = path.name, options, functions
        self.stem, self.data = path.stem, files.read(path)
        self.account = Account()
        self._book = Book.open(self.name, self.data) if Book.is_one(self.data) else None
        self._sheets: dict[str, Sheet] = {}

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def citation(self) -> str:
        return f"{self.name} (SHA-256 {self.sha256})"

    @property
    def all_titles(self) -> list[str]:
        """A text file has one sheet, with no title."""
        return list(self._book.sheet_parts) if self._book else [""]

    @property
    def titles(self) -> list[str]:
        """The sheets to look in: all, or the one that the user has chosen."""
        if self._book is None or self.options.sheet is None:
            return self.all_titles
        return [self._book.sheet_name(self.options.sheet)]

    def sheet(self, title: str) -> Sheet:
        if title not in self._sheets:
            book = self._book
            sheet = (
                self._from_book(book, title)
                if book
                else read_text(self.name, self.data, self.options)
            )
            self._sheets[title] = replace(sheet, known_as=(title, self.stem))
        return self._sheets[title]

    def read(self, reader: Callable[[Sheet], T]) -> T:
        """What `reader` makes of the one sheet that holds its kind of table."""
        found, refusals, faults = {}, [], {}
        for title in self.titles:
            try:
                found[title] = reader(self.sheet(title))
            except NoTableError as refusal:
                refusals.append(refusal)
            except InputError as fault:
                faults[title] = fault
            if len(found) + len(faults) > 1:  # The later sheets may take long to calculate.
                both = " and ".join(show(each) for each in self.titles if each in found | faults)
                later = ", ".join(map(show, self.titles[self.titles.index(title) + 1 :]))
                raise KindError(
                    f"{self.name} has a table on sheets {both}; choose one with --sheet, or as "
                    f"FILE!SHEET{later and f'. The sheets after these are {later}'}"
                )
        if faults:
            raise next(iter(faults.values()))
        if not found:
            raise max(refusals, key=lambda each: len(str(each)), default=MissingError("no sheets"))
        title, result = found.popitem()
        self.account.add(self.sheet(title).account)
        return result

    def _from_book(self, book: Book, title: str) -> Sheet:
        if any(cell.is_uncalculated for cell in book.sheet(title).cells.values()):
            from workbooks.recalc import headless
            from workbooks.recalc.calculation import stored

            book = self._book = stored(book, headless.calculate(book, self.functions))
        values = {
            at: cell.value for at, cell in book.sheet(title).cells.items() if cell.value is not None
        }
        lines, places = (sorted({at[axis] for at in values}) for axis in (0, 1))
        name = f"{self.name} sheet {title}"
        check_size(name, len(lines), len(places), len(values))
        return Sheet.of(
            name,
            [[values.get((line, place)) for place in places] for line in lines],
            lines=np.array(lines, dtype=np.int64),
            places=np.array(places, dtype=np.int64),
            options=self.options,
            is_file=True,
            day_offset=DAYS_1900_TO_1904 * book.date1904,
        )


Sheets = Source | OneSheet
