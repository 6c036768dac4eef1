"""TEXT, for the usual formats of numbers and dates, in English. Any other format is refused."""

import re
from decimal import Decimal

from model.errors import show
from workbooks.recalc.conversions import (
    LAST_DAY,
    MONTHS,
    VALUE,
    BeyondError,
    calendar_date,
    number_in,
    require,
    scientific,
    significant,
    to_text,
)
from workbooks.recalc.excel_functions.arithmetic import rounded
from workbooks.recalc.excel_functions.dates import weekday
from workbooks.recalc.excel_functions.declaring import Value, excel_function

_TOKEN = re.compile(
    r"""(?P<literal>"[^"]*"|\\.|_.|[-+$():/ !^&'~{}<>=1-9x]|(?!\w)[^\0-\x7f]|(?<=d)t(?=h)
        |\[\$[^\]-]+\])
    | (?P<unseen>\[(?:black|blue|cyan|green|magenta|red|white|yellow|\$-0?409|\$-en-us)\])
    | (?P<code>general|am/pm|e[-+]|y+|m+|d+|h+|s+|\[hh?\]|(?<=s)\.0{1,3}|[0#?.,%@;]) | .""",
    re.IGNORECASE | re.VERBOSE | re.DOTALL,
)
_DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"]
_PADDING = {"0": "0", "#": "", "?": " "}
_LITERAL = '"'
"""Marks a token as text to show. Any other token is a code, in lower case."""


class _UnknownFormatError(Exception):
    pass


@excel_function("TEXT")
def _formatted(value: Value, pattern: str) -> str:
    try:
        sections = _sections(pattern)
        number = number_in(value) if isinstance(value, str) else value or 0.0
        if number is None or isinstance(value, bool):
            has_own = len(sections) == 4 or "@" in sections[-1]
            return _filled(sections[-1] if has_own else ["@"], {"@": to_text(value)})
        if len(sections) > 1 and "@" in sections[-1]:
            sections.pop()
        own = 1 if number < 0 else 2 * (number == 0)
        if 0 < own < len(sections):
            return _number(sections[own], abs(number))
        return _number(sections[0], number)
    except _UnknownFormatError:
        raise BeyondError(f"the engine does not know the format {show(pattern)}") from None


def _sections(pattern: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.finditer(pattern):
        text = token[0]
        if text == ";":
            sections.append([])
        elif token["code"]:
            sections[-1].append(re.sub(r"^(y{4}|d{4}|hh|ss)\w+", r"\1", text.lower()))
        elif token["literal"]:
            shown = {'"': text[1:-1], "\\": text[1:], "_": " ", "[": text[2:-1]}
            sections[-1].append(_LITERAL + shown.get(text[0], text))
        elif not token["unseen"]:
            raise _UnknownFormatError
    return sections


def _filled(tokens: list[str], codes: dict[str, str]) -> str:
    if not all(token[0] == _LITERAL or token in codes for token in tokens):
        raise _UnknownFormatError
    return "".join(codes.get(token, token[1:]) for token in tokens)


def _number(tokens: list[str], number: float) -> str:
    if any(map(_unit, tokens)):
        return _moment(tokens, number)
    digits = significant(abs(number))
    if _PADDING.keys().isdisjoint(tokens):
        text = _filled(tokens, dict.fromkeys(("general", "@"), _general(digits)))
        return ("-" if number < 0 else "") + text
    if _LITERAL + "/" in tokens:  # A fraction.
        raise _UnknownFormatError
    text, shown = _digits(tokens, digits.scaleb(2 * tokens.count("%")))
    return ("-" if number < 0 and shown != 0 else "") + text


def _general(number: Decimal) -> str:
    """As many digits as fit in 11 characters."""
    size = number.adjusted()
    if -5 < size < 11 or len(f"{number:f}") <= 11:
        return f"{rounded(number, max(0, 9 - max(size, 0))).normalize():f}"
    return scientific(rounded(number, 5 - size).normalize())


def _digits(tokens: list[str], number: Decimal) -> tuple[str, Decimal]:
    """The text, and the number as rounded for it."""
    mark = next((i for i, token in enumerate(tokens) if token in ("e+", "e-")), len(tokens))
    tokens, power = tokens[:mark], tokens[mark:]
    places = [i for i, token in enumerate(tokens) if token in _PADDING]
    point = tokens.index(".") if "." in tokens else len(tokens)
    commas = [i for i, token in enumerate(tokens) if token == ","]
    before = [i for i in places if i < point]
    grouping = [i for i in commas if before and before[0] < i < before[-1]]
    scaling = [i for i in commas if places and set(tokens[places[-1] + 1 : i + 1]) == {","}]
    if len(grouping) + len(scaling) < len(commas) or (power and len(before) != 1):
        raise _UnknownFormatError
    number, decimals = number.scaleb(-3 * len(scaling)), len(places) - len(before)
    suffix = ""
    if power:
        exponent = rounded(number, decimals - number.adjusted()).adjusted() if number else 0
        sign = "-" if exponent < 0 else ("+" if power[0] == "e+" else "")
        suffix = "E" + sign + _whole_part(power[1:], str(abs(exponent)), grouped=False)
        number = number.scaleb(-exponent)
    number = rounded(number, decimals)
    whole, _, part = f"{number:f}".partition(".")
    text = _whole_part(tokens[:point], whole.lstrip("0"), bool(grouping))
    if point < len(tokens):
        rest = iter(part.rstrip("0"))
        text += "." + "".join(
            next(rest, _PADDING[token]) if token in _PADDING else _sign(token)
            for token in tokens[point + 1 :]
        )
    return text + suffix, number


def _sign(token: str) -> str:
    return _filled([token], {"%": "%", ",": ""})


def _whole_part(tokens: list[str], digits: str, grouped: bool) -> str:
    """Digits fill the places from the right, and the first place takes all that are left."""
    places = [i for i, token in enumerate(tokens) if token in _PADDING]
    shown = ["" if token in _PADDING else _sign(token) for token in tokens] + [""]
    places = places or ([len(tokens)] if digits else [])
    for count in range(max(len(digits), len(places))):
        place = places[max(0, len(places) - 1 - count)]
        digit = digits[-1 - count] if count < len(digits) else _PADDING[tokens[place]]
        comma = "," if grouped and count > 0 and count % 3 == 0 and digit.isdigit() else ""
        shown[place] = digit + comma + shown[place]
    return "".join(shown)


def _unit(token: str) -> str:
    """The letter of a code for part of a date or a time, or else ""."""
    letter = token.removeprefix("[")[0]
    return letter if letter in "ymdhs" else ""


def _moment(tokens: list[str], number: float) -> str:
    if number >= LAST_DAY + 1 and {"[h]", "[hh]"} & set(tokens):
        raise BeyondError("it is uncertain whether Excel's TEXT counts hours beyond the year 9999")
    require(0 <= number < LAST_DAY + 1, VALUE)
    decimals = max((len(token) - 1 for token in tokens if token.startswith(".0")), default=0)
    seconds, part = divmod(int(number * 86_400 * 10**decimals + 0.5), 10**decimals)
    serial, seconds = divmod(seconds, 86_400)
    year, month, day = calendar_date(serial)
    hour, name = seconds // 3600, _DAYS[weekday(serial) - 1]
    codes = {".": ".", ",": ",", "am/pm": "AM" if hour < 12 else "PM"}
    codes |= {f"[{'h' * n}]": f"{24 * serial + hour:0{n}}" for n in (1, 2)}
    codes |= {"." + "0" * decimals: f".{part:0{decimals}}"} if decimals else {}
    hour = (hour - 1) % 12 + 1 if "am/pm" in tokens else hour
    numbers = {"d": day, "m": month, "h": hour, "n": seconds // 60 % 60, "s": seconds % 60}
    codes |= {letter * n: f"{value:0{n}}" for letter, value in numbers.items() for n in (1, 2)}
    codes |= {"y" * n: str(year)[2 * (n < 3) :] for n in (1, 2, 3, 4)}
    codes |= {"ddd": name[:3], "dddd": name, "mmmm": MONTHS[month - 1]}
    codes |= {"mmm": codes["mmmm"][:3], "mmmmm": codes["mmmm"][0]}
    # An m is the minute, here n, if it follows the hour or comes before the second.
    places = [i for i, token in enumerate(tokens) if _unit(token)]
    letters = " " + "".join(_unit(tokens[i]) for i in places) + " "
    minutes = {i for n, i in enumerate(places) if letters[n] == "h" or letters[n + 2] == "s"}
    return _filled(
        [t.replace("m", "n") if i in minutes and len(t) < 3 else t for i, t in enumerate(tokens)],
        codes,
    )
