"""Data tables: the workbook is calculated again for each input along a table's edges."""

from model.errors import InputError
from workbooks.cells import Cell, Rows
from workbooks.recalc import native
from workbooks.recalc.calculation import UncalculableError, Where, same_rows
from workbooks.recalc.session import Session
from workbooks.xlsx.addresses import Area, Place

MAX_ROUNDS = 100_000
"""The most inputs, or pairs of them, in one data table."""


def fill(session: Session) -> None:
    """Fill every data table. The session is fully calculated before, and again afterwards."""
    before = session.values()
    tables = _calculated(session)
    session.lay_out(tables)
    session.settle()
    if session.values() == before:
        return
    # Some formulas read the tables, which is sound as long as the tables do not read them.
    again = _calculated(session)
    if nested := [where for where in tables if not same_rows(tables[where], again[where])]:
        raise UncalculableError(session.book, dict.fromkeys(nested, "it depends on a data table"))


def _calculated(session: Session) -> dict[Where, Rows]:
    tables = {}
    for where in session.tables:
        try:
            tables[where] = _table(session, where)
        except UncalculableError as refusal:
            cell, reason = next(iter(refusal.reasons.items()))
            reason = f"for one of its inputs, {cell} cannot be calculated: {reason}"
            raise UncalculableError(session.book, {where: reason}) from None
        except InputError as fault:
            raise UncalculableError(session.book, {where: str(fault)}) from None
    return tables


def _table(session: Session, anchor: Where) -> Rows:
    cell = session.tables[anchor]
    given, area = cell.formula_attributes or {}, cell.array_area
    two_way, along, *deleted = (
        given.get(k) in ("1", "true") for k in ("dt2D", "dtr", "del1", "del2")
    )
    found = [Area.parse(given.get(key, "")) for key in ("r1", "r2")[: 1 + two_way]]
    if not (area and min(area) > 1 and all(found)) or any(deleted):
        raise InputError("its data table lacks an input cell or an edge")
    inputs = [Where(anchor.sheet, (each.top, each.left)) for each in found if each]
    above, beside = area.top - 1, area.left - 1

    def at(place: Place) -> Cell:
        return session.value(Where(anchor.sheet, place))

    # For each cell: the edge cells that hold its inputs, and the cell whose result it shows.
    rounds: dict[tuple[Place, ...], dict[Place, Place]] = {}
    for row, column in area.places():
        top, left = (above, column), (row, beside)
        edges: tuple[Place, ...] = (top, left) if two_way else (top,) if along else (left,)
        shown = (above, beside) if two_way else left if along else top
        rounds.setdefault(edges, {})[row, column] = shown
        if len(rounds) > MAX_ROUNDS:
            raise InputError(f"its data table has more than {MAX_ROUNDS:,} inputs")
    entries = {edge: at(edge) for edges in rounds for edge in edges}
    results: dict[Place, Cell] = {}
    for edges, cells in rounds.items():
        draw = hash((anchor.place, edges)) % 2**50 + 1
        session.enter(dict(zip(inputs, map(entries.get, edges), strict=True)), draw)
        session.settle()
        if any(at(edge) != entries[edge] for edge in edges):
            raise InputError("the inputs along its data table's edge depend on the input cell")
        results |= {
            place: 0.0 if (value := at(shown)) is None else value for place, shown in cells.items()
        }
    session.enter({}, 0)
    session.settle()
    if reason := next(filter(None, map(native.failure, results.values())), None):
        raise InputError(reason)
    columns = range(area.left, area.right + 1)
    return [
        [results[row, column] for column in columns] for row in range(area.top, area.bottom + 1)
    ]
