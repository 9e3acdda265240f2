"""Carries what Open-PSA cannot say through an export, in attributes that other programs ignore.

The writer reads its own file back and notes each field that came out differently. A change made to the file in another
program must never be undone by a note, so each has a digest of what was read. Logic and numbers hang together (a group
and its members, a barrier and the event that stands in for it), so one more digest guards all of them at once.
"""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from app.formats.common.builder import Raw
from app.model.document import COLLECTIONS, Collection

PREFIX = "treefall-restore-"
_LOGIC = (
    "trees",
    "gates",
    "events",
    "parameters",
    "component_types",
    "event_trees",
    "end_states",
    "ccf_groups",
    "substitutions",
    "barriers",
)
_INDEPENDENT = {"name", "description", "attributes", "location", "susceptibilities", "recovery", "inline"}
_BESIDE_THE_LOGIC = {("gates", "target"), ("gates", "demand"), ("events", "enabler")}
_WHOLE = "*"


class Note(BaseModel):
    collection: Collection | None = None  # the model's own fields, if left out
    id: str = ""
    logic: str = ""  # the digest of all the logic, on the model's note
    fields: dict[str, tuple[str, Any]] = {}  # the digest of what is read, and the value to put back

    def is_logic(self, field: str) -> bool:
        if field == _WHOLE and self.collection in ("ccf_groups", "substitutions"):
            # Open-PSA could not hold it at all, unless it is a group on rates, which was written as events.
            value = self.fields[field][1]
            return isinstance(value, dict) and "on_rates" in value
        if (self.collection, field) in _BESIDE_THE_LOGIC:
            return False
        return self.collection in _LOGIC and field not in _INDEPENDENT


def notes_for(original: Raw, read_back: Raw) -> Iterator[tuple[str, str]]:
    """The attributes that turn `read_back` into `original`."""
    own = [{field: value for field, value in raw.items() if field not in COLLECTIONS} for raw in (original, read_back)]
    notes = [Note(fields=_differences(*own))]
    for collection in COLLECTIONS:
        wanted, found = original.get(collection, {}), read_back.get(collection, {})
        for key in wanted | found:
            if key not in wanted or key not in found:
                fields = {_WHOLE: (_digest(found.get(key)), wanted.get(key))}
            else:
                fields = _differences(wanted[key], found[key])
            if fields:
                notes.append(Note(collection=collection, id=key, fields=fields))
    if any(note.is_logic(field) for note in notes for field in note.fields):
        notes[0].logic = _logic_digest(read_back)
    for number, note in enumerate((note for note in notes if note.fields or note.logic), 1):
        yield f"{PREFIX}{number}", json.dumps(note.model_dump(exclude_defaults=True), separators=(",", ":"))


def restore(document: Raw, texts: list[str]) -> bool:
    """Applies the notes to a document that leaves out defaults. Returns whether all of them still fitted."""
    notes = [Note.model_validate(json.loads(text)) for text in texts]
    same_logic = _logic_digest(document) in {note.logic for note in notes}
    fitted = True
    for note in notes:
        elements = document.setdefault(note.collection, {}) if note.collection else {"": document}
        for field, (digest, value) in note.fields.items():
            holder, slot = (elements, note.id) if field == _WHOLE else (elements.get(note.id), field)
            is_collection = not note.collection and field in COLLECTIONS
            known = isinstance(holder, dict) and not is_collection and _digest(holder.get(slot)) == digest
            if holder is None or not known or (note.is_logic(field) and not same_logic):
                fitted = False
            elif value is None:
                holder.pop(slot, None)
            else:
                holder[slot] = value
    return fitted


def _differences(wanted: Raw, found: Raw) -> dict[str, tuple[str, Any]]:
    return {
        field: (_digest(found.get(field)), wanted.get(field))
        for field in wanted | found
        if wanted.get(field) != found.get(field)
    }


def _logic_digest(document: Raw) -> str:
    return _digest(
        {
            f"{collection} {key}": {field: value for field, value in raw.items() if field not in _INDEPENDENT}
            for collection in _LOGIC
            for key, raw in document.get(collection, {}).items()
        }
    )


def _digest(value: object) -> str:
    text = json.dumps(value, sort_keys=True)
    return "" if value is None else hashlib.blake2b(text.encode(), digest_size=8).hexdigest()
