"""The shapes in which results spill."""

from collections.abc import Iterable, Mapping, Sequence
from typing import cast

from model.arrays import Floats
from model.errors import MissingError
from workbooks.cells import Cell, Rows


def grid(values: Floats, labels: bool, header: Sequence[Cell], index: Iterable[Cell]) -> Rows:
    """Bare numbers, a series running down; with `labels`, under `header` and beside `index`."""
    rows = cast(Rows, values.reshape(len(values), -1).tolist())
    if not labels:
        return rows
    return [list(header), *([label, *row] for label, row in zip(index, rows, strict=True))]


def named(results: Mapping[str, float], item: str | None) -> Rows | float:
    """Names beside their values, or the one value of `item`."""
    if item is None:
        return [[name, value] for name, value in results.items()]
    if item not in results:
        raise MissingError(f"these arguments give no {item}, only {', '.join(results)}")
    return results[item]
