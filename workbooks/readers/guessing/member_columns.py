"""The account of a member file: each column is used, refused with its remedy, or listed."""

import difflib
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from model.errors import InputError, KindError, show, suggestion
from model.pensions.portfolio import Status
from workbooks.cells import is_blank
from workbooks.readers.guessing.member_words import (
    AMOUNTS,
    FIELDS,
    USUAL_HEADERS,
    Header,
    header,
    status_of,
)
from workbooks.readers.sources import numbers, words
from workbooks.readers.sources.column import Column
from workbooks.readers.sources.sheet import HEAD_ROWS, NoTableError, Records, Sheet

_REQUIRED = (("sex",), ("age", "birth_date"), AMOUNTS)
_RETIREMENT = ("retirement_age", "retirement_date", "status")
_NO = ("no", "n", "nee", "none", "nil", "geen", "false", "onwaar", "nvt", "na")
_NOT_VALUED = {
    "indexation": "an indexation, which the terms set for all members alike",
    "frequency": "a frequency, which cannot be set by the member",
    "guarantee": "a guarantee, which is not valued",
    "mortality": "a mortality adjustment, which factor sets by age and sex",
    "gap": "an age gap, where the partner's own age is needed",
}
_RELATIVES = ("spouse", "child", "kind")
"""Statuses in a cell, but as a header they are about the member's family."""
_BENEFITS = ("pension", "old_age", "other_benefit")
_MISSPELT = ("pension", "pensioen", "partnerpensioen", "ouderdomspensioen", "wezenpensioen")


def find_columns(sheet: Sheet) -> tuple[Records, dict[str, list[int]]]:
    """The rows with each field's first column, and all the columns of each amount."""
    side, row = _header_row(sheet)
    cells, options = list(side.row(row)), sheet.options
    candidates: dict[str, list[int]] = defaultdict(list)
    for i, cell in enumerate(cells):
        if (field := _field(side, cell)) is not None:
            candidates[field].append(i)
    chosen = {name: _choose(side, row, name, found) for name, found in candidates.items()}
    first = {field: found[0] for field, found in chosen.items()}
    records = Records(side.below(row).without_footer(), cells, first).without_blank_rows()

    field_at = {i: field for field, found in chosen.items() for i in found}
    doubts = []
    for i, cell in enumerate(cells):
        label = _label(side, cell, i)
        settled = options.ignores(label) or options.field_of(cell) is not None
        if i in field_at:
            side.account.use(side.name, label, _read_as(side, field_at[i], cell), settled)
        elif not (is_blank(cell) and records.body.column(i, label).blank().all()):
            side.account.use(side.name, label, None, settled)
            column = records.body.column(i, label)
            if not settled and (doubt := _doubt(header(cell), column, records)):
                doubts.append(f"a column {show(label)} that would be ignored, but holds {doubt}")
    if doubts:
        raise InputError(f"{side.name} has {'; and '.join(doubts)}. {_remedy(side)}")
    return records, {name: chosen[name] for name in AMOUNTS if name in chosen}


def _label(sheet: Sheet, cell: object, index: int) -> str:
    if is_blank(cell):
        return f"no. {sheet.places[index]}"
    return " ".join(cell.split()) if isinstance(cell, str) else show(cell)


def _remedy(sheet: Sheet) -> str:
    if sheet.is_file:
        return (
            'Say what it holds with --column "HEADER=FIELD", or leave it out with --ignore HEADER'
        )
    return "Rename the header to say what it holds, or list it under ignore in the terms"


def _field(sheet: Sheet, cell: object) -> str | None:
    if sheet.options.ignores(cell):
        return None
    told = sheet.options.field_of(cell)
    if told is None:
        return header(cell).field
    if (field := header(told).field) is None:
        raise KindError(
            f"--column reads {show(cell)} as {show(told)}, but the fields of members are "
            f"{', '.join(FIELDS)}{suggestion(told, FIELDS)}"
        )
    return field


def _header_row(sheet: Sheet) -> tuple[Sheet, int]:
    nearest: tuple[int, str] = (0, "")
    for side in sheet.orientations():
        for row, cells in enumerate(side.rows(slice(HEAD_ROWS)).cells[:, :1000]):
            fields = {_field(side, cell) for cell in cells if isinstance(cell, str)} - {None}
            # Partners' and orphans' pensions in payment need no retirement age.
            deferrable = fields & {"pension", "partner_pension"} or fields.isdisjoint(AMOUNTS)
            required = (*_REQUIRED, _RETIREMENT) if deferrable else _REQUIRED
            lacking = [either for either in required if fields.isdisjoint(either)]
            if not lacking:
                return side, row
            if len(fields) > nearest[0]:
                names = ", ".join(
                    " or ".join(each) if len(each) < 3 else each[0] for each in lacking
                )
                others = [c for c in cells if not is_blank(c) and _field(side, c) is None]
                hint = f". It has {', '.join(map(show, others[:8]))}. {_remedy(side)}"
                nearest = len(fields), f"; {side.where(row)} lacks {names}{hint * bool(others)}"
    raise NoTableError(
        f"{sheet.name} needs a header row with sex, age or birth_date, pension, "
        f"retirement_age{nearest[1]}"
    )


def _choose(sheet: Sheet, row: int, field: str, found: list[int]) -> list[int]:
    """One column for a field. Amounts are added up, where the user says so."""
    cells = sheet.row(row)
    told = [i for i in found if sheet.options.field_of(cells[i]) is not None]
    if field in AMOUNTS:
        untold = [i for i in found if i not in told]
        if len(untold) <= 1:
            return found
        found, advice = untold, "; to add them up, give each a --column" * sheet.is_file
    else:
        usual = [i for i in found if words.key(cells[i]) in USUAL_HEADERS]
        found, advice = told or usual or found, ""
        if len(found) == 1 or field == "id":
            return found[:1]
    raise InputError(
        f"{sheet.where(row)} has two columns for {field}: {show(cells[found[0]])} and "
        f"{show(cells[found[1]])}{advice}. {_remedy(sheet)}"
    )


def _read_as(sheet: Sheet, field: str, cell: object) -> str:
    if field not in AMOUNTS:
        return field
    if words.names_a_scale(cell) or header(cell).has("other_period"):
        raise InputError(
            f"{sheet.name} has a column {show(cell)}, but {field} is an amount a year. "
            + _remedy(sheet)
        )
    if header(cell).has("monthly"):
        sheet.account.note(sheet.name, f"has amounts a month under {show(cell)}: 12 make a year")
        return f"{field}, a month"
    return f"{field}, a year"


def _is_filled(records: Records, field: str) -> bool:
    """A template has every field's column, though most stay blank."""
    return field in records and not records[field].blank().all()


def _doubt(name: Header, column: Column, records: Records) -> str | None:
    """What an unknown column seems to hold, if that is part of the value."""
    if name.is_about_something_else:
        return None
    if not _is_filled(records, "status") and _holds_statuses(column):
        return "the members' status, or the kind of their pension"
    subject = _subject(name, records)
    if subject is None:
        return None
    what, harmless = subject
    held = {_content(cell) for cell in set(column.cells.tolist())} - {None}
    return what if held - harmless else None


def _subject(name: Header, records: Records) -> tuple[str, set[object]] | None:
    """What a header speaks of, and the contents with which that changes no value."""
    if name.field is not None:
        return None if _is_filled(records, name.field) else (f"a second {name.field}", set())
    for notion, what in _NOT_VALUED.items():
        if name.has(notion):
            return what, set()
    if name.has("index") and len(name.notions) > 1:
        return _NOT_VALUED["indexation"], set()
    if name.has("weight", "people") or words.key(name.text) in ("number", "n"):
        return "a count", {1, "text"}
    if name.has("death"):
        return "deaths, where a death_date or a status is needed", set()
    if name.has("end") and name.has("age", "date"):
        return "the end of payments, where an end_age is needed", set()
    if name.has("partner") and name.has("age", "birth", "sex"):
        wanted = {"partner_sex"} if name.has("sex") else {"partner_age", "partner_birth_date"}
        known = any(_is_filled(records, field) for field in wanted)
        return None if known else (" or ".join(sorted(wanted)), set())
    is_status = _changes_value(name.text) and words.key(name.text) not in _RELATIVES
    if is_status and not _is_filled(records, "status"):
        return "marks that stand for a status", set()
    if name.is_a_moment:
        return None
    if name.has(*_BENEFITS) or _is_misspelt_benefit(name):
        return "amounts of a benefit", {"text"}
    if name.has("partner", "orphan", "latent", "married") and not name.has("count"):
        return "figures about a partner or an orphan", {1, "text"}
    if "pension" not in records:
        return "figures, where no column was found for pension", {"text"}
    return None


def _is_misspelt_benefit(name: Header) -> bool:
    parts = name.text.casefold().replace("_", " ").split()
    return any(
        difflib.get_close_matches(part, _MISSPELT, cutoff=0.85)
        for part in parts
        if not part.startswith(("pensionable", "pensioner"))
    )


def _content(cell: object) -> object:
    """None for a cell that says nothing, 1 for 1, and otherwise "number" or "text"."""
    if isinstance(cell, str):
        if marks := numbers.marks_of(cell):
            return _content(numbers.parse(cell, min(marks)))
        return None if numbers.is_nothing(cell) or words.key(cell) in _NO else "text"
    if cell is None or cell == 0 or cell != cell:
        return None
    return 1 if cell == 1 else "number"


def _holds_statuses(column: Column) -> bool:
    """Whether most of its different words are statuses or benefits, and not only of members
    who are still to retire."""

    def meanings(cells: Sequence[object]) -> list[bool | None]:
        return [_changes_value(cell) for cell in set(cells) if not is_blank(cell)]

    spread = np.linspace(0, len(column) - 1, min(len(column), 200)).astype(int)
    sample = meanings([cell for cell in column.take(spread).cells if isinstance(cell, str)])
    return sample.count(None) < len(sample) / 2 and any(meanings(column.cells.tolist()))


def _changes_value(cell: object) -> bool | None:
    if (status := status_of(cell)) is not None:
        return status != Status.ACTIVE
    field = header(cell).field
    return field != "pension" if field in AMOUNTS else None
