"""Run the benchmarks named, or all of them. Each figure is a ratio within this one run."""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path

import numpy as np

from tests.benchmarks.timing import NotHereError

_MODULES = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
ALL = {
    name: module
    for name in _MODULES
    if hasattr(module := import_module(f"tests.benchmarks.{name}"), "run")
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(ALL)
    if not set(names) <= ALL.keys():
        raise SystemExit(f"the benchmarks are {', '.join(ALL)}")
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, "
        f"NumPy {np.__version__}"
    )
    missed = False
    for name in names:
        try:
            for figure in ALL[name].run():
                print(figure, flush=True)
                missed |= not figure.met
        except NotHereError as reason:
            print(f"skipped  {name}: {reason}")
    raise SystemExit(missed)
