"""The cells of a long text file, held by column so that no Python object is made for each.

pandas reads the middle of the file. The lines at either end, where titles, headers and totals
stand, arrive as text. A column becomes numbers only where its decimal mark is beyond doubt.
"""

import io
import re
import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from model.arrays import Bools, Floats, Ints
from workbooks.readers.sources import numbers
from workbooks.readers.sources.column import Cells, Distinct

_CODE = re.compile(r"0\d+|\d{16,}")
"""Digits that a number would not keep, as in a policy's."""


@dataclass(frozen=True, eq=False)
class _Part:
    """One column. A row holds `texts[code]`, or its number where the code is negative."""

    codes: Ints
    texts: Cells
    numbers: Floats | None = None


@dataclass(frozen=True, eq=False)
class Bulk:
    """`sample` is the text of some early rows, which shows how the file writes things."""

    parts: list[_Part]
    sample: Cells

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.parts[0].codes), len(self.parts)

    def __getitem__(self, rows: slice | Ints | Bools | np.bool_) -> "Bulk":
        parts = [
            _Part(p.codes[rows], p.texts, None if p.numbers is None else p.numbers[rows])
            for p in self.parts
        ]
        return replace(self, parts=parts)

    def dense(self) -> Cells:
        return np.column_stack([_objects(part) for part in self.parts])

    def blank_rows(self) -> Bools:
        """The columns with the fewest texts are asked first, which mostly leaves no row to ask."""
        blank = np.ones(self.shape[0], dtype=bool)
        for part in sorted(self.parts, key=lambda part: len(part.texts)):
            if blank.any():
                empty = np.array([not text.strip() for text in part.texts])[part.codes]
                if part.numbers is not None:
                    empty = np.where(part.codes < 0, np.isnan(part.numbers), empty)
                blank &= empty
        return blank

    def column(self, index: int) -> Cells | Distinct:
        """Floats, with NaN for blank, where it has no text."""
        import pandas as pd

        part = self.parts[index]
        if part.numbers is not None:
            return part.numbers if (part.codes < 0).all() else _objects(part)
        if len(part.texts) > len(part.codes) / 2:
            codes, distinct = pd.factorize(_objects(part))
            return distinct.tolist(), codes
        used = np.bincount(part.codes, minlength=len(part.texts)) > 0
        return part.texts[used].tolist(), (used.cumsum() - 1)[part.codes]


def _objects(part: _Part) -> Cells:
    if part.numbers is None:
        return part.texts[part.codes]
    cells = np.where(np.isnan(part.numbers), None, part.numbers)  # type: ignore[call-overload]
    cells[part.codes >= 0] = part.texts[part.codes[part.codes >= 0]]
    return np.asarray(cells)


def read_bulk(
    head: Cells, middle: bytes, tail: Cells, sample: Cells, separator: str, decimal: str | None
) -> Bulk:
    """`sample` holds the first rows of `middle`. Raises pandas' ParserError for a line too long."""
    import pandas as pd

    shapes = [numbers.shapes(column.tolist()) for column in sample.T]
    shown = [numbers.marks_shown(each) for each in shapes]
    mark = decimal or ("," if {","} in shown else ".")
    repeats = [len(set(column.tolist())) < len(column) / 4 for column in sample.T]
    # Digits alone read fastest as numbers. Blanks and marks among a few values are safer as text.
    numeric = [
        i
        for i, each in enumerate(shapes)
        if (all(map(str.isdecimal, each)) or (not repeats[i] and numbers.are_plain(each, mark)))
        and not any(map(_CODE.fullmatch, each))
    ]

    def read(types: dict[int, object], **more: Any) -> Any:
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
            return pd.read_csv(
                io.BytesIO(middle),
                sep=separator,
                header=None,
                names=range(len(shapes)),
                dtype=types,
                keep_default_na=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                **more,
            )

    types: dict[int, object] = {
        i: "category" if repeats[i] else object for i in range(len(shapes)) if i not in numeric
    }
    frame = read(
        types, decimal=mark if mark != separator else ".", na_values=dict.fromkeys(numeric, ("",))
    )
    parts = []
    for i, (top, bottom) in enumerate(zip(head.T, tail.T, strict=True)):
        column, certain = frame[i], bool(decimal) or shown[i] == {mark}
        if i in numeric:
            kind = column.dtype.kind
            if kind == "i" or (
                kind == "f"
                and not np.isinf(column).any()
                and (certain or mark.encode() not in middle)
            ):
                parts.append(_numeric(top, column.to_numpy(), bottom, mark, certain))
                continue
            column = read({i: "category" if repeats[i] else object}, usecols=[i])[i]
        if repeats[i]:
            codes, texts = column.cat.codes.to_numpy(), column.cat.categories.to_numpy(dtype=object)
        else:
            codes, texts = np.arange(len(column)), column.to_numpy(dtype=object)
        parts.append(_textual(top, codes, texts, bottom))
    return Bulk(parts, sample)


def _textual(top: Cells, codes: Ints, texts: Cells, bottom: Cells) -> _Part:
    ends = len(texts) + np.arange(len(top) + len(bottom))
    return _Part(
        np.concatenate([ends[: len(top)], codes, ends[len(top) :]]),
        np.concatenate([texts, top, bottom]),
    )


def _numeric(top: Cells, values: Floats, bottom: Cells, mark: str, certain: bool) -> _Part:
    """The text at the ends joins the numbers where it is as plain as they are."""
    texts = np.concatenate([top, bottom])
    plain = [numbers.are_plain([text], mark) and (certain or mark not in text) for text in texts]
    ends = np.array(
        [
            numbers.parse(text, mark) if fine else np.nan
            for text, fine in zip(texts, plain, strict=True)
        ]
    )
    end_codes = np.where(plain, -1, np.arange(len(texts))).astype(np.int16)
    return _Part(
        np.concatenate(
            [end_codes[: len(top)], np.full(len(values), -1, np.int16), end_codes[len(top) :]]
        ),
        texts,
        np.concatenate([ends[: len(top)], values, ends[len(top) :]]),
    )
