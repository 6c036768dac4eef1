"""A portfolio's provision: in total, by member, by year, and what to check before signing it."""

from typing import Annotated

from model.errors import show
from model.mortality.scenarios import Scenarios
from model.pensions.entitlements import entitlements
from model.pensions.interest import SENSITIVITIES
from model.pensions.loadings import PARTS
from model.pensions.risk.trend import simulate
from model.pensions.terms import DEFAULT_TERMS
from workbooks.cells import Rows
from workbooks.readers.members.checks import findings
from xlplugin._arguments import Labels, item
from xlplugin._catalogue import Argument, Example, function
from xlplugin._functions.fund_arguments import (
    BY_HAND,
    FUNDS,
    THEIR_VALUE,
    TWO_MEMBERS,
    Date,
    Portfolio,
    Terms,
    members_in,
    valuation_of,
)
from xlplugin._functions.mortality_arguments import AG2014, Factor, Rate, Scenario, Seed, Table
from xlplugin._results import grid, named


@function(FUNDS, Example(f"AG_VALUE({TWO_MEMBERS},2014,0.03)", THEIR_VALUE, 1e-3, BY_HAND))
def AG_VALUE(
    portfolio: Portfolio,
    t: Date,
    rate: Rate,
    table: Table = AG2014,
    factor: Factor = None,
    scenario: Scenario = 0,
    seed: Seed = 0,
    terms: Terms = DEFAULT_TERMS,
) -> float:
    """The provision for a portfolio on a date, or on 1 January of year t.

    A bad row fails the whole valuation, and is named.
    """
    valuation = valuation_of(portfolio, t, table, factor, terms)
    if scenario:
        return simulate(valuation, rate, Scenarios(seed, scenario, 1)).item()
    return valuation.best_estimate(rate)


@function(
    FUNDS, Example(f"INDEX(AG_MEMBERS({TWO_MEMBERS},2014,0.03),2,6)", 6984.853, 1e-3, BY_HAND)
)
def AG_MEMBERS(
    portfolio: Portfolio,
    t: Date,
    rate: Rate,
    by: Annotated[
        str | None,
        Argument(
            "A header of the portfolio, to add up by its values. A row a member if omitted.",
            lambda _, cell: cell if isinstance(cell, str) else show(cell),
        ),
    ] = None,
    table: Table = AG2014,
    factor: Factor = None,
    terms: Terms = DEFAULT_TERMS,
    labels: Labels = False,
) -> Rows:
    """Each member's provision: old-age, latent partner, partner in payment, orphan, costs, total.

    The rows are in the portfolio's order, without its blank rows and totals. `labels` puts each
    member's id first, or the row's number if there are no ids. With `by`, there is a row for each
    value of that column, which stands first. The loading for orphans is in the column orphan.
    """
    members = members_in(portfolio, terms.ignore)
    values = valuation_of(portfolio, t, table, factor, terms).by_member(rate)
    if by is None:
        return grid(values, labels, [members.id_header, *PARTS], members.ids() if labels else ())
    names, totals = members.added_up(by, values)
    return grid(totals, True, [by, *PARTS], names)[not labels :]


@function(
    FUNDS,
    Example(f"AG_CHECK({TWO_MEMBERS},2014)", "OK", 0, "Every column is used, and no row is odd"),
)
def AG_CHECK(portfolio: Portfolio, t: Date, terms: Terms = DEFAULT_TERMS) -> Rows:
    """What to look at in a portfolio: rows of level, place and message, or OK if there is nothing.

    Warnings come first. Notes list the columns and rows that are not used. A portfolio that
    cannot be valued gives the error that AG_VALUE gives.
    """
    members = members_in(portfolio, terms.ignore)
    found = findings(members, entitlements(members.portfolio, t, terms), terms)
    listed = members.account.findings + found + members.unused_columns()
    listed.sort(key=lambda finding: finding.level != "warning")
    return [list(finding) for finding in listed] or [["OK"]]


@function(
    FUNDS,
    Example(
        f"INDEX(AG_CASHFLOWS({TWO_MEMBERS},2014),1,1)",
        500,
        1e-9,
        "Half a year's pension is due at once",
    ),
)
def AG_CASHFLOWS(
    portfolio: Portfolio,
    t: Date,
    table: Table = AG2014,
    factor: Factor = None,
    labels: Labels = False,
    terms: Terms = DEFAULT_TERMS,
) -> Rows:
    """Expected old-age and partner payments, a row for the valuation date and each anniversary.

    There are 160 rows, or more if lives last longer. Discounted, they sum to AG_VALUE: the second
    column holds orphans' pensions too, and both hold their indexation and costs.
    """
    valuation = valuation_of(portfolio, t, table, factor, terms)
    flows = valuation.cash_flows
    years = range(valuation.year, valuation.year + len(flows))
    return grid(flows, labels, ["year", "old_age", "partner"], years)


@function(
    FUNDS,
    Example(
        'AG_SENSITIVITY({"sex","age","pension","retirement_age","end_age";"M",65,1,65,66},2030,0,0,0,0,"duration")',
        0.991792602 / 1.991792602,
        5e-7,
        "Half is paid now, and half after a year to those who live: p / (1 + p)",
    ),
)
def AG_SENSITIVITY(
    portfolio: Portfolio,
    t: Date,
    rate: Rate,
    table: Table = AG2014,
    factor: Factor = None,
    terms: Terms = DEFAULT_TERMS,
    item: Annotated[str | None, item(*SENSITIVITIES)] = None,
) -> Rows | float:
    """How the provision moves when all zero rates move together.

    `duration` is the modified one. `basis_point` is the rise in the provision when the rates fall
    by 0.01%.
    """
    return named(valuation_of(portfolio, t, table, factor, terms).sensitivities(rate), item)
