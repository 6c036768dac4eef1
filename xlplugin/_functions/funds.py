"""A portfolio's provision: in total, by member, by year, and what to check before signing it."""

from typing import Annotated

from model.errors import InputError, show
from model.mortality.scenarios import Scenarios
from model.pensions import totals
from model.pensions.entitlements import entitlements, examined
from model.pensions.interest import SENSITIVITIES
from model.pensions.loadings import PARTS
from model.pensions.risk.trend import simulate
from model.pensions.terms import DEFAULT_TERMS
from workbooks.cells import Rows
from workbooks.readers.members import checks
from workbooks.readers.members.labels import added_up, id_header, ids
from workbooks.readers.members.members import CONFIRMED
from workbooks.readers.sources.account import Finding
from workbooks.readers.terms import BadTerms, in_brief
from xlplugin._arguments import Labels, flag, item
from xlplugin._catalogue import Argument, Example, Holds, Shape, function
from xlplugin._functions.fund_arguments import (
    BY_HAND,
    FUNDS,
    THEIR_VALUE,
    TWO_MEMBERS,
    Date,
    Portfolio,
    Terms,
    TermsOrError,
    members_in,
    tell_doubts,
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
            holds=Holds.TEXT,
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
        rows = grid(values, labels, [id_header(members), *PARTS], ids(members) if labels else ())
        return members.traced(rows) if labels else rows
    names, sums = added_up(members, by, values)
    return grid(sums, True, [by, *PARTS], names)[not labels :]


@function(
    FUNDS,
    Example(f"AG_CHECK({TWO_MEMBERS},2014)", "OK", 0, "Every column is used, and no row is odd"),
    shape=Shape(header=("level", "place", "message")),
)
def AG_CHECK(
    portfolio: Portfolio,
    t: Date,
    terms: TermsOrError = DEFAULT_TERMS,
    errors: Annotated[
        bool, flag("TRUE lists the bad rows and terms, where FALSE fails on them.")
    ] = False,
) -> Rows:
    """What to look at in a portfolio: rows of level, place and message, or OK if there is nothing.

    Errors come first, then warnings. Notes list the columns and rows that are not used. Without
    `errors`, a portfolio that cannot be valued gives the error that AG_VALUE gives.
    """
    bad_terms = terms.errors if isinstance(terms, BadTerms) else []
    if bad_terms and not errors:
        raise bad_terms[0]
    terms = terms.rest if isinstance(terms, BadTerms) else terms
    listed = [checks.as_finding(error, "terms") for error in bad_terms]
    try:
        members = members_in(portfolio, terms.ignore)
    except InputError as error:
        if not errors:
            raise
        return [each.row for each in (*listed, checks.as_finding(error, portfolio.name))]
    owed, faults = examined(members.portfolio, t, terms)
    if not errors:
        faults.raise_any()
    found = members.account.findings + checks.findings(members, owed, terms, faults.bad)
    found += [
        Finding("note", use.place, str(use)) for use in members.account.columns if not use.read_as
    ]
    listed += checks.errors(members, faults) + sorted(
        found, key=lambda each: each.level != "warning"
    )
    return [each.row for each in listed] or [["OK"]]


@function(
    FUNDS, Example(f"INDEX(AG_TOTALS({TWO_MEMBERS},2014),8,3)", 52.5, 0, "The mean of 65 and 40")
)
def AG_TOTALS(
    portfolio: Portfolio, t: Date, terms: Terms = DEFAULT_TERMS, labels: Labels = False
) -> Rows:
    """Control totals by status, to hold against the administration's own.

    The rows are active, deferred, retired, survivor, orphan, deceased, left and total. The columns
    are rows, lives, mean age, and the yearly pension, partner_pension, partner_in_payment and
    orphan_pension as the portfolio states them. A row with no status counts as it is valued, and a
    status that nobody has is all 0.
    """
    members = members_in(portfolio, terms.ignore)
    owed = entitlements(members.portfolio, t, terms)
    tell_doubts(members, owed, terms)
    table = totals.control_totals(members.portfolio, owed, terms)
    return grid(table, labels, ["status", *totals.COLUMNS], totals.ROWS)


@function(
    FUNDS, Example(f"INDEX(AG_BY_STATUS({TWO_MEMBERS},2014,0.03),1,1)", 6984.853, 1e-3, BY_HAND)
)
def AG_BY_STATUS(
    portfolio: Portfolio,
    t: Date,
    rate: Rate,
    table: Table = AG2014,
    factor: Factor = None,
    terms: Terms = DEFAULT_TERMS,
    labels: Labels = False,
) -> Rows:
    """The provision for each row of AG_TOTALS: by status, and then in total."""
    valuation = valuation_of(portfolio, t, table, factor, terms)
    sums = totals.by_status(valuation.portfolio, valuation.owed, valuation.by_member(rate)[:, -1])
    return grid(sums, labels, ["status", "provision"], totals.ROWS)


@function(
    FUNDS,
    Example(
        f"INDEX(AG_READING({TWO_MEMBERS}),1,1)", CONFIRMED, 0, "Each header is a field's own name"
    ),
    shape=Shape(is_series=True, header=("verdict", "message")),
)
def AG_READING(portfolio: Portfolio, terms: Terms = DEFAULT_TERMS) -> Rows:
    """Whether a portfolio's reading is Confirmed or a Draft, and beside that, why.

    It is confirmed if every column has a field's own name or is listed under ignore in the terms,
    and nothing else is left over. The rows that VITAL_READ gives are like that.
    """
    members = members_in(portfolio, terms.ignore)
    return [[members.verdict, members.grounds]]


@function(FUNDS, Example('AG_TERMS({"costs",0.02})', "indexation 0% · costs 2%", 0, "0.02 is 2%"))
def AG_TERMS(terms: Terms) -> str:
    """The terms as they are read, on one line: indexation, costs, and all that are not default."""
    return in_brief(terms)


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
