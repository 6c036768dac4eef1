"""A dialog advises no flag, and keeps its question."""

import pytest

from model.mortality.tables import HOW_TO_CLOSE
from xlplugin._actions.menu.wording import dialog_text, without_flags


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        (
            "a.xlsx has two tables; choose one with --sheet, or as FILE!SHEET. More follows",
            "a.xlsx has two tables; say what the file holds in its layout. More follows",
        ),
        (
            f"it ends at 100; {HOW_TO_CLOSE}",
            "it ends at 100; add a step to the table's layout, and press Import table again",
        ),
        ("it exists; use --force to replace it", "it exists"),
        ('row 3: id is "--ab", twice', 'row 3: id is "--ab", twice'),
    ],
)
def test_advice_for_the_command_line_is_replaced(message, expected):
    assert without_flags(message) == expected


def test_a_long_text_keeps_its_question():
    text = dialog_text(["word " * 500, "Replace it?"])
    assert (len(text) <= 1000, text.endswith("…\n\nReplace it?")) == (True, True)
