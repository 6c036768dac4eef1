"""From one year-end to the next."""

from dataclasses import replace
from typing import Annotated, get_args

from model.mortality import tables
from model.mortality.basis import Experience
from model.pensions import terms as fund_terms
from model.pensions.interest import Curve
from model.pensions.movement.lines import ITEMS, LINES
from model.pensions.terms import DEFAULT_TERMS
from workbooks.cells import Rows
from workbooks.readers.members.movement import findings, movement
from workbooks.readers.reading import Data
from workbooks.readers.sources.account import Account
from workbooks.readers.valuation_date import anniversary
from xlplugin import _findings
from xlplugin._arguments import item
from xlplugin._catalogue import Argument, Example, function
from xlplugin._functions.fund_arguments import (
    FUNDS,
    Date,
    Portfolio,
    Terms,
    members_in,
    valuation_of,
)
from xlplugin._functions.mortality_arguments import AG2014, Factor, Rate, Table
from xlplugin._results import named

_PENSIONER = '{{"id","sex","age","pension","retirement_age";1,"M",{},1000,65}}'


def _like(declared: object, help: str) -> Argument:
    argument: Argument = get_args(declared)[-1]
    return replace(argument, help=help)


@function(
    FUNDS,
    Example(
        f"AG_MOVEMENT({_PENSIONER.format(65)},{_PENSIONER.format(66)},2014,0.03,0.03,"
        '0,0,0,0,0,0,"interest")',
        0.03 * (14301.785 - 500),
        1e-3,
        "3% of the provision on the published AG2014 table, less the 500 that is paid at once",
    ),
)
def AG_MOVEMENT(
    opening: Annotated[Data, _like(Portfolio, "The portfolio at t, with a column id.")],
    closing: Annotated[Data, _like(Portfolio, "The portfolio a year later, with the same ids.")],
    t: Annotated[float, _like(Date, "The opening date, or a year for its 1 January.")],
    rate: Rate,
    closing_rate: Annotated[Curve, _like(Rate, "The rate or zero curve a year later.")],
    table: Table = AG2014,
    closing_table: Annotated[
        tables.Table | None, _like(Table, "The table a year later. The opening one if omitted.")
    ] = None,
    factor: Factor = None,
    closing_factor: Annotated[
        Experience | None,
        _like(Factor, "The factors a year later. The opening ones if omitted, so give 1 for none."),
    ] = None,
    terms: Terms = DEFAULT_TERMS,
    closing_terms: Annotated[
        fund_terms.Terms | None,
        _like(Terms, "The terms a year later. The opening ones if omitted."),
    ] = None,
    item: Annotated[str | None, item(*ITEMS)] = None,
) -> Rows | float:
    """How the provision went from the opening portfolio to the closing one, a year later.

    The lines from `opening` to `rate` add up to `closing`. The item `mortality` is the sum of
    `survival`, `deaths` and `survivors`: below 0, it is a gain. `timing` is the part of that which
    comes from pensions that begin or end. Lives are matched by id.
    VITAL_ERRORS lists the pensioners who are simply absent, and the ids whose sex or birth has
    changed.
    """
    closing_terms = closing_terms or terms
    later = anniversary(t, 1), closing_table or table, closing_factor or factor, closing_terms
    files = members_in(opening, terms.ignore), members_in(closing, closing_terms.ignore)
    valuations = valuation_of(opening, t, table, factor, terms), valuation_of(closing, *later)
    found = movement(files, valuations, (rate, closing_rate))
    _findings.tell(Account(findings=findings(found, *files)))
    return named(found.items, item, LINES)
