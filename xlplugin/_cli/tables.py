"""table import, list, show and remove."""

from argparse import Namespace

from model.errors import KindError, must_be
from workbooks import store
from workbooks.layouts import importing
from workbooks.reading import words
from xlplugin._cli import console


def import_table(options: Namespace) -> int:
    store.check_new(options.name, options.force)
    sex = words.sex_of(options.sex)
    if options.sex and sex is None:
        raise KindError(must_be("--sex", options.sex, words.SEX_ALLOWED))
    source = console.source(
        options.file[0] if isinstance(options.file, list) else options.file, options
    )
    wanted = importing.Wanted(
        options.name, options.kind, options.edition, sex, options.country, options.year
    )
    table, part = importing.read_any(source, wanted)
    entry = store.save(
        options.name, table, ", ".join(filter(None, [source.citation, part])), options.force
    )
    console.say_account(console.account_of([source], options))
    print(f"Stored {_summary(entry)}")
    return 0


def list_tables(_: Namespace) -> int:
    console.print_rows(store.listing())
    return 0


def show(options: Namespace) -> int:
    entry = store.load(options.name)
    print(_summary(entry), f"Source: {entry.source}", *entry.account, sep="\n")
    return 0


def _summary(entry: store.Entry) -> str:
    name, kind, covers, scenarios, _ = store.describe(entry)
    return f"{name}: {kind}; {covers}" + f"; scenarios: {scenarios}" * (kind != "births")


def remove(options: Namespace) -> int:
    store.remove(options.name)
    print(f"Removed {options.name}")
    return 0
