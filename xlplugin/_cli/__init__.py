"""The `vitalxl` command. `parser` declares it; each other module carries out a few of its verbs."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from model.errors import InputError
from workbooks import files
from xlplugin._cli import console, shell
from xlplugin._cli.parser import parser


def main(arguments: Sequence[str] | None = None) -> int:
    """0 for success, 1 for error cells or failed checks, 2 for bad input."""
    shell.prepare_output()
    if arguments is None and sys.platform == "win32":
        arguments = shell.expanded(sys.argv[1:])
    try:
        options = parser().parse_args(arguments)
        module, verb = options.run.split(".")
        # Imported only now, so that each verb waits for its own libraries alone.
        run = getattr(import_module(f"xlplugin._cli.{module}"), verb)
        with files.one_command(), console.account_at_the_end(), console.cautioning():
            status: int = run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, OSError, MemoryError) as error:
        message = " ".join(str(error).split()) or "out of memory"
        first, *more = getattr(error, "lines", None) or [message]
        said = f"vitalxl: {first}"
        print(
            console.filled(said) if sys.stderr.isatty() else said, *more, sep="\n", file=sys.stderr
        )
        return 2
    except KeyboardInterrupt:
        return 130
    return status
