"""A zero curve, from zero rates, forward rates or discount factors."""

import re
from dataclasses import dataclass, replace

import numpy as np

from model.arrays import Floats
from model.errors import InputError, KindError, show
from model.pensions.interest import MAX_RATE, Curve
from workbooks.readers import maturities
from workbooks.readers.guessing.axes import series, with_axis
from workbooks.readers.guessing.headers import Headed, under_heading
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Allowed, Column
from workbooks.readers.sources.sheet import HEAD_ROWS, NoTableError, Sheet

RATE = Allowed(-MAX_RATE, MAX_RATE, percent=True, hint="3% is 0.03")
_USUAL_RATE = 0.1
_DISCOUNT_FACTOR = Allowed(1e-30, 10, percent=True)
_KINDS = {
    "discount factors": r"discount ?factors?|df|\w*discont\w+ ?factor\w*",
    "forward rates": r"forwards?(?! looking)|forwardrentes?|fwd|termijnrentes?",
    "zero rates": r"zero\w*|spot\w*|zc|rts|rentetermijnstructuur",
    "par rates": r"par|swaps?(?! curve)|swaprentes?|coupon",
}
_ULTIMATE_FORWARD = re.compile(r"\b(ultimate|last liquid) forward\b")
_JUST_RATES = ("rate", "rente", "rentevoet")
_PLAIN = frozenset(
    [
        "rate",
        "rates",
        "rente",
        "rentes",
        "rentevoet",
        "rekenrente",
        "interest",
        "yield",
        "yields",
        "discount",
        "curve",
        "coupon",
        "annual",
        "annually",
        "yearly",
        "compounded",
        "compounding",
        "continuous",
        "continuously",
        "semi",
        "in",
        "per",
        "pa",
    ]
)
_COMPOUNDING = {
    r"continu\w*": ("continuously", np.inf),
    r"semi ?annual\w*|half ?(yearly|jaarlijks)": ("twice a year", 2),
    r"quarterly compound\w*|compounded quarterly": ("quarterly", 4),
    r"monthly compound\w*|compounded monthly": ("monthly", 12),
}


@dataclass(frozen=True, eq=False)
class _Rates:
    """The figures in column `index` of `table`."""

    table: Headed
    index: int
    column: Column

    @property
    def header(self) -> str:
        return self.table.headers[self.index]

    @property
    def captions(self) -> list[str]:
        """The most telling first."""
        return [self.table.field(self.index) or "", self.header, *self.table.surroundings]


def read_curve(sheet: Sheet) -> Curve:
    """One series of rates for maturities 1, 2, …, or maturities with their rates."""
    table = _eiopa(sheet) or under_heading(sheet, maturities.names_them(sheet.options))
    if table is None and (alone := _series(sheet)):
        rates, years, read_as = alone, np.arange(1.0, len(alone.column) + 1), {}
    else:
        table = table or with_axis(sheet, "maturities")
        index = _choose_column(table)
        rates = _Rates(table, index, table.body.column(index, "rate"))
        years, unit = maturities.read(table)
        read_as = {table.axis: f"maturity in {unit}"}
    zero, meaning = _zero_rates(rates, years)
    rates.table.give_account(
        read_as | {rates.index: meaning + ", for 1, 2, ... years" * (not read_as)}
    )
    return Curve(tuple(years[years > 0].tolist()), tuple(zero.tolist()))


# Finding the rates


def _eiopa(sheet: Sheet) -> Headed | None:
    """A column for each currency, with the curve's parameters between its name and its rates."""
    top = sheet.rows(slice(HEAD_ROWS))
    for axis, cells in enumerate(top.cells[:, :3].T):
        labels = [words.key(cell) for cell in cells]
        start = next((i for i, cell in enumerate(cells) if words.is_figure(cell)), 0)
        if {"couponfreq", "llp", "ufr"} <= set(labels[:start]):
            names = [sum(map(words.is_caption, row[axis + 1 :])) for row in top.cells[:start]]
            header = int(np.argmax(names))
            rows = np.r_[: header + 1, start : len(sheet)]
            sheet.account.note(
                sheet.name, "has EIOPA's parameters above its rates; they are not used"
            )
            return Headed.at(sheet.rows(rows), header, header + 1, axis)
    return None


def _series(sheet: Sheet) -> _Rates | None:
    """Rates without maturities, in one row or column."""
    if sheet.is_file and not any(map(words.is_figure, sheet.cells.flat)):
        raise NoTableError(f"{sheet.name} needs a header row with maturity, rate")
    used = sheet.trimmed().cells
    if used.shape == (1, 2) and isinstance(used[0, 0], float) and used[0, 0] >= 1:
        return None
    try:
        column = series(sheet, "rate")
    except KindError:
        return None
    captions = [[cell] for cell in used.flat if words.is_caption(cell)]
    stacked = replace(
        Sheet.of(sheet.name, [*captions, [0.0]]),
        options=sheet.options,
        is_file=sheet.is_file,
        account=sheet.account,
    )
    return _Rates(Headed.at(stacked, max(len(captions) - 1, 0), len(captions), 0), 0, column)


def _choose_column(table: Headed) -> int:
    """The one that the user names, or the only one, or the one plainly of zero rates."""
    # A column of dates, such as the day of the curve, holds no figures.
    columns = [
        i for i in table.beside if any(map(words.is_figure, table.body.cells[:, i]))
    ] or table.beside
    if not columns:
        raise NoTableError(f"{table.body.name} has no rates beside its maturities")
    named = [i for i in columns if table.field(i) is not None]
    for i in named:
        if not _is_plain(table.field(i) or ""):
            raise KindError(
                f"--column gives {show(table.label(i))} the field {show(table.field(i))}, but a "
                "curve has maturity, years, months, rate, forward and discount factor"
            )
    plain = [i for i in columns if _is_plain(table.headers[i])]
    zero = [
        i
        for i in plain
        if _kind(table.headers[i]) == "zero rates" or words.key(table.headers[i]) in _JUST_RATES
    ]
    # Forward rates and discount factors beside each other are one curve.
    kinds = {_kind(table.headers[i]) for i in columns}
    same = columns[:1] if plain == columns and len(kinds) == len(columns) else []
    candidates = named or zero or same or columns
    if len(candidates) > 1:
        labels = [table.label(i) for i in candidates]
        way = (
            f"choose one, as in --column {show(f'{labels[0]}=rate')}"
            if table.body.is_file
            else 'keep one, or call one "rate"'
        )
        raise KindError(
            f"{table.body.name} has {len(labels) + 1} columns, but a curve has maturity and one "
            f"rate; {way}. They are {', '.join(map(show, labels))}"
        )
    return candidates[0]


def _said(caption: str) -> str:
    return _ULTIMATE_FORWARD.sub("", " ".join(words.tokens(words.without_scale(caption))))


def _kinds(caption: str) -> list[str]:
    return [kind for kind, form in _KINDS.items() if re.search(rf"\b({form})\b", _said(caption))]


def _kind(header: str) -> str | None:
    return next(iter(_kinds(header)), None)


def _is_plain(header: str) -> bool:
    """Whether every word is about rates, so that none can name a currency or a variant."""
    said = _said(header)
    rest = re.sub(rf"\b({'|'.join(_KINDS.values())})\b", "", said)
    return bool(said) and _PLAIN.issuperset(rest.split())


# From the figures to zero rates


def _kind_of(rates: _Rates) -> str:
    """A title may say what the curve was made from, so zero rates go first there."""
    table = rates.table
    field, header, *titles = rates.captions
    in_titles = {kind for title in titles for kind in _kinds(title)} - {"par rates"}
    if field and not _kinds(field) and _kind(header) == "par rates":
        return "zero rates"
    kind = _kind(field) or _kind(header)
    if kind == "par rates" or (
        not kind and any("par yield" in _said(t) for t in titles) and not field
    ):
        raise KindError(
            f"{table.body.name} has par or swap rates under {show(table.label(rates.index))}, but "
            f"zero rates are needed; if these are, {table.how_to_settle(rates.index, 'zero rate')}"
        )
    if kind is None and in_titles == {"forward rates"}:
        return "forward rates"
    if kind is None and any(_kind(name) == "forward rates" for name in table.names):
        table.body.account.warn(
            table.body.name, "is named for forward rates, but no caption says so"
        )
    return kind or "zero rates"


def _zero_rates(rates: _Rates, years: Floats) -> tuple[Floats, str]:
    """The yearly zero rates at the maturities above 0, and what the figures were, in words."""
    kind, later = _kind_of(rates), years > 0
    if kind == "discount factors":
        zero = rates.column.numbers(_DISCOUNT_FACTOR)[later] ** (-1 / years[later]) - 1
        if (wild := np.abs(zero) > MAX_RATE).any():
            row = np.flatnonzero(later)[wild.argmax()]
            rates.column.refuse(int(row), "a discount factor, as its header says", InputError)
        return zero, kind
    values, unit = _proportions(rates)
    said = " | ".join(map(_said, rates.captions))
    for form, (name, times) in _COMPOUNDING.items():
        # In a title only "compounded" shows that "continuous" is said of the rates.
        own = " ".join(map(_said, rates.captions[:2]))
        if re.search(rf"\b({form})\b", said if "compound" in said else own):
            values = np.expm1(values if times == np.inf else times * np.log1p(values / times))
            unit += f", compounded {name}"
            break
    if kind == "zero rates":
        return values[later], kind + unit
    steps = np.diff(years, prepend=0)
    of_one_year = (
        re.search(r"\b(1|one|een) ?(y|yr|year|jaars?|jarige?)\b", said) and (steps != 1).any()
    )
    if not later.all() or of_one_year or "instantaneous" in said:
        raise KindError(
            f"{rates.table.body.name} has forward rates, but each must be for the time from the "
            "maturity before to its own, and the first from 0"
        )
    zero = np.expm1(np.cumsum(steps * np.log1p(values)) / years)
    return zero, f"{kind}{unit}, each from the maturity before"


def _proportions(rates: _Rates) -> tuple[Floats, str]:
    """Under "rate (%)", a cell that shows 3% holds 0.03, but one that shows 0.3 means 0.3%."""
    table, column = rates.table, rates.column
    caption = next(filter(words.names_a_scale, rates.captions), None)
    scale = words.scale_of(caption)
    if scale is None:
        figures = column.parsed(RATE)
        if len(figures) > 1 and MAX_RATE < figures[0] < 1.1 and (np.diff(figures) < 0).all():
            way = table.how_to_settle(rates.index, "discount factor")
            column.refuse(0, f"{RATE}; if it is a discount factor, {way}", InputError)
        return column.numbers(RATE), ""
    values = column.numbers(Allowed(-MAX_RATE * scale, MAX_RATE * scale, percent=True))
    bare = ~column.percentages()
    largest = np.abs(values[bare]).max(initial=0)
    if largest > MAX_RATE or caption == table.field(rates.index):
        values[bare] /= scale
        unit = {100: " in per cent", 10_000: " in basis points"}.get(scale, f" per {scale:,}")
        return replace(column, held=values).numbers(RATE), unit
    if largest > _USUAL_RATE:
        way = (
            table.how_to_settle(rates.index, "rate in %")
            if table.body.is_file
            else "enter 0.25% or 0.0025"
        )
        raise InputError(
            f"{table.body.name} says {show(caption)}, but its rates could be in per cent or "
            f"proportions; if they are in per cent, {way}, and if not, take the unit out"
        )
    if largest:
        table.body.account.note(
            table.body.name,
            f"says {show(caption)}, but its rates were read as proportions: {RATE.hint}",
        )
    return column.numbers(RATE), ""
