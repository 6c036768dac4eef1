"""The two engines that calculate LAMBDA, behind one face. Each opens the bytes that we write."""

import re
import tempfile
from pathlib import Path

import formulon
import ironcalc

from workbooks.cells import CellError

_FORMULON_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


class IronCalc:
    def __init__(self, book):
        self._sheets = list(book.sheet_parts)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "book.xlsx")
            path.write_bytes(book.to_bytes())
            self._model = ironcalc.load_from_xlsx(str(path), "en", "UTC")

    def set(self, sheet, place, number):
        self._model.update_cell_with_number(self._sheets.index(sheet), *place, number)

    def calculate(self):
        self._model.evaluate()

    def value(self, sheet, place):
        value = self._model.get_cell_value(self._sheets.index(sheet), *place)
        return CellError(value) if isinstance(value, str) and value.startswith("#") else value


class Formulon:
    def __init__(self, book):
        self._sheets = list(book.sheet_parts)
        self._book = formulon.Workbook.load(book.to_bytes())
        # It misreads the mark of an optional parameter, so it is given those as they are typed.
        for (_, name), formula in book.names.items():
            if "_xlop." in formula:
                typed = re.sub(r"_xlop\.(\w+)", r"[\1]", formula)
                self._book.set_defined_name(name, re.sub(r"_xl(fn|ws|pm)\.", "", typed))

    def set(self, sheet, place, number):
        self._book.set_number(self._sheets.index(sheet), place[0] - 1, place[1] - 1, number)

    def calculate(self):
        self._book.recalc()

    def value(self, sheet, place):
        value = self._book.get_value(self._sheets.index(sheet), place[0] - 1, place[1] - 1)
        if value.kind is formulon.ValueKind.ERROR:
            code = value.error_code
            return CellError(_FORMULON_ERRORS[code] if code < len(_FORMULON_ERRORS) else f"#{code}")
        return value.to_python()


ENGINES = (IronCalc, Formulon)
