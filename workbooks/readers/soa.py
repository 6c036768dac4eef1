"""The Society of Actuaries' table service: its CSV export, and XTbML.

Both describe their tables in fields above the figures. The fields are checked here, and what is
left is a plain table under its name.
"""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np

from model.errors import KindError, show
from workbooks.readers.guessing import captions
from workbooks.readers.sources import words
from workbooks.readers.sources.sheet import HEAD_ROWS, Sheet
from workbooks.readers.sources.source import Source
from workbooks.readers.sources.text import decode

_CORNER = "Row\\Column"
_MORTALITY = re.compile(r"mortality|\bcso\b|\bcet\b|life table|group life", re.IGNORECASE)
_SCALE = re.compile(r"scale|improvement", re.IGNORECASE)
HOW_TO_USE_A_SCALE = "give it to --improve, beside the table that it improves"


def is_export(sheet: Sheet) -> bool:
    return any(
        words.same_header(_CORNER, c) for c in sheet.rows(slice(HEAD_ROWS)).cells[:, :3].flat
    )


def as_plain_table(sheet: Sheet, of_scale: bool = False) -> Sheet:
    """The figures of an export under its name and a header of ages. Another sheet is unchanged.

    They must be of mortality, or with `of_scale` of its improvement.
    """
    if not is_export(sheet):
        return sheet
    table = sheet.trimmed()
    labels = [words.key(cell) for cell in table.cells[:, 0]]

    def field(label: str) -> list[str]:
        rows = [i for i, each in enumerate(labels) if each.endswith(label)]
        return list(filter(None, map(words.text, table.cells[rows, 1:].flat)))

    corners = [i for i, label in enumerate(labels) if label == words.key(_CORNER)]
    axes, content = field("axisname"), " ".join(field("contenttype"))
    if content and of_scale != bool(_SCALE.search(content)):
        other = "a scale of improvement" if of_scale else f"mortality; {HOW_TO_USE_A_SCALE}"
        raise KindError(f"{sheet.name} holds {show(content)}, not {other}")
    if content and not (of_scale or _MORTALITY.search(content)):
        raise KindError(f"{sheet.name} holds {show(content)}, not mortality")
    if any(map(captions.speaks_of_selection, axes)):
        raise KindError(f"{sheet.name} {captions.IS_SELECT}")
    if len(corners) > 1:
        raise KindError(f"{sheet.name} holds {len(corners)} tables; keep the one that you need")
    if axes and captions.key_role(axes[0]) != "age":
        raise KindError(f"{sheet.name} is by {show(axes[0])}, not by age")
    if any(map(words.rough_figure, field("scalingfactor"))):
        raise KindError(f"{sheet.name} has a scaling factor, but only 0 can be read")

    name = " ".join(field("tablename"))
    if not captions.title(name).sexes:
        name = " ".join([name, *field("tabledescription")[:1]])
    rows = np.arange(corners[0] - 1, len(table))
    cells = table.cells[rows]
    cells[0] = None
    cells[0, 0], cells[1, 0] = " ".join([name, *axes[1:]]), "age"
    if sum(bool(words.text(cell)) for cell in cells[1]) == 2:
        cells[1, 1] = "rate" if of_scale else "q"
    sheet.account.note(sheet.name, f"is the Society of Actuaries' table {show(name)}")
    return replace(table.rows(rows), frame=cells)


def xtbml_sheet(source: Source) -> Sheet | None:
    """An XTbML file as the rows of the CSV export. None for any other file."""
    if b"<xtbml" not in source.data[:4000].replace(b"\0", b"").lower():
        return None
    text = decode(source.name, source.data, source.options.encoding).lstrip()
    if "<!DOCTYPE" in text:  # Entities can blow a small file up.
        raise KindError(f"{source.name} declares a document type, which XTbML does not have")
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise KindError(f"{source.name} is damaged or incomplete XTbML ({error})") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
        element.attrib = {name.lower(): value for name, value in element.items()}

    def fields(parent: ElementTree.Element, *tags: str) -> list[list[object]]:
        return [[tag, *(each.text for each in parent.iter(tag))] for tag in tags]

    rows = fields(root, "tablename", "tabledescription", "contenttype")
    for table in root.iter("table"):
        rows += fields(table, "scalingfactor", "axisname")
        by_age = {
            axis.get("t"): {y.get("t"): y.text for y in axis.iter("y")}
            for axis in table.iterfind("values/axis[@t]")
        }
        columns = list(dict.fromkeys(t for row in by_age.values() for t in row))
        rows.append([_CORNER, *(columns or ["1"])])
        rows += [[age, *map(row.get, columns)] for age, row in by_age.items()]
        rows += [[y.get("t"), y.text] for y in table.iterfind("values/axis/y")]
    return Sheet.of(
        source.name,
        rows,
        options=source.options,
        is_file=True,
        account=source.account,
        known_as=(source.stem,),
    )
