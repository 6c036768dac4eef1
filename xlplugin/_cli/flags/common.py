"""What the verbs share: how one is declared, and the flags for reading and writing files."""

import argparse
from typing import NoReturn, TypeAlias

from model.errors import InputError


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


Verbs: TypeAlias = "argparse._SubParsersAction[Parser]"


def pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name.strip() and equals):
        raise argparse.ArgumentTypeError(f"{text} is not NAME=VALUE")
    return name.strip(), value


def add_verb(verbs: Verbs, name: str, run: str, help: str) -> Parser:
    # An abbreviation that works today would break when a flag is added.
    verb = verbs.add_parser(name, help=help, description=help, allow_abbrev=False)
    verb.set_defaults(run=run)
    return verb


def add_reading(verb: Parser, by_layout: bool = True) -> None:
    if by_layout:
        verb.add_argument(
            "--layout",
            action="append",
            default=[],
            metavar="FILE",
            help="read the data by this layout, from vitalxl layout; repeat it for another kind",
        )
    group = verb.add_argument_group("when a file leaves it open")
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    group.add_argument("--dates", choices=("dmy", "mdy"), help="day first or month first")
    group.add_argument("--sheet", help="the sheet of an xlsx file that holds the data")
    group.add_argument("--encoding", help="the text encoding, such as cp850")
    group.add_argument(
        "--column",
        type=pair,
        action="append",
        default=[],
        metavar="HEADER=FIELD",
        help="say what a column holds",
    )
    group.add_argument(
        "--ignore", action="append", default=[], metavar="HEADER", help="leave a column out"
    )


def add_force(verb: Parser, what: str = "a file") -> None:
    verb.add_argument("--force", action="store_true", help=f"replace {what} that exists")
