"""Rewriting a formula into one that formualizer calculates as Excel does, or refusing it.

The rewritten formula calls helpers, which `headless` supplies:

- VITALXL_ONE(sheet, row, column, value) refuses a range where Excel would take a single value.
- VITALXL_EACH(name, …) applies a built-in function to each element of its arguments.
- VITALXL_FIRST(value) is the top-left element, all that a plain formula shows of an array.
- VITALXL_MMULT(a, b) is MMULT, which formualizer lacks.
- VITALXL_SIZE(axis, value) is ROWS or COLUMNS of a result. formualizer counts an error as 1.
- VITALXL_CALL(sheet, row, column, name, …) calls one of the add-in's functions.
"""

import re
from collections.abc import Collection, Mapping
from enum import IntEnum
from itertools import groupby

import formualizer

from model.errors import InputError, KindError
from workbooks.engine import vetted
from workbooks.engine.calculation import DATES_FROM_1904, Where, spill_reference
from workbooks.engine.syntax import Call, Constant, Expression, Operator, Reference, parse
from workbooks.xlsx.addresses import Area, quoted, split_sheet
from workbooks.xlsx.book import Book

_RELATIVE = re.compile(r"(?<![\w$.])(\$?[A-Z]{1,3}\d+|[A-Z]{1,3}\$\d+)(?![\w(!.])")
_ADDRESS = re.compile(
    r'"[^"]*"|'
    r"'[^']*'|\[[^\]]*\]"
    r"|(?<![\w.$])(\$?[A-Z]{1,2}\$?[1-9]\d{0,5})(?![\w.(!])"
)
"""An address, in group 1, or quoted text in which there is none."""
_MAX_NAME_DEPTH = 20


class Size(IntEnum):
    """The most that an expression may turn out to be."""

    ONE = 0
    ARRAY = 1
    RANGE = 2


Piece = tuple[str, Size]


class Rewriter:
    """For one sheet. `spills` are the areas that dynamic arrays now fill."""

    def __init__(
        self, book: Book, sheet: str, add_in: Collection[str], spills: Mapping[Where, Area]
    ) -> None:
        self.book, self.sheet, self.add_in, self.spills = book, sheet, add_in, spills
        self.here = f"{list(book.sheet_parts).index(sheet)},ROW(),COLUMN()"
        self._depth = 0
        self._patterns: dict[tuple[str, bool], list[str]] = {}

    def formula(self, text: str, is_array: bool) -> str:
        """Raises InputError, with the reason, for a formula that is beyond the engine."""
        if "XFC" in text or "ANCHORARRAY" in text.upper():
            return self._rewrite(text, is_array)
        # Formulas that differ only in their addresses are parsed once, with XFC1, XFC2, … for them.
        addresses: list[str] = []

        def stand_in(found: re.Match[str]) -> str:
            if found[1] is None:
                return found[0]
            addresses.append(found[1])
            return f"XFC{len(addresses)}"

        key = _ADDRESS.sub(stand_in, text), is_array
        if key not in self._patterns:
            self._patterns[key] = re.split(r"(?<![\w$])XFC(\d+)\b", self._rewrite(*key))
        parts = self._patterns[key]
        return "".join(addresses[int(part) - 1] if i % 2 else part for i, part in enumerate(parts))

    def _rewrite(self, text: str, is_array: bool) -> str:
        rewritten, size = self._expression(parse(text), is_array)
        try:
            formualizer.parse(f"={rewritten}")
        except formualizer.ParserError:
            raise KindError("it is not a well-formed formula") from None
        if is_array or size is Size.ONE:
            return rewritten
        return f"VITALXL_FIRST({rewritten})" if size is Size.ARRAY else self._one(rewritten)

    def _one(self, text: str) -> str:
        return f"VITALXL_ONE({self.here},{text})"

    def _expression(self, expression: Expression, as_array: bool) -> Piece:
        alone = not any(isinstance(node, Operator) for node in expression)
        text, largest = "", Size.ONE
        for is_operator, run in groupby(expression, lambda node: isinstance(node, Operator)):
            nodes = list(run)
            if is_operator:
                text += "".join(node.text for node in nodes if isinstance(node, Operator))
                continue
            operand, size = self._operand(nodes, as_array)
            if size is Size.RANGE and not alone:
                operand, size = (
                    (operand, Size.ARRAY) if as_array else (self._one(operand), Size.ONE)
                )
            text, largest = text + operand, max(largest, size)
        return text, largest

    def _operand(self, nodes: Expression, as_array: bool) -> Piece:
        """Several nodes in a row make one range, as in INDEX(…):B9."""
        pieces = [self._node(node, as_array) for node in nodes]
        if len(pieces) == 1:
            return pieces[0]
        if not all(text.startswith(":") for text, _ in pieces[1:]):
            raise KindError("it intersects ranges, or lacks an operator")
        return "".join(text for text, _ in pieces), Size.RANGE

    def _node(self, node: Operator | Constant | Reference | Call, as_array: bool) -> Piece:
        if isinstance(node, Call):
            text, size = self._call(node, as_array)
            return (self._lead(node.lead) + text, Size.RANGE) if node.lead else (text, size)
        if isinstance(node, Reference):
            return self._reference(node.text)
        return node.text, Size.ARRAY if node.text.startswith("{") else Size.ONE

    def _lead(self, lead: str) -> str:
        return lead if lead == ":" else self._reference(lead[:-1])[0] + ":"

    def _reference(self, text: str) -> Piece:
        name, bracket, selection = text.partition("[")
        if table := self.book.tables.get(name.casefold()):
            cells, this_row = table.select(bracket + selection)
            text = f"{quoted(table.sheet)}!{cells.absolute()}"
            return f"INDEX({text},ROW()-{cells.top - 1},0)" if this_row else text, Size.RANGE
        sheet, rest = split_sheet(text)
        if "[" in (sheet or ""):
            raise InputError("it refers to another workbook")
        if "#REF!" in text:
            return text, Size.ONE
        if sheet is not None:
            sheet = self.book.sheet_name(sheet.removeprefix(":"))
        if sheet == self.sheet:  # The engine takes S!A1 and A2 for cells of different sheets.
            text = ":" * text.startswith(":") + rest
        if area := Area.parse(rest.removeprefix(":")):
            return text, Size.ONE if area.shape == (1, 1) else Size.RANGE
        if ":" in rest:
            raise InputError(f"it spans a range between names, {rest}")
        definition = self.book.definition(rest, sheet or self.sheet)
        if definition is None:
            raise InputError(f"the name {rest} is not defined")
        if _RELATIVE.search(re.sub(r"\"[^\"]*\"|'[^']*'", "", definition)):
            raise InputError(f"the name {rest} has a relative address")
        if self._depth >= _MAX_NAME_DEPTH:
            raise InputError(f"the name {rest} refers to itself")
        # Written out, a name's own formula gets the same care as any other.
        self._depth += 1
        try:
            expression = parse(definition)
            inner, size = self._expression(expression, True)
        finally:
            self._depth -= 1
        return inner if len(expression) == 1 else f"({inner})", size

    def _call(self, call: Call, as_array: bool) -> Piece:
        name = call.name
        if not call.spelling:
            if len(call.arguments) > 1:
                raise KindError("it joins ranges with a comma")
            text, size = self._expression(call.arguments[0], as_array)
            return f"({text})", size
        arguments = [] if call.arguments == [[]] else call.arguments
        if own := call.add_in_name(self.add_in):
            if self.book.date1904:
                raise InputError(DATES_FROM_1904)
            # The engine would hand over a skipped argument as 0.
            texts = [self._expression(each, True)[0] or '""' for each in arguments]
            passed = ",".join([self.here, f'"{own}"', *texts])
            return f"VITALXL_CALL({passed})", Size.ARRAY
        if name == "ANCHORARRAY":
            return self._spill(arguments)
        if name in vetted.SCALAR:
            pieces = [self._expression(each, as_array) for each in arguments]
            if as_array and any(size for _, size in pieces):
                return f'VITALXL_EACH("{name}",{",".join(text for text, _ in pieces)})', Size.ARRAY
            return (
                f"{name}({','.join(self._one(t) if size else t for t, size in pieces)})",
                Size.ONE,
            )
        if name not in vetted.RANGES:
            raise InputError(f"the engine does not have the function {name}")
        return self._range_call(name, arguments, as_array)

    def _range_call(self, name: str, arguments: list[Expression], as_array: bool) -> Piece:
        texts, sizes = [], [Size.ONE]
        for position, argument in enumerate(arguments):
            takes_range = position in vetted.RANGES[name] or (name == "IF" and as_array)
            text, size = self._expression(
                argument, as_array or (takes_range and name in vetted.WHOLE_ARRAYS)
            )
            texts.append(text if takes_range or not size else self._one(text))
            sizes.append(size if takes_range else Size.ONE)
        if name == "IF" and as_array and len(sizes) > 1 and sizes[1]:
            return f'VITALXL_EACH("IF",{",".join(texts)})', Size.ARRAY
        text = f"{'VITALXL_' * (name == 'MMULT')}{name}({','.join(texts)})"
        if name in ("ROWS", "COLUMNS") and max(sizes) is Size.ARRAY:
            return f"VITALXL_SIZE({int(name == 'COLUMNS')},{texts[0]})", Size.ONE
        if name in ("IF", "CHOOSE"):
            return text, max(sizes)
        if name in ("ROW", "COLUMN") and max(sizes):
            # The engine gives only the first number of a range.
            count = f"ROWS({texts[0]})" if name == "ROW" else f"1,COLUMNS({texts[0]})"
            return (
                (f"(MIN({text})-1+SEQUENCE({count}))", Size.ARRAY)
                if as_array
                else (f"MIN({text})", Size.ONE)
            )
        if name in vetted.GIVE_ARRAYS:
            return text, Size.ARRAY
        return text, Size.RANGE if name in vetted.GIVE_RANGES else Size.ONE

    def _spill(self, arguments: list[Expression]) -> Piece:
        match arguments:
            case [[Reference(text)]]:
                if area := spill_reference(self.book, text, self.sheet, self.spills):
                    return area, Size.RANGE
        raise InputError("it takes the spill of something other than a cell")
