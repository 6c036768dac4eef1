"""value: a portfolio file's provision."""

import sys
from argparse import Namespace
from pathlib import Path

import numpy as np

from model.arrays import Floats
from model.errors import InputError, KindError, must_be
from model.mortality.basis import Basis, Experience
from model.mortality.scenarios import Scenarios
from model.mortality.tables import stochastic
from model.parity import BirthTable
from model.pensions.interest import Curve
from model.pensions.valuation import Valuation, distribution
from workbooks import files, store
from workbooks.layouts.curve import RATE, read_curve
from workbooks.layouts.factors import FACTOR, read_factors
from workbooks.layouts.grids import YEAR
from workbooks.layouts.members import read_portfolio
from workbooks.reading import numbers
from workbooks.reading.sources import Source
from xlplugin._arguments import read_number
from xlplugin._cli import console
from xlplugin._functions.mortality_arguments import SCENARIOS, SEED
from xlplugin._version import VERSION


def value(options: Namespace) -> int:
    t, count, seed = (
        int(read_number(f"--{name}", getattr(options, name), allowed))
        for name, allowed in (("year", YEAR), ("scenarios", SCENARIOS), ("seed", SEED))
    )
    entry = store.load(options.table)
    if isinstance(entry.table, BirthTable):
        raise KindError(must_be("--table", options.table, "a mortality table"))
    if count:
        stochastic(entry.table)
    if options.out:
        files.check_target(options.out, options.force)
    sources = {"portfolio": console.source(options.file, options)}
    for name in ("rate", "factor"):
        if (text := getattr(options, name)) and not numbers.marks_of(text):
            if "!" not in text and not Path(text).exists():
                raise KindError(must_be(f"--{name}", text, "a number, or a file that exists"))
            sources[name] = console.source(text, options, use_sheet=False)
    curve = (
        sources["rate"].read(read_curve)
        if "rate" in sources
        else Curve.flat(read_number("--rate", options.rate, RATE))
    )
    experience = _experience(options.factor, sources.get("factor"))
    portfolio = sources["portfolio"].read(read_portfolio)

    with np.errstate(all="ignore"):
        valuation = Valuation(portfolio, t, Basis(entry.table, experience=experience))
        results = {"members": len(portfolio.sex), "best_estimate": valuation.best_estimate(curve)}
        simulated = _simulate(valuation, curve, Scenarios(seed, 1, count)) if count else None
        if simulated is not None:
            results |= distribution(simulated)
        if count or options.shock:
            results["longevity_shock"] = valuation.longevity_shock(curve)
    if not np.isfinite(list(results.values())).all():
        raise InputError("the valuation has no finite result; check the table and the rates")

    if options.out:
        from workbooks.builders import report

        inputs = _inputs(options, entry, sources, t, count, seed)
        draft = report.draft(valuation, curve, inputs, results, simulated)
        files.write(options.out, draft.book(options.out.name).to_bytes(), options.force)
    console.say_account(console.account_of(sources.values(), options))
    console.print_rows(results.items())
    return 0


def _inputs(
    options: Namespace,
    entry: store.Entry,
    sources: dict[str, Source],
    t: int,
    count: int,
    seed: int,
) -> dict[str, str | float]:
    """All that a report needs to record for the valuation to be repeated."""
    inputs: dict[str, str | float] = {
        "year": t,
        "rate": options.rate,
        "factor": options.factor or "none",
        "table": entry.table.name,
        "table source": entry.source,
        "scenarios": count,
        "seed": seed,
    }
    for name, source in sources.items():
        inputs |= {name: source.name, f"{name} SHA-256": source.sha256}
    inputs |= {
        f"--{flag}": given
        for flag in ("sheet", "decimal", "dates", "encoding")
        if (given := getattr(options, flag))
    }
    inputs |= {
        f"note {i}": note
        for i, note in enumerate(map(str, sources["portfolio"].account.findings[:20]), 1)
    }
    return inputs | {"vitalxl version": VERSION}


def _experience(given: str | None, source: Source | None) -> Experience | None:
    if source:
        return source.read(read_factors)
    factor = read_number("--factor", given, FACTOR) if given else 0
    return Experience.flat(factor) if factor else None


def _simulate(valuation: Valuation, curve: Curve, scenarios: Scenarios) -> Floats:
    from tqdm import tqdm

    with tqdm(
        total=scenarios.count, unit=" scenarios", leave=False, disable=not sys.stderr.isatty()
    ) as bar:
        return valuation.simulate(curve, scenarios, bar.update)
