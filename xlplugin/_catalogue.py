"""The catalogue: a function is declared once, and every host and document is derived from it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeVar, get_args

from model.arrays import Numbers
from workbooks.readers.sources.column import Allowed

F = TypeVar("F", bound=Callable[..., Any])


class Takes(Enum):
    ONE = auto()
    """A single value."""
    EACH = auto()
    """A single value, or a range over which a function that returns one number is repeated."""
    RANGE = auto()
    """Rows of cells, as a whole."""


@dataclass(frozen=True)
class Argument:
    """Goes in a parameter's `Annotated`. `read(name, cell or rows)` gives the function its
    value."""

    help: str
    read: Callable[[str, Any], object]
    takes: Takes = Takes.ONE
    allowed: Allowed | None = None
    """The numbers that `read` passes as they are, so that a column of them is checked at once."""


@dataclass(frozen=True)
class Parameter:
    name: str
    help: str
    read: Callable[[str, Any], object]
    takes: Takes
    allowed: Allowed | None
    optional: bool
    default: object


@dataclass(frozen=True)
class Example:
    """A formula with one result, and what a source other than our code says that is."""

    formula: str
    expected: float | str
    tolerance: float
    source: str


@dataclass(frozen=True)
class Function:
    name: str
    category: str
    summary: str
    details: str
    parameters: tuple[Parameter, ...]
    example: Example
    volatile: bool
    run: Callable[..., Any]
    on_arrays: bool
    """Whether `run` takes whole columns for the parameters that take EACH."""

    @property
    def signature(self) -> str:
        names = (f"[{p.name}]" if p.optional else p.name for p in self.parameters)
        return f"{self.name}({', '.join(names)})"


FUNCTIONS: dict[str, Function] = {}
"""Filled by importing `xlplugin._functions`."""


def function(category: str, example: Example, volatile: bool = False) -> Callable[[F], F]:
    """Declare a spreadsheet function. The docstring's first paragraph is its help in a wizard.

    One that returns `float` is repeated over its ranges, cell by cell. One that returns `Numbers`
    is given them as arrays.
    """

    def declare(run: F) -> F:
        signature = inspect.signature(run)
        parameters = []
        for name, declared in signature.parameters.items():
            argument: Argument = get_args(declared.annotation)[-1]
            spills = argument.takes is Takes.EACH and signature.return_annotation not in (
                float,
                Numbers,
            )
            takes = Takes.ONE if spills else argument.takes
            optional = declared.default is not declared.empty
            parameters.append(
                Parameter(
                    name,
                    argument.help,
                    argument.read,
                    takes,
                    argument.allowed,
                    optional,
                    declared.default,
                )
            )
        summary, _, details = inspect.cleandoc(run.__doc__ or "").partition("\n\n")
        FUNCTIONS[run.__name__] = Function(
            run.__name__,
            category,
            " ".join(summary.split()),
            details,
            tuple(parameters),
            example,
            volatile,
            run,
            signature.return_annotation == Numbers,
        )
        return run

    return declare
