"""Marking array formulas as dynamic, so that Excel lets them spill."""

from workbooks.xlsx.book import Book
from workbooks.xlsx.patching import Change

_METADATA = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    '<metadata xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" '
    'xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" '
    'pasteAll="1" pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" '
    'clearComments="1" assign="1" coerce="1" cellMeta="1"/></metadataTypes>'
    '<futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
    '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)
_CONTENT_TYPE = (
    '<Override PartName="/xl/metadata.xml" ContentType="application/'
    'vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"/>'
)
_RELATIONSHIP = (
    '<Relationship Id="rIdMetadata" Target="metadata.xml" Type="http://schemas.openxmlformats.org/'
    'officeDocument/2006/relationships/sheetMetadata"/>'
)


def with_spills(book: Book) -> Book:
    """A book fresh from openpyxl, with each of its array formulas made dynamic."""
    changes = {
        title: {
            at: Change(spills=True)
            for at, cell in book.sheet(title).formulas().items()
            if cell.array_area
        }
        for title in book.sheet_parts
    }
    if not any(changes.values()):
        return book
    book = book.changed(changes)
    book.parts["xl/metadata.xml"] = _METADATA.encode()
    for part, closing, entry in (
        ("[Content_Types].xml", b"</Types>", _CONTENT_TYPE),
        ("xl/_rels/workbook.xml.rels", b"</Relationships>", _RELATIONSHIP),
    ):
        book.parts[part] = book.parts[part].replace(closing, entry.encode() + closing)
    return book
