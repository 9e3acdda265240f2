"""How documents and changes are stored: as compressed JSON. A worker's child reads these without a database."""

import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic import TypeAdapter

from app.model.document import FORMAT_VERSION, Model
from app.model.editing.edits import Change, Fields, replay

_CHANGES = TypeAdapter(list[Change])


def encode_model(model: Model) -> bytes:
    """`model.to_json()` as text, without the detour through Python objects."""
    return b'{"format_version":%d,%b' % (FORMAT_VERSION, model.model_dump_json(exclude_defaults=True)[1:].encode())


def pack_model(model: Model) -> bytes:
    return zlib.compress(encode_model(model))


def pack_changes(changes: Sequence[Change]) -> bytes:
    return zlib.compress(_CHANGES.dump_json(list(changes)))


def unpack(data: bytes) -> Any:
    return json.loads(zlib.decompress(data))


def unpack_changes(data: bytes) -> list[Change]:
    return _CHANGES.validate_python(unpack(data))


@dataclass(frozen=True)
class PackedDocument:
    """A snapshot, and the changes of each revision after it."""

    snapshot: bytes
    revisions: list[bytes] = field(default_factory=list)

    def unpack(self) -> Fields:
        document: Fields = unpack(self.snapshot)
        for changes in self.revisions:
            replay(document, unpack(changes))
        return document
