"""Where LibreOffice and ironcalc agree on a random call, so does the headless engine."""

import re
from collections import defaultdict
from pathlib import Path

import pytest

from tests.outside import ROOT
from tests.workbooks.recalc import against_rivals as rivals
from workbooks.cells import CellError
from workbooks.recalc import vetted
from workbooks.recalc.excel_functions import EXCEL_FUNCTIONS

NAMES = list(dict.fromkeys(call.split(":")[0] for call in rivals.CALLS.split()))
TRUSTED = {
    *vetted.NATIVE,
    *(name for name in EXCEL_FUNCTIONS if re.fullmatch(r"[A-Z][A-Z\d.]*", name)),
}
RIVALS_ARE_OFF = (
    # Excel counts a 29 February 1900, so its first 60 days are not the rivals'.
    r'^(DAY|MONTH|YEAR|EDATE|EOMONTH|YEARFRAC|DATEDIF)\((\d{5}(\.75)?,)?(TRUE|"2"|\$D\$6)',
    r"^(MOD|TIME|HOUR|MINUTE|SECOND)\(.*(1E\+|1000000)",  # Beyond the limits that Excel has.
    r"^(PMT|IPMT|PPMT)\(.*(1E\+|10000)",  # Their powers overflow, though the answer is ordinary.
    r'^RATE\(\d+,(-400,100|-\d+,(TRUE|0.5|"2"))\)',  # Their search gives up on a rate of 400%.
    r"^NPER\(-1,",  # The logarithm of 0.
    r"^XNPV\(TRUE",  # The Analysis ToolPak takes no logicals.
    r'^DATEVALUE\("13:45|^TIMEVALUE\("2020',  # Excel takes the missing part for 0.
    r'^SEARCH\(""',  # Empty text is found where the search starts.
    r"^TEXT\(\$D\$6",  # Excel formats a numeral as a number.
    r"^H?LOOKUP\(.*\$D\$6",  # What is not sorted has no one answer.
    r"XLOOKUP\([^,]*,\$.\$\d,",  # A single cell to search may count as a row.
    r"FREQUENCY\(.*(\$C\$|\$D\$3|\$J\$)",  # Excel documents a result for no numbers.
)
"""Calls on which they agree with each other, but for a reason that does not hold for Excel."""


@pytest.fixture(scope="module")
def verdicts(bare_calc):
    """By function: each call, our result, and the rivals' if they agree."""
    names, calls = zip(*rivals.formulas(seed=1, count=24), strict=True)
    results = rivals.ours(calls), rivals.libreoffices(calls, bare_calc), rivals.ironcalcs(calls)
    found = defaultdict(list)
    for name, call, ours, calcs, irons in zip(names, calls, *results, strict=True):
        # LibreOffice lacks the newest functions, and ironcalc a few old ones.
        opinions = [each for each in (calcs, irons) if each != CellError("#NAME?")]
        if ours is not None and opinions and rivals.alike(opinions[0], opinions[-1]):
            found[name].append((call, ours, opinions[0]))
    return found


@pytest.mark.parametrize("name", NAMES)
def test_random_calls(verdicts, name):
    assert any(not isinstance(theirs, CellError) for _, _, theirs in verdicts[name])
    assert not [
        (call, ours, theirs)
        for call, ours, theirs in verdicts[name]
        if not rivals.alike(ours, theirs)
        and not any(re.search(each, call) for each in RIVALS_ARE_OFF)
    ]


def test_every_trusted_function_is_checked():
    listed = Path(__file__).with_name("formulas.txt").read_text(encoding="utf-8")
    without_arguments = {"FALSE", "NA", "PI", "RANDBETWEEN", "TRUE"}
    assert all(f"{name}(" in listed for name in without_arguments)
    assert {*NAMES, *without_arguments} >= TRUSTED


def test_the_manual_lists_every_trusted_function():
    assert set((ROOT / "docs/recalc.md").read_text(encoding="utf-8").split()) >= TRUSTED
