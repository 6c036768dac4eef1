"""The guess at one sheet of members: its header, and a line for each column and code."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from model.arrays import Bools
from model.errors import InputError, KindError, show
from model.mortality.tables import Sex
from model.pensions.portfolio import Status
from model.pensions.totals import AMOUNTS
from workbooks.readers.guessing import contents, titles
from workbooks.readers.guessing.headers import find_header
from workbooks.readers.guessing.member_doubts import (
    Known,
    benefit_of,
    doubt,
    holds_benefits,
    holds_statuses,
)
from workbooks.readers.guessing.member_words import (
    USUAL_HEADERS,
    header,
    partner_is_known,
    status_of,
)
from workbooks.readers.layout import columns
from workbooks.readers.layout.columns import Heading
from workbooks.readers.layout.kinds import MEMBERS
from workbooks.readers.layout.lines import OPEN, UNUSED, Line
from workbooks.readers.layout.table import code_key
from workbooks.readers.sources import words
from workbooks.readers.sources.account import Finding
from workbooks.readers.sources.column import Column, is_nothing
from workbooks.readers.sources.sheet import HEAD_ROWS, NoTableError, Sheet

GROUP = "group:"
"""A header that starts so is a field's own name, as in "group: Fund"."""
MONEY = (*AMOUNTS, "amount")
_FIELDS = {field.name: field for field in MEMBERS.fields}
_MAX_CODE_LINES = 100


def _sex(cell: object) -> str | None:
    sex = words.sex_of(cell)
    return None if sex is None else Sex(sex).name.lower()


def _status(cell: object) -> str | None:
    status = status_of(cell)
    return None if status is None else status.name.lower()


def _system(cell: object) -> str | None:
    return {True: "known", False: "unknown", None: None}[partner_is_known(cell)]


_VALUE_OF: dict[str, Callable[[object], str | None]] = {
    "sex": _sex,
    "partner_sex": _sex,
    "status": _status,
    "partner_system": _system,
    "benefit": benefit_of,
}


@dataclass
class _Guess:
    """A column's field, if it has one, with its `unit`. `told` if a flag has settled it."""

    heading: Heading
    cells: Callable[[], Column]
    field: str | None = None
    unit: str = ""
    told: bool = False
    in_doubt: bool = False
    remark: str = ""

    @property
    def column(self) -> Column:
        return self.cells()

    @property
    def is_certain(self) -> bool:
        text = self.heading.text.casefold()
        own = text.replace(" ", "_") == self.field or text.startswith(GROUP)
        return (self.told or own) and not self.in_doubt

    @property
    def says(self) -> str:
        said = [self.field, self.unit, OPEN if self.in_doubt else ""]
        return " ".join(filter(None, said)) or UNUSED


class MemberSheet:
    """`refusals` say why it cannot be read as it is guessed. `by` is a header to add up by."""

    def __init__(self, sheet: Sheet, by: str | None = None) -> None:
        self.options, self.by = sheet.options, by
        self.side, self.row, self.lacking = find_header(sheet, self._field_of, _lacking)
        self.refusals: list[InputError] = []
        self.findings: list[Finding] = []

    @cached_property
    def table(self) -> columns.Headed:
        return columns.under(self.side, self.row)

    @cached_property
    def is_data(self) -> bool:
        """Whether it may hold members, and is not just a list of codes or of remarks."""
        below = self.side.rows(slice(self.row + 1, self.row + HEAD_ROWS))
        return bool(below.filled().sum(axis=1).max(initial=0) > 1) and contents.holds_figures(below)

    # The header

    def _field_of(self, cell: object) -> str | None:
        if self.options.ignores(cell):
            return None
        if (told := self.options.field_of(cell)) is not None:
            return _told(cell, told)[0]
        if words.text(cell).casefold().startswith(GROUP):
            return "group"
        return header(cell).field

    @property
    def remedy(self) -> str:
        if self.side.is_file:
            return (
                'Say what it holds with --column "HEADER=FIELD", or leave it out with --ignore '
                "HEADER"
            )
        return "Rename the header to say what it holds, or list it under ignore in the terms"

    def no_table(self) -> NoTableError:
        """For a sheet whose header lacks something."""
        needs = (
            f"{self.side.name} needs a header row with sex, age or birth_date, pension, "
            "retirement_age"
        )
        if self.row < 0:
            return NoTableError(needs)
        cells = filter(words.text, self.side.row(self.row))
        others = [show(cell) for cell in cells if self._field_of(cell) is None]
        hint = f". It has {', '.join(others[:8])}. {self.remedy}" if others else ""
        return NoTableError(
            f"{needs}; {self.side.where(self.row)} lacks {', '.join(self.lacking)}{hint}"
        )

    # The columns

    @cached_property
    def guesses(self) -> list[_Guess]:
        guesses = [self._by_header(heading) for heading in self.table.headings]
        self._find_benefits(guesses)
        by_field = defaultdict(list)
        for guess in guesses:
            by_field[guess.field].append(guess)
        for field, rivals in by_field.items():
            if field not in (None, "group"):
                self._choose(rivals)
        known = Known({each.field: each.cells for each in reversed(guesses) if each.field})
        for guess in guesses:
            if guess.field:
                self._fit_to_contents(guess, known)
        self._judge_the_rest([g for g in guesses if not (g.field or g.told or g.in_doubt)], known)
        return guesses

    def _by_header(self, heading: Heading) -> _Guess:
        guess = _Guess(
            heading, cache(lambda: self.table.body.column(heading.position, heading.label))
        )
        told = self.options.field_of(heading.label)
        guess.told = told is not None or self.options.ignores(heading.label)
        guess.field = self._field_of(heading.label if guess.told else heading.text)
        guess.unit = _told(heading.label, told)[1] if told and guess.field else ""
        if guess.field in MONEY and not guess.unit:
            said = header(heading.text)
            if words.names_a_scale(heading.text) or said.has("other_period"):
                self._refuse(
                    guess,
                    f"has a column {show(heading.text)}, but {guess.field} is an amount a year",
                    "Its header names a unit: say which",
                )
            elif said.has("monthly"):
                guess.unit = "monthly"
                self._note(f"has amounts a month under {show(heading.text)}: 12 make a year")
        return guess

    def _refuse(self, guess: _Guess, why: str, remark: str) -> None:
        guess.in_doubt, guess.remark = True, remark
        self.refusals.append(InputError(f"{self.side.name} {why}. {self.remedy}"))

    def _note(self, message: str) -> None:
        self.findings.append(Finding("note", self.side.name, message))

    def _warn(self, message: str, kind: str = "") -> None:
        self.findings.append(Finding("warning", self.side.name, message, kind))

    def _find_benefits(self, guesses: list[_Guess]) -> None:
        """One column of amounts, beside one that says which benefit each is."""
        free = [each for each in guesses if not each.told and each.field in (None, "pension")]
        kinds = [each for each in guesses if each.field == "benefit"] or [
            each
            for each in free
            if holds_benefits(each.column)
            or (each.heading.text.casefold() == "benefit" and benefit_of(each.column.cell(0)))
        ]
        amounts = [
            each
            for each in guesses
            if each not in kinds
            and (each.field in MONEY or (each in free and _is_bare_amount(each.heading.text)))
        ]
        if len(kinds) == len(amounts) == 1 and amounts[0].field in (None, "pension", "amount"):
            kinds[0].field, amounts[0].field = "benefit", "amount"
            self.lacking = _lacking({each.field for each in guesses if each.field})

    def _choose(self, rivals: list[_Guess]) -> None:
        """One column for a field. Amounts are added up, where the user says so."""
        field, told = rivals[0].field, [each for each in rivals if each.told]
        if field in MONEY:
            chosen = rivals
            clashing = [each for each in rivals if not each.told]
        else:
            usual = [each for each in rivals if words.key(each.heading.text) in USUAL_HEADERS]
            clashing = (told or usual or rivals)[: 1 if field == "id" else None]
            chosen = clashing
        for each in rivals:
            each.field = field if each in chosen else None
        if len(clashing) > 1:
            first, second = (show(each.heading.text) for each in clashing[:2])
            adding = field in MONEY and self.side.is_file
            advice = "; to add them up, give each a --column" if adding else ""
            for each in clashing:
                self._refuse(
                    each,
                    f"{self.side.unit} {self.side.lines[self.row]} has two columns for {field}: "
                    f"{first} and {second}{advice}",
                    f"Another column seems to hold the {field} too",
                )

    def _fit_to_contents(self, guess: _Guess, known: Known) -> None:
        if guess.told or guess.in_doubt:
            return
        if guess.field == "count" and not guess.is_certain:
            if contents.are_serial_numbers(guess.column):
                guess.field = None if "id" in known else "id"
                guess.in_doubt, guess.remark = (
                    True,
                    "These look like numbers of members, not counts",
                )
                self._warn(
                    f"has serial numbers under {show(guess.heading.text)}, so it is no count"
                )
        elif guess.field == "partner_pension" and "pension" in known and not guess.unit:
            figures, pensions = map(contents.rough_figures, (guess.column, known["pension"]()))
            held = figures > 0
            if (
                (figures[held] < 1).any()
                and (figures[held] <= 1).all()
                and (pensions[held] > 100).any()
            ):
                guess.unit, guess.in_doubt = "fraction", True
                guess.remark = "None is above 1, so they seem to be fractions of the pension"
                message = (
                    f"has figures up to 1 under {show(guess.heading.text)}, which were read as "
                    "fractions of the pension"
                )
                self._warn(message)
        elif guess.field == "death_date" and "status" in known:
            heirs = known["status"]().mapped(lambda cell: status_of(cell) == Status.SURVIVOR, bool)
            is_named = header(guess.heading.text).has("member") or heirs.sum() > 2
            if is_named and heirs.any() and not guess.column.blank()[heirs].any():
                guess.unit, guess.in_doubt = "member", True
                guess.remark = "Every survivor has one, so it seems to be the death of the member"
                message = (
                    f"has a date under {show(guess.heading.text)} for every survivor; it was "
                    "taken for the member's death, and not her own"
                )
                self._warn(message)

    def _judge_the_rest(self, guesses: list[_Guess], known: Known) -> None:
        doubts = []
        for guess in guesses:
            column, label = guess.column, guess.heading.label
            held = contents.kind_of(column)
            guess.in_doubt = held is not None
            guess.remark = f"{(held or 'text').capitalize()}: {contents.some_values(column)}"
            if column.blank().all():
                guess.remark = "Blank"
            elif (
                "sex" not in known
                and held == "codes"
                and all(_sex(c) or is_nothing(c) for c in column.distinct())
            ):
                guess.field = "sex"
            elif (
                "id" not in known
                and header(label).has("number")
                and contents.are_serial_numbers(column)
            ):
                guess.field, known["id"] = "id", guess.cells
            elif what := doubt(header(guess.heading.text), column, known):
                doubts.append(f"a column {show(label)} that would be ignored, but holds {what}")
                is_status = (
                    "status" not in known and holds_statuses(column) and not holds_benefits(column)
                )
                guess.field, guess.in_doubt = "status" if is_status else None, True
                guess.remark = f"It seems to hold {what}. {guess.remark}"
            elif self.by and words.same_header(self.by, label):
                guess.field, guess.told, guess.in_doubt = "group", True, False
        if doubts:
            self.refusals.append(
                InputError(f"{self.side.name} has {'; and '.join(doubts)}. {self.remedy}")
            )

    def doubt_the_unit(self, remarks: list[object]) -> None:
        """`remarks` are those on other sheets. A header that states its own unit is believed."""
        said = titles.stating_a_unit(
            [*self.table.titles, *self.foot, *self.side.known_as[:1], *remarks]
        )
        unsure = [g for g in self.guesses if g.field in MONEY and not (g.unit or g.in_doubt)]
        if said and unsure:
            for guess in unsure:
                guess.in_doubt = True
                guess.remark = (
                    f"The file says {show(said)}: put yearly, monthly or thousands for the ?"
                )
            message = (
                f"says {show(said)}, but its amounts were read as whole amounts a year; a layout "
                "can say monthly or thousands"
            )
            self._warn(message, "unit")

    @cached_property
    def foot(self) -> list[object]:
        """The cells of the last rows, as far up as they hold no figure."""
        cells: list[object] = []
        for row in self.table.body.rows(slice(-10, None)).cells[::-1]:
            if any(map(words.is_figure, filter(words.text, row))):
                break
            cells += row.tolist()
        return cells

    # The lines

    def lines(self) -> Iterator[Line]:
        above = contents.listed(words.text(cell)[:60] for cell in self.table.titles)
        place = columns.header_place(self.side, self.row) if self.row >= 0 else "0"
        if place != "1":
            yield Line("header", place, "", f"Above it: {above}" if above else "")
        for guess in self.guesses:
            where = self.table.where(guess.heading)
            named = (
                f"Its header is {show(guess.heading.text)}. " if where != guess.heading.text else ""
            )
            yield Line(
                "column",
                where,
                guess.says,
                (named + guess.remark).strip(),
                told=guess.heading.label if guess.told else "",
            )
        for guess in self.guesses:
            if guess.field in _VALUE_OF:
                yield from self._code_lines(guess, guess.field)

    def _code_lines(self, guess: _Guess, field: str) -> Iterator[Line]:
        where, own = self.table.where(guess.heading), _FIELDS[field].values
        cells = [cell for cell in guess.column.distinct() if not is_nothing(cell)]
        values = {cell: _VALUE_OF[field](cell) for cell in cells[:10_000]}
        if None in values.values():  # The label of a total is no code.
            present = set(guess.column.take(np.flatnonzero(self._has_age)).distinct())
            values = {cell: value for cell, value in values.items() if value or cell in present}
        # Beside an H, an M may be a mujer.
        foreign = (
            field.endswith("sex") and None in values.values() and "female" not in values.values()
        )
        lines = {}
        for cell, value in values.items():
            key = code_key(cell)
            if isinstance(cell, str | float) and (foreign or key.casefold() not in own):
                in_doubt = (
                    foreign
                    or value is None
                    or (field == "benefit" and self._is_either(guess, cell, value))
                )
                says = " ".join(filter(None, [value, OPEN if in_doubt else ""]))
                remark = f"One of {', '.join(_FIELDS[field].choices)}" if in_doubt else ""
                lines[key] = Line("code", f"{where}={key}", says, remark)
        yield from list(lines.values())[:_MAX_CODE_LINES]

    def _is_either(self, guess: _Guess, cell: object, benefit: str) -> bool:
        """Among pensions in payment, PP may be a widow's own or latent on a pensioner's life."""
        if benefit != "partner_pension":
            return False
        rows = guess.column.mapped(lambda each: each == cell, bool)
        clear = (Status.ACTIVE, Status.DEFERRED, Status.SURVIVOR, Status.DECEASED, Status.LEFT)
        statuses = [each.column for each in self.guesses if each.field == "status"]
        if statuses and statuses[0].mapped(lambda c: status_of(c) in clear, bool)[rows].all():
            return False
        self.refusals.append(
            InputError(
                f"{self.side.name} has a row for each benefit, but {show(cell)} under "
                f"{show(guess.heading.label)} may be a latent partner_pension or a "
                "partner_in_payment"
            )
        )
        return True

    @cached_property
    def _has_age(self) -> Bools:
        ages = [each.column for each in self.guesses if each.field in ("age", "birth_date")]
        rows = [column.mapped(words.has_digit, bool) for column in ages]
        return np.asarray(np.any(rows, axis=0)) if rows else np.ones(len(self.table.body), bool)


def _told(cell: object, told: str) -> tuple[str, str]:
    """The field and the unit that --column gives. Any header that is known serves as a field."""
    try:
        meaning = MEMBERS.meaning(told, f"--column, for {show(cell)},")
    except KindError:
        if (field := header(told).field) is None:
            raise
        return field, "monthly" if header(told).has("monthly") else ""
    return meaning.name, " ".join(told.replace("_", " ").split()[meaning.name.count("_") + 1 :])


def _is_bare_amount(text: str) -> bool:
    return (
        not {"amount", "bedrag", "jaarbedrag"}.isdisjoint(words.tokens(text))
        and not header(text).notions
    )


def _lacking(fields: set[str]) -> list[str]:
    needed = [("sex",), ("age", "birth_date"), MONEY]
    # Partners' and orphans' pensions in payment need no retirement age.
    if fields & {"pension", "partner_pension", "amount"} or fields.isdisjoint(MONEY):
        needed.append(("retirement_age", "retirement_date", "status"))
    return [
        " or ".join(each) if len(each) < 3 else each[0]
        for each in needed
        if fields.isdisjoint(each)
    ]
