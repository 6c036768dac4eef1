"""Tables and seeded calls on which the LAMBDAs are held to the add-in."""

import random
from dataclasses import replace

import numpy as np

from model.mortality.basis import Basis, q_table
from model.mortality.tables import Grid, Sex, ag2014
from model.parity import BirthTable
from workbooks import store
from workbooks.cells import CellError
from workbooks.readers.grids import grid_rows
from workbooks.readers.parameters import parameter_rows

SKIPPED = ...
"""An argument that is left out between commas. None is a blank cell."""
DIV = CellError("#DIV/0!")


def column(*cells):
    return [[cell] for cell in cells]


def _later_edition():
    """Like AG2022: fitted to 120, with a constant in kappa and a fading excess."""

    def extended(p):
        def to_120(values, step):
            return np.append(values, values[-1] + step * np.arange(1, 31))

        by_age = to_120(p.A, 0.06), to_120(p.B, -1e-4), to_120(p.alpha, 0), to_120(p.beta, 0)
        return replace(
            p,
            **dict(zip(("A", "B", "alpha", "beta"), by_age, strict=True)),
            c=0.05,
            excess_by_age=np.linspace(0, 0.02, 121),
            excess={2020: 3.0, 2021: 4.5},
            eta=0.5,
        )

    sexes = tuple(map(extended, ag2014().sexes))
    return replace(ag2014(), name="Later", first_year=2019, sexes=sexes)


def _grid(name, ages, first_year, last_year, sexes=tuple(Sex)):
    q = {sex: q_table(Basis(ag2014()), sex, first_year, last_year)[1][ages].copy() for sex in sexes}
    return Grid(name, ages.start, first_year if last_year > first_year else None, q)


def _tables():
    drifting = tuple(replace(p, a=1.06, beta=abs(p.beta)) for p in ag2014().sexes)
    ended = _grid("Ended", slice(60, 101), 2020, 2020)
    for q in ended.q.values():
        q[-1] = 1
    return [
        _later_edition(),
        replace(ag2014(), name="Drifting", sexes=drifting),
        _grid("Grid", slice(0, 121), 2020, 2100),
        _grid("Women-only", slice(50, 101), 2020, 2030, [Sex.FEMALE]),
        ended,
        BirthTable("Births", 18, np.random.default_rng(1).uniform(0, 0.3, (12, 3))),
    ]


def import_tables(*names):
    """The built-in tables, and those of the cases that are named."""
    named = {name.casefold() for name in names}
    wanted = [table for table in _tables() if table.name.casefold() in named]
    own = [store.save(table.name, table, "A test", overwrite=True) for table in wanted]
    return [store.load("AG2014"), store.load("US1957"), *own]


CURVE = [["Maturity", "Rate"], [0, 0.01], [1, 0.02], [2.5, 0.025], [10, 0.031], [None, None]]
FACTORS = [["age", "male", "female"], [60, 0.8, 0.9], [61, 0.85, 1.1], [62, 0.9, 1.3]]


def seeded(seed=16):
    rng = random.Random(seed)
    pick = rng.choice

    def age(low, high):
        return pick([rng.randint(low, high), round(rng.uniform(low, high), 3)])

    def rate():
        return pick([0, rng.uniform(-0.02, 0.08), CURVE, column(0.01, 0.02, 0.025)])

    for table in (SKIPPED, "later", "Grid") * 2:
        when = rng.randint(2020, 2035), pick(["M", "f", " vrouw ", "Male"])
        basis, factor = pick([None, "period", "Cohort"]), pick([SKIPPED, 0.9, FACTORS])
        start = age(55, 70)
        for name in ("AG_QX", "AG_MU"):
            yield name, column(*rng.sample(range(131), 6)), [[2020, 2021, 2077]], when[1], table
        yield "AG_EX", age(50, 125), *when, basis, table
        yield "AG_SURVIVAL", age(0, 100), *when, age(0, 40), basis, table
        for timing in rng.sample([None, "advance", "arrears", "monthly"], 2):
            span = pick([(0, None), (start, SKIPPED), (start, start + age(0, 20))])
            yield "AG_ANNUITY", age(50, 80), *when, rate(), *span, timing, table, factor
        yield "AG_INSURANCE", age(50, 90), *when, rate(), SKIPPED, None, table, factor
        for kind in rng.sample(["death", "survival", "endowment"], 2):
            yield "AG_INSURANCE", age(20, 90), *when, rate(), age(1, 30), kind, table, factor
    for table in (SKIPPED, "Births") * 3:
        parity, x = rng.randint(0, 4), rng.randint(10, 35)
        yield "PARK_F", column(0, parity + 1, parity + 3), parity, x, table
        yield "PARK_EXACT", [[0, parity, parity + 2]], parity, x, table
        yield "PARK_EXPECTED", column(parity, 12), [[x, 60]], table
    for _ in range(8):
        shape = rng.uniform(8, 24), rng.uniform(0.05, 2), rng.uniform(-2, 4)
        yield "COALE_SCHEDULE", *shape, pick([None, 6.5]), pick([0, 1, 5]), pick([True, False])
        standard = pick([SKIPPED, "revised", 1974, "1971"])
        yield "COALE_MARITAL", column(age(20, 49), "25-29"), rng.uniform(0, 2), shape[2], standard


BAD = column(65, None, "", "old", True, -1, 201, 65.5, DIV, "65")
EDGES = [
    ("AG_QX", BAD, 2030, "M"),
    ("AG_QX", 65, column(2012, 2013, 2500, 2501, 2030.5), [["M", "x", None, 1, "*", DIV]]),
    ("AG_QX", column(1, 2, 3), column(2030, 2031), "F"),
    ("AG_QX", column(60, 61), 2030, "neither"),
    ("AG_QX", column(60, 61), DIV, "M"),
    ("AG_QX", None, 2030, "M"),
    ("AG_QX", SKIPPED, 2030, "M"),
    ("AG_QX", 65, 2030, "M", None, None, None),
    ("AG_QX", 65, 2030, "M", 0, False, 7),
    ("AG_QX", 65, 2030, "M", " ag2014 ", "0", -1),
    ("AG_QX", 65, 2030, "M", column(None, None), -1),
    ("AG_QX", 65, 2030, "M", SKIPPED, column(0, 0)),
    *(("AG_QX", 65, 2030, "M", table) for table in ("AG2099", "US1957", 5, DIV)),
    ("AG_MU", column(5, 90, 91, 200), [[2013, 2500]], "F"),
    ("AG_MU", column(59, 99, 100, 110), 1900, "M", "Ended"),
    ("AG_QX", column(49, 50, 100, 101), [[2019, 2020, 2030, 2031]], "F", "women-only"),
    ("AG_QX", 60, 2025, column("M", "F"), "Women-only"),
    ("AG_QX", column(85, 95), [[2020, 2150, 2400]], "F", "Drifting"),
    ("AG_QX", 70, column(2019, 2020, 2021, 2022, 2030), [["M", "F"]], "Later"),
    ("AG_EX", BAD, 2030, "M", "period"),
    ("AG_EX", column(0, 200), 2014, "F"),
    ("AG_EX", 65, 2030, "M", "yearly"),
    ("AG_EX", 65, 2030, "M", column("period", "cohort")),
    ("AG_EX", column(0, 25, 35), 2020, "M", SKIPPED, "Grid"),
    ("AG_EX", column(59.5, 60, 100.5), 2020, "M", SKIPPED, "Ended"),
    ("AG_EX", column(0, 80), 2020, "F", SKIPPED, "Drifting"),
    ("AG_SURVIVAL", 65, 2030, "M", column(0, 0.5, 150.5, 400, 401, None)),
    ("AG_SURVIVAL", 60, 2025, "F", column(6, 6.1), SKIPPED, "Women-only"),
    ("AG_SURVIVAL", column(49, 95), 2025, "F", [[0, 6, 7]], "period", "Women-only"),
    ("AG_SURVIVAL", 99, 2025, "F", column(1, 1.5, 2), SKIPPED, "Ended"),
    ("AG_ANNUITY", 80, 2030, "M", 0.03, column(None, 85, "x", 201), [[0, 84, 85, 90.5]]),
    ("AG_ANNUITY", 67.5, 2030, "M", 0.03, column(67.25, 67.5, 68.5), 70.5, "advance"),
    *(("AG_ANNUITY", 90, 2030, "M", rate) for rate in (-0.5, 0.5, 3, None, "low", DIV)),
    ("AG_ANNUITY", 90, 2030, "M", -0.5, SKIPPED, SKIPPED, "monthly"),
    ("AG_ANNUITY", 95, 2030, "M", 0.03, SKIPPED, SKIPPED, "monthly", "Ended"),
    ("AG_ANNUITY", 90, 2030, "M", 0.03, SKIPPED, SKIPPED, "weekly"),
    *(("AG_ANNUITY", 90, 2030, "M", 0, 0, 0, 0, 0, factor) for factor in (10, 11, 0.001, "x")),
    ("AG_INSURANCE", 90, 2030, "M", 0.03, column(None, 0.25, 400, -1), "endowment"),
    ("AG_INSURANCE", 90, 2030, "M", 0.03, 5, "life"),
    *(("AG_INSURANCE", 90.5, 2030, "M", 0.03, years, "Term") for years in (0, SKIPPED, 7)),
    *(
        ("AG_INSURANCE", 90, 2030, "M", 0.03, column(0, "0", None, 2.5, 401), kind)
        for kind in ("term", "death")
    ),
    *(("COALE_SCHEDULE", a0, 1, 1) for a0 in (8, 15, 19.999, 20, 35, 36, None, column(15, 16))),
    ("COALE_SCHEDULE", 35, 10, 10),
    ("COALE_SCHEDULE", 8, 0.05, -2, SKIPPED, "5", "waar"),
    ("COALE_SCHEDULE", 15, 1, 1, 1, 2),
    ("COALE_SCHEDULE", 15, 1, 1, 1, 1, "perhaps"),
    ("COALE_MARITAL", column(19.9, 20, 49.9, 50, "15-19", "ab-cd", None, DIV, "30"), 1, 1),
    ("COALE_MARITAL", 30, column(1, 2), 1),
    ("COALE_MARITAL", 30, 1, 1, 1975),
    ("PARK_F", column(0, 100, 101, 1.5, None, "x"), [[0, 100]], 20),
    ("PARK_EXACT", 3, 3, column(0, 49, 120, 121)),
    *(("PARK_EXPECTED", 0, 20, table) for table in ("AG2014", "nowhere", None)),
]


def _annuity(rate=0.03, factor=SKIPPED):
    return "AG_ANNUITY", 60, 2020, "F", rate, 0, 65, SKIPPED, SKIPPED, factor


def _on(table):
    return "AG_QX", column(60, 62, 95), 2021, [["M", "F"]], table


def _births(table):
    return "PARK_EXPECTED", 0, 20, table


_BLOCK = parameter_rows(_later_edition())
_BY_SEX = grid_rows(_grid("", slice(60, 63), 2020, 2021))
_BY_YEAR = [row[1:] for row in _BY_SEX[:4]]
RANGES = [
    _annuity(CURVE[2:]),
    _annuity([[1, 2, 5], [0.01, 0.02, 0.03]]),
    _annuity([[0.01, 0.02]]),
    _annuity([[1, 0.01], [2, 0.02]]),
    _annuity(column("rate", 0.01, 0.02, None)),
    _annuity(column(0.01, None)),
    _annuity(factor=FACTORS[1:]),
    _annuity(factor=[[0, 0.5, 0.6]]),
    _annuity(factor=[[None] * 3] * 2),
    _on(_BLOCK),
    _on([["a", None, 1, -0.5] if row[0] == "a" else row for row in _BLOCK]),
    _on([_BLOCK[0], ["status", None, "converged", "converged"], *_BLOCK[6:], *_BLOCK[1:6]]),
    _on([*parameter_rows(ag2014()), [None] * 4]),
    _on(_BY_SEX),
    _on([_BY_SEX[0], *_BY_SEX[4:], *_BY_SEX[1:4]]),
    _on(_BY_YEAR),
    _on([[None, 2020, 2021], *_BY_YEAR[1:]]),
    _on([["Age", "Male", "Female"], [60, 0.1, 0.2], [61, 1, 0.5]]),
    _on([["age", "q"], [60, 0.1], [61, 1], [None, None]]),
    _births([["age", "f1", "f2"], [20, 0.5, None], [21, 0.4, 0.3]]),
    _births([["Age", 1, 2], [20, 0.5, 0.1], [21, 0.4, 0.3]]),
]
"""Ranges that a LAMBDA reads as the add-in does."""

SPOILT = [
    _annuity(column(0.01, None, 0.02)),
    _annuity(column(1, 2, 3)),
    _annuity(column(None, None)),
    _annuity(column(0.01, DIV)),
    _annuity([[2, 0.01], [1, 0.02], [3, 0.02]]),
    _annuity([[1, 0.01, 0.01], [2, 0.02, 0.02], [3, 0.02, 0.02]]),
    _annuity(factor=[[60, 0.9, 0.9], [65, 1, 1]]),
    _annuity(factor=[[60, 90, 90], [61, 90, 90]]),
    _annuity(factor=[[60, 0.9, None], [61, 1, 1]]),
    _annuity(factor=column(0.9, None)),
    _on(_BLOCK[:-1]),
    _on([row for row in _BLOCK if row[0] != "eta"]),
    _on([row for row in _BLOCK if row[0] != "theta"]),
    _on([*_BLOCK, ["a", None, 0.5, 0.5]]),
    _on([*_BLOCK[:-1], ["beta", 120, None, 0]]),
    _on([*_BY_YEAR, [64, 0.1, 0.1]]),
    _on([*_BY_YEAR, [63, 0.1, 7]]),
    _on([["age", 2020, 2022], *_BY_YEAR[1:]]),
    _on(_BY_SEX[:-1]),
    _on(column("AG2014", None)),
    _births([["age", "f1"], [20, 0.5], [22, 0.4]]),
    _births([["age", "f1"], [20, 1.5]]),
]
"""Ranges that neither takes."""

BEYOND = [
    _on([*_BY_YEAR, [63, 0.1, None]]),
    ("AG_QX", 65, 2030, "M", SKIPPED, 1),
    ("AG_MU", 65, 2030, "M", SKIPPED, "2"),
    ("AG_EX", 95, 2030, "M", SKIPPED, SKIPPED, 3, 1),
    ("AG_SURVIVAL", 65, 2030, "M", 1, SKIPPED, SKIPPED, 1),
    (*_annuity(), 1),
    ("AG_EX", "95,5", 2030, "M"),
    ("AG_QX", 65, 2030, "M\N{NO-BREAK SPACE}"),
    ("COALE_MARITAL", "20 to 24", 1, 1),
    _annuity("3%"),
    _annuity([[5, 0.03]]),
    _annuity([["looptijd", "rente"], [1, 0.01], [2, 0.02]]),
    _annuity([["rate", "maturity"], [0.01, 1], [0.02, 2]]),
    _annuity(column(None, 0.01, 0.02)),
    _annuity(factor=[["age", "female", "male"], *FACTORS[1:]]),
    _on([_BLOCK[0], *_BLOCK[:0:-1]]),
    _on([["age", "female", "male"], [60, 0.1, 0.2], [61, 1, 1]]),
    _on([["age", 2021, 2020], *_BY_YEAR[1:]]),
    _on([["age", 2021], [60, 0.1], [61, 1]]),
    _births([["age", "f2", "f1"], [20, 0.5, 0.1], [21, 0.4, 0.3]]),
    _births([[20, 0.5], [21, 0.4]]),
]
"""The add-in answers these, and a LAMBDA cannot."""
