"""What an action can ask of the spreadsheet program that it runs in.

Each request has a name, which VitalMenu.bas carries out for Excel and menu_requests.py
and dialogs.py for Calc.
"""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from workbooks.cells import Cell, Rows, is_blank
from workbooks.xlsx.addresses import Area, split_sheet
from xlplugin._actions.menu.wording import dialog_text


class CancelledError(Exception):
    """The user has pressed Cancel, or said no. The action ends without a word."""


class Request(NamedTuple):
    name: str
    arguments: tuple[Cell, ...] = ()
    rows: Rows | None = None


class Cells(NamedTuple):
    """A range of the open workbook."""

    sheet: str
    area: Area

    @property
    def first(self) -> "Cells":
        return self.part(0, 0)

    @property
    def below_header(self) -> "Cells":
        return Cells(self.sheet, self.area._replace(top=self.area.top + 1))

    def part(self, down: int, across: int, height: int = 1, width: int = 1) -> "Cells":
        corner = self.area.top + down, self.area.left + across
        return Cells(self.sheet, Area.at(corner, height, width))

    def __str__(self) -> str:
        return f"{self.sheet}!{self.area}"


class Host:
    """`send` has a request carried out, and gives the answer as rows. `name` is Excel or Calc."""

    def __init__(self, name: str, send: Callable[[Request], Rows]) -> None:
        self.name, self._send = name, send

    def _ask(self, name: str, *arguments: Cell, rows: Rows | None = None) -> Rows:
        return self._send(Request(name, arguments, rows))

    def _at(self, name: str, cells: Cells, *more: Cell, rows: Rows | None = None) -> Rows:
        return self._ask(name, cells.sheet, str(cells.area), *more, rows=rows)

    # Dialogs

    def say(self, *paragraphs: str) -> None:
        self._ask("say", dialog_text(paragraphs))

    def agrees(self, *paragraphs: str) -> bool:
        """The answer to the last paragraph: Yes or No. Cancel ends the action."""
        return _given(self._ask("confirm", dialog_text(paragraphs))) == "yes"

    def confirm(self, *paragraphs: str) -> None:
        """Go on only if the user says yes."""
        if not self.agrees(*paragraphs):
            raise CancelledError

    def ask(self, question: str, default: str = "") -> str:
        return _given(self._ask("ask", dialog_text([question]), default, "")).strip()

    def choose(self, question: str, options: Sequence[str], default: str = "") -> str:
        text = dialog_text([question, f"Choose one of: {', '.join(options)}."])
        while True:
            answer = _given(self._ask("ask", text, default, "\n".join(options))).strip()
            for option in options:
                if option.casefold() == answer.casefold():
                    return option

    def file_to_read(self, title: str) -> Path:
        return Path(_given(self._ask("pick_file", title)))

    def file_to_write(self, title: str, suggested: str) -> Path:
        """An xlsx file that is new, or that the user has agreed to replace."""
        path = Path(_given(self._ask("pick_target", title, suggested)))
        if path.suffix.casefold() != ".xlsx":
            path = path.with_name(f"{path.name}.xlsx")
        if path.exists():
            self.confirm(f"{path.name} exists and may hold your own work. Replace it?")
        return path

    # Cells

    def named(self, *names: str) -> Cells | None:
        """The cells of the first of these defined names that the workbook has."""
        return next(filter(None, (_cells(self._ask("named", name)) for name in names)), None)

    def locate(self, reference: str, sheet: str) -> Cells | None:
        """The cells of an address or a name in a formula on `sheet`."""
        title, rest = split_sheet(reference)
        if area := Area.parse(rest):
            return Cells(title or sheet, area) if self.used(title or sheet) else None
        return None if title else _cells(self._ask("named", rest, sheet))

    def used(self, sheet: str) -> Cells | None:
        """From A1 to the last cell in use. None if there is no such sheet."""
        found = _cells(self._ask("used", sheet))
        return found and Cells(found.sheet, found.area._replace(top=1, left=1))

    def selected(self) -> Cells | None:
        return _cells(self._ask("selected"))

    def read(self, cells: Cells) -> Rows:
        return [[None if is_blank(c) else c for c in row] for row in self._at("read", cells)]

    def value(self, name: str) -> Cell:
        """Of a defined name. None if it is blank, or if the workbook lacks it."""
        cells = self.named(name)
        return self.read(cells.first)[0][0] if cells else None

    def filled(self, cells: Cells) -> int:
        """How many of them hold a value or a formula."""
        return _counts(self._at("count", cells))[0]

    def write(self, corner: Cells, rows: Rows) -> None:
        """Text stays text, and None empties a cell."""
        self._at("write", corner.part(0, 0, len(rows), len(rows[0])), rows=rows)

    def insert_rows(self, cells: Cells) -> None:
        """As many whole rows as these, which move down."""
        self._at("insert_rows", cells)

    def shade(self, cells: Cells, colour: str) -> None:
        self._at("shade", cells, *map(float, bytes.fromhex(colour)))

    def offer(self, cells: Cells, choices: Cells) -> None:
        """A drop-down list from the same sheet, beside which any other text may be typed."""
        self._at("offer", cells, choices.area.absolute())

    # Formulas

    def formula(self, cell: Cells) -> tuple[Cells, str]:
        """All the cells that its formula fills, and that formula. Blank for a constant."""
        answer = self._at("formula", cell)
        return _cells(answer) or cell, str(answer[0][2] or "")

    def calculate(self, cells: Cells | None = None) -> None:
        """The formula that fills these cells, or everything."""
        if cells:
            self._at("calculate", cells)
        else:
            self._ask("calculate_all")

    def relink(self) -> tuple[int, int]:
        """How many formulas were entered again, and how many could not be."""
        entered, refused = _counts(self._ask("relink"))
        return entered, refused

    def result_shape(self, cells: Cells) -> tuple[int, int]:
        """In Calc, the rows and columns of a formula's whole result. 0 for an error."""
        height, width = _counts(self._at("measure", cells))
        return height, width

    def resize_formula(self, cells: Cells, to: Cells) -> None:
        """In Calc. A defined name for just those cells follows."""
        self._at("resize_formula", cells, str(to.area))

    # Sheets and files

    def blank_sheet(self, title: str, widths: Iterable[float]) -> None:
        """Show an empty sheet whose first columns hold text. One of that title is emptied."""
        self._ask("blank_sheet", title, *widths)

    def open(self, path: Path, as_copy: bool = False) -> None:
        self._ask("open_copy" if as_copy else "open", str(path))

    def save_copy(self, path: Path) -> str:
        """The workbook as it is now, as an xlsx file. Gives the workbook's own name."""
        return str(self._ask("save_copy", str(path))[0][0])


def _given(answer: Rows) -> str:
    if is_blank(answer[0][0]):
        raise CancelledError
    return str(answer[0][0])


def _cells(answer: Rows) -> Cells | None:
    area = Area.parse(str(answer[0][1])) if answer[0][0] else None
    return area and Cells(str(answer[0][0]), area)


def _counts(answer: Rows) -> list[int]:
    return [int(cell) for cell in answer[0] if isinstance(cell, int | float)]
