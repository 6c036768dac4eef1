"""Random calls of each trusted function, and what three engines make of them."""

import math
import random
import tempfile
from itertools import product
from pathlib import Path

import ironcalc

from tests.support import as_book, through_calc, workbook
from workbooks.cells import CellError
from workbooks.recalc import headless, vetted
from workbooks.recalc.calculation import UncalculableError, Where
from workbooks.recalc.excel_functions import EXCEL_FUNCTIONS
from workbooks.recalc.excel_functions.declaring import Takes

COLUMNS = {
    "A": [3, 1, 4, 1.5, 9, 2.6],
    "B": [10, 20, 30, 45, 50, 70],
    "C": ["a", "B", "a", None, "cab", "b"],
    "D": [2, None, "x", -4, 2, "7"],
    "E": [1, 5, "=1/0", 2, 8, 3],
    "F": [1e15, -3e12, 1e-9, 7e14, 0, 123456789.125],
    "G": [-100, 20, 30, 25, 40, 15],
    "H": [40000, 40100, 40365, 40900, 41000, 42000],
    "I": [1e9 + 1, 1e9 + 2, 1e9 + 4, 1e9 + 4, 1e9 + 7, 1e9 + 11],
}
ODD = ["$C$4", "$D$3", "$D$6", "$E$3", "NA()", '""', '"x"', '"2"', "TRUE", "0", "-1", "-2.5"]
ODD += ["-0.1", "0.5", "170", "10000", "1000000", "1E+15", "1E+300"]
ODD_RANGES = [f"${c}$1:${c}$6" for c in "CDEFI"] + [
    "$J$1:$J$6",
    "$A$1:$A$3",
    "$A$1",
    "$D$3",
    "$C$4",
]
USUAL = {
    "x": ["2.5", "-1.25", "7", "0.3", "1234.567", "$A$3", "2.675"],
    "+": ["0.7", "2", "3.5", "12", "$A$1"],
    "p": ["0.025", "0.3", "0.5", "0.995"],
    "k": ["1", "2", "3"],
    "n": ["5", "12", "40"],
    "b": ["TRUE", "FALSE"],
    "0": ["0", "1"],
    "±": ["-1", "0", "1"],
    "%": ["0.03", "0.1", "-0.005", "0.004"],
    "$": ["100", "2500"],
    "-": ["-30", "-400"],
    "y": ["1999", "2024", "2100"],
    "d": ["36585", "43889", "43890", "45322", "45716", "45747", "46023.75"],
    "t": ['"abc"', '"De wit  B"', '"b"', '"a"', "$C$5", "12.5", '"é"'],
    "u": ['"Y"', '"M"', '"D"', '"YM"', '"MD"'],
    "w": ['"2020-02-29"', '"13:45"', '"2021-12-31 06:30:15"', '"1,234.5"', '"5%"'],
    "f": [
        '"0.00"',
        '"#,##0"',
        '"0.0%"',
        '"0.00E+00"',
        '"000"',
        '"0;(0)"',
        '"#.##"',
        '"yyyy-mm-dd"',
    ],
    "v": ["3", "4", "25", "45", '"a"', '"b"', '"c*"', "100"],
    "c": ['">2"', '"<=3"', '"<>2"', "2", '"a"', '"<>a"', '"*a*"', '""', '"<>"', '"?"', '">a"'],
    "R": ["$A$1:$A$6", "$B$1:$B$6", "$G$1:$G$6"],
    "S": ["$B$1:$B$6"],
    "C": ["$A$1:$A$6", "$C$1:$C$6", "$D$1:$D$6"],
    "T": ["$A$1:$C$6", "$B$1:$D$6"],
    "M": ["$A$1:$B$2", "$A$3:$B$4"],
    "G": ["$G$1:$G$6"],
    "H": ["$H$1:$H$6"],
}
"""By kind of argument. A capital is a range."""
WITHOUT_BLANKS = USUAL | {"C": ["$A$1:$A$6"], "T": ["$A$1:$B$6"], "k": ["1", "2"]}
"""An array that is worked out has no blanks."""
WITH_ERROR = {"T": "$E$1:$F$6", "M": "$E$2:$F$3"}
CALLS = """
    ABS:x ACOS:p ASIN:p ATAN:x ATAN2:xx COS:x SIN:x TAN:x TANH:x EXP:x LN:+ LOG:++ LOG10:+ SQRT:+
    SIGN:x POWER:+x CEILING:x+ FLOOR:x+ EVEN:x ODD:x INT:x TRUNC:x± ROUND:xk ROUNDUP:x± ROUNDDOWN:xk
    MOD:xx QUOTIENT:xx FACT:n COMBIN:nk GAMMA:+ GAMMALN:+ BINOM.DIST:knpb CHISQ.DIST.RT:+n
    EXPON.DIST:++b GAMMA.DIST:+++b LOGNORM.DIST:+x+b NORM.DIST:xx+b NORMDIST:xx+b NORM.INV:px+
    NORMINV:px+ NORM.S.DIST:xb NORMSDIST:x NORM.S.INV:p NORMSINV:p POISSON.DIST:n+b EFFECT:pn
    NOMINAL:pn FV:%n-$0 PV:%n-$0 PMT:%n$-0 IPMT:%kn$-0 PPMT:%kn$-0 NPER:%-$ RATE:n-$ NPV:%R IRR:G
    XNPV:pRH XIRR:GH DATE:ynn YEAR:d MONTH:d DAY:d WEEKDAY:dk EDATE:dx EOMONTH:dx DAYS:dd
    DAYS360:ddb YEARFRAC:ddk YEARFRAC:dd DATEDIF:ddu TIME:nnn HOUR:x MINUTE:x SECOND:x DATEVALUE:w
    TIMEVALUE:w CHAR:$ CONCATENATE:tx CONCAT:Ct TEXTJOIN:tbC EXACT:tt FIND:ttk SEARCH:ttk LEFT:tk
    RIGHT:tk MID:tkk LEN:t LOWER:t UPPER:t PROPER:t TRIM:t REPLACE:tkkt REPT:tk SUBSTITUTE:ttt
    VALUE:w TEXT:xf TEXT:df IF:bxt IFERROR:xt IFNA:xt IFS:bxbt SWITCH:kktx CHOOSE:kxtx NOT:b AND:bR
    OR:bR XOR:bb N:x ISBLANK:t ISERR:t ISERROR:t ISNA:t ISLOGICAL:b ISNUMBER:x ISTEXT:t ISEVEN:x
    ISODD:x SUM:Rx AVERAGE:Rx MAX:Rx MIN:Rx MEDIAN:Rx PRODUCT:Rx GEOMEAN:S+ SUMSQ:Rx COUNT:Cx
    COUNTA:Cx COUNTBLANK:C SUM:R AVERAGE:R MAX:R MIN:R MEDIAN:R PRODUCT:R AND:R OR:R XOR:R STDEV:Rx
    STDEV.S:R STDEV.P:R STDEVP:R VAR:Rx VAR.S:R VAR.P:R VARP:R LARGE:Rk SMALL:Rk RANK:vR0 RANK.EQ:vR
    PERCENTILE:Rp PERCENTILE.INC:Rp PERCENTILE.EXC:Rp QUARTILE:Rk QUARTILE.INC:Rk CORREL:RR RSQ:RR
    SLOPE:RR INTERCEPT:RR FORECAST:xRR SUMPRODUCT:RR SUMXMY2:RR SUBTOTAL:kR COUNTIF:Cc COUNTIFS:CcCc
    SUMIF:CcR SUMIFS:RCc AVERAGEIF:CcR AVERAGEIFS:RCc MAXIFS:RCc MINIFS:RCc VLOOKUP:vTk0
    HLOOKUP:vTk0 LOOKUP:vSR MATCH:vS0 XMATCH:vS± XLOOKUP:vSRt± INDEX:Tkk ADDRESS:nnk OFFSET:Rkk
    ROW:R COLUMN:R ROWS:T COLUMNS:T TRANSPOSE:T SEQUENCE:kkx SORT:R UNIQUE:C TAKE:Tk DROP:Tk
    FILTER:RR HSTACK:RR VSTACK:RR FREQUENCY:RS MMULT:MM MINVERSE:M LINEST:RR +:xx -:xx *:xx /:xx
    ^:+x &:tx =:vv <>:vv <:vv >=:vv
"""
"""Each function, with the kinds of its arguments."""
NEWER = """
    BINOM.DIST CHISQ.DIST.RT CONCAT DAYS DROP EXPON.DIST GAMMA GAMMA.DIST HSTACK IFNA IFS
    LOGNORM.DIST MAXIFS MINIFS NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV PERCENTILE.EXC
    PERCENTILE.INC POISSON.DIST QUARTILE.INC RANK.EQ SEQUENCE STDEV.P STDEV.S SWITCH TAKE TEXTJOIN
    UNIQUE VAR.P VAR.S VSTACK XLOOKUP XMATCH XOR _xlws.FILTER _xlws.SORT
"""
PREFIXED = {name.removeprefix("_xlws."): f"_xlfn.{name}" for name in NEWER.split()}
GIVE_ARRAYS = """
    TRANSPOSE SEQUENCE SORT UNIQUE TAKE DROP FILTER HSTACK VSTACK FREQUENCY MMULT
    MINVERSE LINEST OFFSET
"""
ONLY_CELLS = {
    **dict.fromkeys(["COUNTBLANK", "COUNTIF", "OFFSET", "ROW", "COLUMN"], (0,)),
    **dict.fromkeys(["COUNTIFS", "SUMIF", "AVERAGEIF"], (0, 2)),
    **dict.fromkeys(["SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"], (0, 1)),
    **dict.fromkeys(["RANK", "RANK.EQ", "SUBTOTAL"], (1,)),
}
"""The positions at which Excel lets nobody enter an array."""
NOT_REPEATED = {*GIVE_ARRAYS.split(), "SUBTOTAL"}
"""These give no array of results for an array in place of a single value."""
FRAIL = ("FACT", "DATE", "EDATE", "EOMONTH")
"""ironcalc hangs or panics on a huge argument of these."""


def formulas(seed, count):
    """Pairs of a function's name and a call. Two calls in three have one odd argument."""
    chance = random.Random(seed)
    for name, kinds in (call.rsplit(":") for call in CALLS.split()):
        calls = {}
        for i in range(count):
            arguments = [chance.choice(USUAL[kind]) for kind in kinds]
            if i % 3:
                at = chance.randrange(len(kinds))
                arguments[at] = chance.choice(ODD_RANGES if kinds[at].isupper() else ODD)
            call = _spelt(name, arguments)
            if name in GIVE_ARRAYS.split():
                call = f"INDEX({call},{chance.choice('112')},{chance.choice('112')})"
            if not (name in FRAIL and "E+" in call):
                calls[call] = name
        yield from ((name, call) for call in calls)


def over_arrays(seed):
    """Triples of a function's name, a call on cells, and an array formula that must give the same.

    In the array formula, which braces mark, one argument is an array that is worked out. Each
    argument has its turn, once as it is and once with an error in it.
    """
    chance = random.Random(seed)
    for name, kinds in (call.rsplit(":") for call in CALLS.split()):
        for (at, kind), has_error in product(enumerate(kinds), (False, True)):
            arguments = [chance.choice(WITHOUT_BLANKS[each]) for each in kinds]
            if has_error:
                arguments[at] = WITH_ERROR.get(kind, "$E$1:$E$6") if kind.isupper() else "$E$3"
            on_cells = _spelt(name, arguments)
            is_repeated = kind.lower() == kind and not _takes_array(name, at)
            if at in ONLY_CELLS.get(name, ()) or (is_repeated and name in NOT_REPEATED):
                continue
            arguments[at] = f"IF({'{1;1}' if is_repeated else '{1}'},{arguments[at]})"
            on_array = _spelt(name, arguments)
            if name in GIVE_ARRAYS.split():
                on_cells, on_array = f"INDEX({on_cells},2,1)", f"INDEX({on_array},2,1)"
            elif is_repeated:
                on_array = f"INDEX({on_array},2,1)"
            yield name, on_cells, f"{{{on_array}}}"


def _takes_array(name, at):
    if name in vetted.BRANCHING:
        return at > 0
    if name in EXCEL_FUNCTIONS:
        return EXCEL_FUNCTIONS[name].parameters[at].takes is not Takes.ONE
    return at in vetted.NATIVE.get(name, ())


def _spelt(name, arguments):
    if name[0].isalpha():
        return f"{PREFIXED.get(name, name)}({','.join(arguments)})"
    return name.join(f"({each})" for each in arguments)


def book_of(calls):
    cells = {f"{c}{row}": x for c, cells in COLUMNS.items() for row, x in enumerate(cells, 1)}
    for row, call in enumerate(calls, 11):
        cells |= {f"L{row}:L{row}": f"={call[1:-1]}"} if call[0] == "{" else {f"L{row}": f"={call}"}
    return as_book(workbook(cells))


def _places(calls):
    return [(row, 12) for row in range(11, 11 + len(calls))]


def ours(calls):
    """None for a call that is refused."""
    book, refused = book_of(calls), set()
    while True:
        try:
            values = dict(headless.calculate(book, None, refused).cells())
            return [values.get(Where("S", place)) for place in _places(calls)]
        except UncalculableError as refusal:
            refused |= refusal.reasons.keys()


def libreoffices(calls, profile):
    sheet = through_calc(book_of(calls), profile).sheet("S")
    return [sheet.value(place) for place in _places(calls)]


def ironcalcs(calls):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "book.xlsx")).write_bytes(book_of(calls).to_bytes())
        model = ironcalc.load_from_xlsx(str(path))
    model.evaluate()
    values = (model.get_cell_value(0, *place) for place in _places(calls))
    return [CellError(x) if isinstance(x, str) and x.startswith("#") else x for x in values]


def alike(a, b):
    """The rivals each have error codes of their own, and LibreOffice no logicals."""
    if isinstance(a, float | int) and isinstance(b, float | int):
        return math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-12)
    return a == b or (isinstance(a, CellError) and isinstance(b, CellError))
