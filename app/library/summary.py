"""The line by which the history lists a revision."""

from collections.abc import Iterator, Sequence

from app.model.editing.edits import Change, Fields

_NAMES_SHOWN = 3
_LONGEST_NAME = 40
_SETTINGS = {"cutoff": "cut-off", "hep_floor": "HEP floor"}


def summarise(changes: Sequence[Change]) -> str:
    """For example "Added B2; changed G1"."""
    names: dict[str, list[str]] = {"added": [], "changed": [], "deleted": []}
    for change in changes:
        for verb, name in _actions(change):
            if name not in names[verb][-1:]:  # a barrier and its event have one name
                names[verb].append(name)
    line = "; ".join(f"{verb} {_listed(found)}" for verb, found in names.items() if found) or "no change"
    return line[0].upper() + line[1:]


def _actions(change: Change) -> Iterator[tuple[str, str]]:
    """Each is a verb and its object, such as ("added", "B2")."""
    before, after = change.before, change.after
    if change.collection == "model":
        for field in sorted({*(before or ()), *(after or ())}):
            yield "changed", f"the model's {_SETTINGS.get(field, field.replace('_', ' '))}"
    elif change.collection == "event_trees" and before and after:
        yield from _actions_in_event_tree(before, after)
    else:
        yield _verb(before, after), change.name[:_LONGEST_NAME]


def _actions_in_event_tree(before: Fields, after: Fields) -> Iterator[tuple[str, str]]:
    """A new barrier brings new paths and renumbers sequences, so what follows from an edit is left unsaid."""
    name = after["name"][:_LONGEST_NAME]
    changed = {field for field in {*before, *after} if before.get(field) != after.get(field)}
    if changed - {"initiator", "barriers", "sequences", "root", "hazard", "consequences"}:
        yield "changed", name
    if "initiator" in changed:
        yield "changed", f"the initiating event of {name}"
    if "hazard" in changed:
        yield "changed", f"the hazard of {name}"
    if "consequences" in changed:
        yield "changed", f"the right side of {name}"
    elif "barriers" in changed:
        yield from _actions_on_parts("barrier", before, after) or [("changed", f"the order of the barriers of {name}")]
    elif "root" in changed:
        yield "changed", f"the paths of {name}"
    elif "sequences" in changed:
        yield from _actions_on_parts("sequence", before, after) or [("changed", name)]


def _actions_on_parts(noun: str, before: Fields, after: Fields) -> list[tuple[str, str]]:
    old, new = ({part["id"]: part for part in tree.get(f"{noun}s", ())} for tree in (before, after))
    return [
        (_verb(old.get(key), new.get(key)), f"{noun} {part['name'][:_LONGEST_NAME]}")
        for key, part in (old | new).items()
        if old.get(key) != new.get(key)
    ]


def _verb(before: Fields | None, after: Fields | None) -> str:
    return "added" if before is None else "deleted" if after is None else "changed"


def _listed(names: list[str]) -> str:
    shown = ", ".join(names[:_NAMES_SHOWN])
    return shown if len(names) <= _NAMES_SHOWN else f"{shown} and {len(names) - _NAMES_SHOWN:,} more"
