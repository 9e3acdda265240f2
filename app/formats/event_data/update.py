"""Updates a model's events from a table, by name, and says what that changes and what does not match."""

from dataclasses import dataclass

from pydantic import BaseModel, Field

from app.errors import InvalidInputError
from app.formats.common.builder import Builder
from app.formats.common.exporting import text_names
from app.formats.common.outcomes import listed, warn_of_overridden
from app.formats.event_data.rows import EventUpdates
from app.formats.event_data.wording import ChangeWords
from app.formats.sheets.reader import FoundTable, Row, Sheets, find_tables, load_sheets, warn_of_unread_sheets
from app.formats.tables.causes import CAUSES, NameFinder
from app.formats.tables.event_rows import ELEMENTS, TAGGED
from app.formats.tables.failure_cells import agree
from app.formats.tables.reader import is_gate_row
from app.model.document import Model

_FIELDS = ("type", "description", "failure", "state", "location", "susceptibilities", "recovery", "enabler")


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
    unchanged: int = Field(description="Events that the table names and leaves as they are")
    unmatched: list[UnmatchedRow]
    missing: list[str] = Field(description="The model's events that the table does not name")
    warnings: list[str]


@dataclass(frozen=True)
class EventDataUpdate:
    model: Model
    preview: EventDataPreview


def element_tables(name: str, sheets: Sheets) -> list[FoundTable]:
    """The tables of gates and events: those with a name and one more heading that we know."""
    for vocabulary in (ELEMENTS, TAGGED):  # beside a table of names, one of tags is more likely a list of equipment
        found = find_tables(name, sheets, vocabulary)
        if tables := [table for table in found if len(table.columns) > 1 and not CAUSES.columns(table.headings)]:
            break
    return tables


def update_events(model: Model, name: str, data: bytes) -> EventDataUpdate:
    warnings: list[str] = []
    tables = element_tables(name, sheets := load_sheets(name, data, warnings))
    if not tables:
        raise InvalidInputError(f"{name}: no row has the heading Name beside one such as Probability or Description")
    warn_of_unread_sheets(name, sheets, tables, warnings)
    return apply_event_tables(model, tables, warnings)


def apply_event_tables(model: Model, tables: list[FoundTable], warnings: list[str]) -> EventDataUpdate:
    builder = Builder("", model)
    before = dict(builder.events)
    # An export renames the elements that share a name, or whose names a cell cannot hold.
    exported = {name: key for key, name in text_names(model, []).items()}
    names, own_names = NameFinder(builder.ids | exported), NameFinder(builder.ids)
    rows: dict[str | None, Row] = {}
    unmatched = []
    for table in tables:
        reader = EventUpdates(table, model)
        table.warn_of_unread(warnings)
        for row in table.rows():
            if (hours := reader.mission_time(row)) is not None:
                if not agree(model.mission_time, hours):
                    warnings.append(
                        f"{row.place}: its mission time of {hours:g} hours is not used; "
                        f"the model's stays {model.mission_time:g}"
                    )
                continue
            name = row.cells.get("name", "")
            key = names.find(name) if name else None
            if name and (key is None or (key in builder.gates and not is_gate_row(row))):
                key = own_names.find(name) or key
            if key is None or key in builder.gates:
                reason = "it is a gate" if key else "the model has no such event" if name else "it has no name"
                unmatched.append(UnmatchedRow(row=row.number, name=name, reason=reason))
                continue
            event = reader.update(row, key, before[key])
            if event.get("failure") != before[key].get("failure"):
                event = {field: value for field, value in event.items() if field != "component_type"}
            if rows.setdefault(key, row) is not row and event != builder.events[key]:
                raise row.fault(f"'{name}' has other data in row {rows[key].number}")
            builder.events[key] = event
    updated = builder.finish(lambda key: rows[key].place if key in rows else tables[0].place)
    words = ChangeWords(model)
    changes = [change for key in rows if key for change in _changes(key, model, updated, words)]
    revalued = dict.fromkeys(change.id for change in changes if change.field == "failure")
    warn_of_overridden(updated, revalued, warnings)
    if left := [model.events[key].name for key in revalued if model.events[key].component_type]:
        warnings.append(f"These events get data of their own, and so leave their component types: {listed(left)}")
    if stale := [model.events[key].name for key in revalued if model.events[key].data_source]:
        warnings.append(f"Check that the sources still hold for the new data of {listed(stale)}")
    warnings += words.warnings(
        [(model.events[key].name, before[key].get("failure", {}), builder.events[key]["failure"]) for key in revalued]
    )
    preview = EventDataPreview(
        changes=changes,
        unchanged=len(rows) - len({change.id for change in changes}),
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
