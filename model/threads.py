"""How many cores a long calculation may use."""

import os

_MAX_THREADS = 16


def thread_count() -> int:
    """The cores that this process may use, or VITALXL_THREADS."""
    wanted = os.environ.get("VITALXL_THREADS", "")
    if wanted.isdecimal() and int(wanted) > 0:
        return int(wanted)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MAX_THREADS)
