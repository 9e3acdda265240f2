"""The changes that lead from one model to another, and a line that sums them up."""

from collections.abc import Sequence

from app.model.document import COLLECTIONS, Model
from app.model.edits import Change, Fields, dump, own_fields

_NAMES_SHOWN = 3


def diff(before: Model, after: Model) -> list[Change]:
    changes = own_change(own_fields(before), own_fields(after))
    for collection in COLLECTIONS:
        old, new = getattr(before, collection), getattr(after, collection)
        for element in {**old, **new}:
            was, now = old.get(element), new.get(element)
            if was is not now and was != now:
                changes.append(Change(collection=collection, id=element, before=dump(was), after=dump(now)))
    return changes


def own_change(before: Fields, after: Fields) -> list[Change]:
    """The change to the document's own fields, if there is one."""
    was = {key: value for key, value in before.items() if after.get(key) != value}
    now = {key: value for key, value in after.items() if before.get(key) != value}
    return [Change(collection="model", id="model", before=was, after=now)] if was or now else []


def summarise(changes: Sequence[Change]) -> str:
    """For example "Added B2; changed G1"."""
    names: dict[str, list[str]] = {"added": [], "changed": [], "deleted": []}
    for change in changes:
        if change.collection == "model":
            fields = sorted({*(change.before or ()), *(change.after or ())})
            names["changed"] += [f"the model's {field.replace('_', ' ')}" for field in fields]
        else:
            verb = "added" if change.before is None else "deleted" if change.after is None else "changed"
            names[verb].append(change.name[:40])
    line = "; ".join(f"{verb} {_listed(found)}" for verb, found in names.items() if found) or "no change"
    return line[0].upper() + line[1:]


def _listed(names: list[str]) -> str:
    shown = ", ".join(names[:_NAMES_SHOWN])
    return shown if len(names) <= _NAMES_SHOWN else f"{shown} and {len(names) - _NAMES_SHOWN:,} more"
