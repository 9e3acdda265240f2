"""Parses equations such as `G1 = A * B + C` into formulas over names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from app.errors import InvalidInputError, LimitError
from app.formats.common.text import at_line, is_number
from app.formats.common.votes import VOTE

MAX_BRACKETS = 100
BARE_NAME = r"""[^\s"“”#()=,;+*&|^!~¬·×∧∨⊕−-][^\s"“”#()=,;+*&|^!~¬·×∧∨⊕]*"""
_TOKEN = re.compile(rf'#.*|"(?:[^"]|"")*"|“[^“”]*”|{BARE_NAME}|&&|\|\||\S')
# From the loosest binding to the tightest.
_INFIX = (
    ("or", {"+", "|", "||", "∨", "or"}),
    ("xor", {"^", "⊕", "xor"}),
    ("and", {"*", "&", "&&", "·", "×", "∧", "and"}),
)
_NOT = {"-", "−", "!", "~", "¬", "not"}
FUNCTIONS = {name: name for name in ("and", "or", "xor", "nand", "nor", "inhibit", "atleast")} | {
    "pand": "priority-and"
}
RESERVED = {"and", "or", "xor", "not", "true", "false", "?"}


@dataclass
class Formula:
    type: str
    inputs: list["Formula | str"]
    k: int | None = None


@dataclass
class Statement:
    line: int
    name: str
    tokens: list[str] = field(default_factory=list)  # those after the equals sign
    description: str | None = None


def statements(source: str, text: str) -> Iterator[Statement]:
    """A line with an equals sign starts a statement; other lines continue it."""
    current = None
    for number, line in enumerate(text.split("\n"), 1):
        tokens = _TOKEN.findall(line)
        comment = tokens.pop() if tokens and tokens[-1][0] == "#" else ""
        if comment[1:2].isdecimal() and line.removesuffix(comment)[-1:].isalnum() and not is_number(tokens[-1]):
            raise at_line(source, number, f"# starts a comment; put a name such as {tokens[-1]:.60}#1 in quotes")
        if tokens and tokens[-1] == ";":
            tokens.pop()
        if not tokens:
            continue
        if '"' in tokens or "“" in tokens:
            raise at_line(source, number, "a quote is opened and never closed")
        if "=" in tokens:
            if tokens.index("=") != 1 or not _is_name(tokens[0]):
                raise at_line(source, number, 'one name goes before the "="; put a name with spaces in quotes')
            if current:
                yield current
            current = Statement(number, _unquoted(tokens[0]))
            del tokens[:2]
        elif current is None:
            raise at_line(source, number, "expected an equation such as G1 = A * B + C")
        current.tokens += tokens
        current.description = comment[1:].strip() or current.description
    if current:
        yield current


def _is_name(token: str) -> bool:
    return token[0] in '"“' or (token.lower() not in RESERVED and re.match(BARE_NAME, token) is not None)


def _unquoted(token: str) -> str:
    return token[1:-1].replace('""', '"') if token[0] in '"“' else token


def parse_formula(tokens: list[str]) -> Formula | str:
    parser = _Parser(tokens)
    formula = parser.infix(0, 0)
    if parser.peek():
        raise InvalidInputError(f"expected an operator such as + or * before '{parser.take():.60}'")
    return formula


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self.pending = tokens[::-1]

    def peek(self) -> str:
        return self.pending[-1].lower() if self.pending else ""

    def take(self) -> str:
        if not self.pending:
            raise InvalidInputError("it ends where a name should follow")
        return self.pending.pop()

    def infix(self, level: int, depth: int) -> Formula | str:
        if level == len(_INFIX):
            return self.operand(depth)
        kind, spellings = _INFIX[level]
        inputs = [self.infix(level + 1, depth)]
        while self.peek() in spellings:
            self.take()
            inputs.append(self.infix(level + 1, depth))
        return Formula(kind, inputs) if len(inputs) > 1 else inputs[0]

    def operand(self, depth: int) -> Formula | str:
        if depth > MAX_BRACKETS:
            raise LimitError(f"it is nested more than {MAX_BRACKETS} deep")
        token = self.take()
        word = token.lower()
        if word in _NOT:
            return Formula("not", [self.operand(depth + 1)])
        if word == "(":
            formula = self.infix(0, depth + 1)
            self.close()
            return formula
        if self.peek() == "(" and (_is_name(token) or word in FUNCTIONS):
            return self.call(word, depth + 1)
        if not _is_name(token):
            raise InvalidInputError(f"expected a name, and found '{token:.60}'")
        return _unquoted(token)

    def call(self, word: str, depth: int) -> Formula:
        self.take()
        inputs = [] if self.peek() == ")" else [self.infix(0, depth)]
        while self.peek() in (",", ";"):
            self.take()
            inputs.append(self.infix(0, depth))
        self.close()
        if vote := VOTE.fullmatch(word):
            if int(vote[2]) != len(inputs):
                raise InvalidInputError(f"{word} has {len(inputs)} inputs")
            return Formula("atleast", inputs, int(vote[1]))
        if word not in FUNCTIONS:
            raise InvalidInputError(f"'{word:.60}' is none of the functions {', '.join(FUNCTIONS)}; is a * missing?")
        if word != "atleast":
            return Formula(FUNCTIONS[word], inputs)
        if not inputs or not isinstance(k := inputs[0], str) or not re.fullmatch(r"\d{1,7}", k):
            raise InvalidInputError("atleast starts with a whole number, as in atleast(2, A, B, C)")
        return Formula("atleast", inputs[1:], int(k))

    def close(self) -> None:
        if self.peek() != ")":
            found = f"'{self.take():.60}'" if self.pending else "the end"
            raise InvalidInputError(f"expected an operator or ')', and found {found}")
        self.take()
