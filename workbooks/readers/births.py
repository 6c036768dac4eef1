"""Birth probabilities by age and order: a plain table, cumulative rates, or the Human Fertility
Database's period and cohort tables."""

import re

import numpy as np

from model.arrays import Floats
from model.errors import InputError, KindError, MissingError, show
from model.parity import BirthTable, Cumulative, from_cumulative
from workbooks.cells import Rows
from workbooks.readers.demography import COUNT, PROPORTION
from workbooks.readers.guessing.axes import with_axis
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import Records, Sheet

MAX_ORDERS = 30
_FEW_BIRTHS_FROM = 45
_ORDER = re.compile(r"(?:f|q|order|birth|parity)?(\d{1,2})(p|plus|st|nd|rd|th)?x?")
_HFD_ORDERS = ("1", "2", "3", "4", "5p")
_HFD_FIELDS = {
    "country": ("code", "country"),
    "year": ("year",),
    "cohort": ("cohort",),
    "age": ("x",),
    **{f"{kind}{n}": (f"{kind}{n}x",) for kind in "bq" for n in _HFD_ORDERS},
    **{f"l{n}": (f"l{n}x",) for n in range(5)},
}
_HFD_REQUIRED = ("year|cohort", *list(_HFD_FIELDS)[3:])
_HFD_USED = {
    "cohort": {f"q{n}": f"f for order {n[0]}" for n in _HFD_ORDERS},
    "year": {f"b{n}": f"the births b in f = b/l for order {n[0]}" for n in _HFD_ORDERS}
    | {f"l{n}": f"the women l in f = b/l for order {n + 1}" for n in range(5)},
}


def _by_order(sheet: Sheet, allowed: Allowed) -> tuple[str, range, Floats]:
    """The last order's header, the ages, and the values (ages, orders)."""
    table = with_axis(sheet, "ages")
    given = table.beside
    if not 0 < len(given) <= MAX_ORDERS:
        raise KindError(
            f"{sheet.name} has {len(given)} birth orders; the limit is from 1 to {MAX_ORDERS}"
        )
    header = {i: table.field(i) or table.headers[i] for i in given}
    columns = [given[n] for n in _in_order(sheet, list(header.values()))]
    ages = table.body.column(table.axis, "age").single_ages()
    if ages[0] > 60 or len(ages) > 100:
        raise InputError(
            f"{sheet.name} has ages {ages[0]} to {ages[-1]}, which are not those of childbearing"
        )
    labels = [f"order {n}" for n in range(1, len(columns) + 1)]
    values = table.body.only(columns).block(0, labels).numbers(allowed, blank=0)
    table.give_account(
        {table.axis: "age"}
        | {i: f"birth {label}" for i, label in zip(columns, labels, strict=True)}
    )
    return header[columns[-1]], ages, values.reshape(len(ages), -1)


def _in_order(sheet: Sheet, header: list[str]) -> list[int]:
    """The columns of orders 1, 2, …: as their headers number them, or else as they stand."""
    found = [_ORDER.fullmatch(words.key(cell)) for cell in header]
    orders = [int(each[1]) if each else i for i, each in enumerate(found, 1)]
    first = 0 if 0 in orders and "parity" in words.key(header[orders.index(0)]) else 1
    if sorted(orders) != list(range(first, first + len(orders))):
        shown = ", ".join(map(show, header))
        raise InputError(f"{sheet.name} has the columns {shown}, but needs each birth order from 1")
    return sorted(range(len(orders)), key=orders.__getitem__)


def read_births(sheet: Sheet) -> BirthTable:
    """Age, then f for orders 1, 2, … A blank is 0."""
    _, ages, f = _by_order(sheet, PROPORTION)
    return BirthTable(sheet.name, ages[0], f)


def birth_rows(table: BirthTable) -> Rows:
    """The rows that `read_births` takes back."""
    header: Rows = [["age", *(f"f{n}" for n in range(1, table.f.shape[1] + 1))]]
    return header + [[age, *row] for age, row in zip(table.ages, table.f.tolist(), strict=True)]


def read_cumulative(start: Sheet, end: Sheet) -> BirthTable:
    """The last order is open, like 5+, unless it is the first or its header says otherwise."""
    allowed = Allowed(
        0, 15, hint="cumulative rates are per woman: divide a rate per 1,000 by 1,000"
    )
    (header, ages, Q), (_, later, next_Q) = _by_order(start, allowed), _by_order(end, allowed)
    last = header.casefold()
    named = _ORDER.fullmatch(words.key(last))
    is_open = bool("+" in last or named[2] in ("p", "plus")) if named else Q.shape[1] > 1
    return from_cumulative(Cumulative(ages[0], Q), Cumulative(later[0], next_Q), is_open)


def _hfd_key(cell: object) -> str:
    """L0x, the years lived, is another column than l0x, the women."""
    return "" if re.fullmatch(r"\s*L\dx\s*", str(cell)) else words.key(cell)


def read_hfd(sheet: Sheet, country: str | None, year: int | None) -> BirthTable:
    """One year or cohort of a Human Fertility Database table."""
    table = sheet.records(_HFD_FIELDS, _HFD_REQUIRED, _hfd_key)
    if "country" in table:
        codes = table["country"].mapped(lambda cell: str(cell).strip().upper(), object)
        table = _choose(table, codes, country and country.upper(), "country", "--country")
    elif country:
        sheet.account.note(sheet.name, "holds one country, so --country was not used")
    kind = "cohort" if "cohort" in table else "year"
    years = table[kind].numbers(Allowed(1000, 3000, whole=True)).astype(int)
    table = _choose(table, years, year, kind, "--year")
    ages = table["age"].single_ages()
    first = table["q1"].numbers(PROPORTION, blank=np.nan)
    unseen = np.flatnonzero(np.isnan(first) & (np.array(ages) < 50))
    if len(unseen):
        gap = (
            f"{table.body.where(unseen[0])}: this {kind} was not observed at age {ages[unseen[0]]}"
        )
        if ages[unseen[0]] < _FEW_BIRTHS_FROM:
            raise MissingError(f"{gap}, so its table is incomplete")
        sheet.account.note(f"{gap};", "births that were not observed count as none")
    if kind == "cohort":
        f = np.column_stack([table[f"q{n}"].numbers(PROPORTION, blank=0) for n in _HFD_ORDERS])
    else:
        # A period table's q allows two births in a year, and Park's f does not.
        births = np.column_stack([table[f"b{n}"].numbers(COUNT, blank=0) for n in _HFD_ORDERS])
        women = np.column_stack([table[f"l{n}"].numbers(COUNT, blank=0) for n in range(5)])
        f = np.divide(births, women, out=np.zeros_like(births), where=women > 0).clip(max=1)
    table.give_account({name: name for name in ("country", kind, "age")} | _HFD_USED[kind])
    return BirthTable(sheet.name, ages[0], f)


def _choose(table: Records, values: Floats, wanted: object, what: str, flag: str) -> Records:
    present = sorted(set(values.tolist()))
    if wanted is None and len(present) == 1:
        return table
    if wanted not in present:
        consecutive = (
            what != "country" and len(present) > 2 and present[-1] - present[0] < len(present)
        )
        listed = f"{present[0]} to {present[-1]}" if consecutive else ", ".join(map(str, present))
        lack = f"has no {what} {wanted}" if wanted else f"holds more than one {what}"
        raise MissingError(f"{table.body.name} {lack}; choose from {listed} with {flag}")
    return table.keep(values == wanted)
