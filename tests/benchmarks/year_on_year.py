"""The movement of a large fund, and exposures from its records."""

import datetime as dt
import warnings

import numpy as np
import pandas as pd

import vitalxl as vx
from tests.benchmarks.funds import real_fund
from tests.benchmarks.timing import NotHereError, fastest, ratio
from tests.calibrations import simulated_block
from xlplugin import call

FIRST, LAST = dt.date(2020, 1, 1), dt.date(2024, 12, 31)


def run():
    yield movement_against_value(300_000)
    with warnings.catch_warnings(action="ignore"):
        yield observed_against_actxps(200_000)


def movement_against_value(count):
    """2% die, 3% leave and 3% are new, and all four parts of the basis change."""
    p, random = real_fund(count), np.random.default_rng(2)
    opening = pd.DataFrame(
        {
            **{
                "id": np.arange(count) + 1.0,
                "sex": np.array(["M", "F"])[p.sex],
                "age": p.age.stated,
            },
            **{"pension": p.pension, "retirement_age": 68.0, "partner_pension": p.partner_pension},
            "partner_age": np.minimum(p.partner_age.stated, 110),
            "status": np.where(p.age.stated < 68, "active", "retired"),
        }
    )
    chance = random.random(count)
    closing = opening.assign(
        id=opening.id + count * (chance > 0.97),
        age=opening.age + 1,
        partner_age=opening.partner_age + 1,
        status=opening.status.where(chance > 0.02, "deceased"),
    ).sample(frac=1, random_state=1)
    old, new = ([list(each), *each.to_numpy().tolist()] for each in (opening, closing))
    table, terms = simulated_block("AG2016"), [["costs", 0.02]]

    def afresh(name, *arguments):
        old[1][3] += 1  # Or the portfolios would be remembered.
        new[1][3] += 1
        return call(name, old, *arguments)

    times = fastest(
        lambda: afresh("AG_MOVEMENT", new, 2027, 0.03, 0.02, 0, table, 0, 0.9, 0, terms),
        lambda: afresh("AG_VALUE", 2027, 0.03),
        rounds=3,
    )
    return ratio(f"AG_MOVEMENT / AG_VALUE, {count:,} members", *times, at_most=8)


def observed_against_actxps(count):
    """Both start from a DataFrame, and split each year at the birthday."""
    try:
        import actxps
        import polars as pl
    except ImportError:
        raise NotHereError("actxps is not installed") from None
    random = np.random.default_rng(3)
    born = np.datetime64("1925-01-01") + random.integers(0, 70 * 365, count)
    # actxps leaves out a death on the first day.
    died = np.datetime64(FIRST) + random.integers(1, 40 * 365, count)
    records = pd.DataFrame(
        {
            "sex": random.choice(["M", "F"], count),
            "birth_date": born,
            "death_date": np.where(died <= np.datetime64(LAST), died, np.datetime64("NaT")),
        }
    )
    policies = records.rename(columns={"birth_date": "issue_date", "death_date": "term_date"})
    policies["pol_num"] = np.arange(count)
    policies["status"] = np.where(records.death_date.isna(), "Active", "Death")

    def ours():
        return vx.ag_observed(records, FIRST, LAST)

    def theirs():
        years = actxps.ExposedDF.expose_cy(
            policies, LAST, start_date=FIRST, default_status="Active"
        )
        pieces = years.expose_split().data.group_by(pl.col("cal_yr").dt.year(), "pol_yr", "sex")
        return pieces.agg((pl.col("status") == "Death").sum(), pl.col("exposure_cal").sum())

    found, expected = ours(), theirs()
    assert found.deaths.sum() == expected["status"].sum()
    assert np.isclose(found.exposure.sum(), expected["exposure_cal"].sum(), rtol=1e-9)
    times = fastest(theirs, ours, rounds=3)
    return ratio(f"actxps / AG_OBSERVED, {count:,} records over five years", *times, at_least=3)
