"""The user's own tables, one plain-text file each. docs/tables.md gives the format."""

import csv
import io
import os
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from model.errors import InputError, KindError, MissingError, must_be, show, suggestion
from model.mortality.tables import Grid, Projection, Sex, ag2014
from model.parity import BirthTable, us_1957
from workbooks import files
from workbooks.cells import Rows
from workbooks.readers.births import birth_rows, read_births
from workbooks.readers.grids import grid_rows, read_grid
from workbooks.readers.parameters import parameter_rows, read_parameters
from workbooks.readers.sources.account import Account, Finding
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.text import decode

AnyTable = Projection | Grid | BirthTable

FORMAT = 1
_READERS: dict[str, Callable[[Sheet], AnyTable]] = {
    "projection": read_parameters,
    "grid": read_grid,
    "births": read_births,
}
_BUILT_IN: dict[str, tuple[Callable[[], AnyTable], str]] = {
    "AG2014": (ag2014, "Koninklijk Actuarieel Genootschap, Prognosetafel AG2014 (built in)"),
    "US1957": (us_1957, "Park; Heuser (1976), by way of the Human Fertility Collection (built in)"),
}
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}")
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_ACCOUNT = "# account: "
_watchers: list[dict[str, "Entry"]] = []
_lent: list[Mapping[str, "Entry"]] = []


@dataclass(frozen=True)
class Entry:
    """`account` says, a line at a time, how the table's files were read."""

    table: AnyTable
    source: str
    account: tuple[str, ...] = ()

    @property
    def cautions(self) -> list[Finding]:
        """What whoever uses the table must be told."""
        if not isinstance(self.table, Projection):
            return []
        return [
            Finding(
                "warning",
                f"table {self.table.name}",
                f"has {p.drift} ({sex.plural}, a = {p.a:.5f})",
            )
            for sex, p in zip(Sex, self.table.sexes, strict=True)
            if p.drift
        ]


def home() -> Path:
    """Where vitalxl keeps the user's data."""
    if chosen := os.environ.get("VITALXL_HOME"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("vitalxl", appauthor=False)


def _path(name: str) -> Path:
    if (
        not _NAME.fullmatch(name)
        or _WINDOWS_DEVICE.fullmatch(name)
        or not re.search("[A-Za-z]", name)
    ):
        allowed = (
            "up to 40 letters, digits, - and _, with a letter among them, and no device such as CON"
        )
        raise KindError(must_be("the table's name", name, allowed))
    return home() / "tables" / f"{name.lower()}.csv"


def _own_path(name: str) -> Path:
    if name.upper() in _BUILT_IN:
        raise InputError(f"{name.upper()} is built in, and cannot be replaced or removed")
    return _path(name)


def _unknown(name: str) -> MissingError:
    known = [*_BUILT_IN, *map(str.upper, names())]
    hint = suggestion(name, known).replace("; did", " Did")
    return MissingError(
        f"this computer has no table {show(name)}; add it with vitalxl table import.{hint}"
    )


def names() -> list[str]:
    """The user's own tables."""
    stored = sorted((home() / "tables").glob("*.csv"))
    return [path.stem for path in stored if _NAME.fullmatch(path.stem)]


@contextmanager
def watching() -> Iterator[dict[str, Entry]]:
    """Gathers the tables that are loaded meanwhile, however deep in a formula they are named."""
    _watchers.append({})
    try:
        yield _watchers[-1]
    finally:
        _watchers.pop()


@contextmanager
def lending(entries: Mapping[str, Entry]) -> Iterator[None]:
    """Meanwhile these tables, by their names in capitals, come before this computer's own."""
    _lent.append(entries)
    try:
        yield
    finally:
        _lent.pop()


def load(name: str) -> Entry:
    """A table by name, in any letter case. A file that has been replaced is read again."""
    entry = _entry(name)
    for used in _watchers:
        used[entry.table.name] = entry
    return entry


def _entry(name: str) -> Entry:
    if _lent and name.upper() in _lent[-1]:
        return _lent[-1][name.upper()]
    if name.upper() in _BUILT_IN:
        table, source = _BUILT_IN[name.upper()]
        return Entry(table(), source)
    path = _path(name)
    try:
        status = path.stat()
    except OSError:
        raise _unknown(name) from None
    return _read(path, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=32)
def _read(path: Path, _version: tuple[int, ...]) -> Entry:
    return _parse(path, files.read(path))


def _parse(path: Path, data: bytes) -> Entry:
    lines = decode(path.name, data).splitlines()
    head = {
        found[1]: found[2] for line in lines if (found := re.fullmatch(r"# ([\w ]+): ?(.*)", line))
    }
    version = head.get("vitalxl table format", "")
    if version.isdecimal() and int(version) > FORMAT:
        raise InputError(f"{path} has format {version}, from a later vitalxl; upgrade to read it")
    rows = list(csv.reader(line for line in lines if line and not line.startswith("#")))
    if version != str(FORMAT) or head.get("kind") not in _READERS or lines[-1] != "# end":
        raise InputError(f"{path} is damaged or incomplete; import the table again")
    named = head.get("name", "")
    name = named if named.lower() == path.stem else path.stem
    table = _READERS[head["kind"]](Sheet.of(f"table {name}", rows, options=Options(decimal=".")))
    account = tuple(line.removeprefix(_ACCOUNT) for line in lines if line.startswith(_ACCOUNT))
    return Entry(replace(table, name=name), head.get("source", ""), account)


def rows_of(table: AnyTable) -> Rows:
    """The table as a range that any `table` argument takes back."""
    if isinstance(table, BirthTable):
        return birth_rows(table)
    return grid_rows(table) if isinstance(table, Grid) else parameter_rows(table)


def kind_of(table: AnyTable) -> str:
    return {Projection: "projection", Grid: "grid", BirthTable: "births"}[type(table)]


def check_new(name: str, overwrite: bool) -> None:
    if _own_path(name).exists() and not overwrite:
        raise InputError(f"there is a table {name} already; use --force to replace it")


def save(
    name: str,
    table: AnyTable,
    source: str,
    overwrite: bool,
    rows: Rows | None = None,
    account: Account | None = None,
) -> Entry:
    """Store `table`, as `rows` if they say more than the table alone. Returns it as read back."""
    check_new(name, overwrite)
    head = {
        "vitalxl table format": FORMAT,
        "name": name,
        "kind": kind_of(table),
        "source": " ".join(source.split()),
    }
    text = io.StringIO()
    text.writelines(f"# {key}: {value}\n" for key, value in head.items())
    for line in account.lines() if account else ():
        text.write(f"{_ACCOUNT}{' '.join(line.split())}\n")
    csv.writer(text, lineterminator="\n").writerows(rows or rows_of(table))
    data = f"{text.getvalue()}# end\n".encode(errors="replace")
    entry = _parse(_path(name), data)
    files.write(_path(name), data, replace=True)
    return entry


def remove(name: str) -> None:
    try:
        _own_path(name).unlink()
    except FileNotFoundError:
        raise _unknown(name) from None


def describe(entry: Entry) -> list[str]:
    """Name, kind, coverage, whether it has scenarios, and source."""
    table = entry.table
    if isinstance(table, BirthTable):
        covers = f"ages {table.ages[0]}-{table.ages[-1]}, {table.f.shape[1]} orders"
    elif isinstance(table, Grid):
        years = "any year" if table.first_year is None else f"{table.first_year}-{table.last_year}"
        covers = (
            f"{' and '.join(sex.plural for sex in table.q)}, ages "
            f"{table.first_age}-{table.last_age}, {years}"
        )
    else:
        covers = f"men and women, all ages, from {table.first_year}"
    scenarios = isinstance(table, Projection) and table.covariance is not None
    return [table.name, kind_of(table), covers, "yes" if scenarios else "no", entry.source]


def listing() -> Rows:
    """Every table, under a header. One that cannot be read is listed with the reason."""
    rows: Rows = [["name", "kind", "covers", "scenarios", "source"]]
    for name in [*_BUILT_IN, *names()]:
        try:
            entry = _entry(name)
            own_name, kind, covers, *rest = describe(entry)
            rows.append([own_name, kind, "; ".join([covers, *map(str, entry.cautions)]), *rest])
        except InputError as error:
            rows.append([name, "unreadable", "", "no", str(error)])
    return rows
