"""value: a portfolio file's provision."""

import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np

from model.errors import InputError, KindError, must_be, show
from model.mortality.basis import Basis, Experience
from model.mortality.scenarios import Scenarios
from model.mortality.tables import Table
from model.parity import BirthTable
from model.pensions import totals
from model.pensions.interest import Curve
from model.pensions.risk.distribution import Risk
from model.pensions.risk.results import margin, summary
from model.pensions.terms import DEFAULT_TERMS, Terms
from model.pensions.valuation import Valuation
from workbooks import files, store
from workbooks.readers.curves import RATE, read_curve
from workbooks.readers.factors import FACTOR, read_factors
from workbooks.readers.layout.kinds import CURVE, FACTORS, MEMBERS
from workbooks.readers.layout.lines import Line
from workbooks.readers.members.checks import findings
from workbooks.readers.members.reading import read_members
from workbooks.readers.sources import numbers
from workbooks.readers.sources.column import Column
from workbooks.readers.sources.source import Source
from workbooks.readers.terms import describe, read_terms
from workbooks.readers.valuation_date import read_date
from workbooks.statement import Statement, day_given
from xlplugin._arguments import read_number
from xlplugin._cli import console
from xlplugin._functions.mortality_arguments import SCENARIOS, SEED
from xlplugin._version import VERSION

DEFAULT_TABLE = "AG2014"


def value(options: Namespace) -> int:
    count = int(read_number("--scenarios", options.scenarios, SCENARIOS))
    scenarios = Scenarios(int(read_number("--seed", options.seed, SEED)), 1, count)
    risk = _risk(options, count)
    sources = _sources(options)
    _check_targets(options)
    with np.errstate(all="ignore"):
        statement = _statement(options, sources)
        if risk:
            statement = _with_scenarios(statement, risk, scenarios)
        results = _results(statement, shock=bool(count or options.shock))
        more = _comparison_and_groups(statement)
        margins, why_no_margin = _margin(statement, results["best_estimate"])
    if not np.isfinite([*results.values(), *more.values(), *margins.values()]).all():
        raise InputError("the valuation has no finite result; check the table and the rates")

    inputs = _inputs(options, statement, scenarios) | why_no_margin
    if options.out:
        from workbooks.builders.pensions import report

        draft = report.draft(statement, inputs | _files(options, sources), results | margins)
        files.write(options.out, draft.book(options.out.name).to_bytes(), options.force)
    if options.members:
        files.write(options.members, statement.member_file(), options.force)
    console.say_account(statement.account)
    for name in (
        "table",
        "table built by",
        "compared with",
        "valuation date",
        "terms in force",
        "scenarios hold",
        "not guided",
        "no margin",
    ):
        if name in inputs:
            console.say(f"{name}: {inputs[name]}")
    if margins:
        console.say("margin: {margin:.2%}, standard error {margin_error:.2%}".format(**margins))
    _say_totals(statement)
    if statement.table_is_default:
        console.say(f"note: {store.AG2014_IS_SUPERSEDED}. Name your table with --table")
    _say_verdict(statement)
    # Jobs rely on the released lines, so the margin joins them only with a flag that is new too.
    console.print_rows((results | more | (margins if options.sampling else {})).items())
    return _strict(statement) if options.strict else 0


def _risk(options: Namespace, count: int) -> Risk | None:
    chosen = {name: given for name in Risk._fields if (given := getattr(options, name))}
    if chosen and not count:
        raise InputError(f"--{next(iter(chosen))} needs --scenarios, such as --scenarios 10000")
    return Risk(**chosen) if count else None


def _check_targets(options: Namespace) -> None:
    targets = [path for path in (options.out, options.members) if path]
    if len({path.resolve() for path in targets}) < len(targets):
        raise InputError(f"--out and --members both name {options.out}")
    for path in targets:
        files.check_target(path, options.force)


def _sources(options: Namespace) -> dict[str, Source]:
    sources = {"portfolio": console.source(options.file, options)}
    for name in ("rate", "factor"):
        if (text := getattr(options, name)) and not numbers.marks_of(text):
            if "!" not in text and not Path(text).exists():
                raise KindError(must_be(f"--{name}", text, "a number, or a file that exists"))
            sources[name] = console.source(text, options, use_sheet=False)
    if options.terms:
        sources["terms"] = console.source(options.terms, options, use_sheet=False)
    return sources


def _mortality(flag: str, entry: store.Entry) -> Table:
    if isinstance(entry.table, BirthTable):
        raise KindError(must_be(flag, entry.table.name, "a mortality table"))
    return entry.table


def _statement(options: Namespace, sources: dict[str, Source]) -> Statement:
    """The best estimate, with the account of every file."""
    year = Column.single("--year", options.year)
    year = replace(year, options=console.reading_options(options), is_file=True)
    date = read_date(year)
    names = {"--table": options.table or DEFAULT_TABLE} | (
        {"--compare": options.compare} if options.compare else {}
    )
    entries = [store.load(name) for name in names.values()]
    tables = list(map(_mortality, names, entries))
    curve = (
        read_curve(sources["rate"], console.layouts(options).of(CURVE))
        if "rate" in sources
        else Curve.flat(read_number("--rate", options.rate, RATE))
    )
    experience = _experience(options, sources.get("factor"))
    terms: Terms = sources["terms"].read(read_terms) if "terms" in sources else DEFAULT_TERMS
    members = read_members(
        sources["portfolio"], console.layouts(options).of(MEMBERS), terms.ignore, options.by
    )
    valuation, *compared = (
        Valuation(members.portfolio, date, Basis(table, experience=experience), terms)
        for table in tables
    )
    account = console.account_of(sources.values(), options)
    account.findings = members.layout.accepting(
        account.findings + findings(members, valuation.owed, terms)
    )
    cautions = [each for entry in entries for each in entry.cautions]
    return Statement(
        members,
        valuation,
        curve,
        account,
        cautions,
        day_given(year),
        options.by,
        next(iter(compared), None),
        table_is_default=not options.table,
        title=options.title,
        currency=options.currency,
    )


def _experience(options: Namespace, source: Source | None) -> Experience | None:
    if source:
        return read_factors(source, console.layouts(options).of(FACTORS))
    factor = read_number("--factor", options.factor, FACTOR) if options.factor else 0
    return Experience.flat(factor) if factor else None


def _with_scenarios(statement: Statement, risk: Risk, scenarios: Scenarios) -> Statement:
    from tqdm import tqdm

    steps = risk.steps(scenarios.count)
    with tqdm(total=steps, unit=" scenarios", leave=False, disable=not sys.stderr.isatty()) as bar:
        simulated = risk.sample(statement.valuation, statement.curve, scenarios, bar.update)
    return replace(statement, risk=risk, simulated=simulated)


def _results(statement: Statement, shock: bool) -> dict[str, float]:
    valuation, curve = statement.valuation, statement.curve
    results = {"members": statement.members.count, "best_estimate": valuation.best_estimate(curve)}
    if statement.simulated is not None:
        results |= summary(statement.simulated)
    if shock:
        results["longevity_shock"] = valuation.longevity_shock(curve)
    return results


def _margin(statement: Statement, best_estimate: float) -> tuple[dict[str, float], dict[str, str]]:
    """The margin with its error, or else why these scenarios give none."""
    if statement.simulated is None:
        return {}, {}
    try:
        return margin(statement.simulated, best_estimate), {}
    except InputError as reason:
        return {}, {"no margin": str(reason)}


def _comparison_and_groups(statement: Statement) -> dict[str, float]:
    results, curve = {}, statement.curve
    if statement.compared:
        other = statement.compared.best_estimate(curve)
        results = {"compared": other, "effect": other - statement.valuation.best_estimate(curve)}
    if statement.by:
        for name, sums in zip(*statement.by_group(statement.by), strict=True):
            results[f"{statement.by}={name if isinstance(name, str) else show(name)}"] = sums[-1]
    return results


def _inputs(
    options: Namespace, statement: Statement, scenarios: Scenarios
) -> dict[str, str | float]:
    """What was valued on what, for the report and for the person at the terminal."""
    valuation, entry = statement.valuation, store.load(options.table or DEFAULT_TABLE)
    inputs: dict[str, str | float] = {
        "year": valuation.year,
        "valuation date": statement.day.isoformat(),
        "rate": options.rate,
        "factor": options.factor or "none",
        "table": valuation.basis.table.name,
        "table source": entry.source,
    }
    if entry.how_built:
        inputs["table built by"] = "; ".join(entry.how_built)
    if statement.compared:
        inputs["compared with"] = statement.compared.basis.table.name
        inputs["its source"] = store.load(options.compare).provenance
    inputs |= {"terms in force": describe(valuation.terms)}
    inputs |= {"scenarios": scenarios.count, "seed": scenarios.seed}
    if statement.risk:
        inputs |= statement.risk._asdict() | {"scenarios hold": statement.risk.describe(valuation)}
        if statement.risk.sampling == "guided" and not statement.risk.is_guided:
            inputs["not guided"] = "the members alone have no trend to guide, so sampling is plain"
    return inputs


def _files(options: Namespace, sources: dict[str, Source]) -> dict[str, str]:
    """The rest of what a report records: which files, how they were read, and by what."""
    record: dict[str, str] = {}
    layouts = {f"layout of {kind}": each for kind, each in console.layouts(options).sources.items()}
    for name, source in (sources | layouts).items():
        record |= {name: source.name, f"{name} SHA-256": source.sha256}
    flags = {flag: getattr(options, flag) for flag in ("sheet", "decimal", "dates", "encoding")}
    flags["column"] = "; ".join(map("=".join, options.column))
    flags["ignore"] = "; ".join(options.ignore)
    record |= {f"--{flag}": given for flag, given in flags.items() if given}
    return record | {"vitalxl version": VERSION}


def _say_totals(statement: Statement) -> None:
    """Without the statuses and the benefits that nobody has."""
    table = statement.totals
    shown = [
        i for i, name in enumerate(totals.COLUMNS) if table[-1, i] or name not in totals.AMOUNTS
    ]
    rows = [["control totals", *(totals.COLUMNS[i] for i in shown)]]
    for name, figures in zip(totals.ROWS, table, strict=True):
        if figures[0]:
            rows.append(
                [name, *(f"{figures[i]:,.{int(totals.COLUMNS[i] == 'mean_age')}f}" for i in shown)]
            )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *cells in rows:
        console.say("  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]))


def _say_verdict(statement: Statement) -> None:
    members = statement.members
    if not members.layout.is_guessed:
        for kind in dict.fromkeys(
            each.kind for each in statement.findings if each.level == "warning"
        ):
            if kind in MEMBERS.warnings:
                line = Line("accept", kind, "YOUR REASON")
                console.say(
                    f"To accept such warnings once you have looked, add to the layout: {line}"
                )
    console.say(f"{members.verdict}: {members.grounds}")


def _strict(statement: Statement) -> int:
    uses = statement.account.columns
    # To choose one of a curve's columns, such as a currency, is to leave out the others.
    chosen = {use.place for use in uses if use.read_as and use.settled}
    chosen -= {table.name for table in statement.members.tables}
    unused = sum(not (use.read_as or use.settled or use.place in chosen) for use in uses)
    if not (statement.warnings or unused):
        return 0
    console.say(
        f"--strict fails. Warnings: {statement.warnings}. Unused columns that were not named in a "
        f"layout or with --ignore: {unused}"
    )
    return 1
