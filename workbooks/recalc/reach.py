"""What a formula may depend on, as far as its text tells."""

from collections.abc import Collection
from dataclasses import dataclass, field

from model.errors import InputError
from workbooks.recalc import vetted
from workbooks.recalc.calculation import Where
from workbooks.recalc.excel_functions import EXCEL_FUNCTIONS
from workbooks.recalc.sheets import Sheets, Target, Written
from workbooks.recalc.syntax import Call, Operation, Reference, nodes, parse
from workbooks.xlsx.addresses import Area, split_sheet
from workbooks.xlsx.formula_text import add_in_name

_UNLISTED = {"DATEDIF", "DBCS", "NUMBERSTRING", "SINGLE", "ANCHORARRAY", "LET"}
_VOLATILE = {"NOW", "TODAY", "RAND", "RANDBETWEEN", "RANDARRAY"}
_ROVING = {"INDIRECT", "OFFSET", "ANCHORARRAY", "CELL", "INFO", "GETPIVOTDATA", "EVALUATE", "PY"}
"""Read cells that their arguments do not name."""
_STRETCHING = {"SUMIF": 2, "AVERAGEIF": 2, "LOOKUP": 2}
"""Read as much at this position as their first range has, however little is named there."""


def is_excels_own(call: Call) -> bool:
    """Files mark every function since Excel 2010 with a prefix."""
    from openpyxl.utils import FORMULAE

    lists = FORMULAE, _UNLISTED, EXCEL_FUNCTIONS, vetted.NATIVE
    return any(call.name in each for each in lists) or call.spelling.lower().startswith("_xlfn.")


@dataclass
class Reach:
    targets: set[Target] = field(default_factory=set)
    anywhere: str = ""
    """What lets it read any cell, if anything does."""
    moving: str = ""
    """A function in it that may give another result though no cell has changed."""


def reach_of(sheets: Sheets, where: Where, add_in: Collection[str]) -> Reach:
    reach, sheet = Reach(), sheets.book.sheet(where.sheet)
    if sheet.cells[where.place].formula_kind == "dataTable":
        return Reach(anywhere="a data table")
    waiting, seen = [sheet.formula_text(where.place)], set()
    while waiting:
        seen.add(text := waiting.pop())
        try:
            found = list(nodes(parse(text)))
        except InputError:
            return Reach(anywhere="a formula that cannot be read")
        for node in found:
            if isinstance(node, Reference):
                waiting += set(_follow(reach, sheets, where, node.text)) - seen
            elif isinstance(node, Operation) and node.sign == ":":
                reach.anywhere = "a range that is worked out"
            elif isinstance(node, Call):
                waiting += set(_note_call(reach, sheets, where, node, add_in)) - seen
    return reach


def _note_call(
    reach: Reach, sheets: Sheets, where: Where, call: Call, add_in: Collection[str]
) -> list[str]:
    """Returns the definition of a named LAMBDA."""
    if (own := add_in_name(call.spelling, add_in)) or call.name in _VOLATILE:
        reach.moving = own or call.name  # Ours read stored tables, which may have been replaced.
    elif definition := sheets.book.definition(call.spelling, where.sheet):
        return [definition]
    elif call.name in _ROVING or len(call.arguments) > _STRETCHING.get(call.name, 255):
        reach.anywhere = call.name
    elif not (is_excels_own(call) or is_variable(call.spelling)):
        reach.anywhere = f"the macro {call.name}"
    return []


def is_variable(text: str) -> bool:
    return text.lower().startswith(("_xlpm.", "_xlop.", "_xleta."))


def _follow(reach: Reach, sheets: Sheets, where: Where, text: str) -> list[str]:
    """Returns the definition of a name."""
    title, rest = split_sheet(text)
    if is_variable(text) or (title and "[" in title and "[0]" not in title):
        return []
    try:
        if title and ":" in title and (area := Area.parse(rest)):
            ends = [sheets.numbers[sheets.book.sheet_name(each)] for each in title.split(":")]
            reach.targets |= {Target(sheet, area) for sheet in range(min(ends), max(ends) + 1)}
            return []
        found = sheets.resolve(text, sheets.numbers[where.sheet], where.place)
    except InputError:
        found = None
    if isinstance(found, str):
        return [found]
    if isinstance(found, Written) and (area := Area.parse(found.address)):
        reach.targets.add(Target(found.sheet, area))
    else:
        reach.anywhere = f"the name {text}"
    return []
