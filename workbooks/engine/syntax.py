"""A formula as a tree, and the spellings in which hosts save a call to an add-in."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import takewhile

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from model.errors import KindError


@dataclass(frozen=True)
class Operator:
    text: str


@dataclass(frozen=True)
class Constant:
    text: str


@dataclass(frozen=True)
class Reference:
    """An address, a defined name or a table's column."""

    text: str


@dataclass(frozen=True)
class Call:
    """`spelling` is what stood before the bracket. Plain brackets are a call with none."""

    spelling: str
    arguments: "list[Expression]"

    @property
    def lead(self) -> str:
        """The start of a range that ends in this call, as in A1:INDEX(…)."""
        found = re.match(r"(?:(?:'(?:[^']|'')*'|[^':])*:)*", self.spelling)
        return found[0] if found and self.spelling[found.end() :][:1] not in "\\/" else ""

    @property
    def name(self) -> str:
        """A built-in function's name, without the prefixes that mark newer ones."""
        return re.sub(r"^(_XLFN\.|_XLWS\.)+", "", self.spelling[len(self.lead) :].upper())

    def add_in_name(self, known: Collection[str]) -> str | None:
        """Which of `known` this is, past any link or mark: [1]!F, 'C:\\x.xlam'!F, _xludf.F,
        a.b.F."""
        name = re.split(r"[!.]", self.spelling)[-1].upper()
        return name if name in known else None


Expression = list[Operator | Constant | Reference | Call]


def parse(formula: str) -> Expression:
    """`formula` has no leading "=". Operators stay in a flat list, in the order written."""
    try:
        tokens = iter(Tokenizer(f"={formula}").items)
        (expression,) = _arguments(tokens, closed=False)
    except (TokenizerError, IndexError, ValueError, RecursionError):
        raise KindError("it is not a well-formed formula") from None
    return expression


def _arguments(tokens: Iterator[Token], closed: bool = True) -> list[Expression]:
    arguments: list[Expression] = [[]]
    for token in tokens:
        if token.subtype == Token.CLOSE:
            return arguments
        current = arguments[-1]
        if token.type == Token.SEP or token.value == ",":
            if token.value != ",":
                raise ValueError("arguments are separated by commas")
            arguments.append([])
        elif token.type == Token.ARRAY:
            inside = takewhile(lambda each: each.type != Token.ARRAY, tokens)
            current.append(Constant("{" + "".join(each.value for each in inside) + "}"))
        elif token.subtype == Token.OPEN:
            current.append(Call(token.value[:-1], _arguments(tokens)))
        elif token.type == Token.OPERAND:
            refers = token.subtype == Token.RANGE and token.value.upper() not in ("TRUE", "FALSE")
            current.append(Reference(token.value) if refers else Constant(token.value))
        elif token.type != Token.WSPACE:
            current.append(Operator(token.value))
    if closed:
        raise ValueError("a bracket is left open")
    return arguments


def nodes(expression: Expression) -> Iterator[Operator | Constant | Reference | Call]:
    """Every node of an expression, at any depth."""
    for node in expression:
        yield node
        if isinstance(node, Call):
            for argument in node.arguments:
                yield from nodes(argument)


def plainly_spelt(formula: str, known: Collection[str]) -> str:
    """`formula` with each call to one of `known` under its bare name."""
    tokens = Tokenizer(f"={formula}").items
    for token in tokens:
        if token.type == Token.FUNC and (name := Call(token.value[:-1], []).add_in_name(known)):
            token.value = f"{name}("
    return "".join(token.value for token in tokens)
