"""The command line as a whole."""

import argparse

from xlplugin._cli.flags import books, hosts, tables, value
from xlplugin._cli.flags.common import Parser, add_verb
from xlplugin._cli.flags.examples import example
from xlplugin._version import VERSION

_FIRST_STEPS = f"""\
to begin:
  vitalxl help          lists the functions
  vitalxl help value    explains a command, with an example
  vitalxl build         writes the templates to this folder
  vitalxl install       puts the functions in Excel or LibreOffice
  {example("eval")}
  {example("value")}"""


def parser() -> argparse.ArgumentParser:
    top = Parser(
        prog="vitalxl",
        description="Actuarial and demographic models for Excel, LibreOffice and Python.",
        epilog=_FIRST_STEPS,
    )
    top.add_argument("--version", action="version", version=f"vitalxl {VERSION}")
    top.set_defaults(run="help.overview")
    verbs = top.add_subparsers(title="commands", metavar="COMMAND")
    verb = add_verb(verbs, "help", "help.explain", "list the functions, or explain one")
    verb.add_argument(
        "topic", nargs="*", metavar="NAME", help="a function, a family of functions, or a command"
    )
    for family in (books, value, tables, hosts):
        family.declare(verbs)
    return top
