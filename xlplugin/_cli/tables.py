"""table import, derive, list, show and remove."""

from argparse import Namespace
from functools import partial
from pathlib import Path

from model.errors import InputError
from workbooks import store, table_steps
from workbooks.readers import importing
from workbooks.readers.layout.kinds import BIRTHS, SCALE, TABLE
from workbooks.readers.sources.account import Account
from workbooks.readers.sources.source import Source
from xlplugin._actions import tables
from xlplugin._cli import console


def import_table(options: Namespace) -> int:
    sexes = list(map(console.sexes, options.sex.split(","))) if options.sex else []
    sources = [console.source(path, options) for path in options.file]
    layouts = console.layouts(options)
    layout = layouts.of(TABLE) or layouts.of(BIRTHS)
    wanted = importing.Wanted(
        options.name, options.kind, options.edition, sexes, options.country, options.year, layout
    )
    # These three speak of the table's own file, and would misread a scale beside it.
    steps, scales = _steps(
        Namespace(**vars(options) | {"sheet": None, "column": [], "decimal": None})
    )
    check = partial(console.account_of, sources + scales, options)
    return _report(*tables.import_table(sources, wanted, steps, options.force, check))


def derive(options: Namespace) -> int:
    layout = console.layouts(options).of(TABLE)
    for line in layout.lines if layout else ():
        if line.what not in ("step", "accept"):
            raise InputError(f"{line.name} is for a file, but derive starts from a stored table")
    steps, scales = _steps(options)
    console.account_of(scales, options)
    if options.sheet and not scales:
        raise InputError("--sheet does not apply without --improve")
    return _report(*tables.derive_table(options.table, options.name, steps, options.force, layout))


def _steps(options: Namespace) -> tuple[list[table_steps.Step], list[Source]]:
    """Those that the flags and the table's layout ask for, and the files of their scales."""
    if (options.improve is None) != (options.base_year is None):
        raise InputError("--improve and --base-year, the year whose q the table gives, go together")
    layouts = console.layouts(options)
    arguments = {
        "close": options.close,
        "improve": options.improve
        and table_steps.improve_argument(options.improve, options.base_year),
        "shift": options.shift,
        "scenarios": options.scenarios_from,
    }
    asked = {
        name: (argument, Path()) for name, argument in arguments.items() if argument is not None
    }
    for line in layout.of("step") if (layout := layouts.of(TABLE)) else []:
        if (name := line.where.casefold()) in asked:
            raise InputError(
                f"{line.name} gives the step {name}, and so does a flag or another line"
            )
        asked[name] = line.says, layouts.sources[TABLE.name].path.parent
    scales: list[Source] = []

    def open_scale(folder: Path, file: str) -> Source:
        scales.append(console.source(folder / file, options))
        return scales[-1]

    of_scales = layouts.of(SCALE) if "improve" in asked else None
    steps = [
        table_steps.read_step(name, argument, partial(open_scale, folder), of_scales)
        for name, (argument, folder) in asked.items()
    ]
    return steps, scales


def _report(entry: store.Entry, account: Account) -> int:
    console.say_account(account)
    for caution in entry.cautions:
        console.say(caution)
    print(f"Stored {tables.summary(entry)}", *_how_built(entry), sep="\n")
    return 0


def _how_built(entry: store.Entry) -> list[str]:
    return [f"Step: {step}" for step in entry.how_built]


def list_tables(_: Namespace) -> int:
    console.print_rows(store.listing())
    return 0


def show(options: Namespace) -> int:
    entry = store.load(options.name)
    print(
        tables.summary(entry),
        f"Source: {entry.source}",
        *_how_built(entry),
        *entry.account,
        sep="\n",
    )
    return 0


def remove(options: Namespace) -> int:
    store.remove(options.name)
    print(f"Removed {options.name}")
    return 0
