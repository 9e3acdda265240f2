"""Reads a gate's type from its rows."""

import re
from typing import get_args

from app.errors import InvalidInputError
from app.formats.common.builder import Raw
from app.formats.common.votes import VOTE, warn_of_architecture
from app.formats.tables.columns.table import Row
from app.formats.tables.columns.type_words import TypeWords, read_type
from app.formats.tables.elements import Element
from app.formats.tables.event_rows import type_of, unknown_type
from app.formats.tables.links import has_values
from app.model.fault_tree import GateType


def gate_of(element: Element, warnings: list[str]) -> Raw | None:
    """Its type and k, or None if it is an event."""
    typed = [(row, _words(row, len(element.inputs))) for row in element.rows]
    gates = [(row, words) for row, words in typed if words.gate]
    if not gates:
        roles = {words.role for _, words in typed} - {None}
        if roles and len(element.inputs) == 1:
            return {"type": "or"}
        if element.inputs:
            raise _no_gate_type(element)
        return None
    row, words = gates[0]
    for other, its in typed:
        if its.event not in (None, "basic") and not element.inputs:
            raise other.fault(f"'{element.name}' is both a gate and an event")
        if (its.gate and (its.gate, its.vote) != (words.gate, words.vote)) or (
            its.event and not its.gate and has_values(other)
        ):
            first, second = sorted((row, other), key=element.rows.index)
            raise second.fault(f"'{element.name}' is already defined in {row_words(first, second)}")
    if words.gate != "atleast":
        return {"type": words.gate}
    return {"type": "atleast", "k": _k(element, row, words, warnings)}


def row_words(row: Row, beside: Row) -> str:
    return f"row {row.number}" if row.table is beside.table else row.place


def _no_gate_type(element: Element) -> InvalidInputError:
    types = ", ".join(get_args(GateType))
    return element.first_row.fault(f"'{element.name}' has inputs, so its type must be one of {types}")


def _words(row: Row, input_count: int) -> TypeWords:
    words = type_of(row)
    if words is None:
        # In a cell formatted as a number or a fraction, 2/3 is 0.667.
        spelt = unknown_type(row).replace(",", ".")
        share = float(spelt) if re.fullmatch(r"0\.\d+", spelt) else 0
        if 0 < share < 1 and input_count and abs(share * input_count - (k := round(share * input_count))) < 0.02:
            row.caution(
                "type", "the spreadsheet has made a number of a vote, which is read as that share of the inputs"
            )
            return TypeWords("atleast", (k, input_count))
        return TypeWords()
    vote = read_type(row.cells["k"]) if row.has("k") else None
    if vote and vote.vote and words.gate in (None, "atleast") and not words.vote and input_count:
        return vote
    return words


def _k(element: Element, row: Row, words: TypeWords, warnings: list[str]) -> int | None:
    k, n = words.vote or (None, None)
    source = "k" if row.has("k") and read_type(row.cells["k"]) == words else "type"
    spelt = next(
        (text for text in row.lists.get("type", ()) if (found := read_type(text)) and found.vote), row.cells[source]
    )
    for each in element.rows:
        if not each.has("k") or ((own := read_type(each.cells["k"])) and own.vote and own.vote[0] == k):
            continue
        if not (whole := re.fullmatch(r"(\d{1,7})(?:[.,]0+)?", each.cells["k"])):
            raise each.fault(f"k is '{each.cells['k']:.60}', which is not a whole number")
        if k not in (None, int(whole[1])):
            raise each.fault(f"'{element.name}' is {spelt}, and its k is {whole[1]}")
        k = int(whole[1])
    if n is not None and n != len(element.inputs):
        if words.was_date:
            raise row.fault(f"the spreadsheet has made the date {spelt} of the vote of '{element.name}'; write 2 of 3")
        raise row.fault(f"'{element.name}' is {spelt}, and has {len(element.inputs)} inputs")
    if words.was_date:
        row.caution(source, f"the spreadsheet has made a date of this vote, which is read as {k} of {n}")
    if vote := VOTE.search(re.sub(r"(?<=\d)v(?=\d)", "oo", spelt.casefold())):
        warn_of_architecture(element.name, vote[0], warnings)
    return k
