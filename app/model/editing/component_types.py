"""Component types in an edit: events follow their type, and a type can be lifted out of its model."""

from collections.abc import Sequence
from typing import Any

from app.errors import LimitError
from app.model.document import Model
from app.model.editing.edits import Change, Fields, current, dump
from app.model.failure import ComponentType
from app.model.quantities import MissingValueError

_MOST_PARAMETER_USES = 1000


def with_followers(model: Model, changes: Sequence[Change]) -> list[Change]:
    """The changes to `model`, and those that keep events in step with a type whose failure data they change."""
    revalued = {
        change.id: (change.before.get("failure"), change.after.get("failure"))
        for change in changes
        if change.collection == "component_types" and change.before and change.after
    }
    if not revalued:
        return list(changes)
    by_subject = {(change.collection, change.id): change for change in changes}
    typed = [key for key, event in model.events.items() if event.component_type in revalued]
    for key in dict.fromkeys([*typed, *(change.id for change in changes if change.collection == "events")]):
        before = current(model, "events", key)
        event = by_subject["events", key].after if ("events", key) in by_subject else before
        if event is None or event.get("component_type") not in revalued:
            continue
        old, new = revalued[event["component_type"]]
        if event.get("failure") == old != new:
            after = {field: value for field, value in (event | {"failure": new}).items() if value is not None}
            by_subject["events", key] = Change(collection="events", id=key, before=before, after=after)
    return list(by_subject.values())


def self_contained(model: Model, key: str) -> ComponentType:
    """The type with its parameters' values written in, so that it means the same in another model."""
    kind, uses = model.component_types[key], 0

    def written_out(part: Any) -> Any:
        nonlocal uses
        if isinstance(part, list):
            return [written_out(item) for item in part]
        if not isinstance(part, dict):
            return part
        if "parameter" not in part:
            return {field: written_out(value) for field, value in part.items()}
        parameter, uses = model.parameters[part["parameter"]], uses + 1
        if uses > _MOST_PARAMETER_USES:
            raise LimitError(f"'{kind.name}' uses parameters more than {_MOST_PARAMETER_USES:,} times.", element=key)
        if parameter.value is None:
            raise MissingValueError(f"'{kind.name}' uses '{parameter.name}', which has no value.", element=key)
        return written_out(parameter.model_dump(mode="json")["value"])

    fields: Fields = dump(kind) or {}
    return ComponentType.model_validate(fields | {"failure": written_out(fields.get("failure"))})
