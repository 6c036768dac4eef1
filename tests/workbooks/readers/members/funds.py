"""What the tests of member files share."""

import csv
import io
from pathlib import Path

from tests.support import DATA, settled_rows

CASES = DATA / "cases/members"
YEAR_END = ("--year", "2026-12-31", "--rate", 0.03)


def layout(lines, name="layout.csv", kind="members"):
    """The flag for a layout whose lines are given with | between them."""
    text = "\n".join(["what,where,is", f"layout,1,{kind}", *map(str.strip, lines.split("|"))])
    Path(name).write_text(text + "\n", encoding="utf-8")
    return "--layout", name


def text_file(text, name="m.csv"):
    """A file whose lines are given with | between them."""
    Path(name).write_text("\n".join(map(str.strip, text.split("|"))) + "\n", encoding="utf-8")
    return name


def proposal(cli, file, *flags):
    """The proposed lines, as rows of what, where, is and remark."""
    run = cli("layout", file, "--kind", "members", *flags)
    assert run.status == 0, run.err
    return list(csv.reader(io.StringIO(run.out)))[2:]


def settled(rows, name="settled.csv"):
    """The flag for a proposal with its doubts settled."""
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        head = [["what", "where", "is"], ["layout", 1, "members"]]
        csv.writer(file).writerows(head + settled_rows(rows))
    return "--layout", name


def provision(run):
    return run.figures["best_estimate"]


def warnings(run):
    return "\n".join(line for line in run.err.splitlines() if line.startswith("warning"))
