"""The tokenizer, and the edits of a formula that rest on it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbooks.xlsx.formula_text import calls, respelt, shifted, with_spills_written_out
from workbooks.xlsx.tokens import Kind, split_at_addresses, tokens, unquoted

EXAMPLES = {
    Kind.ADDRESS: [
        "A1",
        "$b$2:C9",
        "A:A",
        "03:$4",
        "Q1!A1",
        "'it''s (A1)'!A1",
        "[1]S!A1",
        "S:T!A1",
    ],
    Kind.NAME: ["rate", "ZZZ1", "a0", "A1.b", "T!e", "[0]!e", "_xlpm.x", "T[[#This Row],[A1']]]"],
    Kind.CALL: ["LOG10(", "_xlfn.NORM.S.INV(", "[1]!AG_QX(", "'C:\\a b.xlam'!AG_QX(", "TRUE("],
    Kind.TEXT: ['""', '"A1"', '"say ""F(A1)"" \'"'],
    Kind.NUMBER: ["1", ".5", "1.5E-3", "2E3"],
    Kind.CONSTANT: ["true", "#N/A", "#DIV/0!"],
    Kind.DELETED: ["#REF!", "S!#REF!", "#REF!A1"],
    Kind.SINGLE_QUOTED: ["'M'"],
}
PAIRS = [(kind, text) for kind, texts in EXAMPLES.items() for text in texts]


@given(st.permutations(PAIRS), st.sampled_from(["+", ",", "<>", ";"]))
def test_each_token_is_known_wherever_it_stands(pairs, sign):
    assert tokens(sign.join(text for _, text in pairs))[::2] == pairs


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*(text for _, text in PAIRS), *"\"'![]:#$ (0179A"])).map("".join))
def test_any_text_is_split_without_loss_and_in_one_way(text):
    every, (between, addresses) = tokens(text), split_at_addresses(text)
    assert "".join(token.text for token in every) == text
    assert "".join(map("".join, zip(between, [*addresses, ""], strict=True))) == text
    assert addresses == [t.text.rpartition("!")[2] for t in every if t.kind is Kind.ADDRESS]


def test_a_doubled_quote_counts_once():
    assert [unquoted(token) for token in tokens("\"a\"\"b\"&'c''d'")[::2]] == ['a"b', "c'd"]


@pytest.mark.parametrize(
    ("formula", "copied"),
    [
        ("a1+$A1:B$2+SUM(C:$D,1:2)", "B3+$A3:C$2+SUM(D:$D,3:4)"),
        ("LOG10(Q1!A1)&\"A1\"&'A1'!A1&T[A1]&ZZZ1", "LOG10(Q1!B3)&\"A1\"&'A1'!B3&T[A1]&ZZZ1"),
        ("XFD1048576", "A2"),
    ],
)
def test_copying_two_rows_down_and_one_to_the_right(formula, copied):
    assert shifted(formula, 2, 1) == copied


def test_only_calls_are_respelt():
    formula = "[1]!f(F,\"F(\",'F('!A1,T[F(x)],OF(1))+_xludf.F()"
    assert list(calls(formula, ["F"])) == [("[1]!f", "F"), ("_xludf.F", "F")]
    assert respelt(formula, {"F": "G"}) == "G(F,\"F(\",'F('!A1,T[F(x)],OF(1))+G()"


def test_only_known_spills_are_written_out():
    rest = '&_xlfn.ANCHORARRAY(B1)&"_xlfn.ANCHORARRAY(A1)"'
    areas = {"A1": "A1:A3", "'a (b)'!A1": "X1:X2"}
    formula = f"_xlfn.ANCHORARRAY(A1)&_xlfn.ANCHORARRAY('a (b)'!A1){rest}"
    assert with_spills_written_out(formula, areas.get) == f"A1:A3&X1:X2{rest}"
