"""The command line as a whole."""

import argparse

from xlplugin._cli.flags import books, hosts, tables, value
from xlplugin._cli.flags.common import Parser
from xlplugin._version import VERSION


def parser() -> argparse.ArgumentParser:
    top = Parser(
        prog="vitalxl",
        description="Mortality, fertility, marriage and parity models for spreadsheets.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"vitalxl {VERSION}")
    verbs = top.add_subparsers(required=True, metavar="COMMAND")
    for family in (books, value, tables, hosts):
        family.declare(verbs)
    return top
