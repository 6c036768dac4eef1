"""layout and value."""

from pathlib import Path

from workbooks.readers.layout.kinds import KINDS
from xlplugin._cli.flags.common import Verbs, add_force, add_reading, add_verb


def declare(verbs: Verbs) -> None:
    verb = add_verb(
        verbs, "layout", "layout.layout", "propose a layout, which says what a file holds"
    )
    verb.add_argument("file", type=Path, metavar="FILE")
    verb.add_argument(
        "--kind", required=True, choices=tuple(KINDS), help="the kind of data in the file"
    )
    verb.add_argument("--sex", help="M, F or both, for a table whose columns name no sex")
    verb.add_argument("--year", type=int, help="one year of a table")
    verb.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="write it as .csv, or as .xlsx with drop-down lists",
    )
    add_force(verb)
    add_reading(verb, by_layout=False)

    verb = add_verb(verbs, "value", "value.value", "value a portfolio file")
    verb.add_argument("file", type=Path, metavar="FILE")
    verb.add_argument(
        "--year", required=True, metavar="T", help="the valuation date, or a year for its 1 January"
    )
    verb.add_argument(
        "--rate",
        required=True,
        metavar="R",
        help="a rate such as 0.03, or a file with a zero curve",
    )
    verb.add_argument("--table", metavar="NAME", help="a stored table; AG2014 by default")
    verb.add_argument(
        "--factor",
        metavar="F",
        help="an experience factor (0 is none), or a file with age, male, female",
    )
    verb.add_argument("--terms", metavar="FILE", help="the fund's terms: rows of name and value")
    verb.add_argument("--by", metavar="HEADER", help="also add up by this column")
    verb.add_argument("--compare", metavar="TABLE", help="also value on this second table")
    verb.add_argument(
        "--scenarios", default="0", metavar="N", help="also simulate this many scenarios"
    )
    verb.add_argument(
        "--seed", default="0", help="another number gives other scenarios; 0 by default"
    )
    for name, choices, help in (
        ("horizon", ("runoff", "one_year"), "until the last life has ended, or over one year"),
        ("sources", ("trend", "members", "both"), "what varies: the table, who dies, or both"),
        ("start", ("table", "valuation"), "from whose year the trend varies in a run-off"),
        (
            "sampling",
            ("plain", "guided"),
            "guided needs far fewer scenarios for the same precision",
        ),
    ):
        verb.add_argument(f"--{name}", choices=choices, help=f"{help}; {choices[0]} by default")
    verb.add_argument(
        "--shock", action="store_true", help="give the longevity shock, which --scenarios also does"
    )
    verb.add_argument("--out", type=Path, metavar="BOOK", help="write a report workbook")
    verb.add_argument("--title", default="", metavar="TEXT", help="the fund's name, for the report")
    verb.add_argument(
        "--currency", default="", metavar="CODE", help="such as EUR; the report only shows it"
    )
    verb.add_argument(
        "--members", type=Path, metavar="FILE", help="write each member's provision as CSV"
    )
    verb.add_argument(
        "--strict",
        action="store_true",
        help="exit with 1 on a warning, or on an unused column that no layout or --ignore names",
    )
    last_year = verb.add_argument_group("the movement since last year")
    for name, metavar, help in (
        ("", "FILE", "last year's members, with the same ids"),
        ("-rate", "R", "last year's rate or curve; needed with --opening"),
        ("-table", "NAME", "last year's table, if it was another"),
        ("-factor", "F", "last year's experience factors, if they were others; 1 for none"),
        ("-terms", "FILE", "last year's terms, if they were others"),
        ("-layout", "FILE", "last year's layout or report, if --layout does not fit that file"),
    ):
        last_year.add_argument(f"--opening{name}", metavar=metavar, help=help)
    add_force(verb)
    add_reading(verb)
