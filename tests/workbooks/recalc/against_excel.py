"""Calculating a workbook that Excel saved, without its stored values, and comparing with them."""

import math
import re
from typing import NamedTuple

from workbooks.recalc import headless
from workbooks.recalc.calculation import UncalculableError, formulas
from workbooks.xlsx.patching import Change

VOLATILE = re.compile(r"\b(RAND|RANDBETWEEN|NOW|TODAY)\(")


class Outcome(NamedTuple):
    count: int
    refused: dict
    wrong: dict
    """Our value and Excel's."""


def stripped(book, but=()):
    """The book without any value that a formula gave."""
    changes = {title: {} for title in book.sheet_parts}
    for where, cell in formulas(book).items():
        if where not in but:
            places = cell.array_area.places() if cell.array_area else [where.place]
            changes[where.sheet] |= dict.fromkeys(places, Change())
    return book.changed(changes)


def volatile(book):
    def text(title, place):
        return book.sheet(title).cells[book.sheet(title).formula_origin(place)].formula

    return {where for where in formulas(book) if VOLATILE.search(text(*where))}


def agree(ours, excels, noise=1e-12, residue=0.0):
    """To nine digits, or within `noise`. Where Excel has 0, within `residue`."""
    if type(ours) is float and type(excels) is float:
        return math.isclose(
            ours, excels, rel_tol=1e-9, abs_tol=noise if excels else max(noise, residue)
        )
    return ours == excels and type(ours) is type(excels)


def compared(book, **tolerances):
    """A volatile or refused formula gets its stored value back, so that all others are compared."""
    refused, fixed = {}, volatile(book)
    while True:
        try:
            kept = fixed | refused.keys()
            ours = dict(headless.calculate(stripped(book, kept), None, kept).cells())
            break
        except UncalculableError as refusal:
            if refusal.reasons.keys() <= kept:
                raise
            refused |= refusal.reasons
    pairs = {
        where: (value, book.sheet(where.sheet).value(where.place)) for where, value in ours.items()
    }
    wrong = {str(where): pair for where, pair in pairs.items() if not agree(*pair, **tolerances)}
    return Outcome(len(ours), refused, wrong)
