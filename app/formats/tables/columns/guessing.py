"""Settles what each column means. Its heading proposes, and its cells and the other columns decide."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from app.formats.common.text import is_number
from app.formats.sheets.reader import DASHES, split_names
from app.formats.tables.columns.headings import Heading, dimension_of, squeezed
from app.formats.tables.columns.meanings import IGNORE, MEANINGS, QUANTITIES
from app.formats.tables.columns.type_words import is_gate_word, read_type
from app.formats.tables.columns.units import parse_unit, says_something

# CAFTA's TYPE and RATE are codes into tables that it does not export. Prob is the value that it worked out.
_CAFTA = {"name": "name", "prob": "value", "desc": "description", "locate": "location", "sym": "symbol"}
_OUTLINE_NUMBER = re.compile(r"\d+(\.\d+)+\.?").fullmatch
_MAY_REPEAT = ("type", "unit", IGNORE)


@dataclass(eq=False)
class Column:
    index: int
    title: str
    heading: Heading | None
    cells: list[str] = field(repr=False)
    meaning: str | None = None
    unit: str = ""
    is_chosen: bool = False  # by the user's mapping
    is_hidden: bool = False
    continues: bool = False  # it is under the merged heading of the column before

    @property
    def values(self) -> list[str]:
        return [cell for cell in self.cells if cell and cell not in DASHES]

    @property
    def proposed(self) -> str | None:
        return self.heading.meaning if self.heading else None


def is_cafta(columns: list[Column]) -> bool:
    return {"prob", "c", "factor", "sym"} <= {squeezed(column.title) for column in columns}


def settle_meanings(columns: list[Column]) -> None:
    guess = _Guess(columns)
    if is_cafta(columns):
        for column in guess.free():
            column.meaning = _CAFTA.get(squeezed(column.title))
        return
    guess.by_cells()
    guess.rates()
    guess.names()
    guess.unnamed_links()
    guess.spilled_columns()
    guess.drop_repeats()
    guess.identity()
    guess.whose_type()
    for column in columns:
        if column.meaning not in MEANINGS:
            column.meaning = None


class _Guess:
    def __init__(self, columns: list[Column]) -> None:
        self.columns = columns

    def having(self, *meanings: str | None) -> list[Column]:
        """The best first."""
        found = [column for column in self.columns if column.meaning in meanings]
        return sorted(
            found, key=lambda each: (not each.is_chosen, each.is_hidden, each.heading.rank if each.heading else 0)
        )

    def free(self, *meanings: str | None) -> list[Column]:
        return [column for column in (self.having(*meanings) if meanings else self.columns) if not column.is_chosen]

    def has_links(self) -> bool:
        return any(column.values for column in self.having("inputs", "parent"))

    def by_cells(self) -> None:
        for column in self.free("gate", "type", "value_kind", None):
            values = set(column.values)
            known = [words for value in values if (words := read_type(value))]
            # Y and O are Spanish gates, but a column of them alone more likely says yes or no.
            has_gates = any(len(value) > 1 and not value.isdecimal() and is_gate_word(value) for value in values)
            if column.meaning == "gate":
                holds_types = any(words.gate for words in known) and 2 * len(known) > len(values)
                column.meaning = "type" if holds_types or self._is_idle(column) else "gate"
            elif column.meaning == "type":
                is_needed = self.has_links() and len(self.having("type", "gate")) == 1
                column.meaning = "type" if known or not values or is_needed else None  # it may list kinds of equipment
            elif values and len(known) == len(values) and all(words.value_kind for words in known):
                column.meaning = "value_kind" if self.having("value") else None
            elif has_gates and len(known) == len(values) and not all(words.was_date for words in known):
                column.meaning = "type"
            elif values and all(_is_unit(value) for value in values):
                column.meaning = "unit"
            else:
                column.meaning = None

    def _is_idle(self, column: Column) -> bool:
        return not column.values and bool(self.having("name", "id"))

    def rates(self) -> None:
        if undetected := self.free("undetected_rate"):  # a total rate, and the coverage that splits it, add nothing
            for column in self.free("rate", "diagnostic_coverage"):
                column.meaning = None if _overlap([column, *undetected]) else column.meaning
            for column in undetected:
                column.meaning = "rate"
        # IEC 61508 has MRT for failures that a test finds, and MTTR for those that are detected at once.
        repairs = {squeezed(column.title)[:3]: column for column in self.free("repair_time")}
        if {"mrt", "mtt"} <= repairs.keys() and self.having("detected_rate", "diagnostic_coverage"):
            repairs["mtt"].meaning = "detected_repair_time"

    def names(self) -> None:
        for column in self.free("level"):
            if column.heading and column.heading.is_numbered:  # Level 1, Level 2: a column of names for each depth
                column.meaning = "name"
        children = self.free("child")
        is_one_list = len(children) == 1 and self.having("parent") and not self.having("inputs")
        for column in children:
            column.meaning = ("id" if self.having("name") else "name") if is_one_list else "inputs"
        for column in self.free("gate"):
            others = self.having("name") or self.having("id")
            if not others or not _overlap([column, others[0]]):
                column.meaning = "name"
            elif not self.has_links():
                column.meaning = "parent"
            elif not self.having("name"):
                column.meaning = "name"
        if self.having("name", "id"):
            return
        has_gates = any(is_gate_word(value) for column in self.having("type") for value in set(column.values))
        referred_to = [column for column in self.free("tag", "serial") if self._is_referred_to(column)]
        parents = self.free("parent") if self.having("inputs") else []
        stand_ins = [*referred_to, *parents, *self.free("tag"), *(self.free("description") if has_gates else ())]
        for column in stand_ins[:1]:
            column.meaning = "name"

    def unnamed_links(self) -> None:
        """Whatever its heading, a column of gates' names gives parents, and one of names beside gates gives inputs."""
        naming, types = self.having("name", "id"), self.having("type")
        gates = {at for column in types for at, cell in enumerate(column.cells) if is_gate_word(cell)}
        names = {value for column in naming for value in column.values}
        gate_names = {column.cells[at] for column in naming for at in gates}
        for column in self.free(None):
            filled = {at: cell for at, cell in enumerate(column.cells) if cell and cell not in DASHES}
            repeats_name = any(cell == each.cells[at] for at, cell in filled.items() for each in naming)
            if self.has_links() or self.having("level") or not filled or repeats_name:
                continue
            named = {name for cell in filled.values() for name in split_names(cell)}
            if any(map(is_number, named)):  # they could as well be levels or quantities
                continue
            if named <= gate_names and filled.keys() - gates:
                column.meaning = "parent"
            elif filled.keys() == gates and named <= names:
                column.meaning = "inputs"

    def spilled_columns(self) -> None:
        """Inputs, and names that step to the right at each level, often run on into columns with no heading."""
        names = {value for column in self.having("name", "id") for value in column.values}
        for before, column in zip(self.columns, self.columns[1:], strict=False):
            if column.is_chosen or (column.title and not column.continues) or not column.values:
                continue
            if before.meaning == "inputs" and (column.continues or names.intersection(column.values)):
                column.meaning, column.continues = "inputs", True
            elif before.meaning == "name" and not self.has_links() and not _overlap([before, column]):
                column.meaning, column.continues = "name", True

    def drop_repeats(self) -> None:
        """A second column for one meaning is read only if it adds to the first, or fills other rows."""
        for meaning in {column.meaning for column in self.columns} & MEANINGS.keys() - set(_MAY_REPEAT):
            kept: list[Column] = []
            for column in self.having(meaning):
                is_listed = column.continues or bool(column.heading and column.heading.is_numbered)
                adds = meaning in ("inputs", "parent") and (
                    is_listed or any(column.title == each.title for each in kept)
                )
                is_step = meaning == "name" and is_listed
                fills_others = not column.is_hidden and not _overlap([column, *kept])
                if not kept or column.is_chosen or adds or is_step or fills_others:
                    kept.append(column)
                else:
                    column.meaning = "tag" if meaning == "name" else None

    def identity(self) -> None:
        for column in self.free("tag", "serial"):
            if not self.having("id") and self._is_referred_to(column):
                column.meaning = "id"
        if self.has_links() or self.having("level"):
            return
        for column in self.free("serial", "id", "tag", None):
            values = column.values
            is_outline = any(map(_OUTLINE_NUMBER, values)) and all(re.fullmatch(r"[\d.]+", each) for each in values)
            has_gates = any(is_gate_word(value) for each in self.having("type") for value in set(each.values))
            if is_outline and has_gates and (column.meaning or values[0].strip(".0") in ("", "1")):
                column.meaning = "level"
                for description in [] if self.having("name", "id") else self.free("description")[:1]:
                    description.meaning = "name"
                return

    def _is_referred_to(self, column: Column) -> bool:
        """Whether inputs or parents are given by this column's values, and not by the names."""
        cells = {cell for each in self.having("inputs", "parent") for cell in each.values}
        references = {name for cell in cells for name in (cell, *split_names(cell), *cell.split())}
        names = {value for each in self.having("name") for value in each.values}
        return len(references.intersection(column.values)) > len(references & names)

    def whose_type(self) -> None:
        """In rows of parent and child, the gate can be the parent's. Then the parent is what the row is about."""
        names, parents = self.free("name"), self.free("parent")
        types = [column for column in self.having("type") if any(map(is_gate_word, set(column.values)))]
        if len(names) != 1 or len(parents) != 1 or not types or self.having("id", "inputs"):
            return
        rows = list(zip(parents[0].cells, names[0].cells, types[0].cells, strict=True))
        first_types = {parent: spelt for parent, _, spelt in reversed(rows) if parent}
        if not all(map(is_gate_word, first_types.values())):
            return
        if any(parent and spelt and spelt != first_types[parent] for parent, _, spelt in rows):
            return
        leaves = [at for at, (_, name, spelt) in enumerate(rows) if name not in first_types and is_gate_word(spelt)]
        is_valued = any(column.cells[at] for column in self.having(*QUANTITIES) for at in leaves)
        if leaves and (is_valued or not first_types.keys() <= set(names[0].cells)):
            names[0].meaning, parents[0].meaning = "inputs", "name"
            for column in self.free("type"):
                column.meaning = "type" if column is types[0] else "input_type"


def _is_unit(text: str) -> bool:
    unit = parse_unit(text)
    return (
        len(text) > 1
        and not re.match(r"(?!1 ?/ ?\D)[\d.]", text)
        and says_something(unit)
        and bool(unit and unit.kind != "plain")
    )


def _overlap(columns: Iterable[Column]) -> bool:
    """Whether some row fills more than one of them."""
    rows = zip(*(column.cells for column in columns), strict=True)
    return any(sum(bool(cell) and cell not in DASHES for cell in row) > 1 for row in rows)


def suits(unit: str, meaning: str | None) -> bool:
    """Whether the words are a unit that a column of this meaning could have."""
    parsed, dimension = parse_unit(unit), dimension_of(meaning)
    if not parsed or not dimension or not says_something(parsed):
        return False
    return (
        dimension == "any" or parsed.kind in (dimension, "plain") or (parsed.kind == "demand" and dimension != "time")
    )
