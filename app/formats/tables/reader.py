"""Reads a model from tables of gates and events: one table for both, or a sheet or file for each."""

from app.formats.common.builder import Builder, Raw, stem
from app.formats.common.outcomes import counted, listed
from app.formats.sheets.reader import DASHES
from app.formats.tables.columns.meanings import QUANTITIES
from app.formats.tables.columns.table import ElementTable, Row
from app.formats.tables.elements import Element, Elements
from app.formats.tables.event_rows import EventRows, type_of
from app.formats.tables.gates import gate_of, row_words
from app.formats.tables.links import Links, continue_names, has_values, take_negations
from app.formats.tables.names import loosely
from app.formats.tables.outlines import parents_by_layout
from app.formats.tables.settings import AVERAGE_NOTE, has_tested_events, mission_times_in_notes, setting_in
from app.model.document import Model

ID_ATTRIBUTE = "ID"
_DEFAULT_MISSION_TIME = Model.model_fields["mission_time"].default


def read_tables(name: str, tables: list[ElementTable], warnings: list[str]) -> Model:
    reader = _Reader(name, tables)
    try:
        return reader.read()
    finally:  # the preview shows these beside a refusal, which they often explain
        warnings += [warning for table in tables for warning in table.warnings()] + reader.warnings


class _Reader:
    def __init__(self, name: str, tables: list[ElementTable]) -> None:
        self.name, self.tables = name, tables
        self.builder = Builder(stem(name))
        self.warnings: list[str] = []
        self.keys: dict[Element, str] = {}
        self.places: dict[str | None, Row] = {}

    def read(self) -> Model:
        builder = self.builder
        elements = self._linked_elements()
        for element, name in elements.unique_names().items():
            while name in builder.ids:
                name += "'"
            self.keys[element] = builder.key(name)
            builder.events[self.keys[element]] = {"name": name}
        hours = builder.document.get("mission_time", _DEFAULT_MISSION_TIME)
        self.readers = {table: EventRows(table, hours) for table in self.tables}
        for element in elements.all:
            self._define(element)
        elements.caution_of_lookalikes()
        self._add_trees()
        self._warn_of_loose_ends(elements)
        if "basis" not in builder.document and has_tested_events(builder.events):
            builder.document["basis"] = "average"
            self.warnings.append(f"{self.name}: {AVERAGE_NOTE}")
        return builder.finish(lambda key: self.places[key].place if key in self.places else self.name)

    def _linked_elements(self) -> Elements:
        rows = {table: self._element_rows(table) for table in self.tables}
        continued = {row for own in rows.values() for row in continue_names(own)}
        rows = {table: [row for row in own if _is_named(row)] for table, own in rows.items()}
        layouts = [parents_by_layout(table, own) for table, own in rows.items()]
        every_row = [row for own in rows.values() for row in own]
        children = {row for row in every_row if row.has("parent")}.union(*layouts)
        negated = take_negations(every_row, children)
        elements = Elements(every_row)
        links = Links(elements, continued, negated)
        for own in rows.values():
            links.read_inputs(own)
        links.read_parents(every_row)
        for layout in layouts:
            links.read_layout(layout)
        links.refuse_rival_definitions()
        _follow_transfers(elements)
        return elements

    def _element_rows(self, table: ElementTable) -> list[Row]:
        """The rows that are not settings of the model."""
        rows = []
        for row, hours in mission_times_in_notes(table):
            self._set(row, "mission_time", hours)
            row.caution("time", f"the model's mission time is read as {hours:,g} hours")
        for row in table.rows():
            if setting := setting_in(row):
                self._set(row, *setting)
            else:
                rows.append(row)
        return rows

    def _set(self, row: Row, field: str, value: object) -> None:
        if self.builder.document.setdefault(field, value) != value:
            raise row.fault(f"an earlier row gives another {field.replace('_', ' ')}")

    def _define(self, element: Element) -> None:
        builder, key = self.builder, self.keys[element]
        raw = builder.events[key]
        if element.id and element.id != raw["name"]:
            raw["attributes"] = {ID_ATTRIBUTE: element.id}
        self.places[key] = next(filter(has_values, element.rows), element.first_row)
        if (gate := gate_of(element, self.warnings)) is None:
            builder.events[key] = self._event(element, raw)
            return
        description = next((row.cells["description"] for row in element.rows if "description" in row.cells), "")
        builder.gates[key] = gate = builder.events.pop(key) | gate | {"description": description}
        gate["inputs"] = [
            builder.negation(raw["name"], self.keys[child]) if negated else self.keys[child]
            for child, negated in element.inputs
        ]
        for row in element.rows:
            unused = [each for each in row.cells if row.has(each) and _is_value(row, each, gate)]
            if unused:
                row.caution(unused[0], "a value in a gate's row is not used. A gate's inputs go together in one cell")

    def _event(self, element: Element, raw: Raw) -> Raw:
        """Its rows may repeat or add to each other, and may not disagree."""
        event = dict(raw)
        sources: dict[str, Row] = {}
        kind = next((words.event for row in element.rows if (words := type_of(row)) and words.event), None)
        # A row's values can change its type, as a frequency does, so rows with values speak first.
        for row in sorted(element.rows, key=lambda each: not has_values(each)):
            own = self.readers[row.table].read(row, {"type": kind} if kind and has_values(row) else {})
            for field, value in own.items():
                first = sources.setdefault(field, row)
                if (
                    event.setdefault(field, value) == value
                    or field == "data_source"
                    or (field, value) == ("type", kind)
                ):
                    continue
                if field != "description":
                    earlier, later = sorted((first, row), key=element.rows.index)
                    raise later.fault(f"'{element.name}' is already defined in {row_words(earlier, later)}")
                if row.table is first.table:
                    row.caution(
                        field, "another row has this name with another description, and they are read as one event"
                    )
        roles = {words.role for row in element.rows if (words := type_of(row)) and words.role}
        if roles and "type" not in event:
            event["type"] = "undeveloped"
            missing = "this transfer leads to no gate" if "transfer" in roles else "it has no gate and no inputs"
            element.first_row.caution("type", f"{missing}, and is read as an undeveloped event")
        return event

    def _add_trees(self) -> None:
        builder = self.builder
        named = {
            self.keys[element]: name
            for element in self.keys
            for row in reversed(element.rows)
            if self.keys[element] in builder.gates and (name := row.cells.get("tree", "-")) not in DASHES
        }
        roots = builder.roots()
        if len(set(named.values())) < len(named):  # the column says which tree each gate is in, not which it heads
            named = {key: named[key] for key in roots if key in named}
        for key, name in named.items():
            builder.add("trees", {"name": name, "top": key})
        builder.add_trees(roots)

    def _warn_of_loose_ends(self, elements: Elements) -> None:
        builder = self.builder
        if undefined := [each.name for each in elements.all if each.named_in and not any(map(has_values, each.rows))]:
            self.warnings.append(
                f"{counted(len(undefined), 'input')} had no row, and became events with no value: {listed(undefined)}"
            )
        used = {child for gate in builder.gates.values() for child in gate["inputs"]}
        if used and (spare := [event["name"] for key, event in builder.events.items() if key not in used]):
            self.warnings.append(f"{self.name}: no gate uses {listed(spare)}")


def _is_value(row: Row, meaning: str, gate: Raw) -> bool:
    if meaning == "k":
        return bool(gate["type"] != "atleast")
    is_one_item = meaning == "quantity" and row.cells[meaning] == "1"
    return not is_one_item and (meaning in QUANTITIES or meaning == "state")


def _is_named(row: Row) -> bool:
    """A row of mere words is a remark or a subtitle, and one with data must say whose they are."""
    if row.name:
        return True
    is_top_of_list = (
        row.has("inputs") and not row.has("type") and not has_values(row) and "parent" not in row.table.meanings
    )
    if is_top_of_list and row.columns["inputs"].proposed != "inputs":
        return False  # in rows of parent and child, the top has no parent
    if has_values(row) or any(map(row.has, ("type", "inputs"))):
        raise row.fault("it has no name")
    row.caution("description", "the row has no name, and is not read")
    return False


def _follow_transfers(elements: Elements) -> None:
    """A transfer that is not named after a gate may be named after its sheet or its tree."""
    used = {child for element in elements.all for child, _ in element.inputs}
    tops: dict[str, list[Element]] = {}
    for element in elements.all:
        if element.inputs and element not in used:
            row = element.first_row
            for title in {row.table.sheet, row.cells.get("tree", "")} - {""}:
                tops.setdefault(loosely(title), []).append(element)
    for element in elements.all:
        is_transfer = any((words := type_of(row)) and words.role == "transfer" for row in element.rows)
        if is_transfer and not element.inputs and len(found := tops.get(loosely(element.name), [])) == 1:
            element.inputs.append((found[0], False))
