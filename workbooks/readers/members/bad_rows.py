"""Rows that cannot be valued although each of their cells could be read."""

from typing import Any

import numpy as np

from model.errors import MissingError, show
from model.mortality.tables import Sex
from model.pensions.portfolio import LAST_ORPHAN_AGE, Status
from model.pensions.totals import AMOUNTS
from workbooks.readers.guessing import vocabulary
from workbooks.readers.guessing.member_words import header
from workbooks.readers.layout.table import BLANK, Table
from workbooks.readers.members.amounts import AMOUNT
from workbooks.readers.members.fields import Fields, holds, is_heir
from workbooks.readers.members.members import without_blanks
from workbooks.readers.members.other_rows import adds_up
from workbooks.readers.sources import words
from workbooks.readers.sources.column import is_nothing


def find_bad_rows(table: Table, fields: Fields, has_retirement: bool) -> None:
    """They go to the table's faults. `has_retirement` if any sheet gives retirement ages."""
    _blanks(table, fields)
    if not has_retirement:
        _without_status(table, fields)
    if table.is_guessed:
        _orphans_without_their_status(table, fields)
    _totals_with_a_sex(table, fields)


def _blanks(table: Table, fields: Fields) -> None:
    """A blank pension is a slip, unless the row has another reason to be there."""
    status = fields.get("status", BLANK)

    def require(name: str, blank: Any, allowed: object) -> None:
        if np.any(blank) and (series := table.of(name)):
            # A cell that could not be read has been named already.
            blank = blank & series[0].column.mapped(is_nothing, bool)
            table.faults.add(blank, lambda i: series[0].column.error(i, allowed))

    require("sex", fields["sex"] == BLANK, "male or female")
    gone = (status == Status.DECEASED) | (status == Status.LEFT)
    ageless = np.isnan(fields.get("age", np.nan)) & np.isnan(fields.get("birth_date", np.nan))
    if (ageless := ageless & ~gone).any():
        table.reject(ageless & ~table.faults.bad, "has no age or birth_date", MissingError)
    gone = gone | ~np.isnan(fields.get("death_date", np.nan))
    if "benefit" in table:
        for each in table.of("benefit"):  # A code that is unused is no blank.
            unnamed = (fields["benefit"] == BLANK) & each.raw.mapped(is_nothing, bool)
            require("benefit", unnamed & holds(fields, "amount") & ~gone, " or ".join(AMOUNTS))
        require("amount", np.isnan(fields["amount"]) & (fields["benefit"] >= 0) & ~gone, AMOUNT)
    elif "pension" in table and (blank := np.isnan(fields["pension"])).any():
        inherited = is_heir(status) & holds(fields, "partner_pension")
        other = holds(fields, "partner_in_payment") | holds(fields, "orphan_pension")
        require("pension", blank & ~(gone | inherited | other), AMOUNT)


def _without_status(table: Table, fields: Fields) -> None:
    """Without any retirement age, only a status can say that a pension is in payment."""
    alive = np.isnan(fields.get("death_date", np.nan))
    has_pension = holds(fields, "pension") | holds(fields, "partner_pension")
    table.reject(
        has_pension & alive & (fields.get("status", BLANK) == BLANK),
        "has no status that says whether it is in payment, and there is no column retirement_age",
        MissingError,
    )


def _orphans_without_their_status(table: Table, fields: Fields) -> None:
    """On any row but an orphan's, an amount that is in payment would pass for a latent one."""
    for each in table.of("orphan_pension"):
        if header(each.label).has("paying"):
            is_child = np.less_equal(fields.get("end_age", np.nan), LAST_ORPHAN_AGE)
            excused = np.isin(fields.get("status", BLANK), (Status.ORPHAN, Status.DECEASED))
            table.reject(
                (each.column.mapped(words.rough_figure) > 0) & ~is_child & ~excused,
                f"has an amount under {show(each.label)}, so it needs the status orphan and an "
                "end_age",
            )


def _totals_with_a_sex(table: Table, fields: Fields) -> None:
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
            wrong[row] = any(
                vocabulary.is_total(each.rows.row(row)[each.index]) for each in table.series
            )
    table.reject(wrong, "is a total of other rows; remove it")
