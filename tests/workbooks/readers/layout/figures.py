"""What the tests of layouts for figures share."""

from pathlib import Path

from pytest import approx

from tests.support import one
from workbooks.readers.layout.lines import read_layout_file
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.source import Source


def text_file(text, name="data.csv"):
    """Lines are parted by a bar."""
    Path(name).parent.mkdir(exist_ok=True)
    lines = (line.strip() for line in text.split("|"))
    Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return Path(name)


def layout_file(kind, lines, name=None):
    return text_file(f"what,where,is | layout,1,{kind} | {lines}", name or f"{kind}-layout.csv")


def by_layout(reader, file, kind, lines):
    """What the reader makes of the file, and its account."""
    source = Source(Path(file), Options())
    found = reader(source, read_layout_file(Source(layout_file(kind, lines), Options())))
    return found, "\n".join(source.account.lines())


def as_range(kind, lines):
    return [["what", "where", "is"], ["layout", 1, kind]] + [
        line.strip().split(",") for line in lines.split("|")
    ]


def imported(cli, file, lines=None, *flags):
    layout = ("--layout", layout_file("table", lines)) if lines else ()
    run = cli("table", "import", file, "--name", "t", "--force", *layout, *flags)
    assert run.status == 0, run.err
    return run


def q_is(age, sex, expected, tolerance=1e-12, year=2030):
    assert one("AG_QX", age, year, sex, "t") == approx(expected, rel=0, abs=tolerance)
    return True
