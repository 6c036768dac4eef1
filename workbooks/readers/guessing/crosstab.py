"""Figures by age, sex and year, wherever a publisher has put each of the three.

Sex and year may be columns, or part of the headers, or stand in a band over a block of columns.
A `Crosstab` says what each column holds, and unfolds those that a reader wants to one row a figure.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from model.arrays import Bools, Ints
from model.errors import InputError, KindError, MissingError, show
from model.mortality.tables import Sex
from workbooks.readers.guessing import captions
from workbooks.readers.guessing.captions import Caption
from workbooks.readers.guessing.headers import Headed, under_heading
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Allowed, Column
from workbooks.readers.sources.sheet import Sheet

UNSTATED = -1
"""The sex or year of a figure, where the table gives none."""
EVERY_COLUMN = "*"
ANY_YEAR = Allowed(1500, 2500, whole=True)
_ROLES = ("age", "year", "sex")
_TOTAL = 2
_SPAN_OF_YEARS = re.compile(r"\d{4} ?(?:[-–/]|to|tot|t/m) ?\d{2,4}\**", re.IGNORECASE)


@dataclass(frozen=True)
class Measure:
    """A column of figures. `text` is all that stands over it, and `field` the user's word on it."""

    index: int
    text: str
    says: Caption
    field: str | None

    @property
    def is_lone_m(self) -> bool:
        """Whether the header is m, or m and a year: the death rate, or men."""
        return not self.field and words.key(self.text).strip("0123456789") == "m"

    @property
    def whose(self) -> str:
        """For the account, what the header says beside the quantity."""
        sex = "" if self.says.sex is None else f" for {self.says.sex.plural}"
        return sex + ", by calendar year" * bool(self.says.year)


@dataclass(frozen=True, eq=False)
class Unfolded:
    """Arrays (figures,). `rows` are those of the body, and `ages` the labels as they stand."""

    figures: Column
    ages: Column
    age: Ints
    year: Ints
    sex: Ints
    rows: Ints

    @cached_property
    def is_open(self) -> Bools:
        """Which ages are open groups, such as 110+."""
        return self.ages.mapped(lambda c: bool((age := words.age_label(c)) and age.open), bool)

    @cached_property
    def keys(self) -> Ints:
        return ((self.year + 1) * 4 + self.sex + 1) * 1000 + self.age

    def take(self, wanted: Bools) -> "Unfolded":
        if wanted.all():
            return self
        i = np.flatnonzero(wanted)
        arrays = self.age[i], self.year[i], self.sex[i], self.rows[i]
        return Unfolded(self.figures.take(i), self.ages.take(i), *arrays)


def by_age(sheet: Sheet) -> Headed | None:
    """The table under a header of ages."""

    def names_age(cell: object) -> bool:
        if not isinstance(cell, str) or sheet.options.ignores(cell):
            return False
        return captions.key_role(sheet.options.field_of(cell) or cell) == "age"

    return under_heading(sheet, names_age)


class Crosstab:
    def __init__(self, table: Headed) -> None:
        self.headed, self.body, self.name = table, table.body, table.body.name
        columns = [i for i in table.columns if not table.is_ignored(i)]
        roles = {i: captions.key_role(table.field(i) or table.headers[i]) for i in columns}
        roles |= {i: self._role_above_unit(i) for i in columns if not roles[i]}
        if "age" not in roles.values():
            roles[table.axis] = "age"
        self.keys = {
            role: self._keys([i for i in roles if roles[i] == role], role) for role in _ROLES
        }
        others = [i for i in columns if not roles[i]]
        self.labels = [i for i in others if table.holds_remarks(i) and not table.field(i)]
        figures = [i for i in others if i not in self.labels]

        bands = [self._band(row, figures) for row in table.above.cells]
        self.titles = table.captions(table.above.rows(np.array([not b for b in bands], dtype=bool)))
        self.titles += table.constants(self.labels)
        if self.age_header and not captions.key_role(self.age_header):
            self.titles.append(self.age_header)  # A corner such as "q, men".
        self.footnotes = table.captions(table.foot)
        layers = [band for band in bands if band] + [
            self._band(row, figures) or {i: words.text(row[i]) for i in figures}
            for row in table.heads.cells
        ]
        self.measures = self._with_sexes([self._measure(i, layers) for i in figures])

    # What the columns hold

    def _role_above_unit(self, column: int) -> str | None:
        """A key's header may have a second row, such as its unit."""
        heads = self.headed.heads
        if len(heads) < 2 or self.headed.field(column) or words.is_figure(heads.cells[1, column]):
            return None
        return captions.key_role(words.text(heads.cells[0, column]))

    def _keys(self, columns: list[int], role: str) -> list[int]:
        """Several columns for one key must be alike, as those of blocks side by side are."""
        table = self.headed
        usual = {"age": words.AGE, "year": words.YEAR, "sex": words.SEX}[role]
        columns = (
            [i for i in columns if table.field(i)]
            or [i for i in columns if words.key(table.headers[i]) in usual]
            or columns
        )
        kinds = {
            tuple(w for w in words.tokens(table.headers[i]) if w not in words.SEXES): i
            for i in columns
        }
        if len(kinds) > 1:
            both = " and ".join(show(table.label(i)) for i in kinds.values())
            raise InputError(f"{self.name} has two columns for {role}: {both}")
        return columns

    def _band(self, row: Sequence[object], figures: list[int]) -> dict[int, str]:
        """The caption over each column, if the row divides them by sex, year or quantity."""
        texts = {i: text for i, cell in enumerate(row) if (text := words.text(cell))}
        said = {i: self._band_says(text) for i, text in texts.items()}
        labels = [i for i in texts if said[i] != Caption()]
        if any(i in figures and i not in labels for i in texts):
            return {}
        blocks = self._blocks(figures)
        if len(blocks) == len(labels) < len(figures):  # A label may be centred over its block.
            over = {i: label for label, block in zip(labels, blocks, strict=True) for i in block}
        else:
            over = {i: max(left) for i in figures if (left := [j for j in labels if j <= i])}
        if len({said[label] for label in over.values()}) < 2:
            return {}
        return {i: texts[label] for i, label in over.items()}

    @staticmethod
    def _band_says(text: str) -> Caption:
        said = captions.header(text)
        return Caption(sexes=captions.title(text).sexes) if said.unknown else said

    def _blocks(self, figures: list[int]) -> list[list[int]]:
        """Runs of columns, of which the next begins where a header comes again."""
        blocks: list[dict[str, int]] = [{}]
        for i in figures:
            header = words.text(self.headed.heads.cells[-1, i]) if len(self.headed.heads) else ""
            if header in blocks[-1]:
                blocks.append({})
            blocks[-1][header] = i
        return [list(block.values()) for block in blocks]

    def _measure(self, column: int, layers: list[dict[int, str]]) -> Measure:
        texts = [text for layer in layers if (text := layer.get(column))]
        says = captions.header(texts[-1]) if texts else Caption()
        for text in reversed(texts[:-1]):
            upper = captions.header(text)
            if text.casefold() == "m" and not says.sexes:
                upper = Caption(sexes=frozenset([Sex.MALE]))
            unknown = () if upper.sexes else upper.unknown  # "National life tables, Males"
            says = replace(says.over(upper), unknown=says.unknown + unknown)
        field = self.headed.field(column)
        if field is None and not says.quantity:
            field = self.body.options.field_of(EVERY_COLUMN)
        if field is not None:
            said = captions.header(field)
            if said.unknown or said == Caption():
                raise KindError(
                    f"--column gives {show(self.headed.label(column))} the field {show(field)}, "
                    "but a table by age has age, year, sex, q, m, mu, p, l, deaths, exposure "
                    'and population; a sex may be added, as in "q male"'
                )
            says = said.over(says)
        return Measure(column, " ".join(texts), says, field)

    def _with_sexes(self, measures: list[Measure]) -> list[Measure]:
        """M beside F means men. So does qx beside qy, as Dutch and German tables have it."""
        symbols = {words.key(m.text) for m in measures}
        for_women = any(m.says.sex is Sex.FEMALE for m in measures)

        def resolved(measure: Measure) -> Caption:
            key, says = words.key(measure.text), measure.says
            if measure.field or self.keys["sex"]:
                return says
            if measure.is_lone_m and (for_women or (measure.text[0] == "M" and len(symbols) == 1)):
                return Caption(sexes=frozenset([Sex.MALE]), year=says.year)
            if says.quantity and key[-1] in "xy" and {f"{key[:-1]}x", f"{key[:-1]}y"} <= symbols:
                return replace(says, sexes=frozenset([Sex("xy".index(key[-1]))]))
            return says

        return [replace(measure, says=resolved(measure)) for measure in measures]

    def without_totals(self, measures: list[Measure]) -> list[Measure]:
        """Beside columns for men or women, one for both together is of no use."""
        if not any(measure.says.sex is not None for measure in measures):
            return measures
        return [measure for measure in measures if len(measure.says.sexes) < 2]

    @property
    def age_header(self) -> str:
        """Blank if the user has said what the column holds."""
        column = self.keys["age"][0]
        return "" if self.headed.field(column) else self.headed.headers[column]

    def described(self, measure: Measure) -> str:
        return show(measure.text or self.headed.label(measure.index))

    def check_distinct(self, measures: list[Measure], what: str) -> None:
        """Columns that are read together differ in sex or year, or each has keys of its own."""
        seen: dict[object, Measure] = {}
        for each in measures:
            own_keys = [self._key_of(each.index, role) for role in ("sex", "year")]
            first = seen.setdefault((each.says.sex, each.says.year, *own_keys), each)
            unlike = [
                (getattr(each.says, name) is None) != (getattr(measures[0].says, name) is None)
                for name in ("sex", "year")
            ]
            if first is not each or any(unlike):
                first = measures[0] if first is each else first
                way = self.headed.how_to_set_aside(self.headed.label(each.index))
                raise KindError(
                    f"{self.name} has two columns for {what}: {self.described(first)} and "
                    f"{self.described(each)}; they need headers of years, or of male and female. "
                    f"To do without one, {way}"
                )

    def give_account(self, read_as: dict[int, str]) -> None:
        keys = {i: role for role, columns in self.keys.items() for i in columns}
        self.headed.give_account(keys | read_as, {m.index: m.text for m in self.measures if m.text})
        every = self.body.options.field_of(EVERY_COLUMN)
        if every and any(measure.field is every for measure in self.measures):
            self.body.account.use(self.name, EVERY_COLUMN, every, settled=True)

    # The figures

    def _key_of(self, column: int, role: str) -> int | None:
        """Of several columns for a key, the one in the same block."""
        keys = self.keys[role]
        if not keys:
            return None
        if keys[0] < self.measures[0].index:
            return max(key for key in keys if key < column)
        return min((key for key in keys if key > column), default=keys[-1])

    def unfolded(self, measures: list[Measure], what: str) -> Unfolded:
        """Without the rows that add up others: totals, and spans of years among single ones."""
        rows, which = (axis.ravel() for axis in np.indices((len(self.body), len(measures))))
        columns = np.array([measure.index for measure in measures])

        def key(role: str) -> Column:
            own = np.array([self._key_of(i, role) for i in columns])
            return self.body.at(rows, own[which], lambda _: role)

        def leave_out(unwanted: Bools, kind: str = "") -> None:
            nonlocal rows, which
            if unwanted.all():
                raise MissingError(f"{self.name} has nothing but {kind or 'blanks'}")
            if unwanted.any() and kind:
                self.body.account.note(self.name, f"has rows of {kind}, which were left out")
            rows, which = rows[~unwanted], which[~unwanted]

        leave_out(key("age").blank() & ~self.headed.filled[rows, columns[which]])
        for role in ("age", "year"):
            if self.keys[role]:
                leave_out(key(role).mapped(words.is_total, bool), "totals")
        sex = np.array([UNSTATED if m.says.sex is None else m.says.sex for m in measures])
        year = np.array([measure.says.year or UNSTATED for measure in measures])
        one_span = False
        if self.keys["year"]:
            # The Human Mortality Database has 1990- before a change of borders, and 1990+ after.
            before = key("year").mapped(lambda cell: words.text(cell).endswith("-"), bool)
            leave_out(before, "a year before a change of borders")
            spans = key("year").mapped(lambda c: _SPAN_OF_YEARS.fullmatch(words.text(c)), bool)
            one_span = bool(spans.all()) and len(set(key("year").cells)) == 1
            if not one_span:
                leave_out(spans, "periods of several years")
        if self.keys["sex"] and not (both := key("sex").mapped(_sex_code, int) == _TOTAL).all():
            leave_out(both, "both sexes together")
        sex = _sexes(key("sex")) if self.keys["sex"] else sex[which]
        year = _years(key("year")) if self.keys["year"] and not one_span else year[which]

        names = {m.index: f"{what} under {show(m.text)}" for m in measures if len(measures) > 1}
        figures = self.body.at(rows, columns[which], lambda i: names.get(i, what))
        ages = key("age")
        return self._main_part(Unfolded(figures, ages, ages.ages().astype(int), year, sex, rows))

    def _main_part(self, long: Unfolded) -> Unfolded:
        """Where a further column splits the figures, as marital status does, its totals."""
        distinct = len(np.unique(long.keys))
        for i in self.labels:
            if distinct < len(long.keys):
                total = self.body.column(i, "").mapped(words.is_total, bool)[long.rows]
                if len(np.unique(long.keys[total])) == distinct:
                    label = show(self.headed.label(i))
                    self.body.account.note(self.name, f"is split by {label}; its totals were read")
                    long = long.take(total)
        return long

    def check_once(self, long: Unfolded) -> None:
        order = np.argsort(long.keys, kind="stable")
        again = np.flatnonzero(np.diff(long.keys[order]) == 0)
        if not len(again):
            return
        first, second = order[again[0] : again[0] + 2]
        one, other = self.body.cells[long.rows[[first, second]]]
        split = next((i for i in self.labels if one[i] != other[i]), None)
        cause = (
            ""
            if split is None
            else f"; it holds several tables, by {show(self.headed.label(split))}"
        )
        raise InputError(
            f"{long.ages.name(second)} {long.age[second]} is there more than once for the same "
            f"sex and year{cause}"
        )


def _sex_code(cell: object) -> int:
    if (sex := words.sex_of(cell)) is not None:
        return sex
    said = captions.header(words.text(cell))
    if said.sex is not None and not said.unknown:
        return said.sex
    return _TOTAL if len(said.sexes) == 2 or words.key(cell) == "t" else UNSTATED


def _sexes(column: Column) -> Ints:
    codes = column.mapped(_sex_code, int)
    if (codes == UNSTATED).any():
        column.refuse(int(codes.argmin()), words.SEX_ALLOWED)
    return np.where(codes == _TOTAL, UNSTATED, codes)


def _years(column: Column) -> Ints:
    years = column.mapped(lambda cell: words.year_of(cell) or cell, object)
    return replace(column, held=years).numbers(ANY_YEAR).astype(int)
