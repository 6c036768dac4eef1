"""The process that calculates for Calc, whose own Python does not have our packages.

A line of JSON comes in, [name, arguments], and a line goes out: the rows, with {"error": code}
for an error value. The input closes when Calc ends, and so does this process.
"""

import json
import sys

from xlplugin._dispatch import call_from_cell


def serve() -> None:
    for line in sys.stdin.buffer:
        name, arguments = json.loads(line)
        rows = call_from_cell(name, *arguments)
        print(json.dumps(rows, default=lambda error: {"error": error.code}), flush=True)


if __name__ == "__main__":
    serve()
