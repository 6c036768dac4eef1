"""Conversion factors, life cover, annuities on two lives, and commutation columns."""

from dataclasses import replace
from typing import Annotated, get_args

import numpy as np

from model.arrays import Numbers
from model.errors import KindError, must_be
from model.mortality import tables
from model.mortality.basis import Basis
from model.mortality.life import MAX_YEARS
from model.pensions import life_contracts
from model.pensions.benefits import FOR_LIFE
from model.pensions.conversion import Kind, conversion
from model.pensions.life_contracts import COMMUTATION, Cover, PaidWhile
from model.pensions.terms import DEFAULT_TERMS
from workbooks.cells import Cell, Rows
from workbooks.readers.guessing import vocabulary
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Allowed
from xlplugin._arguments import Labels, number, read_number, word
from xlplugin._catalogue import Argument, Example, Takes, function
from xlplugin._functions.fund_arguments import BY_HAND, Terms
from xlplugin._functions.mortality_arguments import (
    AG2014,
    AGE,
    Age,
    Factor,
    Rate,
    Sex,
    Table,
    WholeAge,
    Year,
    sex_argument,
)
from xlplugin._functions.pensions import PENSIONS, Timing
from xlplugin._results import grid

_IN_ADVANCE = 14.301785 + 0.5
"""The annuity of a man of 65 in 2014, at 3%."""
_SHARE = Allowed(0, 1, percent=True, hint='60% is 0.6, and "M" or "F" is one sex alone')
_ZERO_IN_A_CELL = -1
"""For `years`. It is no years for the kind "term", and the same as omitted for the others."""


def _read_male_share(name: str, cell: Cell) -> float:
    if isinstance(cell, str) and not words.is_figure(cell):
        if (sex := vocabulary.sex_of(cell)) is None:
            raise KindError(must_be(name, cell, f'{_SHARE}, "M" or "F"'))
        return float(sex is tables.Sex.MALE)
    return read_number(name, cell, _SHARE)


@function(PENSIONS, Example('AG_CONVERSION("commute",65,2014,0.03,65,1)', 14.301785, 1e-6, BY_HAND))
def AG_CONVERSION(
    kind: Annotated[
        Kind,
        word(
            '"commute" a pension, "exchange" partner pension for old-age pension, "retire" now, or '
            'buy a pension with "capital".',
            *get_args(Kind),
        ),
    ],
    x: Age,
    t: Year,
    rate: Rate,
    retirement_age: Annotated[
        float, number("The age at which the old-age pension begins.", AGE, Takes.EACH)
    ],
    male_share: Annotated[
        float,
        Argument(
            'The weight of men, or "M" or "F" for one sex alone. 0.5 if omitted, and in a cell '
            'also if 0: write "F" for women alone.',
            _read_male_share,
            Takes.EACH,
            _SHARE,
        ),
    ] = 0.5,
    partner_ratio: Annotated[
        float,
        number(
            'For "capital": the partner pension bought with 1 of old-age pension. None if omitted.',
            Allowed(0, 2, percent=True, hint="70% is 0.7"),
            Takes.EACH,
        ),
    ] = 0,
    table: Table = AG2014,
    factor: Factor = None,
    terms: Terms = DEFAULT_TERMS,
) -> Numbers:
    """A sex-neutral conversion factor: the sexes' present values are mixed, and then divided.

    "commute" is the capital for 1 a year of old-age pension. "exchange" is the old-age pension for
    1 of partner pension. "retire" is the pension from now for 1 from the retirement age. "capital"
    is the old-age pension that 1 buys.
    """
    basis = Basis(table, experience=factor)
    return conversion(kind, basis, t, rate, x, retirement_age, male_share, partner_ratio, terms)


@function(
    PENSIONS,
    Example(
        'AG_INSURANCE(65,2014,"M",0.03)',
        1 - 0.03 / 1.03 * _IN_ADVANCE,
        1e-7,
        f"{BY_HAND}, as 1 - d times the annuity in advance",
    ),
)
def AG_INSURANCE(
    x: Age,
    t: Year,
    sex: Sex,
    rate: Rate,
    years: Annotated[
        float,
        replace(
            number(
                "The term. For life if omitted, and in a cell also if 0: for cover that may have "
                'run out, use the kind "term".',
                Allowed(0, MAX_YEARS),
                Takes.EACH,
            ),
            zero_in_a_cell=_ZERO_IN_A_CELL,
        ),
    ] = FOR_LIFE,
    kind: Annotated[
        Cover,
        word(
            '"death" (if omitted) within the term, "survival" to its end, or "endowment": either. '
            '"term" is death within exactly that many years, so that 0 years is worth 0.',
            *get_args(Cover),
        ),
    ] = "death",
    table: Table = AG2014,
    factor: Factor = None,
) -> Numbers:
    """The value of 1 at the end of the year of death, or of 1 on surviving the term."""
    term: Numbers = years
    if np.any(zero := years == _ZERO_IN_A_CELL):
        term = np.where(zero, 0.0 if kind == "term" else FOR_LIFE, years)[()]
    return life_contracts.insurance(Basis(table, experience=factor), sex, t, rate, x, term, kind)


@function(
    PENSIONS,
    Example(
        'AG_JOINT_ANNUITY(65,62,2014,"M","F",0,"joint","arrears",{"age","q";62,0.5;63,1;64,1;65,0.2;66,1})',
        0.8 * 0.5,
        1e-12,
        "One payment, if both live a year",
    ),
)
def AG_JOINT_ANNUITY(
    x: Age,
    y: Annotated[float, number("The other's exact age on 1 January.", AGE, Takes.EACH)],
    t: Year,
    sex: Sex,
    partner_sex: Annotated[tables.Sex, sex_argument("The other's sex.")],
    rate: Rate,
    status: Annotated[
        PaidWhile,
        word(
            '"joint" (if omitted): while both live. "last": while either does.',
            *get_args(PaidWhile),
        ),
    ] = "joint",
    timing: Timing = "mid",
    table: Table = AG2014,
    factor: Factor = None,
) -> Numbers:
    """The value of 1 a year on two independent lives."""
    basis = Basis(table, experience=factor)
    return life_contracts.joint_annuity(basis, (sex, partner_sex), t, rate, (x, y), status, timing)


@function(
    PENSIONS,
    Example(
        'INDEX(AG_COMMUTATION(65,2014,"M",0.03),1,3)',
        100_000 * 1.03**-65 * _IN_ADVANCE,
        0.01,
        f"{BY_HAND}, as D times the annuity in advance",
    ),
)
def AG_COMMUTATION(
    x: WholeAge,
    t: Year,
    sex: Sex,
    rate: Rate,
    table: Table = AG2014,
    factor: Factor = None,
    labels: Labels = False,
) -> Rows:
    """The columns l, D, N, C and M of the cohort aged x in year t, a row for each age from x.

    l starts at 100,000, and D is discounted from age 0. The rows run until the cohort has died out.
    """
    columns = life_contracts.commutation(Basis(table, experience=factor), sex, t, rate, x)
    header: list[Cell] = ["age", *COMMUTATION]
    return grid(columns, labels, header, range(x, x + len(columns)))
