"""The latest error messages, for VITAL_ERRORS. A cell itself can only show the error value."""

import threading
from collections import deque

_messages: deque[str] = deque(maxlen=50)
_lock = threading.Lock()


def record(message: str) -> None:
    with _lock:
        if message in _messages:
            _messages.remove(message)
        _messages.appendleft(message)


def latest() -> list[str]:
    """Newest first."""
    with _lock:
        return list(_messages)


def clear() -> None:
    with _lock:
        _messages.clear()
