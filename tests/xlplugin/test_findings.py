"""What reading a range has noted reaches the user of the cell."""

import pytest

from tests.support import HEADER, opened, workbook
from xlplugin import _log, call

CURVE = [["rate (%)"], [0.02], [0.05], [0.09]]
NOTE = 'note: rate says "rate (%)", but its rates were read as proportions: 3% is 0.03'
COUNTS = [["year", "age", "male"], [2010, 65, 9], [2010, 66, 9], [2011, 65, 9], [2011, 66, 9]]
DEATHS = [*COUNTS[:3], [2010, "99+", 9]]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("AG_ANNUITY", 65, 2030, "M", CURVE), NOTE),
        (("AG_QX", [60, 61], 2030, "M", [["age", "q"], [60, 0.5], [61, 0.5]]), "human mortality"),
        (("AG_EXPOSURES", COUNTS, DEATHS), 'the open age group "99+"'),
        (("AG_VALUE", [HEADER[:4], ["M", 65, 9, 65], ["Total", None, 9]], 2030, 0.03), "row 3"),
    ],
)
def test_also_when_the_range_is_remembered(arguments, said):
    for _ in range(2):
        _log.clear()
        call(*arguments)
        assert any(said in message for (message,) in call("VITAL_ERRORS"))


def test_in_a_headless_recalculation(cli):
    cells = {f"A{n}": cell for n, (cell,) in enumerate(CURVE, 1)}
    cells |= {"B1": "=INDEX(VITAL_ERRORS(),1,1)", "C1": '=AG_ANNUITY(65,2030,"M",A1:A4)'}
    workbook(cells).save("book.xlsx")
    assert cli("recalc", "book.xlsx").status == 0
    assert opened("book.xlsx").value("S!B1") == NOTE
