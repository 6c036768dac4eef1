"""Run the benchmarks named, or all of them. Each figure is a ratio within this one run."""

import os
import platform
import sys

import numpy as np

from tests.benchmarks import calibration, calls, fits, reading, valuation
from tests.benchmarks.timing import NotHereError

ALL = {
    module.__name__.rpartition(".")[2]: module
    for module in (calls, valuation, reading, calibration, fits)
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
