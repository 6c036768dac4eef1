"""table import, derive, list, show and remove."""

from argparse import Namespace
from functools import partial

from model.errors import InputError, KindError, must_be
from model.mortality.tables import Sex
from workbooks import store, table_steps
from workbooks.readers import importing
from workbooks.readers.sources import words
from workbooks.readers.sources.account import Account
from workbooks.readers.sources.source import Source
from xlplugin._actions import tables
from xlplugin._cli import console


def import_table(options: Namespace) -> int:
    sexes = list(map(_sexes, options.sex.split(","))) if options.sex else []
    sources = [console.source(path, options) for path in options.file]
    wanted = importing.Wanted(
        options.name, options.kind, options.edition, sexes, options.country, options.year
    )
    # These three speak of the table's own file, and would misread a scale beside it.
    steps, scales = _steps(
        Namespace(**vars(options) | {"sheet": None, "column": [], "decimal": None})
    )
    check = partial(console.account_of, sources + scales, options)
    return _report(*tables.import_table(sources, wanted, steps, options.force, check))


def derive(options: Namespace) -> int:
    steps, scales = _steps(options)
    console.account_of(scales, options)
    if options.sheet and not scales:
        raise InputError("--sheet does not apply without --improve")
    return _report(*tables.derive_table(options.table, options.name, steps, options.force))


def _steps(options: Namespace) -> tuple[list[table_steps.Step], list[Source]]:
    """Those that the flags ask for, and the files of the scales that they have read."""
    if (options.improve is None) != (options.base_year is None):
        raise InputError("--improve and --base-year, the year whose q the table gives, go together")
    scales: list[Source] = []

    def open_scale(file: str) -> Source:
        scales.append(console.source(file, options))
        return scales[-1]

    arguments = {
        "close": options.close,
        "improve": options.improve
        and table_steps.improve_argument(options.improve, options.base_year),
        "shift": options.shift,
        "scenarios": options.scenarios_from,
    }
    steps = [
        table_steps.read_step(name, argument, open_scale)
        for name, argument in arguments.items()
        if argument is not None
    ]
    return steps, scales


def _report(entry: store.Entry, account: Account) -> int:
    console.say_account(account)
    for caution in entry.cautions:
        console.say(caution)
    print(f"Stored {_summary(entry)}", *_how_built(entry), sep="\n")
    return 0


def _how_built(entry: store.Entry) -> list[str]:
    return [f"Step: {step}" for step in entry.how_built]


def _sexes(word: str) -> list[Sex]:
    if word.strip().casefold() == "both":
        return list(Sex)
    if (sex := words.sex_of(word)) is None:
        raise KindError(must_be("--sex", word, f"both, or {words.SEX_ALLOWED}"))
    return [sex]


def list_tables(_: Namespace) -> int:
    console.print_rows(store.listing())
    return 0


def show(options: Namespace) -> int:
    entry = store.load(options.name)
    print(_summary(entry), f"Source: {entry.source}", *_how_built(entry), *entry.account, sep="\n")
    return 0


def _summary(entry: store.Entry) -> str:
    name, kind, covers, scenarios, _ = store.describe(entry)
    return f"{name}: {kind}; {covers}" + (f"; scenarios: {scenarios}" if kind != "births" else "")


def remove(options: Namespace) -> int:
    store.remove(options.name)
    print(f"Removed {options.name}")
    return 0
