"""What recalc says of a template's checks, in this release's workbooks and in earlier ones."""

from pathlib import Path

from tests.support import DATA, opened, template
from tests.workbooks.builders.sheets import pasted


def test_the_reason_follows_the_check(cli):
    book = pasted(template("fertility"), "Observed!B5", [[0.01]])
    Path("f.xlsx").write_bytes(book.to_bytes())
    run = cli("recalc", "f.xlsx")
    check, reason = run.err.splitlines()
    assert (run.status, check.startswith("f.xlsx: this check fails: No sample data")) == (1, True)
    assert reason.endswith("Clear the whole shaded area, and paste again.")


def test_a_check_of_the_first_release_is_still_read(cli):
    book = pasted(opened(DATA / "filled_workbooks/fertility.xlsx"), "Observed!A200", [[50]])
    Path("f.xlsx").write_bytes(book.to_bytes())
    run = cli("recalc", "f.xlsx")
    assert (run.status, run.err.count("this check fails"), "below" in run.err) == (1, 1, True)
