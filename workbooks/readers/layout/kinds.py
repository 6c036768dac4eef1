"""The kinds of data that a layout can describe, each with its fields."""

from model.pensions.portfolio import Status
from model.pensions.totals import AMOUNTS
from workbooks.readers.layout.fields import PERIODS, SCALES, SEXES, Field, Kind

_MONEY = (*PERIODS, "thousands", "per 1000")
_AGE = ("months",)

MEMBERS = Kind(
    "members",
    (
        Field("id"),
        Field("status", {status.name.lower(): status for status in Status if status}),
        Field("sex", SEXES, ("member", "survivor")),
        Field("age", units=_AGE),
        Field("birth_date"),
        Field("pension", units=_MONEY, repeats=True),
        Field("retirement_age", units=_AGE, repeats=True),
        Field("retirement_date"),
        Field("partner_pension", units=(*PERIODS, *SCALES, "fraction"), repeats=True),
        Field("partner_in_payment", units=_MONEY, repeats=True),
        Field("orphan_pension", units=_MONEY, repeats=True),
        Field("benefit", {name: i for i, name in enumerate(AMOUNTS)}),
        Field("amount", units=_MONEY, repeats=True),
        Field("end_age", units=_AGE),
        Field("partner_sex", SEXES, ("survivor",)),
        Field("partner_age", units=(*_AGE, "survivor")),
        Field("partner_birth_date", units=("survivor",)),
        Field("partner_system", {"known": 1, "unknown": 0}),
        Field("death_date", units=("member",)),
        Field("count"),
        Field("group", repeats=True),
    ),
    (
        "repeated_id",
        "blank_status",
        "early_payment",
        "retirement_date",
        "paid_for_life",
        "past_end_age",
        "partner_gap",
        "partner_missing",
        "partner_pension_alone",
        "small_partner_pension",
        "dead_with_partner_pension",
        "died_later",
        "survivor_died",
        "survivor_sex",
        "survivor_with_partner",
        "survivor_with_pension",
        "survivor_without_pension",
        "two_partner_pensions",
        "title_date",
        "unit",
        "total",
        "unread_rows",
    ),
)

KINDS = {kind.name: kind for kind in (MEMBERS,)}
