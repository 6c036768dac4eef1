"""The command's verbs and flags."""

import argparse
from pathlib import Path
from typing import NoReturn

from model.errors import InputError
from workbooks.builders import NAMES
from xlplugin._version import VERSION


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name.strip() and equals):
        raise argparse.ArgumentTypeError(f"{text} is not NAME=VALUE")
    return name.strip(), value


def _verb(verbs: "argparse._SubParsersAction[_Parser]", name: str, run: str, help: str) -> _Parser:
    # An abbreviation that works today would break when a flag is added.
    verb = verbs.add_parser(name, help=help, description=help, allow_abbrev=False)
    verb.set_defaults(run=run)
    return verb


def _reading(verb: _Parser) -> None:
    group = verb.add_argument_group("when a file leaves it open")
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    group.add_argument("--dates", choices=("dmy", "mdy"), help="day first or month first")
    group.add_argument("--sheet", help="the sheet of an xlsx file that holds the data")
    group.add_argument("--encoding", help="the text encoding, such as cp850")
    group.add_argument(
        "--column",
        type=_pair,
        action="append",
        default=[],
        metavar="HEADER=FIELD",
        help="say what a column holds",
    )
    group.add_argument(
        "--ignore", action="append", default=[], metavar="HEADER", help="leave a column out"
    )


def _force(verb: _Parser, what: str = "a file") -> None:
    verb.add_argument("--force", action="store_true", help=f"replace {what} that exists")


def _filling(verb: _Parser) -> None:
    verb.add_argument(
        "--set",
        type=_pair,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set an input, by its defined name or address",
    )
    verb.add_argument(
        "--data",
        type=_pair,
        action="append",
        default=[],
        metavar="NAME=FILE",
        help="fill a template's paste area from a file",
    )
    _force(verb)
    _reading(verb)


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="vitalxl",
        description="Mortality, fertility, marriage and parity models for spreadsheets.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"vitalxl {VERSION}")
    verbs = top.add_subparsers(required=True, metavar="COMMAND")

    verb = _verb(verbs, "build", "books.build", "build templates, filled and calculated")
    verb.add_argument(
        "names", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}; all by default"
    )
    verb.add_argument(
        "--out", type=Path, default=Path(), metavar="DIR", help="the folder; this one by default"
    )
    _filling(verb)

    verb = _verb(verbs, "recalc", "books.recalc", "calculate a workbook and store its values")
    verb.add_argument("book", type=Path, metavar="BOOK")
    verb.add_argument(
        "--out", type=Path, metavar="FILE", help="where to write; BOOK itself by default"
    )
    verb.add_argument("--engine", choices=("headless", "libreoffice"), default="headless")
    _filling(verb)

    verb = _verb(verbs, "share", "share.share", "write a copy that works without vitalxl")
    verb.add_argument("book", type=Path, metavar="BOOK")
    verb.add_argument("--out", type=Path, required=True, metavar="FILE", help="where to write")
    way = verb.add_mutually_exclusive_group()
    way.add_argument(
        "--values", action="store_true", help="freeze the cells that no LAMBDA can serve"
    )
    way.add_argument("--undo", action="store_true", help="restore the add-in's calls")
    _force(verb)

    verb = _verb(verbs, "eval", "books.evaluate", "print a formula's result as CSV")
    verb.add_argument("formula", metavar="FORMULA")

    verb = _verb(verbs, "value", "value.value", "value a portfolio file")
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
    verb.add_argument("--table", default="AG2014", metavar="NAME")
    verb.add_argument(
        "--factor", metavar="F", help="an experience factor, or a file with age, male, female"
    )
    verb.add_argument("--terms", metavar="FILE", help="the fund's terms: rows of name and value")
    verb.add_argument("--by", metavar="HEADER", help="also add up by this column")
    verb.add_argument("--compare", metavar="TABLE", help="also value on this second table")
    verb.add_argument(
        "--scenarios", default="0", metavar="N", help="also simulate this many scenarios"
    )
    verb.add_argument("--seed", default="0")
    for name, choices, help in (
        ("horizon", ("runoff", "one_year"), "until the last life has ended, or over one year"),
        ("sources", ("trend", "members", "both"), "what varies: the table, who dies, or both"),
        ("start", ("table", "valuation"), "from whose year the trend varies in a run-off"),
    ):
        verb.add_argument(f"--{name}", choices=choices, help=f"{help}; {choices[0]} by default")
    verb.add_argument(
        "--shock", action="store_true", help="give the longevity shock, which --scenarios also does"
    )
    verb.add_argument("--out", type=Path, metavar="BOOK", help="write a report workbook")
    verb.add_argument(
        "--members", type=Path, metavar="FILE", help="write each member's provision as CSV"
    )
    verb.add_argument(
        "--strict",
        action="store_true",
        help="exit with 1 on a warning, or on an unused column that --ignore does not name",
    )
    _force(verb)
    _reading(verb)

    verb = _verb(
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
    _force(verb, "a table")
    _reading(verb)

    tables = verbs.add_parser("table", help="keep your own tables").add_subparsers(
        required=True, metavar="ACTION"
    )
    verb = _verb(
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
    _force(verb, "a table")
    _reading(verb)
    _verb(tables, "list", "tables.list_tables", "list the tables as CSV")
    _verb(tables, "show", "tables.show", "say how a table was read").add_argument(
        "name", metavar="NAME"
    )
    _verb(tables, "remove", "tables.remove", "remove a table").add_argument("name", metavar="NAME")

    for name, help in (("install", "set up the add-in"), ("uninstall", "remove the add-in")):
        verb = _verb(verbs, name, f"hosts.{name}", help)
        verb.add_argument(
            "host", nargs="?", choices=("excel", "calc"), help="every host found, by default"
        )
        verb.add_argument(
            "--profile", type=Path, metavar="DIR", help="a LibreOffice profile other than your own"
        )
        if name == "install":
            verb.add_argument(
                "--out", type=Path, metavar="FILE", help="only write the add-in to this file"
            )
            _force(verb)
    verb = _verb(verbs, "doctor", "doctor.doctor", "check the installation, in every host found")
    verb.add_argument(
        "--profile", type=Path, metavar="DIR", help="a LibreOffice profile other than your own"
    )
    return top
