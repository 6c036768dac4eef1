"""The words in headers and cells, in English and Dutch."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from model.mortality.tables import Sex
from workbooks.readers.sources.numbers import marks_of, parse

SEXES = {
    **dict.fromkeys(["m", "male", "males", "man", "men", "mannen", "mannelijk"], Sex.MALE),
    **dict.fromkeys(
        ["f", "v", "female", "females", "woman", "women", "vrouw", "vrouwen", "vrouwelijk"],
        Sex.FEMALE,
    ),
}
SEX_ALLOWED = "M or F (also male, man, mannen; V, female, woman, vrouw, vrouwen; no numeric codes)"

AGE = ("age", "ages", "x", "leeftijd", "agegroup", "leeftijdsgroep")
SEX = ("sex", "gender", "geslacht", "sekse")
YEAR = ("year", "t", "jaar", "kalenderjaar")
UNKNOWN = ("na", "nan", "nvt", "null", "none")

# "pension (x 1,000)" must not pass for "pension". A % passes, so that its reader can object to it.
_UNIT = re.compile(
    r"[(\[] ?(in )?(€|\$|eur|euro|%|years?|yrs|jaar|jaren|m/[fv]|[dmyj]+([-/.][dmyj]+){2}) ?[)\]]"
)
_SCALE = re.compile(
    r"(?P<cent>%|\b(pe?r|pro) ?cent(?!i)\w*|(?<![a-z])pct\b)|(?P<mille>‰|\b(pe?r|pro) ?mille)"
    r"|(?P<points>(?<![a-z])(bps?|basis ?(points?|punten))\b)"
    r"|((?<![a-z])per|\bx|×)[ _]?(?P<number>10{0,2}[., ]?000?(?:[., ]?000)?)"
    r"|\b(?P<before>10{1,3}(?:[., ]?000)?) ?[*×]? ?(?=[qm][x(_ ]|q$)",
    re.IGNORECASE,
)
_NAMED_SCALES = {"cent": 100, "mille": 1000, "points": 10_000}
# Not a multiplier, as in "q × 100%", nor the end of a range of ages, as in "20-60 %".
_PERCENTAGE = re.compile(
    r"(?<![-–×*])(?<![×*] )(?<!\bx )\b\d{1,3}([.,]\d+)?[\s-]?"
    r"(%|(pe?r|pro) ?cent\b|pct\b|bps?\b|basis ?(points?|punten))"
    r"|%\)?[ :=]+\d{1,2}([.,]\d+)?$",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"\W*((grand|sub|eind)\W?)?(totals?|totaal|totalen|sum|som)\b", re.IGNORECASE)
_YEARS = "(?: ?(?:years?|jaar|yrs?|y))?"
_AGE_LABEL = re.compile(
    r"'?(?P<start>\d{1,3})(?: ?(?:[-–—]|to|t/m) ?(?P<last>\d{1,3})| tot (?P<end>\d{1,3})| ?-)?"
    rf"{_YEARS}(?P<open> ?\+| (?:and|or|of|en) (?:over|older|above|more|ouder|meer))?{_YEARS}",
    re.ASCII,
)
_UNDER = re.compile(rf"(?:< ?|under |jonger dan )(\d{{1,2}}){_YEARS}", re.ASCII)
# CBS marks a provisional year with stars, and codes a whole year as 2020JJ00.
_YEAR = re.compile(r"'?([12]\d{3})(?:\.0+|jj00| ?\*+|[-+])?", re.ASCII | re.IGNORECASE)
PER_YEAR = {
    **dict.fromkeys(["y", "yr", "yrs", "year", "years", "j", "jr", "jaar", "jaren"], 1),
    **dict.fromkeys(["quarter", "quarters", "kwartaal", "kwartalen"], 4),
    **dict.fromkeys(["m", "mo", "mth", "mths", "month", "months", "mnd", "maand", "maanden"], 12),
    **dict.fromkeys(["w", "wk", "week", "weeks", "weken"], 365 / 7),
    **dict.fromkeys(["d", "day", "days", "dag", "dagen"], 365),
}
"""Units of time, and how many of each make a year."""
_SPAN = re.compile(r" ?(\d{1,5}(?:[.,]\d+)?)[ -]?([a-z]+)", re.ASCII)


def set_of(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


def key(cell: object) -> str:
    """A header as it is compared: no case, accents, spaces, punctuation or plain units."""
    if not isinstance(cell, str) or len(cell) > 200:
        return ""
    plain = unicodedata.normalize("NFKD", _UNIT.sub("", cell.casefold()))
    return "".join(letter for letter in plain if letter.isalnum())


def text(cell: object) -> str:
    """A cell as the user would type it, on one line."""
    return f"{cell:.12g}" if isinstance(cell, float) else " ".join(str(cell or "").split())


def same_header(typed: str, cell: object) -> bool:
    """Whether the user means this header. Only case and spacing may differ: a unit counts."""
    return typed.casefold().split() == text(cell).casefold().split()


def tokens(caption: str) -> list[str]:
    """The words and numbers of a caption, without case or accents. "SpotRate10" has three."""
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", caption[:1000])
    plain = unicodedata.normalize("NFKD", parted).casefold().replace("μ", " mu")
    return re.findall(r"[^\W\d_]+|\d+", "".join(c for c in plain if not unicodedata.combining(c)))


def scale_of(cell: object) -> int | None:
    """100 if a caption says that figures are in per cent, 1000 for per 1,000, and so on.

    A percentage in it, as in "90% of AG2014" or "at 2.3 percent interest", says no such thing.
    """
    found = _SCALE.search(_PERCENTAGE.sub("", cell)) if isinstance(cell, str) else None
    if found is None:
        return None
    if number := found["number"] or found["before"]:
        return int(re.sub(r"\D", "", number))
    return next(scale for name, scale in _NAMED_SCALES.items() if found[name])


def names_a_scale(cell: object) -> bool:
    return scale_of(cell) is not None


def without_scale(caption: str) -> str:
    return _SCALE.sub(" ", caption)


def is_total(cell: object) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.match(cell))


def sex_of(cell: object) -> Sex | None:
    return SEXES.get(cell.strip().casefold()) if isinstance(cell, str) else None


def sexes_in(text: object) -> set[Sex]:
    """The sexes that a title such as "qx mannen 2022" speaks of."""
    found = re.findall(r"[a-z]+", text.casefold()) if isinstance(text, str) else []
    return {SEXES[word] for word in found if word in SEXES}


class AgeLabel(NamedTuple):
    """15-19 has start 15 and width 5. 12- and 110+ have no width, and the latter is open."""

    start: int
    width: int | None
    open: bool


@lru_cache(maxsize=1024)
def age_label(cell: object) -> AgeLabel | None:
    label = " ".join(cell.casefold().split()) if isinstance(cell, str) else ""
    if under := _UNDER.fullmatch(label):
        return AgeLabel(0, int(under[1]), False)
    found = _AGE_LABEL.fullmatch(label)
    if found is None:
        return None
    start = int(found["start"])
    end = int(found["last"]) + 1 if found["last"] else int(found["end"] or 0)
    return AgeLabel(start, end - start if end else None, bool(found["open"]))


def year_of(cell: object) -> int | None:
    """The year that a cell is, such as 2020 or 2023*."""
    found = _YEAR.fullmatch(text(cell))
    return int(found[1]) if found else None


def span_of(cell: object) -> float | None:
    """The years in a length of time that has its unit, such as 6M, 10 jaar or 1Y6M."""
    label = text(cell).casefold()
    parts = _SPAN.findall(label)
    if not parts or _SPAN.sub("", label) or any(unit not in PER_YEAR for _, unit in parts):
        return None
    return sum(float(count.replace(",", ".")) / PER_YEAR[unit] for count, unit in parts)


def is_figure(cell: object) -> bool:
    """Whether a cell is data, not a caption: a number, an age, a span, or an error value."""
    if isinstance(cell, str):
        return bool(marks_of(cell)) or age_label(cell) is not None or span_of(cell) is not None
    return cell is not None


def has_digit(cell: object) -> bool:
    return any(map(str.isdigit, text(cell)))


def is_caption(cell: object) -> bool:
    """Text that is nearly all number is a mistyped one, not a caption."""
    if not isinstance(cell, str) or is_figure(cell):
        return False
    letters = sum(letter.isalpha() for letter in cell)
    return letters > (2 if re.search(r"^\s*\d|[.,]\d", cell) else 0)


def rough_figure(cell: object) -> float:
    """A reading that is good enough to find the layout. NaN for what is no figure."""
    if not isinstance(cell, str):
        return cell if isinstance(cell, float) else math.nan
    if label := age_label(cell):
        return label.start
    return span_of(cell) or parse(cell, "," if "," in cell else ".")
