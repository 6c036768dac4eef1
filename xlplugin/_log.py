"""The latest error messages, for VITAL_ERRORS. A cell itself can only show the error value."""

from collections import deque

_messages: deque[str] = deque(maxlen=50)


def record(message: str) -> None:
    if message in _messages:
        _messages.remove(message)
    _messages.appendleft(message)


def latest() -> list[str]:
    """Newest first."""
    return list(_messages)


def clear() -> None:
    _messages.clear()
