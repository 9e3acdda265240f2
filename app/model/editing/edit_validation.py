"""Validation of a model that was valid before an edit. The common edits cost only as much as they touch."""

from collections.abc import Sequence

from app.model.document import COLLECTIONS, Model
from app.model.editing.edits import Change
from app.model.fault_tree import Event, Gate
from app.model.logic import gates_under
from app.model.validation import MAX_ELEMENTS, validate

_WORDS = ("name", "description", "attributes", "data_source", "data_notes")
_EMPTY = Model(name="")
_ANY_GATE = Gate(name="", type="or")
_ANY_EVENT = Event(name="")


def validate_edit(model: Model, changes: Sequence[Change]) -> None:
    """Raises just when `validate(model)` would. `model` already holds the changes, one for each element."""
    changes = [change for change in changes if not _only_rewords(change)]
    local = all(change.collection in ("trees", "gates", "events") and change.after is not None for change in changes)
    if not local or sum(len(getattr(model, name)) for name in COLLECTIONS) > MAX_ELEMENTS:
        validate(model)
        return
    validate(_neighbourhood(model, changes))
    # A new cycle must pass through a new input.
    gained = [
        target
        for change in changes
        for target in set((change.after or {}).get("inputs", ())) - set((change.before or {}).get("inputs", ()))
    ]
    gates_under(model, sorted(target for target in gained if target in model.gates))


def _only_rewords(change: Change) -> bool:
    before, after = change.before, change.after
    return (
        before is not None
        and after is not None
        and all(before.get(field) == after.get(field) for field in {*before, *after} if field not in _WORDS)
    )


def _neighbourhood(model: Model, changes: Sequence[Change]) -> Model:
    """The changed elements, with stand-ins for what they refer to."""
    changed = {
        name: {change.id: getattr(model, name)[change.id] for change in changes if change.collection == name}
        for name in ("trees", "gates", "events")
    }
    named = {*changed["gates"], *changed["events"], *(tree.top for tree in changed["trees"].values())}
    named.update(target for gate in changed["gates"].values() for target in gate.inputs)
    types = {event.component_type for event in changed["events"].values()}
    parts = {
        "mission_time": model.mission_time,
        "parameters": model.parameters if changed["events"] else {},
        "component_types": {key: model.component_types[key] for key in types if key in model.component_types},
        "trees": changed["trees"],
        "gates": {key: _ANY_GATE for key in named if key in model.gates} | changed["gates"],
        "events": {key: _ANY_EVENT for key in named if key in model.events} | changed["events"],
    }
    return _EMPTY.model_copy(update=parts)
