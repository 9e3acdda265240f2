"""Which events each group holds."""

from collections import defaultdict
from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import NamedTuple

from app.analysis.options import Group
from app.errors import AnalysisError, InvalidInputError, LimitError
from app.model.document import Model
from app.model.fault_tree import Event

MOST_GROUPS = 200


class Members(NamedTuple):
    name: str
    events: list[str]
    """Their ids."""


def find_groups(model: Model, groups: list[Group] | None) -> list[Members]:
    """With none given, there is one for each component type."""
    events = {key: event for key, event in model.events.items() if event.type != "house"}
    if not groups and not any(event.component_type for event in events.values()):
        raise AnalysisError("Say which events to group (--group): by name, name pattern, attribute or component type")
    found = [members for group in groups or [Group(component_type="*")] for members in _members(model, events, group)]
    if len(found) > MOST_GROUPS:
        raise LimitError(f"That makes {len(found):,} groups, and the limit is {MOST_GROUPS}; name the ones you want")
    return found


def _members(model: Model, events: dict[str, Event], group: Group) -> Iterator[Members]:
    if group.events:
        yield Members(group.name or ", ".join(group.events), _named(model, events, group.events))
        return
    by_label: defaultdict[str, list[str]] = defaultdict(list)
    for key, event in events.items():
        if group.attribute is not None:
            value = event.attributes.get(group.attribute) or (event.location if group.attribute == "location" else "")
            if value and group.value in (None, value):
                by_label[f"{group.attribute} = {value}"].append(key)
        elif event.component_type:
            name = model.component_types[event.component_type].name
            if group.component_type in ("*", name):
                by_label[name].append(key)
    if not by_label:
        raise InvalidInputError(f"No event has {_wanted(group)}")
    for label, keys in sorted(by_label.items()):
        yield Members((group.name if len(by_label) == 1 else None) or label, keys)


def _named(model: Model, events: dict[str, Event], patterns: list[str]) -> list[str]:
    """A name that an event has is taken as it stands, even if it holds `*`, `?` or `[`."""
    names, chosen = {event.name for event in model.events.values()}, set()
    for pattern in patterns:
        matching = {pattern} if pattern in names else {name for name in names if fnmatchcase(name, pattern)}
        if not matching:
            raise InvalidInputError(f"No event's name is or matches '{pattern}'")
        chosen |= matching
    return [key for key, event in events.items() if event.name in chosen]


def _wanted(group: Group) -> str:
    if group.attribute is None:
        return "a component type" if group.component_type == "*" else f"the component type '{group.component_type}'"
    return f"the attribute '{group.attribute}'" + ("" if group.value is None else f" with the value '{group.value}'")
