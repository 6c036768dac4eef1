"""The words in headers and cells, in English and Dutch."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from model.mortality.tables import Sex
from workbooks.reading.numbers import marks_of

SEXES = {
    **dict.fromkeys(["m", "male", "males", "man", "men", "mannen"], Sex.MALE),
    **dict.fromkeys(
        ["f", "v", "female", "females", "woman", "women", "vrouw", "vrouwen"], Sex.FEMALE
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
    r"[%‰]|\b(pe?r|pro) ?(cent(?!i)|mille)|(\bper|\bx|×) ?10{0,2}[., ]?00", re.IGNORECASE
)
# Not a multiplier, as in "q × 100%", nor the end of a range of ages, as in "20-60 %".
_PERCENTAGE = re.compile(r"(?<![-–×*])(?<![×*] )(?<!\b[xX] )\b\d{1,3}([.,]\d+)?\s?%")
_TOTAL = re.compile(r"\W*((grand|sub|eind)\W?)?(totals?|totaal|totalen|sum|som)\b", re.IGNORECASE)
_AGE_LABEL = re.compile(
    r"'?(\d{1,3})(?: ?(?:[-–—]|to|t/m) ?(\d{1,3})| ?([-+]))?(?: ?(?:years?|jaar|yr|y))?", re.ASCII
)


def key(cell: object) -> str:
    """A header as it is compared: no case, accents, spaces, punctuation or plain units."""
    if not isinstance(cell, str) or len(cell) > 200:
        return ""
    text = unicodedata.normalize("NFKD", _UNIT.sub("", cell.casefold()))
    return "".join(letter for letter in text if letter.isalnum())


def text(cell: object) -> str:
    """A cell as the user would type it, on one line."""
    return f"{cell:.12g}" if isinstance(cell, float) else " ".join(str(cell or "").split())


def same_header(typed: str, cell: object) -> bool:
    """Whether the user means this header. Only case and spacing may differ: a unit counts."""
    return typed.casefold().split() == text(cell).casefold().split()


def names_a_scale(cell: object) -> bool:
    """Whether a caption says that figures are in per cent, per 1,000 or the like.

    A percentage in it, as in "90% of AG2014", says nothing of the kind.
    """
    return isinstance(cell, str) and bool(_SCALE.search(_PERCENTAGE.sub("", cell)))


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
    found = (
        _AGE_LABEL.fullmatch(" ".join(cell.casefold().split())) if isinstance(cell, str) else None
    )
    if found is None:
        return None
    start, end = int(found[1]), found[2]
    return AgeLabel(start, None if end is None else int(end) - start + 1, found[3] == "+")


def is_figure(cell: object) -> bool:
    """Whether a cell is data, not a caption: a number, an age label, or an error value."""
    if isinstance(cell, str):
        return bool(marks_of(cell)) or age_label(cell) is not None
    return cell is not None
