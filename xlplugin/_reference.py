"""The function reference: python -m xlplugin._reference > docs/functions.md"""

import sys
from itertools import groupby

from xlplugin._catalogue import FUNCTIONS, Example, Function, Takes

_HEAD = """\
# Functions

<!-- Generated from the catalogue: python -m xlplugin._reference > docs/functions.md -->

Square brackets mark optional arguments. An argument marked ↕ takes a range, and the function is
repeated over it. [Cells](cells.md) gives the conventions that all functions share.
"""


def example_result(example: Example) -> str:
    result = (
        f'"{example.expected}"' if isinstance(example.expected, str) else f"{example.expected:.10g}"
    )
    return f"{result} within {example.tolerance:g}" if example.tolerance else result


def _entry(function: Function) -> str:
    example = function.example
    rows = [
        f"| `{p.name}`{' ↕' if p.takes is Takes.EACH else ''} | {p.help} |"
        for p in function.parameters
    ]
    blocks = (
        f"### {function.name}",
        f"`{function.signature}`",
        function.summary,
        function.details,
        "\n".join(["| Argument | Meaning |", "|---|---|", *rows]) if rows else "",
        f"`={example.formula}` gives {example_result(example)}. Source: {example.source}.",
    )
    return "\n\n".join(filter(None, blocks)) + "\n"


def markdown() -> str:
    groups = [
        (name, list(each)) for name, each in groupby(FUNCTIONS.values(), lambda f: f.category)
    ]
    index = "".join(
        f"- {name}: {', '.join(f'[{f.name}](#{f.name.lower()})' for f in functions)}\n"
        for name, functions in groups
    )
    sections = (
        block for name, functions in groups for block in (f"## {name}\n", *map(_entry, functions))
    )
    return "\n".join([_HEAD, index, *sections])


if __name__ == "__main__":
    sys.stdout.buffer.write(markdown().encode())
