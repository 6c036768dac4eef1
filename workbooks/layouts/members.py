"""A portfolio: one member a row."""

import difflib

import numpy as np

from model.arrays import Floats
from model.errors import InputError, MissingError, show
from model.mortality.tables import OMEGA
from model.pensions.portfolio import MAX_MEMBERS, Ages, Portfolio
from workbooks.cells import is_blank
from workbooks.reading import words
from workbooks.reading.column import Allowed
from workbooks.reading.sheet import Records, Sheet

FIELDS = {
    "sex": words.SEX,
    "age": ("age", "leeftijd"),
    "birth_date": ("birthdate", "dateofbirth", "dob", "geboortedatum", "gebdatum"),
    "pension": ("pension", "oldagepension", "ouderdomspensioen", "pensioen"),
    "retirement_age": ("retirementage", "pensionage", "pensioenleeftijd"),
    "partner_pension": (
        "partnerpension",
        "partnerspension",
        "partnerpensioen",
        "nabestaandenpensioen",
    ),
    "partner_age": (
        "partnerage",
        "partnersage",
        "agepartner",
        "partnerleeftijd",
        "leeftijdpartner",
    ),
    "partner_birth_date": ("partnerbirthdate", "geboortedatumpartner", "partnergeboortedatum"),
}
_REQUIRED = ("sex", "age|birth_date", "pension", "retirement_age")
AMOUNT = Allowed(0, 1e15)
AGE = Allowed(0, OMEGA)


def read_portfolio(sheet: Sheet) -> Portfolio:
    members = sheet.records(FIELDS, _REQUIRED)
    if len(members) > MAX_MEMBERS:
        raise InputError(
            f"{sheet.name} has {len(members):,} rows, above the limit of {MAX_MEMBERS:,}"
        )
    _check_near_misses(members)
    _check_amounts_are_money(members)
    members = _without_totals(members)
    sex, age = members["sex"].sexes(), _ages(members, "age", "birth_date")
    unknown = np.isnan(age.stated) & (age.born is None or np.isnan(age.born))
    if unknown.any():
        raise MissingError(f"{members.body.where(int(unknown.argmax()))} has no age or birth_date")
    pension = members["pension"].numbers(AMOUNT)
    partner_age = _ages(members, "partner_age", "partner_birth_date")
    partner_age.stated[partner_age.stated == 0] = np.nan
    name, unit, lines = sheet.name, members.body.unit, members.body.lines
    portfolio = Portfolio(
        sex,
        age,
        pension,
        members["retirement_age"].numbers(AGE, blank=0),
        _optional(members, "partner_pension", AMOUNT, 0),
        partner_age,
        lambda i: f"{name} {unit} {lines[i]}",
    )
    _check_no_total_passes_for_a_member(members, portfolio)
    return portfolio


def _optional(members: Records, name: str, allowed: Allowed, blank: float) -> Floats:
    return (
        members[name].numbers(allowed, blank)
        if name in members
        else np.full(len(members), float(blank))
    )


def _ages(members: Records, age: str, birth_date: str) -> Ages:
    born = members[birth_date].moments() if birth_date in members else None
    return Ages(_optional(members, age, AGE, np.nan), born)


def _check_near_misses(members: Records) -> None:
    """Other columns are ignored, so a misspelt partner column would vanish without a word."""
    absent = {
        key: name
        for name, keys in FIELDS.items()
        if name not in members and "partner" in name
        for key in keys
    }
    for i, cell in enumerate(members.header):
        if i not in members.columns.values():
            key = words.key(cell)
            near = difflib.get_close_matches(key, absent, n=1, cutoff=0.9)
            near += [known for known in absent if key.startswith(known)]
            if near:
                raise InputError(
                    f"{members.body.name} has a column {show(cell)} that would be ignored; "
                    f"name it {absent[near[0]]} to use it, or something else to leave it out"
                )


def _check_amounts_are_money(members: Records) -> None:
    for name in ("pension", "partner_pension"):
        if name in members and words.names_a_scale(cell := members.header[members.columns[name]]):
            raise InputError(
                f"{members.body.name} has a column {show(cell)}, but {name} is an amount a year"
            )


def _is_labelled_total(members: Records, row: int) -> bool:
    return any(map(words.is_total, members.body.row(row)))


def _without_totals(members: Records) -> Records:
    """Leave out rows with no sex that call themselves a total, or that only add up the others."""
    wanted = members["sex"].mapped(lambda cell: words.sex_of(cell) is not None, bool)
    personal = [members.columns[name] for name in ("sex", "age", "birth_date") if name in members]
    totals = np.flatnonzero(~wanted).tolist()
    for row in totals:
        if not _is_labelled_total(members, row):
            if row < len(members) - 1 or not all(map(is_blank, members.body.row(row)[personal])):
                members["sex"].refuse(row, words.SEX_ALLOWED)
            pension = members["pension"].numbers(AMOUNT, blank=0)
            if not _adds_up(pension[row], pension[wanted]):
                members["sex"].refuse(row, words.SEX_ALLOWED)
    if not wanted.any():
        raise MissingError(f"{members.body.name} has no members")
    for row in totals:
        members.body.account.note(members.body.where(row), "is a total, and was left out")
    return members.keep(wanted)


def _adds_up(total: float, parts: Floats) -> bool:
    return len(parts) > 0 and total > 0 and bool(abs(total - parts.sum()) <= 0.5 + 1e-9 * total)


def _check_no_total_passes_for_a_member(members: Records, portfolio: Portfolio) -> None:
    """A total by sex has a sex, and perhaps a mean age. A member may work for a firm named
    Total."""
    pension = portfolio.pension
    of_their_sex = np.bincount(portfolio.sex, pension, 2)[portfolio.sex]
    for row in np.flatnonzero(pension > of_their_sex / 4).tolist():
        if _is_labelled_total(members, row):
            others = np.arange(len(pension)) != row
            same_sex = others & (portfolio.sex == portfolio.sex[row])
            if _adds_up(pension[row], pension[others]) or _adds_up(pension[row], pension[same_sex]):
                raise InputError(f"{portfolio.where(row)} is a total of other rows; remove it")
