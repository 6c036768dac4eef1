"""Row numbers in messages are the sheet's own, or else the message says how they count."""

import pytest

from tests.support import opened, workbook
from xlplugin._sheet_rows import FROM_THE_RANGE, Origin, reworded

MEMBERS = {"B4": "sex", "C4": "age", "D4": "pension", "E4": "retirement_age"}
MEMBERS |= {"B150": "M", "C150": -1, "D150": 9}
ERRORS = {"F1": "=INDEX(VITAL_ERRORS(),1,1)"}


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("portfolio row 147: age is 3", "sheet Members row 150: age is 3"),
        ("portfolio row 2 has the id of row 7", "sheet Members row 5 has the id of row 10"),
        ("portfolio rows 2, 3 and 9 differ", "sheet Members rows 5, 6 and 12 differ"),
        ('portfolio row 2: id is "row 2"', 'sheet Members row 5: id is "row 2"'),
        ("portfolio row 2 lacks terms, as row 3", "sheet Members row 5 lacks terms, as row 6"),
        ("terms row 2 is odd", f"terms row 2 is odd{FROM_THE_RANGE}"),
        ("own.csv row 2 is damaged", "own.csv row 2 is damaged"),
    ],
)
def test_rewording(message, expected):
    assert reworded("AG_VALUE", lambda: {0: Origin("Members", 4)}, message) == expected


@pytest.mark.parametrize("given", ["B4:E200", "members"])
def test_recalc_gives_the_sheets_row(cli, given):
    cells = MEMBERS | ERRORS | {"F2": f"=AG_VALUE({given},2030,0.03)"}
    workbook(cells, {"members": "S!$B$4:$E$200"}).save("book.xlsx")
    assert "sheet 'S' row 150: age is -1" in cli("recalc", "book.xlsx").err
    assert "sheet 'S' row 150: age is -1" in opened("book.xlsx").value("S!F1")


def test_where_calls_disagree_on_the_start_the_message_says_how_it_counts(cli):
    calls = {"F2": "=AG_VALUE(B4:E200,2030,0.03)", "F3": "=AG_VALUE(H1:K2,2030,0.03)"}
    other = {"H1": "sex", "I1": "age", "J1": "pension", "K1": "retirement_age"}
    other |= {"H2": "M", "I2": 70, "J2": 9}
    workbook(MEMBERS | ERRORS | calls | other).save("book.xlsx")
    cli("recalc", "book.xlsx")
    said = opened("book.xlsx").value("S!F1")
    assert said.startswith("AG_VALUE: portfolio row 147: age is -1")
    assert said.endswith(FROM_THE_RANGE)
