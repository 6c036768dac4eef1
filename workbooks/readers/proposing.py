"""Proposing a layout for a file or a range of any kind."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from model.errors import InputError, MissingError
from model.mortality.tables import Sex
from workbooks.readers import society
from workbooks.readers.births import propose_births
from workbooks.readers.census import propose_census
from workbooks.readers.curves import propose_curve
from workbooks.readers.demography import propose_rates
from workbooks.readers.factors import propose_factors
from workbooks.readers.guessing import member_records
from workbooks.readers.guessing.members.sheets import propose
from workbooks.readers.guessing.proposal import Proposal
from workbooks.readers.life_tables import propose_table
from workbooks.readers.observations import propose_deaths
from workbooks.readers.scales import propose_scale
from workbooks.readers.sources.source import Sheets, Source

_PROPOSERS: dict[str, Callable[[Sheets], Proposal]] = {
    "members": propose,
    "records": member_records.propose,
    "scale": propose_scale,
    "curve": propose_curve,
    "factors": propose_factors,
    "deaths": propose_deaths,
    "rates": propose_rates,
    "census": propose_census,
    "births": propose_births,
}


def proposal_for(
    sheets: Sheets, kind: str, sexes: Sequence[Sex] | None = None, year: int | None = None
) -> Proposal:
    """`sexes` and `year` amend the guess at a table."""
    if kind != "table":
        if sexes or year:
            raise InputError(f"--sex and --year are for a table, not for {kind}")
        return _PROPOSERS[kind](sheets)
    together: list[str] = []
    with suppress(MissingError):  # Of several editions, the user chooses the sheets.
        together = society.sheets_of_edition(sheets) if isinstance(sheets, Source) else []
    return propose_table(sheets, sexes, year, together)
