"""The changes that lead from one model to another."""

from app.model.document import COLLECTIONS, Model
from app.model.editing.edits import Change, Fields, dump, own_fields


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
