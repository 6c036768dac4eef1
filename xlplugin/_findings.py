"""Where the findings of a call go: to the log behind VITAL_ERRORS, or to a caller who gathers
them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from workbooks.readers.sources.account import Account
from xlplugin import _log

_gathering: ContextVar[Account | None] = ContextVar("gathering", default=None)


@contextmanager
def gathered() -> Iterator[Account]:
    """All that is told meanwhile, in this thread."""
    account = Account()
    token = _gathering.set(account)
    try:
        yield account
    finally:
        _gathering.reset(token)


def are_gathered() -> bool:
    """Whether it is worth looking for what a cell would leave to AG_CHECK."""
    return _gathering.get() is not None


def tell(account: Account) -> None:
    if (gathering := _gathering.get()) is None:
        _log.record_findings(account.findings)
    else:
        gathering.add(account)
