"""Works out which rows are about the same gate or event. An ID says so where there is one, and otherwise the name."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from app.formats.common.outcomes import listed
from app.formats.sheets.reader import split_names
from app.formats.tables.columns.table import Row
from app.formats.tables.names import loosely

# A dash is a negation only when it touches the name. Otherwise it is a bullet.
NEGATION = re.compile(r"(?:[/~!¬]\s*|-(?=\S)|(?:not|nicht|non)(?:\s+|(?=\()))\(?(.+?)\)?|(.+)'", re.IGNORECASE)


@dataclass(eq=False)
class Element:
    name: str
    id: str = ""
    rows: list[Row] = field(default_factory=list)
    inputs: list[tuple["Element", bool]] = field(default_factory=list)
    """Each with whether it is negated."""
    named_in: Row | None = None
    """The row that has it as an input, if it has none of its own."""

    @property
    def first_row(self) -> Row:
        row = self.rows[0] if self.rows else self.named_in
        assert row is not None
        return row


class Elements:
    def __init__(self, rows: list[Row]) -> None:
        self.of: dict[Row, Element] = {}
        self._by_id: dict[str, Element] = {}
        self._by_name: dict[str, list[Element]] = defaultdict(list)
        self._loosely: dict[str, set[Element]] = defaultdict(set)
        self._without_rows: list[Element] = []
        self.has_ids = _ids_identify(rows)
        for row in rows:
            if self.has_ids and row.has("id"):
                self._add_by_id(row)
        for row in rows:
            if row not in self.of:
                self.of[row] = self._exactly(row.name, row) or self._new(row.name)
        self.of = {row: self.of[row] for row in rows}
        for row, element in self.of.items():
            element.rows.append(row)

    @property
    def all(self) -> list[Element]:
        return [*dict.fromkeys(self.of.values()), *self._without_rows]

    def _new(self, name: str, identity: str = "") -> Element:
        element = Element(name, identity)
        self._by_name[name].append(element)
        for word in filter(None, (name, identity)):
            self._loosely[loosely(word)].add(element)
        return element

    def _add_by_id(self, row: Row) -> None:
        identity, name = row.cells["id"], row.cells.get("name")
        if (element := self._by_id.get(identity)) is None:
            element = self._by_id[identity] = self._new(name or identity, identity)
        elif name and element.name == identity:
            element.name = name
            self._by_name[name].append(element)
        elif name and loosely(name) != loosely(element.name):
            raise row.fault(f"the ID '{identity:.200}' already belongs to '{element.name:.200}'")
        self.of[row] = element

    def _exactly(self, word: str, row: Row) -> Element | None:
        if word in self._by_id:
            return self._by_id[word]
        if len(alike := self._by_name.get(word, ())) > 1:
            raise row.fault(f"'{word:.200}' could be any of {listed(each.id for each in alike)}; give its ID")
        return next(iter(alike), None)

    def find(self, word: str, row: Row) -> Element | None:
        """Letter case and spacing are forgiven where that leaves no doubt."""
        if found := self._exactly(word, row):
            return found
        alike = self._loosely.get(loosely(word), ())
        return next(iter(alike)) if len(alike) == 1 else None

    def add_undefined(self, name: str, row: Row) -> Element:
        self._without_rows.append(element := self._new(name))
        element.named_in = row
        return element

    def unique_names(self) -> dict[Element, str]:
        """Results call things by name, so a name that several IDs share gets the ID after it."""
        for name, alike in self._by_name.items():
            for element in alike if len(alike) > 1 else ():
                element.first_row.caution(
                    "name", f"'{name:.100}' has several IDs, so these are separate and independent"
                )
        return {
            each: f"{each.name} ({each.id})" if len(self._by_name[each.name]) > 1 else each.name for each in self.all
        }

    def caution_of_lookalikes(self) -> None:
        groups = defaultdict(list)
        for element in self.all:
            groups[re.sub("[_-]", "", loosely(element.id or element.name))].append(element)
        for alike in (group for group in groups.values() if len(group) > 1):
            names = listed(each.id or each.name for each in alike)
            for element in alike:
                where = "id" if element.id else "name" if element.rows else "inputs"
                element.first_row.caution(where, f"{names} differ only in case or spacing, and are not read as one")


def _ids_identify(rows: list[Row]) -> bool:
    """Not if each sheet merely numbers its rows: then one ID has several names, and nothing refers to it."""
    names = defaultdict(set)
    for row in rows:
        if row.has("id") and row.has("name"):
            names[row.cells["id"]].add((row.cells["name"], row.table))
    shared = [
        each for each in names.values() if len({name for name, _ in each}) == len({table for _, table in each}) > 1
    ]
    if not shared:
        return True
    cells = (cell for row in rows for meaning in ("inputs", "parent") for cell in row.lists.get(meaning, ()))
    references = {name for cell in cells for name in split_names(cell)}
    return bool(references & names.keys() - {row.cells.get("name") for row in rows})
