"""Cell addresses."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384
Place = tuple[int, int]
"""Row and column, from 1."""

_AREA = re.compile(r"([A-Z]{1,3})?(\d{1,7})?(?::([A-Z]{1,3})?(\d{1,7})?)?", re.ASCII)


@lru_cache(maxsize=MAX_COLUMNS)
def column_number(name: str) -> int:
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(name)))


@lru_cache(maxsize=MAX_COLUMNS)
def letters(column: int) -> str:
    rest, last = divmod(column - 1, 26)
    return (letters(rest) if rest else "") + chr(65 + last)


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row}"


def quoted(sheet: str) -> str:
    """A sheet's name as a formula spells it."""
    return (
        sheet if re.fullmatch(r"[A-Za-z_]{4,}\d*", sheet) else "'" + sheet.replace("'", "''") + "'"
    )


def split_sheet(reference: str) -> tuple[str | None, str]:
    sheet, mark, rest = reference.rpartition("!")
    if sheet[:1] == sheet[-1:] == "'":
        sheet = sheet[1:-1].replace("''", "'")
    return sheet if mark else None, rest


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @staticmethod
    @lru_cache(maxsize=2**16)
    def parse(text: str) -> "Area | None":
        """A1, $A$1:B2, A:B or 1:2, with its corners in any order. None for anything else."""
        found = _AREA.fullmatch(text.replace("$", "").upper())
        if found is None:
            return None
        left, top, right, bottom = found.groups()
        if ":" not in text:
            right, bottom = left, top
            if not (left and top):
                return None
        if (bool(left), bool(top)) != (bool(right), bool(bottom)) or not (left or top):
            return None
        area = Area.at((int(top or 1), column_number(left or "A"))).spanning(
            Area.at((int(bottom or MAX_ROWS), column_number(right or "XFD")))
        )
        return area if area.fits else None

    @classmethod
    def at(cls, place: Place, rows: int = 1, columns: int = 1) -> "Area":
        return cls(*place, place[0] + rows - 1, place[1] + columns - 1)

    @property
    def fits(self) -> bool:
        return (
            1 <= self.top <= self.bottom <= MAX_ROWS and 1 <= self.left <= self.right <= MAX_COLUMNS
        )

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def spanning(self, other: "Area") -> "Area":
        """The smallest area that holds both."""
        return Area(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))

    def overlaps(self, other: "Area") -> bool:
        return (
            self.top <= other.bottom
            and other.top <= self.bottom
            and self.left <= other.right
            and other.left <= self.right
        )

    def holds(self, place: Place) -> bool:
        return self.top <= place[0] <= self.bottom and self.left <= place[1] <= self.right

    def places(self) -> Iterator[Place]:
        columns = range(self.left, self.right + 1)
        return ((row, column) for row in range(self.top, self.bottom + 1) for column in columns)

    def absolute(self) -> str:
        return re.sub(r"([A-Z]+)(\d+)", r"$\1$\2", str(self))

    def __str__(self) -> str:
        first, last = address(self.top, self.left), address(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"
