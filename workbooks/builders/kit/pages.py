"""The few moves from which every sheet is made."""

import datetime as dt
import io
import math
import textwrap
import zipfile
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import PatternFill
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.workbook.properties import CalcProperties
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.writer.excel import ExcelWriter

from model.errors import InputError
from workbooks.builders.kit.styles import STYLES
from workbooks.cells import Cell, Rows
from workbooks.readers.sources.column import Allowed
from workbooks.xlsx.addresses import Area, address, letters, quoted
from workbooks.xlsx.book import Book
from workbooks.xlsx.chart_values import with_chart_values
from workbooks.xlsx.spills import with_spills

_MADE = dt.datetime(2026, 1, 1)
"""A fixed date, so that the same inputs give the same bytes."""
_CALCULATED_BY = 191029
"""The calculation engine of Excel 2019 to 365. Excel recalculates a file from an older one on
opening, which turns stored numbers into #NAME? for a reader without the add-in."""
MAX_RESULT_ROWS = 65_535
"""Some versions of Excel take no more from an add-in's function."""
TOP = 4
"""The row of a sheet's first header, under its title and note."""
_INPUT_WIDTHS = (24, 16, 16, 80)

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
    label: str = field(kw_only=True)


class Named(NamedTuple):
    """A value or a formula, with its defined name and its label in words."""

    name: str
    label: str
    value: object
    format: str = "General"
    remark: str = ""


class Page:
    """One sheet. Text that starts with "=" is a formula, except through `text`."""

    def __init__(self, draft: "Draft", name: str, title: str, note: str) -> None:
        self.draft, self.name = draft, name
        self.sheet = draft.workbook.create_sheet(name)
        self.sheet.sheet_view.showGridLines = False
        self.sheet.page_setup.orientation, self.sheet.page_setup.fitToHeight = "landscape", 0
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self._least_widths: dict[int, float] = {}
        self._headers: dict[tuple[int, int], str] = {}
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
        for attribute, setting in STYLES[style].items():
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
            self._headers[top, column] = header

    def named_values(self, row: int, entries: Iterable[Named], column: int = 1) -> None:
        """A row each, in four columns: label, value, defined name and remark."""
        for i, entry in enumerate(entries, row):
            self.labelled(i, column, entry)
            self.define(entry.name, Area.at((i, column + 1)))
            self.draft.named[entry.name] = entry

    def labelled(self, row: int, column: int, entry: Named) -> None:
        """One row of `named_values`, which defines nothing."""
        self.put(row, column, entry.label, "caption")
        self.put(row, column + 1, entry.value, "right", entry.format)
        self.put(row, column + 2, entry.name, "name")
        if entry.remark:
            self.put(row, column + 3, entry.remark, "aside")
        self._widen(column, len(entry.label) + 2)
        self._widen(column + 2, len(entry.name) + 3)

    def spill(
        self, row: int, column: int, formula: str, shape: tuple[int, int], format: str
    ) -> None:
        """A dynamic array. `shape` is the area to format; its true size comes from calculating."""
        if shape[0] > MAX_RESULT_ROWS:
            raise InputError(
                f"the sheet {self.name} would need a result of {shape[0]:,} rows, but some "
                f"versions of Excel take at most {MAX_RESULT_ROWS:,}"
            )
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
        outside = Named(
            f"{name}_outside",
            "Cells filled below the shaded area",
            f"=COUNTA({below.absolute()})",
            "0",
            "For more room, insert rows inside it.",
        )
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
        """Name the `count` cells under the first header of each column, and show each name."""
        for name, column in columns.items():
            self.put(TOP - 1, column, name, "column name")
            self._widen(column, len(name) + 1)
            self.define(name, Area.at((TOP + 1, column), count))

    def layout(
        self, *widths: float, rest: float = 12, freeze: tuple[int, int] | None = None
    ) -> None:
        """Column widths, with `rest` for the others in use, and the first cell that scrolls.

        A column is widened for its labels and names, and a row heightened for its headers.
        """
        sizes = self.sheet.column_dimensions
        for column in range(1, max(self.sheet.max_column, len(widths)) + 1):
            wanted = widths[column - 1] if column <= len(widths) else rest
            sizes[letters(column)].width = max(wanted, self._least_widths.get(column, 0))
        lines: dict[int, int] = {}
        for (row, column), header in self._headers.items():
            needed = len(textwrap.wrap(header, max(int(sizes[letters(column)].width) - 1, 1)))
            lines[row] = max(lines.get(row, 1), needed)
        for row, count in lines.items():
            self.wrap(row, count)
        if freeze:
            self.sheet.freeze_panes = address(*freeze)

    def _widen(self, column: int, width: float) -> None:
        self._least_widths[column] = max(width, self._least_widths.get(column, 0))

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

    def __init__(self, title: str, kind: str, front: str = "About") -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.active)
        properties = self.workbook.properties
        properties.title, properties.creator = title, "vitalxl"
        properties.created = properties.modified = _MADE
        self.workbook.calculation = CalcProperties(calcId=_CALCULATED_BY, fullCalcOnLoad=None)
        self.named: dict[str, Named] = {}
        self.styles: dict[tuple[str, str], Any] = {}
        self._guide: dict[str, str] = {}
        self.front = Page(self, front, title, kind)

    def page(self, name: str, note: str) -> Page:
        self._guide[name] = note
        return Page(self, name, name, note)

    def inputs(self, *inputs: Input) -> None:
        page = self._inputs = self.page("Inputs", "The shaded cells are yours to change.")
        _head(page, TOP, "Input")
        for row, each in enumerate(inputs, TOP + 1):
            page.named_values(row, [Named(each.name, each.label, None, each.format, each.help)])
            page.text(row, 2, each.value, "input", each.format)
            page.validate(Area.at((row, 2)), each.rule)
        page.layout(*_INPUT_WIDTHS, freeze=(TOP + 1, 1))

    def headlines(self, *names: str) -> None:
        """Repeat these named values under the inputs, with the verdict of the checks."""
        page = self._inputs
        top = page.sheet.max_row + 2
        _head(page, top, "Result")
        verdict = Named("checks", "Checks", None, remark="About lists them.")
        for row, entry in enumerate([*(self.named[name] for name in names), verdict], top + 1):
            page.labelled(row, 1, entry._replace(value=f"={entry.name}"))
        page.traffic_light(Area.at((row, 2)), "OK")
        page.layout(*_INPUT_WIDTHS)

    def released_letters(self, *names: str) -> None:
        """Keep one-letter names of an earlier release, as aliases: `k` for `k_`.

        No formula may use one, since Excel reserves its letters for row and column in each
        language: K in Dutch, Z and S in German, L in French.
        """
        defined = self.workbook.defined_names
        for name in names:
            defined[name] = DefinedName(name, attr_text=defined[f"{name}_"].attr_text)

    def _no_errors(self) -> dict[str, str]:
        """A check on every sheet that calculates. SUM skips text, but passes an error on."""
        sheets = [
            f"{quoted(sheet.title)}!{Area(1, 1, sheet.max_row, sheet.max_column).absolute()}"
            for sheet in self.workbook.worksheets
            if sheet.title not in ("About", "Inputs")  # These two show the verdict itself.
        ]
        return {"No cell shows an error, such as #N/A.": f"ISNUMBER(SUM({','.join(sheets)}))"}

    def about(
        self,
        paragraphs: dict[str, str],
        checks: dict[str, str],
        verdict: tuple[str, str, str] = ("checks", "OK", "FAIL"),
    ) -> None:
        """`checks` are conditions by what they mean. `verdict` is the name of the cell that sums
        them up, and its two words. One more check is added, that no cell is an error."""
        checks = checks | self._no_errors()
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
        outcomes = (f'=IFERROR(IF({test},"OK","FAIL"),"FAIL")' for test in checks.values())
        page.down(results.top, 1, outcomes, "prose")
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
        return with_chart_values(with_spills(Book.open(name, buffer.getvalue())))


def below_header(name: str, first: int | str, last: int | str) -> str:
    """Columns `first` to `last` of a paste area, less its header, as part of a formula.

    Unlike a range that starts at the first shaded row, it takes in a row inserted above that one.
    """
    return f"INDEX({name},2,{first}):INDEX({name},ROWS({name}),{last})"


def _head(page: Page, row: int, kind: str) -> None:
    page.across(row, 1, [kind, None, "Defined name", "Meaning"], "heading")
    page.put(row, 2, "Value", "header")


NATIVE = "Excel's own formulas only: it needs no add-in, and every cell can be traced."
ADD_IN = (
    "Needs the vitalxl add-in, or vitalxl recalc. If cells show #NAME?, press Relink on the "
    "vitalxl ribbon."
)
