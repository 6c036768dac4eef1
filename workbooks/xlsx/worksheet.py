"""One worksheet's XML: its cells, and where in the bytes each of them stands."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass
from xml.parsers import expat

from workbooks.cells import DAY_ZERO, Cell, CellError, as_cell
from workbooks.xlsx.addresses import MAX_COLUMNS, MAX_ROWS, Area, Place, column_number

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


def unescape(text: str) -> str:
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


@dataclass(slots=True)
class StoredCell:
    """`formula` has no leading "=", and is "" in a cell that shares another's."""

    offset: int
    attributes: dict[str, str]
    value: Cell = None
    formula: str | None = None
    formula_attributes: dict[str, str] | None = None

    @property
    def is_uncalculated(self) -> bool:
        return self.formula is not None and self.value is None

    @property
    def formula_kind(self) -> str:
        return (self.formula_attributes or {}).get("t", "normal")

    @property
    def array_area(self) -> Area | None:
        """The cells that an array formula fills."""
        if self.formula_kind != "array":
            return None
        return Area.parse((self.formula_attributes or {}).get("ref", ""))

    @property
    def spills(self) -> bool:
        """Whether its array grows and shrinks with the result."""
        return self.formula_kind == "array" and "cm" in self.attributes


class Worksheet:
    """Raises ValueError, LookupError or expat.ExpatError for XML that is no worksheet."""

    def __init__(self, xml: bytes, strings: Sequence[str]) -> None:
        self.xml = xml
        self.cells: dict[Place, StoredCell] = {}
        self.row_offsets: dict[int, int] = {}
        found = re.search(rb"<(\w+:|)sheetData\b", xml)
        if found is None or b"<!DOCTYPE" in xml[: found.start()]:
            raise ValueError("a sheet has no sheetData in UTF-8")
        self.prefix, self.data_offset = found[1].decode(), found.start()
        self._parse(strings)

    def _parse(self, strings: Sequence[str]) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        ROW, C, V, F, T, PHONETIC = (
            self.prefix + tag for tag in ("row", "c", "v", "f", "t", "rPh")
        )
        row = column = 0
        cell: StoredCell | None = None
        text: list[str] = []
        spoken = False

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal row, column, cell, spoken
            text.clear()
            if tag == C:
                name = attributes.get("r")
                column = column_number(name.rstrip("0123456789")) if name else column + 1
                if not (0 < column <= MAX_COLUMNS and 0 < row <= MAX_ROWS):
                    raise ValueError(f"there is no cell {name}")
                cell = self.cells[row, column] = StoredCell(parser.CurrentByteIndex, attributes)
            elif tag == F and cell:
                cell.formula_attributes = attributes
            elif tag == ROW:
                row, column = int(attributes.get("r", row + 1)), 0
                self.row_offsets[row] = parser.CurrentByteIndex
            elif tag == PHONETIC:
                spoken = True

        def end(tag: str) -> None:
            nonlocal cell, spoken
            if cell is None:
                return
            if tag == C:
                cell, spoken = None, False
            elif tag == V:
                cell.value = _value("".join(text), cell.attributes.get("t", "n"), strings)
            elif tag == F:
                # Excel leaves an empty formula in the cells that a volatile array fills.
                cell.formula = "".join(text) if text or cell.formula_kind != "normal" else None
            elif tag == T and not spoken:
                cell.value = f"{cell.value or ''}{unescape(''.join(text))}"

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text.append
        parser.Parse(self.xml, True)

    def value(self, place: Place) -> Cell:
        return cell.value if (cell := self.cells.get(place)) else None

    def formulas(self) -> dict[Place, StoredCell]:
        return {place: cell for place, cell in self.cells.items() if cell.formula is not None}


def _value(text: str, kind: str, strings: Sequence[str]) -> Cell:
    if kind in ("str", "inlineStr"):
        return unescape(text)
    if not text:
        return None
    if kind == "n":
        return as_cell(float(text))
    if kind == "s":
        return strings[int(text)]
    if kind == "d":
        return float((dt.date.fromisoformat(text[:10]) - DAY_ZERO).days)
    return text in ("1", "true") if kind == "b" else CellError(text)
