"""Joins a table's gates to their inputs, whether it lists inputs, names parents, or shows them by its layout."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise, takewhile

from app.formats.sheets.cells import marks
from app.formats.sheets.reader import DASHES, split_names
from app.formats.tables.columns.meanings import MEANINGS, QUANTITIES
from app.formats.tables.columns.table import ElementTable, Row
from app.formats.tables.columns.type_words import read_type
from app.formats.tables.elements import NEGATION, Element, Elements
from app.formats.tables.event_rows import flag, type_of

_TRANSFER = re.compile(r"(?:transfer(?: in| to| from)?:? |see |→|->|[△▲Δ] )\s*(.+)|(.+?)\s*\(transfer\)", re.IGNORECASE)
_CONNECTIVE = re.compile(r"\s*([+&|*])\s*|\s+(and|or|und|oder|et|ou|y|o|/)\s+", re.IGNORECASE)
_WORD = re.compile(r"(?:(?:not|nicht|non)\s+)?\S+", re.IGNORECASE)
_BULLET = re.compile(r"[-–•*]\s+(.+)()")
_SURELY_NEGATED = ("/", "~", "!", "¬", "NOT ", "NOT(")
_LONGEST_NAME = 1000
_VALUES = frozenset({*QUANTITIES, "state"})
_OF_THE_GATE = ("name", "id", "type", "k", "tree", "inputs", "parent", "level", "negated", "input_type")

Input = tuple[Element, bool]


def has_values(row: Row) -> bool:
    return any(map(row.has, _VALUES.intersection(row.cells)))


def _is_definition(row: Row) -> bool:
    return has_values(row) or bool((words := type_of(row)) and words.gate)


def continue_names(rows: list[Row]) -> set[Row]:
    """A row with inputs and no name goes on with the gate above, as under a merged cell. Returns all such rows."""
    continued = set()
    for above, row in pairwise(rows):
        if not row.name and row.has("inputs") and above.has("inputs") and above.name:
            own, earlier = type_of(row), type_of(above)
            if own and earlier and own.gate in (None, earlier.gate):
                for meaning in above.cells.keys() & {"name", "id", "type"} - row.cells.keys():
                    row.cells[meaning], row.columns[meaning] = above.cells[meaning], above.columns[meaning]
                row.lists.setdefault("type", above.lists.get("type", []))
                continued.add(row)
        elif marks(row.sheet_cell("name") or row.sheet_cell("id")).from_above:
            continued.add(row)
    return continued


def take_negations(rows: list[Row], children: set[Row]) -> set[Row]:
    """The rows that feed their parent negated. One named `NOT A`, with nothing of its own, is about A."""
    names = {row.cells.get(meaning) for row in rows for meaning in ("name", "id")}
    defined = {row.cells.get(meaning) for row in rows if _is_definition(row) for meaning in ("name", "id")}
    negated = {row for row in children if row.has("negated") and flag(row, "negated")}
    for row in children:
        meaning = "id" if row.has("id") else "name"
        name = row.cells.get(meaning, "")[:_LONGEST_NAME]
        found = NEGATION.fullmatch(name)
        if not found or ((base := found[1] or found[2]) not in names and not name.startswith(_SURELY_NEGATED)):
            continue
        if name in defined:
            row.caution(meaning, "it has data of its own, so it is read as a separate event and not as a negation")
        else:
            row.cells = {key: text for key, text in row.cells.items() if key not in ("name", "description")}
            row.cells[meaning] = base
            negated ^= {row}
    return negated


class Links:
    def __init__(self, elements: Elements, continued: set[Row], negated: set[Row]) -> None:
        self.elements, self.continued, self.negated = elements, continued, negated
        self._listed: dict[Element, set[Input]] = defaultdict(set)
        self._sources: dict[Element, dict[ElementTable, set[Input]]] = defaultdict(lambda: defaultdict(set))

    def read_inputs(self, rows: list[Row]) -> None:
        """`rows` are those of one table."""
        by_gate = defaultdict(list)
        for row in rows:
            if row.has("inputs"):
                by_gate[self.elements.of[row]].append(row)
        differ = [own for own in by_gate.values() if len({tuple(row.lists["inputs"]) for row in own}) > 1]
        columns = rows[0].table.having("inputs") if rows else []
        row_for_each = bool(differ) or (len(columns) == 1 and columns[0].proposed in ("child", "name"))
        describes_inputs = any(len({row.cells.get("description") for row in own} - {None}) > 1 for own in differ)
        for gate, own in by_gate.items():
            for row in own:
                inputs = [each for cell in row.lists["inputs"] for each in self._in_cell(cell, row, row_for_each)]
                if row.has("negated") and not row.has("parent") and flag(row, "negated"):
                    if len(inputs) > 1:
                        raise row.fault(
                            "it is marked as negated, and has several inputs; write NOT before each one meant"
                        )
                    inputs = [(child, not negated) for child, negated in inputs]
                if row is not own[0] and len(inputs) > 1 and row not in self.continued:
                    if row.lists["inputs"] != own[0].lists["inputs"]:
                        raise row.fault(f"'{gate.name}' is already defined in row {own[0].number}")
                    continue
                self._add(gate, inputs, row, warns=row_for_each)
                if row_for_each and len(inputs) == 1:
                    if inputs[0][1] and has_values(row):
                        row.caution("inputs", "the row's values are read as those of the event, before it is negated")
                    self._lend(row, inputs[0][0], describes_inputs)

    def _lend(self, row: Row, child: Element, with_description: bool) -> None:
        """Where each input has a row, the values in that row are the input's, unless it has some of its own."""
        own_rows = takewhile(self.elements.of.__contains__, child.rows)
        is_defined = any(each.has("inputs") or has_values(each) for each in own_rows)
        moved = [meaning for meaning in row.cells if meaning not in _OF_THE_GATE]
        if is_defined:
            moved = [meaning for meaning in moved if MEANINGS[meaning].dimension is None]
        if not with_description and "description" in moved:
            moved.remove("description")
        cells = {meaning: row.cells.pop(meaning) for meaning in moved} | {"name": child.name}
        types = [row.cells["input_type"]] if row.has("input_type") else []
        columns = row.columns | {"name": row.columns["inputs"]}
        child.rows.append(replace(row, cells=cells, columns=columns, lists={"type": types}))

    def read_parents(self, rows: list[Row]) -> None:
        seen: set[tuple[Element, Input]] = set()
        for row in rows:
            child = self.elements.of[row], row in self.negated
            for cell in row.lists.get("parent", ()):
                for name in self._names(cell, row):
                    if (parent := self.elements.find(name, row)) is None:
                        raise row.fault(f"its parent '{name:.200}' is not a gate of the table")
                    self._add(parent, [child], row, warns=(parent, child) in seen and row not in self.continued)
                    seen.add((parent, child))

    def read_layout(self, parents: dict[Row, Row]) -> None:
        under = defaultdict(list)
        for row, parent in parents.items():
            under[parent].append(row)
        first: dict[Element, tuple[Row, set[Input]]] = {}
        for parent, rows in under.items():
            gate, inputs = self.elements.of[parent], [(self.elements.of[row], row in self.negated) for row in rows]
            earlier, known = first.setdefault(gate, (parent, set(inputs)))
            if known != set(inputs):
                raise parent.fault(f"'{gate.name}' is already defined in row {earlier.number}, with other inputs")
            for row, each in zip(rows, inputs, strict=True) if earlier is parent else ():
                self._add(gate, [each], row, warns=True)
        for element in {self.elements.of[row] for row in parents}:
            repeats = [row for row in element.rows if row in parents and has_values(row)]
            for row in repeats if len(repeats) > 1 and not element.id else ():
                row.caution("name", "rows of one name are one event; give separate events their own names or IDs")

    def _add(self, gate: Element, inputs: list[Input], row: Row, warns: bool) -> None:
        new = [each for each in inputs if each not in self._listed[gate]]
        if len(new) < len(inputs) and warns:
            row.caution("inputs" if row.has("inputs") else "name", "the gate already has this input, which counts once")
        gate.inputs += new
        self._listed[gate].update(new)
        self._sources[gate][row.table].update(inputs)

    def refuse_rival_definitions(self) -> None:
        """Two revisions of a tree, each on its own sheet, must not be joined into one."""
        for gate, sources in self._sources.items():
            rows = [row for row in gate.rows if row.table in sources and (words := type_of(row)) and words.gate]
            if rival := next((row for row in rows if sources[row.table] != sources[rows[0].table]), None):
                raise rival.fault(f"'{gate.name}' is already defined, with other inputs, in {rows[0].place}")

    def _in_cell(self, cell: str, row: Row, row_for_each: bool) -> list[Input]:
        names = self._names(cell, row)
        if row_for_each and not all(self._find(name, row) for name in names):
            names = [cell] if has_values(row) else split_names(cell)
        return [self._find(name, row) or self._undefined(name, row) for name in names]

    def _find(self, name: str, row: Row) -> Input | None:
        if element := self.elements.find(name, row):
            return element, False
        for pattern, negated in ((NEGATION, True), (_TRANSFER, False), (_BULLET, False)):
            if (found := pattern.fullmatch(name[:_LONGEST_NAME])) and (
                element := self.elements.find(found[1] or found[2], row)
            ):
                return element, negated
        return None

    def _undefined(self, name: str, row: Row) -> Input:
        """`Not available` is a name, but `NOT A` and `/A` are negations even before A has been met."""
        found = NEGATION.fullmatch(name) if name.startswith(_SURELY_NEGATED) else None
        return self.elements.add_undefined(found[1] if found and found[1] else name, row), bool(found and found[1])

    def _names(self, cell: str, row: Row) -> list[str]:
        """The names in a cell, which spaces or a gate's own operator may separate too."""
        names = split_names(cell)
        if self._find(cell, row) and not (names and all(self._find(name, row) for name in names)):
            return [cell]
        if cell.casefold() in ("n/a", "none", *DASHES):
            return []
        return [part for name in names for part in self._parts(name, row)]

    def _parts(self, name: str, row: Row) -> list[str]:
        if self._find(name, row):
            return [name]
        pieces = _CONNECTIVE.split(" ".join(name.split()))
        if len(pieces) > 1 and all(part and self._find(part, row) for part in pieces[::3]):
            meant = {words.gate for spelt in pieces[1::3] + pieces[2::3] if spelt and (words := read_type(spelt))}
            if row.has("inputs") and not meant <= {(words := type_of(row)) and words.gate}:
                raise row.fault(f"its inputs '{name:.100}' are a formula, which is not that of its type of gate")
            return pieces[::3]
        parts = _WORD.findall(name)
        return parts if any(self._find(part, row) for part in parts) else [name]
