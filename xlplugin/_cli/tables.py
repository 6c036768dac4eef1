"""table import, list, show and remove."""

from argparse import Namespace

from model.errors import KindError, must_be
from model.mortality.tables import Sex
from workbooks import store
from workbooks.readers import importing
from workbooks.readers.sources import words
from xlplugin._cli import console


def import_table(options: Namespace) -> int:
    store.check_new(options.name, options.force)
    sexes = list(map(_sexes, options.sex.split(","))) if options.sex else []
    sources = [console.source(path, options) for path in options.file]
    wanted = importing.Wanted(
        options.name, options.kind, options.edition, sexes, options.country, options.year
    )
    table, citation = importing.read_files(sources, wanted)
    account = console.account_of(sources, options)
    entry = store.save(options.name, table, citation, options.force, account=account)
    console.say_account(account)
    for caution in entry.cautions:
        console.say(caution)
    print(f"Stored {_summary(entry)}")
    return 0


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
    print(_summary(entry), f"Source: {entry.source}", *entry.account, sep="\n")
    return 0


def _summary(entry: store.Entry) -> str:
    name, kind, covers, scenarios, _ = store.describe(entry)
    return f"{name}: {kind}; {covers}" + (f"; scenarios: {scenarios}" if kind != "births" else "")


def remove(options: Namespace) -> int:
    store.remove(options.name)
    print(f"Removed {options.name}")
    return 0
