"""What VBA and Excel accept as names and help texts."""

import re

from xlplugin._catalogue import Function

MAX_TEXT = 255
_RESERVED = frozenset(
    """
    abs addressof and any array as attribute boolean byref byte byval call caller case cbool cbyte
    ccur cdate cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar
    cverr date debug decimal declare dim do doevents double each else elseif empty end endif enum
    eqv erase event exit false fix for friend function get global gosub goto if imp implements in
    input inputb int integer is lbound len lenb let like local lock long longlong longptr loop lset
    me mod new next not nothing null on open option optional or paramarray preserve print private
    pset public put raiseevent redim rem resume return rset scale seek select set sgn shared single
    spc static stop string sub tab then to true type typeof ubound unlock until variant wend while
    with withevents write xor
    """.split()  # noqa: SIM905
)
"""VBA's reserved words, and xlwings' `caller`."""
_IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,254}")
_ADDRESS = re.compile(r"[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*", re.IGNORECASE)


def vba_name(parameter: str) -> str:
    return f"{parameter}_" if parameter.lower() in _RESERVED else parameter


def category(function: Function) -> str:
    return f"vitalxl {function.category}"


def objections(function: Function) -> list[str]:
    """Why VBA or Excel would refuse the function. xlwings itself checks nothing."""
    arguments = [vba_name(parameter.name) for parameter in function.parameters]
    names = [name.lower() for name in (function.name, *arguments)]
    found = [f"{name} is not a name in VBA" for name in names if not _IDENTIFIER.fullmatch(name)]
    if function.name.lower() in _RESERVED:
        found.append(f"{function.name} is a reserved word")
    found += [
        f"{name} is used twice, as VBA ignores case" for name in set(names) if names.count(name) > 1
    ]
    if _ADDRESS.fullmatch(function.name):
        found.append(f"{function.name} looks like a cell's address")
    if len(",".join(arguments)) > MAX_TEXT:
        found.append(f"its argument names together are longer than {MAX_TEXT} characters")
    for text in (function.summary, *(parameter.help for parameter in function.parameters)):
        if not 0 < len(text) <= MAX_TEXT or not text.isprintable():
            found.append(
                f"a help text must be one line of 1 to {MAX_TEXT} characters: {text[:40]!r}"
            )
    return found
