"""A portfolio: one member a row."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from model.arrays import Floats, Ints
from model.errors import InputError, MissingError, show, suggestion
from model.mortality.tables import OMEGA
from model.pensions.portfolio import MAX_MEMBERS, Ages, Portfolio, Status
from workbooks.cells import Cell, CellError, is_blank
from workbooks.readers.guessing import member_words
from workbooks.readers.guessing.member_columns import find_columns
from workbooks.readers.sources import words
from workbooks.readers.sources.account import Account, Finding, Use
from workbooks.readers.sources.column import Allowed, Column
from workbooks.readers.sources.sheet import Records, Sheet

AMOUNT = Allowed(0, 1e15)
AGE = Allowed(0, OMEGA)
COUNT = Allowed(0, 1e9)


@dataclass(frozen=True, eq=False)
class Members:
    """A portfolio, with the rows that it was read from."""

    portfolio: Portfolio
    records: Records

    @property
    def account(self) -> Account:
        return self.records.body.account

    @property
    def id_header(self) -> str:
        has_ids = "id" in self.records and not self.records["id"].blank().all()
        return "id" if has_ids else self.records.body.unit

    def ids(self) -> list[Cell]:
        """Without any ids, the numbers of the rows."""
        if self.id_header != "id":
            return list(self.records.body.lines.astype(float).tolist())
        return self.labels("id")

    def labels(self, header: str) -> list[Cell]:
        return list(self.records.body.column(self.position(header), header).mapped(_label, object))

    def others(self) -> dict[str, list[Cell]]:
        """The columns that are not used, but for those that the user has left out."""
        unused = {use.header for use in self.account.columns if not (use.read_as or use.settled)}
        return {
            cell: list(self.records.body.column(i, cell).mapped(_label, object))
            for i, cell in enumerate(member_words.header(each).text for each in self.records.header)
            if cell in unused
        }

    def position(self, header: str) -> int:
        """Of the column that has this header, or that was read as this field."""
        cells = self.records.header
        if header in self.records:
            return self.records.columns[header]
        found = [i for i, cell in enumerate(cells) if words.same_header(header, cell)]
        if not found and (field := member_words.header(header).field) in self.records.columns:
            found = [self.records.columns[field]]
        if len(found) != 1:
            near = suggestion(header, (cell for cell in cells if isinstance(cell, str)))
            how_many = "several columns" if found else "no column"
            raise MissingError(f"{self.records.body.name} has {how_many} {show(header)}{near}")
        return found[0]

    def added_up(self, header: str, values: Floats) -> tuple[list[Cell], Floats]:
        """A column's different values as they first appear, and the sums of the members' `values`
        (members, n) for each. As in a pivot table, letter case makes no difference."""
        groups: dict[str, tuple[int, Cell]] = {}

        def place(cell: Cell) -> int:
            name = _label(cell)
            return groups.setdefault(str(name).casefold(), (len(groups), name))[0]

        group = self.records.body.column(self.position(header), header).mapped(place, int)
        used, first = np.unique(group, return_index=True)
        order, names = used[np.argsort(first)], [name for _, name in groups.values()]
        sums = np.transpose([np.bincount(group, column) for column in values.T])
        return ["(blank)" if names[i] == "" else names[i] for i in order], sums[order]

    def account_with_groups(self, uses: list[Use], header: str) -> list[Use]:
        """`uses`, in which the column to add up by counts as used."""
        cell = self.records.header[self.position(header)]
        return [
            use._replace(read_as=use.read_as or "the groups")
            if use.place == self.records.body.name and words.same_header(use.header, cell)
            else use
            for use in uses
        ]

    def unused_columns(self) -> list[Finding]:
        unused = (use for use in self.account.columns if use.read_as is None)
        return [Finding("note", use.place, str(use)) for use in unused]


def _label(cell: Cell) -> Cell:
    return float(cell) if isinstance(cell, float | int) else str(cell or "").strip()


def read_portfolio(sheet: Sheet, ignore: tuple[str, ...] = ()) -> Members:
    """`ignore` has the headers that the terms leave out."""
    options = sheet.options._replace(ignore=sheet.options.ignore + ignore)
    records, amount_columns = find_columns(replace(sheet, options=options))
    for header in ignore:
        if not any(words.same_header(header, cell) for cell in records.header):
            sheet.account.note(sheet.name, f"has no column {show(header)}, which the terms ignore")
    if len(records) > MAX_MEMBERS:
        raise InputError(
            f"{sheet.name} has {len(records):,} rows, above the limit of {MAX_MEMBERS:,}"
        )
    records = _without_totals(records)
    fields: dict[str, Any] = {
        name: read(records[field]) for field, (name, read) in _READERS.items() if field in records
    }
    fields |= {name: _amounts(records, name, places) for name, places in amount_columns.items()}
    partner_age = _ages(records, "partner_age", "partner_birth_date")
    partner_age.stated[partner_age.stated == 0] = np.nan
    name, unit, lines = sheet.name, records.body.unit, records.body.lines
    portfolio = Portfolio(
        age=_ages(records, "age", "birth_date"),
        partner_age=partner_age,
        where=lambda i: f"{name} {unit} {lines[i]}",
        **fields,
    )
    _check_nothing_is_missing(records, portfolio)
    _check_orphans_in_payment(records, amount_columns.get("orphan_pension", []), portfolio)
    _check_no_total_passes_for_a_member(records, portfolio)
    return Members(portfolio, records)


def _statuses(column: Column) -> Ints:
    _pass_on_errors(column)
    return column.mapped(lambda cell: member_words.status_of(cell) or Status.NOT_GIVEN, np.int8)


def _pass_on_errors(column: Column) -> None:
    if (errors := column.mapped(lambda cell: isinstance(cell, CellError), bool)).any():
        column.refuse(int(errors.argmax()), "")


def _optional_words(column: Column, meaning: Callable[[object], object], allowed: str) -> Floats:
    """NaN where a cell is blank."""
    values = column.mapped(meaning)
    nothing = column.mapped(lambda cell: is_blank(cell) or str(cell).strip() == "-", bool)
    if (wrong := np.isnan(values) & ~nothing).any():
        column.refuse(int(wrong.argmax()), allowed)
    return values


def _end_ages(column: Column) -> Floats:
    ages = column.numbers(AGE, blank=0)
    return np.where(ages > 0, ages, np.nan)


_READERS: dict[str, tuple[str, Callable[[Column], object]]] = {
    "sex": ("sex", Column.sexes),
    "status": ("status", _statuses),
    "retirement_age": ("retirement_age", lambda column: column.numbers(AGE, blank=0)),
    "retirement_date": ("retirement_date", Column.moments),
    "end_age": ("end_age", _end_ages),
    "death_date": ("death_date", Column.moments),
    "count": ("count", lambda column: column.numbers(COUNT, blank=1)),
    "partner_sex": (
        "partner_sex",
        lambda column: _optional_words(column, words.sex_of, words.SEX_ALLOWED),
    ),
    "partner_system": (
        "partner_known",
        lambda column: _optional_words(column, member_words.partner_is_known, "known or unknown"),
    ),
}
"""For each field but the ages and amounts: its name in a `Portfolio`, and how to read it."""


def _amounts(records: Records, field: str, places: list[int]) -> Floats:
    """A year, and added up over the columns."""
    each = [records.body.column(i, field).numbers(AMOUNT, blank=0) for i in places]
    for i, amounts in zip(places, each, strict=True):
        if member_words.header(records.header[i]).has("monthly"):
            amounts *= 12
    return sum(each[1:], each[0])


def _ages(records: Records, age: str, birth_date: str) -> Ages:
    stated = records[age].numbers(AGE, np.nan) if age in records else np.array(np.nan)
    return Ages(stated, records[birth_date].moments() if birth_date in records else None)


def _check_nothing_is_missing(records: Records, p: Portfolio) -> None:
    """A blank pension is a slip, unless the row has another reason to be there."""
    gone = (p.status == Status.DECEASED) | ~np.isnan(p.death_date)
    ageless = np.isnan(p.age.stated) & (p.age.born is None or np.isnan(p.age.born))
    if (wrong := ageless & (p.status != Status.DECEASED)).any():
        raise MissingError(f"{p.where(int(wrong.argmax()))} has no age or birth_date")
    if not ("retirement_age" in records or "retirement_date" in records):
        unexplained = (p.status == Status.NOT_GIVEN) & (p.pension + p.partner_pension > 0)
        if (wrong := unexplained & ~gone).any():
            raise MissingError(
                f"{p.where(int(wrong.argmax()))} has no status that says whether it is in "
                "payment, and there is no column retirement_age"
            )
    if "pension" in records and not p.pension.all():
        inherited = np.isin(p.status, (Status.SURVIVOR, Status.ORPHAN)) & (p.partner_pension > 0)
        excused = gone | inherited | (p.partner_in_payment + p.orphan_pension > 0)
        if len(rows := np.flatnonzero((p.pension == 0) & ~excused)):
            records["pension"].take(rows).numbers(AMOUNT)


def _check_orphans_in_payment(records: Records, places: list[int], p: Portfolio) -> None:
    """On any row but an orphan's, such an amount would pass for a latent one."""
    for i in places:
        if member_words.header(records.header[i]).has("paying"):
            paid = records.body.column(i, "orphan_pension").numbers(AMOUNT, 0) > 0
            if (wrong := paid & ~p.is_orphan & (p.status != Status.DECEASED)).any():
                raise InputError(
                    f"{p.where(int(wrong.argmax()))} has an amount under "
                    f"{show(records.header[i])}, so it needs the status orphan and an end_age"
                )


def _is_labelled_total(records: Records, row: int) -> bool:
    return any(map(words.is_total, records.body.row(row)))


def _without_totals(records: Records) -> Records:
    """Leave out rows with no sex that call themselves a total, or that only add up the others."""
    wanted = records["sex"].mapped(lambda cell: words.sex_of(cell) is not None, bool)
    personal = [records.columns[name] for name in ("sex", "age", "birth_date") if name in records]
    totals = np.flatnonzero(~wanted).tolist()
    for row in totals:
        if not _is_labelled_total(records, row):
            if row < len(records) - 1 or not all(map(is_blank, records.body.row(row)[personal])):
                records["sex"].refuse(row, words.SEX_ALLOWED)
            first = next(name for name in member_words.AMOUNTS if name in records)
            pension = records[first].numbers(AMOUNT, blank=0)
            if not _adds_up(pension[row], pension[wanted]):
                records["sex"].refuse(row, words.SEX_ALLOWED)
    if not wanted.any():
        raise MissingError(f"{records.body.name} has no members")
    for row in totals:
        records.body.account.note(records.body.where(row), "is a total, and was left out")
    return records.keep(wanted)


def _adds_up(total: float, parts: Floats) -> bool:
    return len(parts) > 0 and total > 0 and bool(abs(total - parts.sum()) <= 0.5 + 1e-9 * total)


def _check_no_total_passes_for_a_member(records: Records, portfolio: Portfolio) -> None:
    """A total by sex has a sex, and perhaps a mean age. A member may work for a firm named
    Total."""
    pension = np.broadcast_to(portfolio.pension, len(portfolio))
    of_their_sex = np.bincount(portfolio.sex, pension, 2)[portfolio.sex]
    for row in np.flatnonzero(pension > of_their_sex / 4).tolist():
        if _is_labelled_total(records, row):
            others = np.arange(len(pension)) != row
            same_sex = others & (portfolio.sex == portfolio.sex[row])
            if _adds_up(pension[row], pension[others]) or _adds_up(pension[row], pension[same_sex]):
                raise InputError(f"{portfolio.where(row)} is a total of other rows; remove it")
