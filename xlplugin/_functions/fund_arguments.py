"""The parameters that the functions on a whole portfolio share, and the valuation behind them."""

from functools import lru_cache
from typing import Annotated

from model.mortality import tables
from model.mortality.basis import Basis, Experience
from model.pensions import terms
from model.pensions.valuation import Valuation
from workbooks.readers.members.members import Members
from workbooks.readers.members.reading import read_members
from workbooks.readers.sources.account import Account
from workbooks.readers.sources.column import Column
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.source import OneSheet
from workbooks.readers.terms import BadTerms, examine_terms, read_terms
from workbooks.readers.valuation_date import read_date
from xlplugin._arguments import remembered
from xlplugin._catalogue import Argument, Takes

FUNDS = "Funds"
BY_HAND = "Worked out from the published AG2014 table"
TWO_MEMBERS = '{"sex","age","pension","retirement_age";"M",65,1000,65;"F",40,1000,67}'
THEIR_VALUE = 14301.785 + 6984.853

Portfolio = Annotated[
    Sheet,
    Argument(
        "A range with a header row: sex, age or birth_date, pension, retirement_age, and "
        "optionally id, status, partner_pension and more. AG_CHECK lists what is not used.",
        # It is read further once the terms are known, which may leave columns out.
        remembered(lambda sheet: sheet),
        Takes.RANGE,
    ),
]
Date = Annotated[
    float,
    Argument(
        "The valuation date, or a year for its 1 January.",
        lambda name, cell: read_date(Column.single(name, cell)),
        Takes.EACH,
    ),
]
_TERMS = "The fund's terms: a range of name and value, such as indexation, costs and frequency."
Terms = Annotated[terms.Terms, Argument(_TERMS, remembered(read_terms), Takes.RANGE)]
TermsOrError = Annotated[
    terms.Terms | BadTerms, Argument(_TERMS, remembered(examine_terms), Takes.RANGE)
]


@lru_cache(maxsize=4)
def members_in(sheet: Sheet, ignore: tuple[str, ...]) -> Members:
    members = read_members(OneSheet(sheet), ignore=ignore)
    # The sheet is remembered, so its account tells every later cell too.
    sheet.account.add(Account(findings=members.account.findings))
    return members


@lru_cache(maxsize=4)
def valuation_of(
    sheet: Sheet, date: float, table: tables.Table, factor: Experience | None, terms: terms.Terms
) -> Valuation:
    """Several cells usually ask about one portfolio."""
    portfolio = members_in(sheet, terms.ignore).portfolio
    return Valuation(portfolio, date, Basis(table, experience=factor), terms)
