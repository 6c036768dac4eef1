"""The built-in functions that formualizer is trusted with, and what they take and give.

formualizer is young: handed a range where one value belongs, it can return a wrong number in
silence. So a workbook may use only these, and a test holds each one to LibreOffice's answer or,
where LibreOffice lacks it, to a known one.
"""

from collections.abc import Container

_ALL = range(256)


def _names(text: str) -> list[str]:
    return text.split()


SCALAR = frozenset(
    _names("""
    ABS ACOS ASIN ATAN ATAN2 CEILING COMBIN COS EVEN EXP FACT FLOOR INT LN LOG LOG10 MOD ODD PI
    POWER QUOTIENT ROUND ROUNDDOWN ROUNDUP SIGN SIN SQRT TAN TANH TRUNC
    BINOM.DIST CHISQ.DIST.RT EXPON.DIST GAMMA GAMMA.DIST GAMMALN LOGNORM.DIST NORM.DIST NORM.INV
    NORM.S.DIST NORM.S.INV POISSON.DIST
    EFFECT FV IPMT NOMINAL NPER PMT PPMT PV RATE
    DATE DATEDIF DAY DAYS DAYS360 EDATE EOMONTH MONTH NOW TODAY WEEKDAY YEAR YEARFRAC
    CHAR CONCATENATE EXACT FIND LEFT LEN LOWER MID PROPER REPLACE REPT RIGHT SEARCH SUBSTITUTE TEXT
    TRIM UPPER VALUE
    FALSE IFERROR IFNA IFS ISBLANK ISERR ISERROR ISEVEN ISLOGICAL ISNA ISNUMBER ISODD ISTEXT N NA
    NOT SWITCH TRUE
    """)
)
"""Single values in, a single value out."""

RANGES: dict[str, Container[int]] = {
    **dict.fromkeys(
        _names("""
        AND AVERAGE COLUMN COLUMNS CONCAT CORREL COUNT COUNTA COUNTBLANK GEOMEAN HSTACK INTERCEPT
        MAX MEDIAN MIN MMULT OR PRODUCT ROW ROWS RSQ SLOPE STDEV STDEV.P STDEV.S STDEVP SUM
        SUMPRODUCT SUMSQ SUMXMY2 TRANSPOSE VAR VAR.P VAR.S VARP VSTACK XOR
        """),
        _ALL,
    ),
    **dict.fromkeys(
        _names("""
        COUNTIF DROP INDEX IRR LARGE OFFSET PERCENTILE PERCENTILE.EXC PERCENTILE.INC QUARTILE
        QUARTILE.INC SMALL SORT TAKE UNIQUE
        """),
        (0,),
    ),
    **dict.fromkeys(_names("HLOOKUP MATCH RANK RANK.EQ VLOOKUP XMATCH"), (1,)),
    **dict.fromkeys(_names("CHOOSE FORECAST IF LOOKUP NPV XNPV"), _ALL[1:]),
    **dict.fromkeys(_names("AVERAGEIF SUMIF"), (0, 2)),
    **dict.fromkeys(_names("AVERAGEIFS MAXIFS MINIFS SUMIFS"), (0, *_ALL[1::2])),
    **dict.fromkeys(_names("FILTER FREQUENCY"), (0, 1)),
    "COUNTIFS": _ALL[::2],
    "SEQUENCE": (),
    "TEXTJOIN": _ALL[2:],
    "XLOOKUP": (1, 2),
}
"""The others, with the positions at which they take a range."""

WHOLE_ARRAYS = frozenset(
    _names("""
    CORREL DROP FILTER FORECAST FREQUENCY HSTACK INDEX INTERCEPT LOOKUP MMULT RSQ SLOPE
    SORT SUMPRODUCT SUMXMY2 TAKE UNIQUE VSTACK XLOOKUP XMATCH
    """)
)
"""Work out their range arguments as arrays, even outside an array formula."""

GIVE_ARRAYS = frozenset(
    _names("DROP FILTER FREQUENCY HSTACK MMULT SEQUENCE SORT TAKE TRANSPOSE UNIQUE VSTACK")
)
GIVE_RANGES = frozenset(_names("INDEX OFFSET XLOOKUP"))
"""May return several cells of a range."""
