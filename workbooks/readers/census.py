"""A census's table of women by age, with their children ever born, dead, and born last year."""

import re
from typing import NamedTuple

import numpy as np

from model.ages import CHILDBEARING
from model.arrays import Floats
from model.errors import InputError, KindError, MissingError, show
from workbooks.cells import Cell, Rows, is_blank
from workbooks.readers.age_groups import plain_sheet, read_groups
from workbooks.readers.demography import (
    BIRTH_RATE,
    COUNT,
    PARITY,
    PROPORTION,
    figures_as_headed,
    settled_field,
    without_totals,
)
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import Records, Sheet

HEADER = ("Age group", "Women", "Children ever born", "Children dead", "Births in a year")


class _Field(NamedTuple):
    """A column gives the count `gives`, when it is multiplied by the count `out_of`."""

    gives: str
    meaning: str
    out_of: str | None = None
    allowed: Allowed = COUNT


_FIELDS = {
    "women": _Field("women", "the number of women"),
    "born": _Field("born", "children ever born"),
    "parity": _Field("born", "children ever born per woman", "women", PARITY),
    "dead": _Field("dead", "children dead"),
    "surviving": _Field("dead", "children surviving"),
    "proportion_dead": _Field("dead", "the proportion of children dead", "born", PROPORTION),
    "proportion_surviving": _Field("dead", "the proportion surviving", "born", PROPORTION),
    "mean_dead": _Field("dead", "children dead per woman", "women", PARITY),
    "mean_surviving": _Field("dead", "children surviving per woman", "women", PARITY),
    "births": _Field("births", "births in a year"),
    "rate": _Field("births", "births in a year per woman", "women", BIRTH_RATE),
}
"""Where a table gives a count in two ways, the first here is used."""

_CUES = {
    cue: set(spellings.split())
    for cue, spellings in {
        "age": "age ages agegroup leeftijd leeftijdsgroep",
        "women": "women woman females vrouwen vrouw",
        "born": "ever born ceb ooit geboren",
        "parity": "parity parities pariteit kindertal",
        "dead": "dead died deceased cd overleden gestorven",
        "surviving": "surviving survivors survived living cs overlevend overlevende leven",
        "births": "births geboorten",
        "recent": "last past previous preceding recent afgelopen vorig laatste",
        "rate": "rate rates asfr vruchtbaarheidscijfer",
        "mean": "mean average gemiddeld gemiddelde",
        "per": "per",
        "thousand": "000 1000",
        "share": "proportion proportions share fraction % percent percentage aandeel",
        "children": "children child kinderen",
        "": "a of the in to by at who have number no total all group groups mother mothers s "
        "alive live year years month months twelve 12 census survey reported fertility specific "
        "1 male female boys girls sons daughters aantal totaal van de het moeder jaar "
        "maanden levend nog",
    }.items()
}
_CUE_OF = {spelling: cue for cue, spellings in _CUES.items() for spelling in spellings}
_PART_OF_THE_TABLE = {"born", "parity", "dead", "surviving", "births", "rate", "children"}


def _cues(header: object) -> set[str]:
    """What the words of a header speak of. "?" stands for any that are unknown."""
    text = header.casefold() if isinstance(header, str) else ""
    text = re.sub(r"still (alive|living|surviving)", "surviving", text).replace("per cent", "%")
    return {_CUE_OF.get(word, "?") for word in re.findall(r"[^\W_]+|%", text)}


def _field_named(header: object) -> str:
    """The field, or "" unless every word of the header agrees with it."""
    cues = _cues(header)
    per_woman = "mean" in cues or {"per", "women"} <= cues
    fates = cues & {"dead", "surviving"}
    # Without "woman", "per 1,000" could be out of the children born, or a count's unit.
    doubtful_unit = cues & {"per", "thousand"} and not (per_woman or cues & {"rate", "parity"})
    if "?" in cues or doubtful_unit or len(fates) > 1:
        return ""
    if fates:
        kind = "proportion_" if "share" in cues else "mean_" * per_woman
        return "" if cues & {"recent", "rate", "births"} else kind + fates.pop()
    if "share" in cues:
        return ""
    if cues & {"rate", "recent"} or ("births" in cues and "born" not in cues):
        return "rate" if per_woman or "rate" in cues else "births"
    if cues & {"born", "parity"}:
        return "parity" if per_woman or "parity" in cues else "born"
    if per_woman or "children" in cues:
        return ""
    return "age" if "age" in cues else "women" * ("women" in cues)


def read_census(sheet: Sheet) -> Rows:
    """The counts at 15–19 and the groups after it, under `HEADER`. One that is absent is blank."""
    names = ("age", *_FIELDS)

    def field(header: object) -> str:
        if sheet.options.ignores(header):
            return ""
        return settled_field(sheet, header, names) or _field_named(header)

    table = plain_sheet(sheet).records({n: [n] for n in names}, ["age", "born|parity"], field)
    for header in table.header:
        if _cues(header) & _PART_OF_THE_TABLE and not (
            field(header) or sheet.options.ignores(header)
        ):
            raise KindError(
                f"{sheet.name} has a column {show(header)}, which may count children, but is not "
                f'understood; leave it out with --ignore, or say --column "HEADER=FIELD", where '
                f"FIELD is one of {', '.join(_FIELDS)}"
            )
    table, member = _childbearing_rows(table)
    counts, meanings = _counts(table)
    read_as = {table.columns[name]: meaning for name, meaning in meanings.items()}
    for i, header in enumerate(table.header):
        if not is_blank(header):
            settled = bool(sheet.options.field_of(header)) or sheet.options.ignores(header)
            sheet.account.use(sheet.name, words.text(header), read_as.get(i), settled)
    if "births" in counts and len(member) < len(CHILDBEARING):
        raise InputError(
            f"{sheet.name} must run to 45-49 for its births to be used; or --ignore them"
        )
    columns: list[list[Cell]] = [
        (member @ counts[name]).tolist() if name in counts else [None] * len(member)
        for name in ("women", "born", "dead", "births")
    ]
    return [list(HEADER), *map(list, zip(CHILDBEARING.labels, *columns, strict=False))]


def _childbearing_rows(table: Records) -> tuple[Records, Floats]:
    """The rows from 15 to 49, and (groups, rows): 1 where a row is part of a five-year group."""
    body = without_totals(table.body, table.columns["age"])
    ages = read_groups(body.column(table.columns["age"], "age"))
    member = np.array([ages.within(a, a + 5) for a in CHILDBEARING.starts if a < ages.ends[-1]])
    if len(member) < 3 or (member @ ages.widths != 5).any():
        raise InputError(
            f"{body.name} has ages {ages.labels[0]} to {ages.labels[-1]}, but needs the groups "
            "15-19, 20-24, 25-29 and so on, or smaller ones that fill them"
        )
    used = member.any(axis=0)
    if not used.all():
        others = ", ".join(np.array(ages.labels)[~used])
        body.account.note(body.name, f"has ages outside 15 to 49, which were left out: {others}")
    return Records(body.rows(used), table.header, table.columns), member[:, used].astype(float)


def _counts(table: Records) -> tuple[dict[str, Floats], dict[str, str]]:
    """The counts by what they count, and what each field that gave one was read as."""
    # A table of means alone is that of one woman in each row.
    counts, meanings = {"women": np.ones(len(table))}, {"age": "age groups"}
    for name, field in _FIELDS.items():
        if name not in table or table[name].blank().all():
            continue
        if field.gives in counts and name != "women":
            continue
        if field.out_of is None and name != "women" and "women" not in meanings:
            raise MissingError(f"{table.body.name} has {field.meaning}, but no column of women")
        if field.gives == "dead" and "born" not in counts:
            break
        values, unit = figures_as_headed(
            table[name], table.header[table.columns[name]], field.allowed
        )
        values = values * counts[field.out_of] if field.out_of else values
        if name == "women" and not values.all():
            table[name].refuse(int(values.argmin()), "above 0", InputError)
        if field.gives == "dead" and (values > counts["born"]).any():
            row = int((values > counts["born"]).argmax())
            table[name].refuse(row, "at most the children ever born", InputError)
        counts[field.gives] = counts["born"] - values if name.endswith("surviving") else values
        meanings[name] = field.meaning + unit
    if "born" not in counts or counts.keys().isdisjoint(("dead", "births")):
        raise MissingError(
            f"{table.body.name} needs children ever born, and children dead or surviving, or "
            "births in a year"
        )
    return counts, meanings
