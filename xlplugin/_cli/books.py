"""build, recalc and eval.

The builders and LibreOffice's host are imported where they are needed: most runs of recalc can do
without the third of a second that they take.
"""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from model.errors import InputError, KindError, MissingError, show, suggestion
from workbooks import files, filling, store
from workbooks.builders import NAMES
from workbooks.cells import CellError
from workbooks.readers.sources.account import Account
from workbooks.recalc import headless, libreoffice, stored_values
from workbooks.recalc.calculation import Calculation, UncalculableError, Where, stored
from workbooks.recalc.syntax import Call, Reference, nodes, parse
from workbooks.xlsx.book import QUICKLY, Book, collecting_rarely
from workbooks.xlsx.chart_values import with_chart_values
from workbooks.xlsx.tokens import Kind, tokens, unquoted
from xlplugin._actions import fitting, shared_books
from xlplugin._catalogue import FUNCTIONS
from xlplugin._cli import console
from xlplugin._cli.failed_checks import say_failed_checks
from xlplugin._headless import AddIn

if TYPE_CHECKING:
    from workbooks.builders.kit.pages import Data

_MAX_LISTED = 100


def _data(options: Namespace) -> tuple[dict[str, "Data"], Account]:
    from workbooks.builders import datasets

    sources = defaultdict(list)
    for name, path in options.data:
        sources[name.casefold()].append(console.source(path, options))
    data = datasets.read_all(sources, console.layouts(options))
    return data, console.account_of((s for each in sources.values() for s in each), options)


def _fit(names: list[str], data: dict[str, "Data"], settings: Iterable[str]) -> fitting.Fit:
    if len(names) > 1 or names[0] not in fitting.TEMPLATES:
        raise InputError(f"--fit is for one template: name {' or '.join(fitting.TEMPLATES)}")
    if "observed" not in data:
        raise MissingError("--fit needs the observations, as --data observed=FILE")
    for name in settings:
        if name.casefold().removesuffix("_") in fitting.inputs_of(names[0]):
            raise InputError(f"--fit sets {name}, so --set cannot")
    return fitting.fit(names[0], data["observed"].rows[1:])


def build(options: Namespace) -> int:
    from workbooks.builders import datasets
    from xlplugin._actions import templates

    names = list(
        dict.fromkeys(name.casefold().removesuffix(".xlsx") for name in options.names)
    ) or list(NAMES)
    for name in names:
        if name not in NAMES:
            raise MissingError(
                f"there is no template {show(name)}{suggestion(name, NAMES)} (there are "
                f"{', '.join(NAMES)})"
            )
    (data, account), settings = _data(options), dict(options.set)
    for name in data:
        datasets.check_taken(name, names)
    fit = _fit(names, data, settings) if options.fit else None
    if fit:
        mark = console.reading_options(options).decimal or "."
        settings |= {name: repr(value).replace(".", mark) for name, value in fit.inputs.items()}
    books = [templates.laid_out(name, data) for name in names]
    owned = [
        {name: text for name, text in settings.items() if filling.is_input(book, name)}
        for book in books
    ]
    for name in settings.keys() - {name for own in owned for name in own}:
        inputs = sorted({each for book in books for each in filling.inputs(book)})
        raise MissingError(
            f"{show(name)} is not an input of {', '.join(names)}, which take "
            f"{', '.join(inputs) or 'none'}"
        )
    books = [
        filling.set_inputs(book, own, console.reading_options(options))
        for book, own in zip(books, owned, strict=True)
    ]
    built = {options.out / book.name: templates.calculated(book) for book in books}
    contents = {path: book.to_bytes() for path, book in built.items()}
    for path, content in contents.items():
        files.check_target(path, options.force, content)
    console.say_account(account)
    if fit:
        list_lines([*fit.findings, str(fit)])
    for path, content in contents.items():
        files.write(path, content, options.force)
        print(path)
    return max(map(say_failed_checks, built.values()))


@collecting_rarely()
def recalc(options: Namespace) -> int:
    target = options.out or options.book
    saved = Book.open(options.book.name, files.read(options.book))
    book, account = (
        _refilled(saved, options) if options.data or options.layout else (saved, Account())
    )
    book = filling.set_inputs(book, dict(options.set), console.reading_options(options))
    try:
        calculation = _calculate(book, saved, options.engine)
    except UncalculableError as refusal:
        list_lines(
            f"{where}: cannot be calculated: {reason}" for where, reason in refusal.reasons.items()
        )
        hint = "; try --engine libreoffice" if options.engine == "headless" else ""
        console.say(f"nothing was written{hint}")
        return 1
    book = with_chart_values(stored(book, calculation))
    content = book.to_bytes(QUICKLY)
    if files.same(target, options.book):
        files.update(target, content)
    else:
        files.write(target, content, options.force)
    console.say_account(account)
    list_lines(shared_books.cautions(book))
    return max(report(calculation), say_failed_checks(book))


def report(calculation: Calculation) -> int:
    """Say what the user must know of a calculation. 1 if a cell holds an error."""
    kept = (f"{where}: keeps its stored value: {why}" for where, why in calculation.kept.items())
    list_lines([*calculation.notes, *kept])
    errors = list_lines(_described(where, error) for where, error in calculation.errors())
    return int(bool(errors))


def _refilled(book: Book, options: Namespace) -> tuple[Book, Account]:
    from workbooks.builders import datasets

    given, account = _data(options)
    for name, data in given.items():
        rows = datasets.fitted(name, data, filling.width_of(book, name))
        book = filling.set_range(book, name, rows, data.source)
    return book, account


def _calculate(book: Book, saved: Book, engine_name: str) -> Calculation:
    if engine_name == "headless":
        functions = shared_books.BookFunctions(book)
        return stored_values.calculate(
            book, saved, partial(headless.calculate, book, functions), FUNCTIONS, store.names()
        )
    from xlplugin._hosts.calc.install import scratch_profile

    shared_books.require_local_tables(book, "LibreOffice cannot calculate it")
    console.count_tables_as_used(book)
    with scratch_profile() as profile:
        engine = partial(libreoffice.calculate, book, FUNCTIONS, profile)
        calculation = stored_values.calculate(book, saved, engine, FUNCTIONS, store.names())
    if book is saved:
        calculation.notes += libreoffice.departures(book, calculation)
    return calculation


def _described(where: object, error: CellError) -> str:
    return f"{where}: {error.code} {error.message}".rstrip()


def list_lines(lines: Iterable[str]) -> int:
    """Print the first lines, and return how many there are."""
    rest = iter(lines)
    shown = list(islice(rest, _MAX_LISTED))
    more = sum(1 for _ in rest)
    for line in shown:
        console.say(line)
    if more:
        console.say(f"and {more:,} more")
    return len(shown) + more


def _double_quoted(formula: str) -> str:
    """Text may stand in single quotes, which every shell passes on."""
    return "".join(
        '"' + unquoted(token).replace('"', '""') + '"'
        if token.kind is Kind.SINGLE_QUOTED
        else token.text
        for token in tokens(formula)
    )


def _refers_to_something(formula: str) -> bool:
    found = list(nodes(parse(formula)))
    lets = (node for node in found if isinstance(node, Call) and node.name == "LET")
    own = {
        name.text.casefold()
        for let in lets
        for name in let.arguments[:-1:2]
        if isinstance(name, Reference)
    }
    return any(isinstance(node, Reference) and node.text.casefold() not in own for node in found)


def evaluate(options: Namespace) -> int:
    from workbooks.builders.kit.pages import Draft

    formula = _double_quoted(options.formula.strip().removeprefix("="))
    if not formula or not " ".join(formula.split()).isprintable():
        raise MissingError("the formula is empty, or holds control characters")
    draft = Draft("", "")
    where = Where(draft.front.name, (5, 1))
    try:
        if _refers_to_something(formula):
            raise KindError(
                "there are no cells or names here; put text in single quotes, as in 'M'"
            )
        draft.front.spill(*where.place, f"={formula}", (1, 1), "General")
        calculation = headless.calculate(draft.book("formula"), AddIn())
    except UncalculableError as refusal:
        raise InputError(f"cannot calculate {show(formula)}: {refusal.reasons[where]}") from None
    except KindError as reason:
        raise InputError(f"cannot calculate {show(formula)}: {reason}") from None
    rows, errors = calculation.arrays[where], [error for _, error in calculation.errors()]
    if errors and len(rows) == len(rows[0]) == 1:
        raise InputError(f"{errors[0].code} {errors[0].message}")
    console.print_rows(rows)
    return int(bool(list_lines(dict.fromkeys(f"{error.code} {error.message}" for error in errors))))
