"""Proposing a layout for a file or a range."""

from workbooks.readers.guessing.members.sheets import propose
from workbooks.readers.layout.lines import Layout
from workbooks.readers.sources.source import Sheets


def proposed_layout(sheets: Sheets, kind: str) -> Layout:
    return propose(sheets).layout
