"""help, and vitalxl alone: where a newcomer starts."""

from argparse import Namespace
from collections import defaultdict

from model.errors import MissingError, show, suggestion
from xlplugin._catalogue import FUNCTIONS, Function, Takes
from xlplugin._cli.console import filled
from xlplugin._cli.flags.common import commands_of
from xlplugin._cli.parser import parser
from xlplugin._reference import example_result


def overview(_: Namespace) -> int:
    print(parser().format_help(), end="")
    return 0


def explain(options: Namespace) -> int:
    topic = " ".join(options.topic).casefold()
    functions = {name.casefold(): function for name, function in FUNCTIONS.items()}
    families = {name.casefold(): each for name, each in _families().items()}
    commands = commands_of(parser())
    if not topic:
        blocks = _index()
    elif topic in functions:
        blocks = _entry(functions[topic])
    elif topic in commands:
        blocks = [commands[topic].format_help().rstrip()]
    elif topic in families:
        blocks = [_listed({each.name: each.summary for each in families[topic]})]
    else:
        near = suggestion(topic, [*FUNCTIONS, *families, *commands]) or "; see vitalxl help"
        given = show(" ".join(options.topic))
        raise MissingError(f"there is no function, family or command {given}{near}")
    print(*filter(None, blocks), sep="\n\n")
    return 0


def _families() -> dict[str, list[Function]]:
    families = defaultdict(list)
    for function in FUNCTIONS.values():
        families[function.category].append(function)
    return families


def _index() -> list[str]:
    names = {name: ", ".join(f.name for f in each) for name, each in _families().items()}
    further = {
        "vitalxl help AG_QX": "One function, with its arguments and an example",
        "vitalxl help pensions": "What each function of a family gives",
        "vitalxl help value": "One command, with its flags and an example",
        "vitalxl": "All the commands",
    }
    where = "These functions work in a cell, in vitalxl eval, and in lower case in Python."
    return [filled(where), _listed(names), _listed(further)]


def _entry(function: Function) -> list[str]:
    example = function.example
    arguments = {
        p.name: f"{p.help} Takes a range too." if p.takes is Takes.EACH else p.help
        for p in function.parameters
    }
    return [
        filled(function.signature),
        *map(filled, [function.summary, *function.details.split("\n\n")]),
        _listed(arguments),
        f"Example:\n  ={example.formula}",
        filled(f"That gives {example_result(example)}. Source: {example.source}."),
    ]


def _listed(entries: dict[str, str]) -> str:
    indent = max(map(len, entries), default=0) + 4
    return "\n".join(filled(text, f"  {name}".ljust(indent)) for name, text in entries.items())
