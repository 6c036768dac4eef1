"""build, recalc, share and eval."""

from pathlib import Path

from workbooks.builders import NAMES
from xlplugin._cli.flags.common import Parser, Verbs, add_force, add_reading, add_verb, pair


def _filling(verb: Parser) -> None:
    verb.add_argument(
        "--set",
        type=pair,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set an input, by its defined name or address",
    )
    verb.add_argument(
        "--data",
        type=pair,
        action="append",
        default=[],
        metavar="NAME=FILE",
        help="fill a template's paste area from a file",
    )
    add_force(verb)
    add_reading(verb)


def declare(verbs: Verbs) -> None:
    verb = add_verb(verbs, "build", "books.build", "build templates, filled and calculated")
    verb.add_argument(
        "names", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}; all by default"
    )
    verb.add_argument(
        "--out", type=Path, default=Path(), metavar="DIR", help="the folder; this one by default"
    )
    verb.add_argument(
        "--fit",
        action="store_true",
        help="set the inputs of fertility or nuptiality to the fit of --data observed=FILE",
    )
    _filling(verb)

    verb = add_verb(verbs, "recalc", "books.recalc", "calculate a workbook and store its values")
    verb.add_argument("book", type=Path, metavar="BOOK")
    verb.add_argument(
        "--out", type=Path, metavar="FILE", help="where to write; BOOK itself by default"
    )
    verb.add_argument("--engine", choices=("headless", "libreoffice"), default="headless")
    _filling(verb)

    verb = add_verb(verbs, "share", "books.share", "write a copy that works without vitalxl")
    verb.add_argument("book", type=Path, metavar="BOOK")
    verb.add_argument("--out", type=Path, required=True, metavar="FILE", help="where to write")
    way = verb.add_mutually_exclusive_group()
    way.add_argument(
        "--values", action="store_true", help="freeze the cells that no LAMBDA can serve"
    )
    way.add_argument("--undo", action="store_true", help="restore the add-in's calls")
    add_force(verb)

    verb = add_verb(
        verbs, "eval", "evaluate.evaluate", "calculate one formula; as CSV if redirected"
    )
    verb.add_argument("formula", metavar="FORMULA")
