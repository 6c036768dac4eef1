"""What the LAMBDAs' source takes from the model: the value of each $placeholder, as a formula."""

from collections.abc import Iterable
from typing import get_args

import numpy as np

from model import parity
from model.data import published
from model.fertility import marital, schedule
from model.mortality import closure, life, tables
from model.nuptiality import standards
from model.pensions.benefits import FOR_LIFE
from workbooks.cells import Cell
from workbooks.lambdas import limits
from workbooks.readers.births import MAX_ORDERS
from workbooks.readers.curves import RATE
from workbooks.readers.factors import FACTOR
from workbooks.readers.grids import YEAR
from workbooks.readers.guessing import vocabulary
from workbooks.readers.parameters import HEADER
from workbooks.readers.sources.column import Allowed


def literal(value: Cell) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    return str(value).upper() if isinstance(value, bool) else f"{value:.15G}"


def _array(rows: Iterable[Iterable[Cell]]) -> str:
    return "{" + "; ".join(", ".join(map(literal, row)) for row in rows) + "}"


def _bounds(allowed: Allowed) -> str:
    return f"{literal(allowed.low)}, {literal(allowed.high)}"


def number_rule(allowed: Allowed, default: float | None) -> str:
    """The last four arguments of VX.number."""
    if_blank = "#N/A" if default is None else literal(default)
    return f"{_bounds(allowed)}, {literal(allowed.whole)}, {if_blank}"


def _successive(values: Iterable[float]) -> str:
    first, *others = values
    return f"SEQUENCE({1 + len(others)}, 1, {literal(first)})"


def figures() -> dict[str, str]:
    natural, control = schedule.natural_and_control()
    editions = get_args(marital.StandardName)
    five_year = published("coale_trussell_five_year")
    single: dict[str, Cell] = {
        "default_mortality": tables.ag2014().name,
        "omega": tables.OMEGA,
        "last_fitted_age": tables.LAST_FITTED_AGE,
        "extinct": life.EXTINCT,
        "negligible": life.NEGLIGIBLE,
        "max_years": life.MAX_YEARS,
        "for_life": FOR_LIFE,
        "natural_at_20": schedule.NATURAL_AT_20,
        "redrawn_from": schedule.REDRAWN_FROM,
        "mcneil_level": standards.LEVEL,
        "mcneil_alpha": standards.ALPHA,
        "mcneil_lambda": standards.LAMBDA,
        "mcneil_mode": standards.MODE,
        "first_marital_age": marital.FIRST_AGE,
        "default_births": parity.us_1957().name,
        "max_orders": MAX_ORDERS,
    }
    rows = {
        "male_words": [word for word, sex in vocabulary.SEXES.items() if sex is tables.Sex.MALE],
        "female_words": [
            word for word, sex in vocabulary.SEXES.items() if sex is tables.Sex.FEMALE
        ],
        "block_header": HEADER,
        "curve_header": limits.CURVE_HEADER,
        "series_header": limits.CURVE_HEADER[1:],
        "by_sex_header": limits.BY_SEX_HEADER,
        "marital_standards": editions,
    }
    columns = {
        "natural_n": [natural],
        "control_v": [control],
        "marital_n": [five_year[f"n_{edition}"] for edition in editions],
        "marital_v": [five_year[f"v_{edition}"] for edition in editions],
    }
    return {
        **{name: literal(value) for name, value in single.items()},
        **{name: _array([row]) for name, row in rows.items()},
        **{name: _array(np.column_stack(each).tolist()) for name, each in columns.items()},
        "base_ages": _successive(closure.BASE_AGES.tolist()),
        "fertile_ages": _successive(schedule.AGES.tolist()),
        "year_limits": _bounds(YEAR),
        "term_limits": _bounds(Allowed(0, life.MAX_YEARS)),
        "rate_limits": _bounds(RATE),
        "factor_limits": _bounds(FACTOR),
        "marital_ages": _bounds(Allowed(marital.FIRST_AGE, marital.END_AGE - 0.001)),
    }
