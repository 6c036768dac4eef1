"""The house style, and the few moves from which every sheet is made."""

import datetime as dt
import io
import math
import zipfile
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.writer.excel import ExcelWriter

from workbooks.cells import Cell, Rows
from workbooks.reading.column import Allowed
from workbooks.xlsx.addresses import Area, address, letters, quoted
from workbooks.xlsx.book import Book
from workbooks.xlsx.spills import with_spills

NAVY = "1F3864"
_HAIR = Side(style="thin", color="D9D9D9")
_STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "title": {"font": Font(name="Calibri", size=16, bold=True, color=NAVY)},
    "note": {"font": Font(name="Calibri", size=10, italic=True, color="595959")},
    "aside": {
        "font": Font(name="Calibri", size=10, italic=True, color="595959"),
        "alignment": Alignment(horizontal="left", indent=1),
    },
    "section": {"font": Font(name="Calibri", size=12, bold=True, color=NAVY)},
    "label": {
        "font": Font(name="Calibri", size=11, bold=True),
        "alignment": Alignment(horizontal="right"),
    },
    "left": {"alignment": Alignment(horizontal="left")},
    "right": {"alignment": Alignment(horizontal="right")},
    "prose": {"alignment": Alignment(wrap_text=True, vertical="top", horizontal="left", indent=1)},
    "figure": {"alignment": Alignment(horizontal="right", vertical="top")},
    "header": {
        "font": Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
        "fill": PatternFill("solid", fgColor=NAVY),
        "alignment": Alignment(horizontal="right", vertical="center", wrap_text=True),
    },
    "input": {
        "font": Font(name="Calibri", size=11, color="0000C0"),
        "fill": PatternFill("solid", fgColor="FFF8DC"),
        "border": Border(_HAIR, _HAIR, _HAIR, _HAIR),
        "alignment": Alignment(horizontal="right"),
    },
}
_STYLES["heading"] = _STYLES["header"] | {
    "alignment": Alignment(horizontal="left", vertical="center", indent=1)
}
_MADE = dt.datetime(2026, 1, 1)
"""A fixed date, so that the same inputs give the same bytes."""
TOP = 4
"""The row of a sheet's first header, under its title and note."""

Rule = Allowed | Sequence[str] | None
"""What an input may be: a number in a range, one of some words, or any short text."""


@dataclass(frozen=True)
class Data:
    """Rows for a paste area, header first, and where they came from."""

    rows: Rows
    source: str


@dataclass(frozen=True)
class Input:
    name: str
    value: Cell
    rule: Rule
    help: str
    format: str = "General"


class Page:
    """One sheet. Text that starts with "=" is a formula, except through `text`."""

    def __init__(self, draft: "Draft", name: str, title: str, note: str) -> None:
        self.draft, self.name = draft, name
        self.sheet = draft.workbook.create_sheet(name)
        self.sheet.sheet_view.showGridLines = False
        self.sheet.page_setup.orientation, self.sheet.page_setup.fitToHeight = "landscape", 0
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self.put(1, 1, title, "title")
        self.text(2, 1, note, "note")

    def put(
        self, row: int, column: int, value: object, style: str = "", format: str = "General"
    ) -> Any:
        cell = self.sheet.cell(row, column, value)
        if (style, format) in self.draft.styles:  # openpyxl is slow to look a style up.
            cell._style = copy(self.draft.styles[style, format])
            return cell
        cell.style = "Normal"
        for attribute, setting in _STYLES[style].items():
            setattr(cell, attribute, setting)
        cell.number_format = format
        self.draft.styles[style, format] = copy(cell._style)
        return cell

    def text(
        self, row: int, column: int, value: Cell, style: str = "", format: str = "General"
    ) -> None:
        """A value that stays as it is, whatever it starts with."""
        if isinstance(value, str):
            value = ILLEGAL_CHARACTERS_RE.sub(" ", value).encode(errors="replace").decode()
        cell = self.put(row, column, None if value == "" else value, style, format)
        if isinstance(cell.value, str):
            cell.data_type = "s"

    def across(self, row: int, column: int, values: Iterable[object], *look: str) -> None:
        """`look` is the style and the format, as for `put`."""
        for i, value in enumerate(values, column):
            self.put(row, i, value, *look)

    def down(self, row: int, column: int, values: Iterable[object], *look: str) -> None:
        for i, value in enumerate(values, row):
            self.put(i, column, value, *look)

    def fill(
        self, area: Area, formula: str, format: str = "General", style: str = "", **shifts: int
    ) -> None:
        """One formula over an area.

        {r} and {c} are each cell's row and column letter, {up} and {down} the rows beside it, and
        {left} and {right} the columns. `shifts` name other rows, relative to it.
        """
        for row in range(area.top, area.bottom + 1):
            rows = {"r": row, "up": row - 1, "down": row + 1} | {
                k: row + by for k, by in shifts.items()
            }
            for column in range(area.left, area.right + 1):
                near = {
                    "c": letters(column),
                    "left": letters(max(column - 1, 1)),
                    "right": letters(column + 1),
                }
                self.put(row, column, formula.format(**rows, **near), style, format)

    def columns(
        self, top: int, count: int, *columns: tuple[str, str | Iterable[object], str], left: int = 1
    ) -> None:
        """Headed columns of `count` rows under row `top`: (header, formula or values, format)."""
        for column, (header, content, format) in enumerate(columns, left):
            self.put(top, column, header, "header")
            if isinstance(content, str):
                self.fill(Area(top + 1, column, top + count, column), content, format)
            else:
                self.down(top + 1, column, content, "", format)
            if len(header) > 11:
                self.sheet.row_dimensions[top].height = 32

    def named_values(
        self, row: int, entries: Iterable[tuple[str, object, str, str]], column: int = 1
    ) -> None:
        """Rows of (name, value or formula, format, remark). Each value gets its name."""
        for i, (name, value, format, remark) in enumerate(entries, row):
            self.put(i, column, name)
            self.put(i, column + 1, value, "right", format)
            self.put(i, column + 2, remark or None, "aside")
            self.define(name, Area.at((i, column + 1)))

    def spill(
        self, row: int, column: int, formula: str, shape: tuple[int, int], format: str
    ) -> None:
        """A dynamic array. `shape` is the area to format; its true size comes from calculating."""
        for place in Area.at((row, column), *shape).places():
            self.put(*place, None, "right", format)
        self.sheet.cell(row, column).value = ArrayFormula(address(row, column), formula)

    def paste_area(
        self, name: str, data: Data, room: int, columns: Sequence[tuple[Rule, str]]
    ) -> Area:
        """Input cells for `data` and more, under its header, with a rule and format a column.

        `name` covers the header too, and `name`_outside counts what was pasted below it.
        """
        self.text(3, 1, data.source, "note")
        self.define(f"{name}_source", Area.at((3, 1)))
        header, *rows = data.rows
        body = Area(TOP + 1, 1, TOP + max(room, len(rows)), len(columns))
        for column, (rule, format) in enumerate(columns, 1):
            self.text(TOP, column, header[column - 1] if column <= len(header) else None, "header")
            values = [row[column - 1] if column <= len(row) else None for row in rows]
            for i, value in enumerate(values + [None] * (room - len(rows)), body.top):
                self.text(i, column, value, "input", format)
            self.validate(Area(body.top, column, body.bottom, column), rule)
        self.define(name, body._replace(top=TOP))
        below = Area(body.bottom + 1, 1, body.bottom + 1000, len(columns))
        more = "Cells filled below the shaded area. For more room, insert rows inside it."
        outside = (f"{name}_outside", f"=COUNTA({below.absolute()})", "0", more)
        self.named_values(TOP, [outside], column=len(columns) + 2)
        self.layout(*[16] * len(columns), 3, 18, 4, freeze=(TOP + 1, 1))
        return body

    def validate(self, area: Area, rule: Rule) -> None:
        if isinstance(rule, Allowed):
            kind = "whole" if rule.whole else "decimal"
            check = DataValidation(
                kind, f"{rule.low:.15g}", f"{rule.high:.15g}", error=f"Enter {rule}."
            )
        elif rule:
            check = DataValidation(
                "list", f'"{",".join(rule)}"', error=f"Enter {' or '.join(rule)}."
            )
        else:
            check = DataValidation("textLength", "0", "40", error="Enter at most 40 characters.")
        check.showErrorMessage, check.allowBlank = True, True
        check.add(str(area))
        self.sheet.add_data_validation(check)

    def reference(self, area: Area) -> str:
        return f"{quoted(self.name)}!{area.absolute()}"

    def define(self, name: str, area: Area) -> None:
        self.draft.workbook.defined_names[name] = DefinedName(name, attr_text=self.reference(area))

    def define_columns(self, count: int, **columns: int) -> None:
        """Name the `count` cells under the first header of each column."""
        for name, column in columns.items():
            self.define(name, Area.at((TOP + 1, column), count))

    def layout(
        self, *widths: float, rest: float = 12, freeze: tuple[int, int] | None = None
    ) -> None:
        """Column widths, with `rest` for the others in use, and the first cell that scrolls."""
        for column in range(1, max(self.sheet.max_column, len(widths)) + 1):
            self.sheet.column_dimensions[letters(column)].width = (
                widths[column - 1] if column <= len(widths) else rest
            )
        if freeze:
            self.sheet.freeze_panes = address(*freeze)

    def wrap(self, row: int, lines: float) -> None:
        self.sheet.row_dimensions[row].height = 15 * math.ceil(lines) + 3

    def traffic_light(self, area: Area, *good: str) -> None:
        first = address(area.top, area.left)
        passes = "OR(" + ",".join(f'{first}="{word}"' for word in good) + ")"
        for test, colour in ((passes, "C6EFCE"), (f"NOT({passes})", "FFC7CE")):
            rule = FormulaRule([test], fill=PatternFill("solid", bgColor=colour))
            self.sheet.conditional_formatting.add(str(area), rule)


class Draft:
    """A workbook in the making. Its first sheet is filled in last, by `about`."""

    def __init__(self, title: str, kind: str) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.active)
        properties = self.workbook.properties
        properties.title, properties.creator = title, "vitalxl"
        properties.created = properties.modified = _MADE
        self.styles: dict[tuple[str, str], Any] = {}
        self._guide: dict[str, str] = {}
        self.front = Page(self, "About", title, kind)

    def page(self, name: str, note: str) -> Page:
        self._guide[name] = note
        return Page(self, name, name, note)

    def inputs(self, *inputs: Input) -> None:
        page = self.page("Inputs", "The shaded cells are yours to change.")
        page.across(TOP, 1, ["Name", None, "Meaning"], "heading")
        page.put(TOP, 2, "Value", "header")
        for row, each in enumerate(inputs, TOP + 1):
            page.named_values(row, [(each.name, None, each.format, each.help)])
            page.text(row, 2, each.value, "input", each.format)
            page.validate(Area.at((row, 2)), each.rule)
        page.layout(18, 14, 90, freeze=(TOP + 1, 1))

    def about(
        self,
        paragraphs: dict[str, str],
        checks: dict[str, str],
        verdict: tuple[str, str, str] = ("checks", "OK", "FAIL"),
    ) -> None:
        """`checks` are conditions by what they mean. `verdict` is the name of the cell that sums
        them up, and its two words."""
        page, (name, good, bad) = self.front, verdict
        row = TOP + 2
        guide = [(title, self._guide[title]) for title in self.workbook.sheetnames[1:]]
        for heading, entries in ((None, list(paragraphs.items())), ("Sheets", guide)):
            if heading:
                page.put(row + 1, 1, heading, "section")
                row += 2
            for label, text in entries:
                page.put(row, 1, label, "prose")
                page.text(row, 2, text, "prose")
                page.wrap(row, len(text) / 105)
                row += 1
        page.put(row + 1, 1, "Checks", "section")
        results = Area(row + 2, 1, row + 1 + len(checks), 1)
        page.down(
            results.top, 1, (f'=IFERROR(IF({test},"OK","FAIL"),"FAIL")' for test in checks.values())
        )
        page.down(results.top, 2, checks, "prose")
        page.put(
            TOP, 1, f'=IF(COUNTIF({results},"OK")=ROWS({results}),"{good}","{bad}")', "section"
        )
        page.put(TOP, 2, f"{good} when all the checks below hold.", "aside")
        page.define(name, Area.at((TOP, 1)))
        page.traffic_light(Area.at((TOP, 1)), good)
        page.traffic_light(results, "OK")
        page.layout(16, 105)

    def book(self, name: str) -> Book:
        """The draft as a file whose formulas have no values yet."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            ExcelWriter(self.workbook, archive).save()  # Workbook.save would stamp the time.
        return with_spills(Book.open(name, buffer.getvalue()))


NATIVE = "Excel's own formulas only: it needs no add-in, and every cell can be traced."
ADD_IN = (
    "Needs the vitalxl add-in, or vitalxl recalc. If cells show #NAME?, press Relink on the "
    "vitalxl ribbon."
)
