"""calibrate and table."""

import re
from pathlib import Path

from xlplugin._cli.flags.common import Parser, Verbs, add_force, add_reading, add_verb
from xlplugin._cli.flags.examples import example


def declare(verbs: Verbs) -> None:
    verb = add_verb(
        verbs, "calibrate", "calibrate.calibrate", "fit the model, and store it as a table"
    )
    for name, whose in (("group", "every country of the group"), ("country", "the country")):
        verb.add_argument(
            f"--{name}",
            type=Path,
            nargs="+",
            action="extend",
            required=True,
            metavar="FILE",
            help=f"deaths and exposures of {whose}",
        )
    verb.add_argument("--name", required=True, help="the table's name")
    for flag in ("--first-year", "--group-last-year", "--last-year"):
        verb.add_argument(flag, type=int, metavar="T", help="by default, as far as the data reach")
    verb.add_argument("--method", help="AG2014 (the default), AG2016, AG2020 or AG2022")
    verb.add_argument(
        "--country-first-year", type=int, metavar="T", help="if later than the group's"
    )
    verb.add_argument("--max-a", metavar="A", help="an upper bound on a, such as 0.99")
    add_force(verb, "a table")
    add_reading(verb)

    tables = verbs.add_parser(
        "table", help="keep your own tables", epilog=f"example:\n  {example('table import')}"
    ).add_subparsers(required=True, metavar="ACTION")
    verb = add_verb(
        tables, "import", "tables.import_table", "import a mortality table or birth probabilities"
    )
    verb.add_argument("file", type=Path, nargs="+", metavar="FILE")
    verb.add_argument("--name", required=True, help="what the table argument will call it")
    verb.add_argument(
        "--kind",
        choices=("mortality", "births"),
        help="needed only where the file does not show it",
    )
    verb.add_argument("--edition", help="which edition of the society's workbook, such as 2022")
    verb.add_argument(
        "--sex", help="M, F or both, for a file whose columns name no sex; M,F for two files"
    )
    verb.add_argument("--country", help="the country code in a Human Fertility Database file")
    verb.add_argument("--year", "--cohort", type=int, help="one year or cohort of the file")
    _add_steps(verb)
    add_force(verb, "a table")
    add_reading(verb)

    verb = add_verb(tables, "derive", "tables.derive", "build a table from a stored one")
    verb.add_argument("table", metavar="TABLE")
    verb.add_argument("--name", required=True, help="what the table argument will call the new one")
    _add_steps(verb)
    add_force(verb, "a table")
    add_reading(verb)

    add_verb(tables, "list", "tables.list_tables", "list the tables; as CSV if redirected")
    add_verb(tables, "show", "tables.show", "say how a table was read and built").add_argument(
        "name", metavar="NAME"
    )
    add_verb(tables, "remove", "tables.remove", "remove a table").add_argument(
        "name", metavar="NAME"
    )


def _add_steps(verb: Parser) -> None:
    group = verb.add_argument_group("steps, which are always taken in this order")
    group.add_argument(
        "--close",
        nargs="?",
        const="",
        metavar="FROM-TO",
        help="continue to age 120 by Kannisto's regression on these ages, or on the last 11",
    )
    group.add_argument(
        "--improve",
        nargs="+",
        action="extend",
        metavar="FILE",
        help="a scale of yearly improvement, or one for each sex",
    )
    group.add_argument(
        "--base-year", type=int, metavar="T", help="the year that --improve starts from"
    )
    group.add_argument(
        "--shift", metavar="M,F", help="add whole years to the age of men and women, such as -2,-1"
    )
    group.add_argument(
        "--scenarios-from", metavar="TABLE", help="borrow the scenarios of this stored table"
    )
    # Otherwise argparse takes -2,-1 for a flag, as it is no single negative number.
    verb._negative_number_matcher = re.compile(r"-\d")
