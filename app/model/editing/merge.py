"""Three-way merge of an edit into a model that may have moved on: by element, then by field, then by list item.

`base` is what the author saw, `mine` is what they made of it, and `theirs` is what is there now.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from pydantic import BaseModel, Field

from app.model.document import Model
from app.model.editing.diff import own_change
from app.model.editing.edits import Change, Fields, Place, current, normalised

# Lists whose items stand alone. Others (factors, a dependency's ordered events) only make sense whole.
_ITEM_LISTS = frozenset({"inputs", "events", "susceptibilities", "recovery_patterns", "source", "layers", "controls"})
_KEYED_LISTS = frozenset({"barriers", "sequences", "consequences", "degradations"})
# Their keys are names or ids, and each entry stands alone.
_MAPS = frozenset({"attributes", "states", "failures", "parameter_values", "harm"})
# Fields that qualify each other, so that two people's halves would make something neither meant.
_COUPLED: dict[str, tuple[str, ...]] = {
    "ccf_groups": ("model", "members", "factors"),
    "dependencies": ("events", "levels"),
    "initiator": ("centre", "frequency"),
    "barriers": ("gate", "probability"),
    "risk_matrices": ("severities", "likelihoods"),
}
_BRANCH_END = ("barrier", "paths", "sequence", "transfer")


class Conflict(BaseModel):
    collection: Place
    id: str
    name: str
    fields: list[str] = Field(description="Those that both sides changed; empty when it is the whole element")
    base: Fields | None
    mine: Fields | None
    theirs: Fields | None


class _ClashError(Exception):
    def __init__(self, fields: Iterable[str] = ()) -> None:
        self.fields = list(fields)


def merge(model: Model, changes: Iterable[Change]) -> tuple[list[Change], list[Conflict]]:
    """The changes as they apply to `model`, and those that cannot."""
    merged: list[Change] = []
    conflicts: list[Conflict] = []
    for change in collapse(changes):
        collection, element = change.collection, change.id
        base, mine, theirs = change.before, change.after, current(model, collection, element)
        try:
            after = _merge_value(collection, base, mine, theirs, whole=True)
        except _ClashError as clash:
            if collection == "model":
                theirs = {
                    key: value for key, value in (theirs or {}).items() if key in {**(base or {}), **(mine or {})}
                }
            sides = {"base": base, "mine": mine, "theirs": theirs}
            name = model.name if collection == "model" else change.name
            conflicts.append(Conflict(collection=collection, id=element, name=name, fields=clash.fields, **sides))
            continue
        if collection == "model":
            merged += own_change(theirs or {}, after)
        elif after != theirs:
            merged.append(Change(collection=collection, id=element, before=theirs, after=after))
    return merged, conflicts


def collapse(changes: Iterable[Change]) -> list[Change]:
    """One change in normal form for each element: its first `before` and its last `after`."""
    sides: dict[tuple[Place, str], tuple[Fields | None, Fields | None]] = {}
    for change in changes:
        before, after = change.before, change.after
        key = (change.collection, "model" if change.collection == "model" else change.id)
        if key in sides and change.collection == "model":
            first, last = (side or {} for side in sides[key])
            after = {**{field: last[field] for field in last if field not in (before or {})}, **(after or {})}
            before = {**{field: value for field, value in (before or {}).items() if field not in last}, **first}
        elif key in sides:
            before = sides[key][0]
        sides[key] = before, after
    return [
        Change(collection=key[0], id=key[1], before=normalised(*key, before), after=normalised(*key, after))
        for key, (before, after) in sides.items()
    ]


def _merge_value(field: str, base: Any, mine: Any, theirs: Any, *, whole: bool = False) -> Any:
    """None stands for a value that is absent. `whole` marks an element or one of its named parts."""
    if mine in (base, theirs):
        return theirs
    if theirs == base:
        return mine
    sides = (base, mine, theirs)
    if field == "root":
        return _merge_branch(*(side or {} for side in sides))
    if not whole and field in _MAPS:
        return _merge_fields(*(side or {} for side in sides), named=False)
    if not whole and field in _ITEM_LISTS:
        return [item for item, _ in _merge_order(*(_numbered(side or []) for side in sides))]
    if not whole and field in _KEYED_LISTS:
        return _merge_keyed(field, *({item["id"]: item for item in side or []} for side in sides))
    if None in sides:
        raise _ClashError
    if whole or field == "initiator" or (field == "failure" and base["model"] == mine["model"] == theirs["model"]):
        _check_coupled(_COUPLED.get(field, ()), *sides)
        return _merge_fields(*sides)
    raise _ClashError


def _merge_fields(base: Fields, mine: Fields, theirs: Fields, *, named: bool = True) -> Fields:
    merged, clashes = {}, []
    for key in {**theirs, **mine}:
        try:
            value = _merge_value(key if named else "", base.get(key), mine.get(key), theirs.get(key))
        except _ClashError:
            clashes.append(key)
            continue
        if value is not None:
            merged[key] = value
    if clashes:
        raise _ClashError(clashes)
    return merged


def _check_coupled(keys: Sequence[str], *sides: Fields) -> None:
    base, mine, theirs = ([side.get(key) for key in keys] for side in sides)
    if base != mine != theirs != base:
        raise _ClashError(key for key, one, other in zip(keys, mine, theirs, strict=True) if one != other)


def _merge_branch(base: Fields, mine: Fields, theirs: Fields) -> Fields:
    """Edits down different paths of the same fork merge."""
    sides = (base, mine, theirs)
    forks = [(side.get("barrier"), [path.get("state") for path in side.get("paths", [])]) for side in sides]
    if not (base.get("paths") and forks[0] == forks[1] == forks[2]):
        _check_coupled(_BRANCH_END, *sides)
        return _merge_fields(*sides)
    paths = [_merge_value("root", *three) for three in zip(*(side["paths"] for side in sides), strict=True)]
    return _merge_fields(*({**side, "paths": paths} for side in sides))


def _merge_keyed(field: str, base: Fields, mine: Fields, theirs: Fields) -> list[Fields]:
    items = {
        key: _merge_value(field, base.get(key), mine.get(key), theirs.get(key), whole=True)
        for key in {**mine, **theirs}
    }
    return [items[key] for key in _merge_order(list(base), list(mine), list(theirs))]


def _numbered(items: list[str]) -> list[tuple[str, int]]:
    """An input may repeat, so each is told apart by its count so far."""
    seen: Counter[str] = Counter()
    numbered = []
    for item in items:
        seen[item] += 1
        numbered.append((item, seen[item]))
    return numbered


def _merge_order(base: Sequence[Hashable], mine: Sequence[Hashable], theirs: Sequence[Hashable]) -> list[Any]:
    """Both sides' additions and removals, in the order of whichever side reordered."""
    kept = set(base) & set(mine) & set(theirs)
    was, my_order, their_order = ([item for item in side if item in kept] for side in (base, mine, theirs))
    if was != my_order != their_order != was:
        raise _ClashError
    added: dict[Hashable, list[Hashable]] = {}
    known = set(base)
    for side in (theirs, mine):
        anchor: Hashable = None
        for item in side:
            if item in kept:
                anchor = item
            elif item not in known:
                known.add(item)
                added.setdefault(anchor, []).append(item)
    merged = added.get(None, [])
    for item in their_order if my_order == was else my_order:
        merged += [item, *added.get(item, [])]
    return merged
