"""The `vitalxl` command. `parser` declares it; each other module carries out a few of its verbs."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from model.errors import InputError
from xlplugin._cli.parser import parser


def main(arguments: Sequence[str] | None = None) -> int:
    """0 for success, 1 for error cells or failed checks, 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        options = parser().parse_args(arguments)
        module, verb = options.run.split(".")
        # Imported only now, so that each verb waits for its own libraries alone.
        status: int = getattr(import_module(f"xlplugin._cli.{module}"), verb)(options)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, OSError, MemoryError) as error:
        print(f"vitalxl: {' '.join(str(error).split()) or 'out of memory'}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return status
