"""Storing in each chart the numbers that it draws, for previews and Protected View."""

import re
from xml.sax.saxutils import unescape

from workbooks.xlsx.book import Book

_OURS = re.compile(rb"<dc:creator\b[^>]*>vitalxl<")
_CHART = re.compile(r"xl/charts/chart\d+\.xml")
_NUMBERS = re.compile(r"<numRef><f>([^<]*)</f>.*?</numRef>", re.DOTALL)
"""As openpyxl writes it. Excel and LibreOffice add a prefix, so their charts are not changed."""


def with_chart_values(book: Book) -> Book:
    """A workbook that we built, with its charts brought up to date. Any other stays as it is."""
    if not _OURS.search(book.parts.get("docProps/core.xml", b"")):
        return book

    def refreshed(found: re.Match[str]) -> str:
        reference = unescape(found[1])
        if book.locate(reference) is None:
            return found[0]
        cells = [cell for row in book.values(reference) for cell in row]
        points = "".join(
            f'<pt idx="{i}"><v>{cell!r}</v></pt>'
            for i, cell in enumerate(cells)
            if isinstance(cell, float)
        )
        return (
            f"<numRef><f>{found[1]}</f><numCache><formatCode>General</formatCode>"
            f'<ptCount val="{len(cells)}"/>{points}</numCache></numRef>'
        )

    charts = {
        part: _NUMBERS.sub(refreshed, xml.decode()).encode()
        for part, xml in book.parts.items()
        if _CHART.fullmatch(part)
    }
    return Book(book.name, book.parts | charts)
