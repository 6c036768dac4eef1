"""The source note of the members tells what their clean rows no longer can."""

from tests.support import HEADER, write_csv
from workbooks.builders import datasets
from workbooks.readers.layout.lines import read_layout
from workbooks.readers.sources.column import NO_OPTIONS
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.source import Source

LAYOUT = [
    ["what", "where", "is"],
    ["layout", 1, "members"],
    *(["column", h, h] for h in HEADER[:4]),
]


def test_a_warning_is_in_the_note_unless_the_layout_accepts_it(tmp_path):
    rows = [HEADER[:4], ["M", 70, 100, 65], ["F", 71, 200, 65], ["Total", None, 999, None]]
    file = write_csv(tmp_path / "fund.csv", rows)

    def note(lines):
        layout = read_layout(Sheet.of("own", lines))
        return datasets.read("members", [Source(file, NO_OPTIONS)], layout).source

    assert note(LAYOUT).startswith("From fund.csv, by the layout own. Warning: fund.csv line 4 ")
    assert note([*LAYOUT, ["accept", "total", "Known"]]) == "From fund.csv, by the layout own"
