"""The latest messages, for VITAL_ERRORS: the causes of errors, and what reading a range has noted.

A cell itself can only show its number or its error value.
"""

import threading
from collections import deque
from collections.abc import Iterable

from workbooks.readers.sources.account import Finding

_messages: deque[str] = deque(maxlen=50)
_untaken: deque[str] = deque(maxlen=50)
_lock = threading.Lock()


def record(message: str) -> None:
    with _lock:
        _put_first(_messages, message)


def record_findings(findings: Iterable[Finding]) -> None:
    """The warnings and notes from reading a range, each time that a cell uses it."""
    for message in map(str, findings):
        with _lock:
            _put_first(_messages, message)
            _put_first(_untaken, message)


def _put_first(messages: deque[str], message: str) -> None:
    if message in messages:
        messages.remove(message)
    messages.appendleft(message)


def take_findings() -> list[str]:
    """Those since this was last called, oldest first. Around a call, they are that call's."""
    with _lock:
        taken = list(reversed(_untaken))
        _untaken.clear()
        return taken


def latest() -> list[str]:
    """Newest first."""
    with _lock:
        return list(_messages)


def clear() -> None:
    with _lock:
        _messages.clear()
