"""Carries what Open-PSA cannot say through an export, in attributes that other programs ignore.

The writer reads its own file back and notes each field that came out differently, with a digest of what it read. The
reader puts a field back only if it still reads the same, so a change made to the file in another program is never undone.
"""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel, ValidationError

from app.formats.builder import Raw
from app.model.document import COLLECTIONS, Collection

PREFIX = "treefall-restore-"
# These hang together: a rewritten gate and the gates made for it, or an event tree and its end states.
_LOGIC = {"trees", "gates", "event_trees", "end_states", "ccf_groups", "substitutions"}
_WORDS = {"name", "description", "attributes"}
_WHOLE = "*"


class Note(BaseModel):
    collection: Collection | None = None  # the model's own fields, if left out
    id: str = ""
    fields: dict[str, tuple[str, Any]]  # the digest of what is read, and the value to put back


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
    for number, note in enumerate((note for note in notes if note.fields), 1):
        yield f"{PREFIX}{number}", json.dumps(note.model_dump(exclude_defaults=True), separators=(",", ":"))


def _differences(wanted: Raw, found: Raw) -> dict[str, tuple[str, Any]]:
    return {
        field: (_digest(found.get(field)), wanted.get(field))
        for field in wanted | found
        if wanted.get(field) != found.get(field)
    }


def _digest(value: object) -> str:
    return (
        "" if value is None else hashlib.blake2b(json.dumps(value, sort_keys=True).encode(), digest_size=6).hexdigest()
    )


def restore(document: Raw, texts: list[str]) -> bool:
    """Applies the notes to a document that leaves out defaults. Returns whether all of them still fitted."""
    try:
        notes = [Note.model_validate(json.loads(text)) for text in texts]
    except (ValidationError, ValueError, RecursionError):
        return False
    changes: list[tuple[Raw, str, Any, bool]] = []
    fitted = logic_fitted = True
    for note in notes:
        elements = document.setdefault(note.collection, {}) if note.collection else {"": document}
        for field, (digest, value) in note.fields.items():
            holder, slot = (elements, note.id) if field == _WHOLE else (elements.get(note.id), field)
            removal = field == _WHOLE and value is None
            logic = removal or (note.collection in _LOGIC and field not in _WORDS)
            if holder is None or field in COLLECTIONS or _digest(holder.get(slot)) != digest:
                fitted, logic_fitted = False, logic_fitted and not logic
            else:
                changes.append((holder, slot, value, logic))
    for holder, slot, value, logic in changes:
        if logic and not logic_fitted:
            continue
        if value is None:
            holder.pop(slot, None)
        else:
            holder[slot] = value
    return fitted
