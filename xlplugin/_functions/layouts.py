"""Layouts in a sheet: saying what a range holds, and reading it by that."""

from typing import Annotated

from workbooks.cells import Rows
from workbooks.clean_rows import clean_rows
from workbooks.readers.layout.kinds import KINDS
from workbooks.readers.layout.lines import Layout, read_layout, read_layout_file
from workbooks.readers.proposing import proposal_for
from workbooks.readers.reading import Data, as_sheets
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.source import OneSheet, Source
from xlplugin._arguments import remembered, word
from xlplugin._catalogue import Argument, Example, Takes, function

LAYOUTS = "Layouts"
_EXPORT = '{"Gesl","Leeftijd","Bedrag";1,70,500}'
_LAYOUT = (
    '{"what","where","is";"layout",1,"members";"column","Gesl","sex";"code","Gesl=1","male";'
    '"column","Leeftijd","age";"column","Bedrag","pension monthly";"every","status","retired"}'
)

Unread = Annotated[
    Data,
    Argument(
        "The data as they are, with their titles and their header.",
        lambda name, rows: rows if isinstance(rows, Source | Sheet) else Sheet.of(name, rows),
        Takes.RANGE,
    ),
]


@function(
    LAYOUTS,
    Example(f'INDEX(VITAL_LAYOUT({_EXPORT},"members"),4,3)', "age", 0, "Leeftijd is Dutch for age"),
)
def VITAL_LAYOUT(
    range: Unread, kind: Annotated[str, word(f"What the range holds: {', '.join(KINDS)}.", *KINDS)]
) -> Rows:
    """The layout that is proposed for a range: rows of what, where, is and a remark.

    Paste it as values, check every line, and replace each ? by what it is. Then give it to
    VITAL_READ. Rows and letters count from the range's first cell.
    """
    return proposal_for(OneSheet(range) if isinstance(range, Sheet) else range, kind).layout.rows()


@function(
    LAYOUTS, Example(f"INDEX(VITAL_READ({_EXPORT},{_LAYOUT}),2,3)", 6000, 0, "12 months of 500")
)
def VITAL_READ(
    range: Unread,
    layout: Annotated[
        Layout,
        Argument(
            "A range with the header what, where, is.",
            remembered(read_layout, of_file=read_layout_file),
            Takes.RANGE,
        ),
    ],
) -> Rows:
    """A range as its layout reads it: clean rows under the fields' own names.

    Every function takes these rows. Codes are replaced, amounts are for a year, and dates are day
    numbers. A table comes as q, and a curve as yearly zero rates. A column or a code
    that the layout does not name is an error.
    """
    rows = clean_rows(as_sheets(range), layout.kind.name, layout)
    rows[:] = [["" if cell is None else cell for cell in row] for row in rows]
    return rows
