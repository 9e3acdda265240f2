"""A workbook's number with the words that its cell's format shows beside it, such as `30 days`. No digit is rounded."""

import operator
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(r'"[^"]*"|\[[^]]*\]|[\\_*].|General|[eE][+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class _Section(NamedTuple):
    """One of a format's parts, which semicolons separate."""

    condition: tuple[str, float] | None
    before: str
    digits: str
    after: str


@lru_cache(maxsize=1000)
def _sections(number_format: str) -> list[_Section]:
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:255]):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return [_section(tokens) for tokens in groups]


def _section(tokens: list[str]) -> _Section:
    condition, before, digits, after = None, "", "", ""
    for token in tokens:
        if found := _CONDITION.fullmatch(token):
            condition = found[1], float(found[2])
        elif token.lower() in ("general", "e+", "e-") or token in "0#?.,%@":
            digits += token
        elif token[0] not in "[_*":  # colours, languages and padding
            shown = token.strip('"').removeprefix("\\")
            before, after = (before, after + shown) if digits else (before + shown, after)
    return _Section(condition, before, digits, after)


def shown_number(value: float, number_format: str) -> str:
    section = next(
        (
            each
            for each in _sections(number_format)
            if each.condition is None or _COMPARISONS[each.condition[0]](value, each.condition[1])
        ),
        _Section(None, "", "", ""),
    )
    before, after = (text if re.search(r"[^\W\d]|%", text) else "" for text in (section.before, section.after))
    if "%" in section.digits:  # as it is shown, so that a heading's `(%)` does not divide it again
        return f"{Decimal(repr(value)).scaleb(2):f}%{after}".strip()
    if after:  # each comma after the digits shows the number in thousands
        value /= 1000 ** (len(section.digits) - len(section.digits.rstrip(",")))
    is_whole = abs(value) < 1e15 and value == int(value)
    text = str(int(value)) if is_whole else repr(value)
    if is_whole and set(section.digits) == {"0"}:  # names such as E007
        text = text.zfill(len(section.digits))
    return f"{before}{text}{after}".strip() if section.digits else text
