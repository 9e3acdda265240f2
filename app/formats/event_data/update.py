"""Updates a model's events from a table, by name, and says what that changes and what does not match."""

from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, Field

from app.errors import InvalidInputError
from app.formats.common.builder import Builder
from app.formats.common.exporting import text_names
from app.formats.common.outcomes import listed, warn_of_overridden
from app.formats.event_data.rows import EventUpdates
from app.formats.event_data.wording import ChangeWords
from app.formats.sheets.reader import load_sheets, warn_of_unread_sheets
from app.formats.tables.columns.finding import TableFinder
from app.formats.tables.columns.meanings import ColumnMapping
from app.formats.tables.columns.table import ElementTable, Row
from app.formats.tables.event_rows import type_of
from app.formats.tables.failure_cells import agree
from app.formats.tables.names import NameFinder, loosely
from app.formats.tables.reader import ID_ATTRIBUTE
from app.formats.tables.settings import AVERAGE_NOTE, has_tested_events, setting_in
from app.model.document import Model

_FIELDS = (
    "type",
    "description",
    "failure",
    "state",
    "location",
    "susceptibilities",
    "recovery",
    "enabler",
    "data_source",
)


class EventChange(BaseModel):
    event: str
    id: str
    field: str
    before: str
    after: str


class UnmatchedRow(BaseModel):
    row: int
    name: str
    reason: str


class EventDataPreview(BaseModel):
    changes: list[EventChange]
    added: list[str] = Field(description="New events, if they were asked for")
    unchanged: int = Field(description="Events that the table names and leaves as they are")
    unmatched: list[UnmatchedRow]
    missing: list[str] = Field(description="The model's events that the table does not name")
    warnings: list[str]


@dataclass(frozen=True)
class EventDataUpdate:
    model: Model
    preview: EventDataPreview


def update_events(
    model: Model, name: str, data: bytes, mapping: ColumnMapping | None = None, add: bool = False
) -> EventDataUpdate:
    """With `add`, a row that matches nothing becomes a new event."""
    warnings: list[str] = []
    finder = TableFinder(mapping)
    tables = finder.find([(name, sheets := load_sheets(name, data, warnings))])
    if not tables:
        raise InvalidInputError(f"{name}: no row has the heading Name beside one such as Probability or Description")
    warn_of_unread_sheets(name, sheets, [*tables, *finder.skipped], warnings)
    return apply_event_tables(model, tables, warnings + finder.warnings(), add)


class _Matcher:
    def __init__(self, model: Model, builder: Builder) -> None:
        self.builder = builder
        # An export renames the elements that share a name, or whose names a cell cannot hold.
        exported = {name: key for key, name in text_names(model, []).items()}
        self.names, self.own_names = NameFinder(builder.ids | exported), NameFinder(dict(builder.ids))
        self.by_id = {
            each.attributes[ID_ATTRIBUTE]: key for key, each in model.events.items() if ID_ATTRIBUTE in each.attributes
        }

    def find(self, row: Row) -> str | None:
        identity, name = row.cells.get("id", ""), row.name
        by_id = self.by_id.get(identity) or (self.own_names.find(identity) if identity else None)
        key = self.names.find(name) if name else None
        is_gate_row = bool((words := type_of(row)) and words.gate)
        if name and (key is None or (key in self.builder.gates and not is_gate_row)):
            key = self.own_names.find(name) or key
        if by_id and key and by_id != key:
            raise row.fault(f"its ID '{identity:.200}' and its name '{name:.200}' belong to different elements")
        return by_id or key

    def add(self, row: Row) -> str:
        if len(alike := self.own_names.folded.get(loosely(row.name), ())) > 1:
            raise row.fault(f"'{row.name:.200}' could be any of {listed(alike)}")
        key = self.builder.key(row.name)
        self.builder.events.setdefault(key, {"name": row.name})
        return key


def _why_unmatched(row: Row, key: str | None, builder: Builder) -> str | None:
    if key in builder.gates or (key is None and (words := type_of(row)) and words.gate):
        return "it is a gate"
    return None if key else "the model has no such event" if row.name else "it has no name"


def _warn_of_setting(row: Row, field: str, value: Any, model: Model, warnings: list[str]) -> None:
    own: Any = (model.basis or "instant") if field == "basis" else getattr(model, field)
    if own != value and (field == "basis" or not agree(own, value)):
        theirs, ours = (f"{each:g} hours" if isinstance(each, float) else each or "unset" for each in (value, own))
        warnings.append(f"{row.place}: its {field.replace('_', ' ')} of {theirs} is not used; the model's stays {ours}")


def apply_event_tables(
    model: Model, tables: list[ElementTable], warnings: list[str], add: bool = False
) -> EventDataUpdate:
    builder = Builder("", model)
    before, matcher = dict(builder.events), _Matcher(model, builder)
    rows: dict[str | None, Row] = {}
    unmatched = []
    for table in tables:
        reader = EventUpdates(table, model)
        for row in table.rows():
            if setting := setting_in(row):
                _warn_of_setting(row, *setting, model, warnings)
                continue
            key = matcher.find(row)
            reason = _why_unmatched(row, key, builder)
            if add and key is None and row.name and reason != "it is a gate":
                key, reason = matcher.add(row), None
                before.setdefault(key, {"name": row.name})
            if key is None or reason:
                unmatched.append(UnmatchedRow(row=row.number, name=row.name, reason=str(reason)))
                continue
            event = reader.update(row, key, before[key])
            if event.get("failure") != before[key].get("failure"):
                event = {field: value for field, value in event.items() if field != "component_type"}
            if rows.setdefault(key, row) is not row and event != builder.events[key]:
                raise row.fault(f"'{row.name}' has other data in row {rows[key].number}")
            builder.events[key] = event
        warnings += table.warnings()
    if model.basis is None and has_tested_events(builder.events) and not has_tested_events(before):
        builder.document["basis"] = "average"
        warnings.append(f"{tables[0].place}: {AVERAGE_NOTE}")
    updated = builder.finish(lambda key: rows[key].place if key in rows else tables[0].place)
    words, known = ChangeWords(model), [key for key in rows if key in model.events]
    changes = [change for key in known if key for change in _changes(key, model, updated, words)]
    revalued = dict.fromkeys(change.id for change in changes if change.field == "failure")
    warn_of_overridden(updated, revalued, warnings)
    if left := [model.events[key].name for key in revalued if model.events[key].component_type]:
        warnings.append(f"These events get data of their own, and so leave their component types: {listed(left)}")
    if stale := [
        model.events[key].name
        for key in revalued
        if (source := model.events[key].data_source) and source == updated.events[key].data_source
    ]:
        warnings.append(f"Check that the sources still hold for the new data of {listed(stale)}")
    warnings += words.warnings(
        [(model.events[key].name, before[key].get("failure", {}), builder.events[key]["failure"]) for key in revalued]
    )
    preview = EventDataPreview(
        changes=changes,
        added=[event.name for key, event in updated.events.items() if key not in model.events],
        unchanged=len(known) - len({change.id for change in changes}),
        unmatched=unmatched,
        missing=[event.name for key, event in model.events.items() if key not in rows],
        warnings=warnings,
    )
    return EventDataUpdate(updated, preview)


def _changes(key: str, model: Model, updated: Model, words: ChangeWords) -> list[EventChange]:
    old, new = model.events[key], updated.events[key]
    if old == new:
        return []
    was, now = old.model_dump(mode="json"), new.model_dump(mode="json")
    return [
        EventChange(event=old.name, id=key, field=field, before=words.words(was[field]), after=words.words(now[field]))
        for field in _FIELDS
        if was[field] != now[field]
    ]
