"""Timing rivals in turn, and stating the result against its target."""

import math
import subprocess
import sys
import time
from dataclasses import dataclass

from tests import outside


class NotHereError(Exception):
    """A rival or a data set is absent."""


@dataclass
class Figure:
    what: str
    value: float
    at_least: float = -math.inf
    at_most: float = math.inf
    detail: str = ""

    @property
    def met(self):
        return self.at_least <= self.value <= self.at_most

    def __str__(self):
        target = (
            f"at least {self.at_least:g}"
            if self.at_least > -math.inf
            else f"at most {self.at_most:g}"
        )
        target = "no target" if target == "at most inf" else target
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        return f"{'ok' if self.met else 'MISSED':9}{self.what}: {value} ({target}) {self.detail}"


def fastest(*rivals, rounds=5):
    """Each rival's best time in seconds. They take turns, so that a busy spell hits all."""
    times = [math.inf] * len(rivals)
    for _ in range(rounds):
        for i, rival in enumerate(rivals):
            start = time.perf_counter()
            rival()
            times[i] = min(times[i], time.perf_counter() - start)
    return times


def ratio(what, top, bottom, **target):
    return Figure(what, top / bottom, detail=f"[{top:.3g} s / {bottom:.3g} s]", **target)


def fresh_python(code):
    done = subprocess.run(
        [sys.executable, "-c", code], check=True, capture_output=True, text=True, cwd=outside.ROOT
    )
    return done.stdout


def peak_megabytes(code):
    """The most memory that a fresh process holds while it runs `code`."""
    if sys.platform != "linux":
        raise NotHereError("memory is measured on Linux only")
    status = fresh_python(f"{code}\nprint(open('/proc/self/status').read())")
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def need_outside_data():
    if not outside.FOLDER.is_dir():
        raise NotHereError(f"no outside data in {outside.FOLDER}")
