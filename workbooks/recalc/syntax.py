"""A formula as a tree, and the spellings in which hosts save a call to an add-in."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from model.errors import KindError

CELL_SLOT, RANGE_SLOT = "\x01", "\x02"
"""With a number after it, each stands for an address. No real formula has these characters."""

_TEXT = r'"(?:[^"]|"")*+"'
_CELL, _COLUMN, _ROW = r"\$?[A-Z]{1,3}\$?\d+", r"\$?[A-Z]{1,3}", r"\$?\d+"
_WORD = r"[^\s'\"!:;,(){}\[\]#@%^*/+\-&<>=$\x01\x02]++"
_SHEET = rf"(?:'(?:[^']|'')*+'|(?:\[[^\]]+\])?(?!{_CELL}:)(?:{_WORD}(?::{_WORD})?)?)!"
_ADDRESS = rf"(?:{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(!\[\\?])"
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?"
_TOKEN = re.compile(
    rf"""(?P<space>\s+)
    | (?P<deleted>(?:{_SHEET})?\#REF!(?:{_ADDRESS}|\#REF!|[\x01\x02]\d+)?)
    | (?P<call>(?!\d)(?:{_SHEET})?{_WORD}\()
    | (?P<address>(?:{_SHEET})?(?:{_ADDRESS}|[\x01\x02]\d+))
    | (?P<constant>{_TEXT} | \{{(?:{_TEXT}|[^"}}])*\}} | {_NUMBER}(?![\w!])
        | (?:TRUE|FALSE)(?![\w.!\[]) | \#(?:N/A|DIV/0!|NAME\?|NULL!|NUM!|VALUE!))
    | (?P<name>(?:{_SHEET})?{_WORD}(?:\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\])?)
    | (?P<sign><>|<=|>=|.)""",
    re.IGNORECASE | re.VERBOSE | re.DOTALL,
)
_BINDING = {
    **dict.fromkeys(("=", "<>", "<", "<=", ">", ">="), 1),
    **{"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5, "%": 6, " ": 8, ":": 9, "#": 10},
}
_PREFIX_BINDING = 7
_MALFORMED = "it is not a well-formed formula"


@dataclass(frozen=True)
class Constant:
    """A number, text, logical, error or array, as written. A skipped argument is ""."""

    text: str


@dataclass(frozen=True)
class Reference:
    """An address, a defined name or a table's column."""

    text: str


@dataclass(frozen=True)
class Operation:
    """`sign` is an operator, or "(" for brackets, or "," for ranges joined in brackets."""

    sign: str
    arguments: "list[Node]"


@dataclass(frozen=True)
class Call:
    """`spelling` is what stood before the bracket."""

    spelling: str
    arguments: "list[Node]"

    @property
    def name(self) -> str:
        """A built-in function's name, without the prefixes that mark newer ones."""
        return self.spelling.upper().removeprefix("_XLFN.").removeprefix("_XLWS.")


Node = Constant | Reference | Operation | Call
SKIPPED, ZERO = Constant(""), Constant("0")


def add_in_name(spelling: str, known: Collection[str]) -> str | None:
    """Which of `known` a call is, past any link or mark: [1]!F, 'C:\\x.xlam'!F, _xludf.F, a.b.F."""
    whole = spelling.upper()
    return next((name for name in (whole, re.split(r"[!.]", whole)[-1]) if name in known), None)


def plainly_spelt(formula: str, known: Collection[str]) -> str:
    """`formula` with each call to one of `known` under its bare name."""

    def respelt(token: re.Match[str]) -> str:
        name = token["call"] and add_in_name(token["call"][:-1], known)
        return f"{name}(" if name else token[0]

    return _TOKEN.sub(respelt, formula)


def parse(formula: str) -> Node:
    """`formula` has no leading "=". @x becomes SINGLE(x), and x# ANCHORARRAY(x), as in a file."""
    parser = _Parser(formula)
    try:
        tree = parser.expression()
    except RecursionError:
        raise KindError("it is nested too deeply") from None
    if parser.next() != _END:
        raise KindError(_MALFORMED)
    return tree


def nodes(tree: Node) -> Iterator[Node]:
    """Every node of a tree, at any depth."""
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        if isinstance(node, Operation | Call):
            waiting += reversed(node.arguments)


_END, _COMMA, _CLOSE = ("end", ""), ("sign", ","), ("sign", ")")


class _Parser:
    def __init__(self, formula: str) -> None:
        tokens = [(token.lastgroup, token[0]) for token in _TOKEN.finditer(formula)] + [_END]
        self._waiting: list[tuple[str | None, str]] = []
        for i, (kind, text) in enumerate(tokens):
            if kind != "space":
                self._waiting.append((kind, text))
            elif i and _is_range(*tokens[i - 1], ")") and _is_range(*tokens[i + 1], "("):
                self._waiting.append(("sign", " "))  # A space between ranges intersects them.
        self._waiting.reverse()

    def next(self) -> tuple[str | None, str]:
        return self._waiting.pop() if self._waiting else _END

    def _peek(self) -> tuple[str | None, str]:
        return self._waiting[-1] if self._waiting else _END

    def expression(self, above: int = 0) -> Node:
        """As far as its operators bind more tightly than `above`."""
        left = self._operand()
        while self._peek()[0] == "sign" and _BINDING.get(sign := self._peek()[1], 0) > above:
            self.next()
            if sign == "#":
                left = Call("ANCHORARRAY", [left])
            elif sign == "%":
                left = Operation(sign, [left])
            else:
                left = Operation(sign, [left, self.expression(_BINDING[sign])])
        return left

    def _operand(self) -> Node:
        match self.next():
            case "constant", text:
                return Constant(text)
            case "deleted", _:
                return Constant("#REF!")
            case "address" | "name", text:
                return Reference(text)
            case "call", text:
                arguments = self._arguments()
                call = Call(text[:-1], [] if arguments == [SKIPPED] else arguments)
                if self._peek() != ("sign", "("):
                    return call
                self.next()  # LAMBDA(x, …)(1)
                return Call(call.spelling, call.arguments + self._arguments())
            case "sign", "(":
                if SKIPPED not in (inside := self._arguments()):
                    return Operation("(" if len(inside) == 1 else ",", inside)
            case "sign", "@":
                return Call("SINGLE", [self.expression(_PREFIX_BINDING)])
            case "sign", ("+" | "-") as sign:
                return Operation(sign, [self.expression(_PREFIX_BINDING)])
        raise KindError(_MALFORMED)

    def _arguments(self) -> list[Node]:
        arguments = []
        while True:
            arguments.append(SKIPPED if self._peek() in (_COMMA, _CLOSE) else self.expression())
            if (after := self.next()) == _CLOSE:
                return arguments
            if after != _COMMA:
                raise KindError(_MALFORMED)


def _is_range(kind: str | None, text: str, bracket: str) -> bool:
    return kind in ("address", "name") or (kind == "call" and bracket == "(") or text == bracket
