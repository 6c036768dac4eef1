"""Applying a layout to a file. It is closed: what it does not name is an error, and so is a line
that finds nothing, so that next year's export cannot change unseen."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from model.arrays import Bools
from model.errors import InputError, KindError, MissingError, must_be, show, suggestion
from workbooks.readers.layout import columns, ranges
from workbooks.readers.layout.fields import Meaning
from workbooks.readers.layout.lines import UNUSED, Layout, Line
from workbooks.readers.layout.scopes import Scoped, scoped_lines
from workbooks.readers.layout.table import Series, Table, code_key
from workbooks.readers.sources import dates, words
from workbooks.readers.sources.sheet import Sheet
from workbooks.readers.sources.source import Sheets

_MAX_NAMED = 8
Called = Callable[[str], bool]
"""Whether a `where` names a series."""


def apply(layout: Layout, sheets: Sheets) -> list[Table]:
    """A table for each sheet that is used. What is left out goes in the account of `sheets`."""
    by_title = scoped_lines(layout, sheets)
    application = _Application(layout)
    tables = [
        application.table(replace(sheets.sheet(title), account=sheets.account), lines)
        for title, lines in by_title.items()
    ]
    for each in (each for lines in by_title.values() for each in lines):
        needed = each.line.what == "only" or (
            each.line.what == "column" and not each.line.is_unused
        )
        if needed and each.line not in application.found:
            labels = [series.label for table in tables for series in table.series]
            what = "such row" if each.line.what == "only" else "such column"
            near = suggestion(each.where, labels) if each.where not in labels else ""
            raise MissingError(f"{each.line.name} finds no {what} in {sheets.name}{near}")
    if others := [title for title in sheets.all_titles if title not in by_title]:
        sheets.account.note(sheets.name, f"has sheets that are not used: {_some(others)}")
    return [table for table in tables if len(table)]


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _MAX_NAMED} more" if len(names) > _MAX_NAMED else ""
    return ", ".join(map(show, names[:_MAX_NAMED])) + more


class _Application:
    """`found` gathers the lines that have met something, on any sheet."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.found: set[Line] = set()

    def table(self, sheet: Sheet, lines: list[Scoped]) -> Table:
        by_what = defaultdict(list)
        for each in lines:
            by_what[each.line.what].append(each)
        if by_what["cells"] and (mixed := by_what["column"] + by_what["header"]):
            raise InputError(f"{mixed[0].line.name} cannot stand beside cells, which has no header")
        titles, named = (
            self._ranges(sheet, lines) if by_what["cells"] else self._columns(sheet, lines)
        )
        series = [
            replace(each, codes=_codes(each, is_called, by_what["code"]))
            for each, is_called in named
        ]
        every = self._every(by_what["every"])
        table = Table(series, every, sheet.account, titles, self.layout.is_guessed)
        _check_each_field_once(table)
        self._check_no_flag_amends(table)
        if by_what["cells"]:
            table = table.keep(~np.all([each.raw.blank() for each in series], axis=0))
        for i, (_, is_called) in enumerate(named):
            if wanted := [each.line for each in by_what["only"] if is_called(each.where)]:
                table = self._only(table, table.series[i], wanted)
        for each in by_what["only"]:
            if not any(is_called(each.where) for _, is_called in named):
                raise MissingError(f"{each.line.name} finds no such column in {sheet.name}")
        return table

    def _check_no_flag_amends(self, table: Table) -> None:
        options = table.rows.options
        for each in table.series if not self.layout.is_guessed else []:
            if options.field_of(each.label) or (each.meaning and options.ignores(each.label)):
                raise InputError(
                    f"--column and --ignore amend a guess, but {table.name} is read by "
                    f"{self.layout.name}; say there what {show(each.label)} holds"
                )

    def _meaning(self, line: Line) -> Meaning | None:
        if line.is_unused or line.what == "only":
            return None
        return self.layout.kind.meaning(line.says, line.place or "the layout")

    def _columns(
        self, sheet: Sheet, lines: list[Scoped]
    ) -> tuple[list[object], list[tuple[Series, Called]]]:
        table = columns.headed(sheet, lines)
        taken = columns.named(table, lines)
        for each in lines:
            if each.line.what in ("column", "only"):
                called = [heading for heading in table.headings if heading.is_called(each.where)]
                taken = dict.fromkeys(called, each) | taken
                if called and each.line.what == "column":
                    self.found.add(each.line)
        if unnamed := [heading for heading in table.headings if heading not in taken]:
            raise columns.refuse_unnamed(table, unnamed, self.layout.name)
        return table.titles, [
            (
                Series(
                    table.body, h.position, h.label, taken[h].line, self._meaning(taken[h].line)
                ),
                h.is_called,
            )
            for h in table.headings
        ]

    def _ranges(
        self, sheet: Sheet, lines: list[Scoped]
    ) -> tuple[list[object], list[tuple[Series, Called]]]:
        def called(each: Scoped) -> Called:
            return lambda where: (
                where.replace("$", "").upper() == each.where.replace("$", "").upper()
            )

        pointed = [each for each in lines if each.line.what == "cells"]
        return [], [
            (Series(cells, i, each.where, each.line, self._meaning(each.line)), called(each))
            for each, cells in ranges.series(sheet, pointed)
            for i in range(cells.width)
        ]

    def _every(self, lines: list[Scoped]) -> dict[str, tuple[Meaning, Line]]:
        every, seen = {}, set()
        for each in lines:
            meaning = self.layout.kind.meaning(each.where, each.line.place or "the layout")
            if (meaning.name, each.sheet) in seen:
                raise InputError(f"{each.line.name} gives {meaning.name} a second time")
            seen.add((meaning.name, each.sheet))
            _check_value(each.line, meaning)
            every[meaning.name] = meaning, each.line
        return every

    def _only(self, table: Table, series: Series, lines: list[Line]) -> Table:
        wanted = np.zeros(len(table), dtype=bool)
        for line in lines:
            rows = _rows_with(series, line.says)
            if rows.any():
                self.found.add(line)
            wanted |= rows
        if not wanted.all():
            others = series.raw.take(np.flatnonzero(~wanted)).distinct()
            count = int((~wanted).sum())
            table.account.note(
                table.name,
                f"has {count:,} {'row' if count == 1 else 'rows'} that only leaves out, with "
                f"{_some(list(map(code_key, others)))} under {show(series.label)}",
            )
        return table.keep(wanted)


def _rows_with(series: Series, value: str) -> Bools:
    """A date is the same date however it is written."""
    key = code_key(value).casefold()
    rows: Bools = series.raw.mapped(lambda cell: code_key(cell).casefold() == key, bool)
    days = set(dates.readings(value).values())
    if rows.any() or len(days) != 1:
        return rows
    dated = series.raw.recoded(
        lambda cell: cell if isinstance(cell, str | float) and dates.readings(cell) else None
    )
    return np.asarray(dated.moments() == dates.moment(days.pop()))


def _codes(series: Series, is_called: Called, lines: Iterable[Scoped]) -> dict[str, Line]:
    """The lines for its cells. They name it as a column is named, or by its field."""
    codes: dict[str, Scoped] = {}
    for each in lines:
        if "=" not in each.where:
            raise KindError(f"{each.line.name} must have a header, = and a value, as in Sex=1")
        # Both the header and the value may hold an = of their own.
        for i in (i for i, letter in enumerate(each.where) if letter == "="):
            header, key = each.where[:i].strip(), code_key(each.where[i + 1 :])
            if series.meaning and (is_called(header) or words.same_header(header, series.name)):
                if key in codes and codes[key].sheet == each.sheet:
                    raise InputError(f"{each.line.name} explains a code a second time")
                if not each.line.is_unused:
                    _check_value(each.line, series.meaning)
                codes[key] = each
    return {key: each.line for key, each in codes.items()}


def _check_value(line: Line, meaning: Meaning) -> None:
    if meaning.field.values and line.says.casefold() not in meaning.field.values:
        choices = meaning.field.choices + ([UNUSED] if line.what == "code" else [])
        allowed = " or ".join(choices) + suggestion(line.says, choices)
        raise KindError(must_be(f"{line.place}: {meaning.name}", line.says, allowed))


def _check_each_field_once(table: Table) -> None:
    seen: dict[str, Series] = {}
    for each in table.series:
        if each.meaning and not each.meaning.field.repeats:
            first = seen.setdefault(each.meaning.name, each)
            if first is not each:
                raise InputError(
                    f"{table.name} has two columns for {each.name}: {show(first.label)} and "
                    f"{show(each.label)}; make one of them {UNUSED}"
                )
