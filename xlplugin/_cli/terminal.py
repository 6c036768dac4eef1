"""Aligned tables, for a person at a terminal. Only then is this module, and so rich, imported."""

from collections.abc import Iterator, Sequence
from typing import TextIO

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from xlplugin._cli.figures import aligned, is_figure

_GAP = 3
"""Between two columns."""
_LONGEST_SUBJECT = 20
_NARROWEST_TEXT = 12
_COLOURS = {"warning": "yellow", "Draft": "yellow", "Confirmed": "green"}
Cells = Sequence[object]


def _print(table: Table, stream: TextIO) -> None:
    console = Console(file=stream, highlight=False)
    # A figure that does not fit must run over the edge, and never be cut short.
    console.print(table, crop=False)
    console.print()


def _table(has_header: bool) -> Table:
    return Table(box=box.SIMPLE_HEAD, show_header=has_header, show_edge=False, pad_edge=False)


def show_rows(rows: Sequence[Cells], header: Cells | None, stream: TextIO) -> None:
    """A table that is too wide goes on below, under the same first column if that has a header."""
    columns = list(zip(*rows, strict=True))
    texts = [aligned(column) for column in columns]
    captions = [aligned([cell])[0] for cell in header] if header else [""] * len(columns)
    has_figures = [any(map(is_figure, column)) for column in columns]
    widths = [
        max(map(cell_len, [caption, *text])) for caption, text in zip(captions, texts, strict=True)
    ]
    least = [
        width if figures else min(width, _NARROWEST_TEXT)
        for width, figures in zip(widths, has_figures, strict=True)
    ]
    for block in _blocks(least, Console(file=stream).width, repeated=[0] if header else []):
        table = _table(bool(header))
        for i in block:
            table.add_column(
                Text(captions[i]),
                justify="right" if has_figures[i] else "left",
                min_width=least[i],
                overflow="fold",
            )
        for row in zip(*(texts[i] for i in block), strict=True):
            # Rich would strip the spaces that keep the decimal points below each other.
            cells = zip(block, row, strict=True)
            table.add_row(*(Text(c, justify="left" if has_figures[i] else None) for i, c in cells))
        _print(table, stream)


def _blocks(widths: list[int], room: int, repeated: list[int]) -> Iterator[list[int]]:
    block = list(repeated)
    for i in range(len(repeated), len(widths)):
        if block != repeated and sum(widths[each] + _GAP for each in block) + widths[i] > room:
            yield block
            block = list(repeated)
        block.append(i)
    yield block


def show_account(lines: Sequence[str], stream: TextIO) -> None:
    """Each line beside its subject, such as "warning", a file's name or a cell."""
    table, previous = _table(has_header=False), ""
    table.add_column(no_wrap=True, style="bold")
    table.add_column(overflow="fold")
    for line in lines:
        subject, colon, said = line.partition(": ")
        if line.startswith(" "):
            subject, said = previous, line.strip()
        elif not colon or len(subject) > _LONGEST_SUBJECT:
            subject, said = "note", line
        is_words = subject.replace(" ", "").isalpha()
        shown = subject[0].upper() + subject[1:] if is_words else subject
        repeats = subject == previous and subject not in ("note", "warning")
        table.add_row(Text("" if repeats else shown, _COLOURS.get(subject, "")), Text(said))
        previous = subject
    _print(table, stream)
