"""From a file or a range to a portfolio, by the user's layout or by a guessed one."""

import numpy as np

from model.errors import InputError, MissingError, show
from model.faults import Faults
from model.mortality.tables import Sex
from model.pensions.portfolio import LAST_ORPHAN_AGE, MAX_MEMBERS, Status
from model.pensions.totals import AMOUNTS
from workbooks.readers.guessing.member_words import header
from workbooks.readers.guessing.members import titles
from workbooks.readers.guessing.members.sheets import propose
from workbooks.readers.guessing.proposal import Proposal
from workbooks.readers.layout.applying import apply
from workbooks.readers.layout.fields import PERIODS, Meaning
from workbooks.readers.layout.lines import Layout, Line
from workbooks.readers.layout.table import BLANK, Table
from workbooks.readers.members import lives
from workbooks.readers.members.fields import Fields, blank_of, read_fields
from workbooks.readers.members.members import Members, without_blanks
from workbooks.readers.members.other_rows import adds_up, members_only
from workbooks.readers.sources import words
from workbooks.readers.sources.source import Sheets

_A_PERIOD = {"yearly": "a year", "quarterly": "a quarter", "monthly": "a month", "weekly": "a week"}


def read_members(
    sheets: Sheets,
    layout: Layout | None = None,
    ignore: tuple[str, ...] = (),
    by: str | None = None,
) -> Members:
    """Rows that cannot be read are kept as faults, which a valuation refuses all at once.

    `ignore` and `by` amend a guess: the headers that the terms leave out, and one to add up by.
    """
    proposal = Proposal(layout) if layout else propose(sheets, ignore, by)
    tables = apply(layout or _draft(proposal, sheets), sheets)
    if (count := sum(map(len, tables))) > MAX_MEMBERS:
        raise InputError(f"{sheets.name} has {count:,} rows, above the limit of {MAX_MEMBERS:,}")
    sheets.account.findings += proposal.findings
    tables = [_without_other_rows(table) for table in tables]
    for table in tables:
        table.give_account(_described)
    by_table = list(map(read_fields, tables))
    has_retirement = any("retirement_age" in t or "retirement_date" in t for t in tables)
    for table, fields in zip(tables, by_table, strict=True):
        if not has_retirement:
            _require_statuses(table, fields)
        _require_orphans_under_their_header(table, fields)
        _refuse_totals_with_a_sex(table, fields)
    members = Members(
        tables,
        _joined(tables, by_table),
        Faults.joined([table.faults for table in tables]),
        sheets,
        proposal.layout,
        proposal.guesses + _unknown_codes(proposal),
    )
    if "benefit" in members and members.life is not None:
        lives.fill_in_from_other_rows(members.fields, members.life)
    return members


def _draft(proposal: Proposal, sheets: Sheets) -> Layout:
    """A status that is not understood counts as none, with a warning. No other code can."""
    draft = proposal.draft(sheets)
    statuses = tuple(f"{line.where}=" for line in draft.of("column") if line.says == "status")

    def stays(line: Line) -> bool:
        return line.what != "code" or not line.is_unused or line.where.startswith(statuses)

    return draft.with_lines(filter(stays, draft.lines))


def _unknown_codes(proposal: Proposal) -> list[str]:
    return ["codes that are not understood" for line in proposal.layout.of("code") if line.is_open][
        :1
    ]


def _without_other_rows(table: Table) -> Table:
    table, remarks = members_only(table)
    amounts = [each.meaning for each in table.of(*AMOUNTS, "amount") if each.meaning]
    said = titles.stating_a_unit([*table.titles, *remarks])
    if (
        said
        and not table.is_guessed
        and not any(meaning.units - {"fraction"} for meaning in amounts)
    ):
        advice = "if that is right, write yearly after the field in the layout"
        message = f"says {show(said)}, but its amounts were read as whole amounts a year; {advice}"
        table.account.warn(table.name, message, "unit")
    return table


def _described(meaning: Meaning) -> str:
    """For the account, such as "pension, a month"."""
    if meaning.name == "group":
        return "the groups"
    said = [meaning.name]
    if meaning.units & {"fraction", "percent"}:
        share = "in per cent" if "percent" in meaning.units else "as a fraction"
        return f"{meaning.name}, {share} of the pension"
    if meaning.name in (*AMOUNTS, "amount"):
        said.append(_A_PERIOD[next((unit for unit in meaning.units if unit in PERIODS), "yearly")])
    others = {
        "thousands": "in thousands",
        "per 1000": f"divided by {meaning.per:,.0f}",
        "months": "in months",
        "survivor": "and in a survivor's row as her own",
        "member": "but not in the row of a survivor or an orphan",
    }
    return ", ".join(said + [text for unit, text in others.items() if unit in meaning.units])


def _joined(tables: list[Table], by_table: list[Fields]) -> Fields:
    if len(tables) == 1:
        return by_table[0]
    names = dict.fromkeys(name for fields in by_table for name in fields)
    pairs = list(zip(tables, by_table, strict=True))
    return {
        name: np.concatenate(
            [
                np.broadcast_to(fields.get(name, blank_of(name)), len(table))
                for table, fields in pairs
            ]
        )
        for name in names
    }


def _require_statuses(table: Table, fields: Fields) -> None:
    """Without any retirement age, only a status can say that a pension is in payment."""
    holds = np.greater(fields.get("pension", 0), 0) | np.greater(
        fields.get("partner_pension", 0), 0
    )
    unexplained = (fields.get("status", BLANK) == BLANK) & np.isnan(
        fields.get("death_date", np.nan)
    )
    table.faults.add(
        holds & unexplained,
        lambda i: MissingError(
            f"{table.rows.where(i)} has no status that says whether it is in payment, and there "
            "is no column retirement_age"
        ),
    )


def _require_orphans_under_their_header(table: Table, fields: Fields) -> None:
    """On any row but an orphan's, an amount that is in payment would pass for a latent one."""
    for each in table.of("orphan_pension") if table.is_guessed else []:
        if header(each.label).has("paying"):
            status = fields.get("status", BLANK)
            is_child = np.less_equal(fields.get("end_age", np.nan), LAST_ORPHAN_AGE)
            paid = each.column.mapped(words.rough_figure) > 0
            table.faults.add(
                paid & ~is_child & ~np.isin(status, (Status.ORPHAN, Status.DECEASED)),
                lambda i, label=each.label: InputError(  # type: ignore[misc]
                    f"{table.rows.where(i)} has an amount under {show(label)}, so it needs the "
                    "status orphan and an end_age"
                ),
            )


def _refuse_totals_with_a_sex(table: Table, fields: Fields) -> None:
    """A total by sex has a sex, and perhaps a mean age. A member may work for a firm named
    Total, so the label alone is not enough."""
    pension = np.broadcast_to(without_blanks(fields.get("pension", 0.0), 0), len(table))
    is_female = np.broadcast_to(fields["sex"] == Sex.FEMALE, len(table))
    whole, of_women = pension.sum(), np.dot(pension, is_female)
    by_sex = np.array([whole - of_women, of_women])
    wrong = np.zeros(len(table), dtype=bool)
    # A total is half of its own sex's sum, so few rows need a closer look.
    large = np.flatnonzero(pension > by_sex[by_sex > 0.5].min(initial=np.inf) / 4)
    for others in (whole, by_sex[is_female[large].astype(int)]):
        for row in large[adds_up(pension[large], others - pension[large])].tolist():
            cells = (each.rows.row(row)[each.index] for each in table.series)
            wrong[row] = any(map(words.is_total, cells))
    table.faults.add(
        wrong, lambda i: InputError(f"{table.rows.where(i)} is a total of other rows; remove it")
    )
