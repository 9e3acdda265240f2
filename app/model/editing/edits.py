"""An edit is a list of changes. Each holds one whole element before and after, so that it can be merged and undone."""

from collections.abc import Iterable
from typing import Any, Literal, get_args

from pydantic import Field, ValidationError

from app.errors import InvalidInputError
from app.model.base import Element, Id, Part
from app.model.document import COLLECTIONS, Collection, Model

Fields = dict[str, Any]
Place = Collection | Literal["model"]

OWN_FIELDS = frozenset(Model.model_fields) - {*COLLECTIONS, "format_version"}
_TYPES: dict[str, type[Element]] = {name: get_args(Model.model_fields[name].annotation)[1] for name in COLLECTIONS}


class Change(Part):
    """For the collection `model` (id `model`), both sides hold only the document's own fields that changed."""

    collection: Place
    id: Id
    before: Fields | None = Field(default=None, description="The element as it was; null if it is new")
    after: Fields | None = Field(default=None, description="The element as it is to be; null to delete it")

    @property
    def name(self) -> str:
        return str((self.after or self.before or {}).get("name") or self.id)


def dump(element: Element | None) -> Fields | None:
    return None if element is None else element.model_dump(mode="json", exclude_defaults=True)


def own_fields(model: Model) -> Fields:
    return model.model_dump(mode="json", exclude_defaults=True, include=set(OWN_FIELDS))


def current(model: Model, collection: Place, element: str) -> Fields | None:
    return own_fields(model) if collection == "model" else dump(getattr(model, collection).get(element))


def normalised(collection: Place, element: str, fields: Fields | None) -> Fields | None:
    """The fields as we store them, so that a default compares equal whether it was sent or left out."""
    if collection != "model":
        return None if fields is None else dump(_parse(_TYPES[collection], element, fields))
    fields = fields or {}
    if unknown := fields.keys() - OWN_FIELDS:
        raise InvalidInputError(f"A change to the model itself cannot hold '{min(unknown)[:80]}'.")
    dumped = dump(_parse(Model, element, {"name": "", **fields})) or {}
    return {key: value for key, value in dumped.items() if key in fields}


def apply(model: Model, changes: Iterable[Change]) -> Model:
    """A new model with each change's `after` in place. It shares the untouched elements, and is not validated."""
    update: Fields = {}
    own = own_fields(model)
    for change in changes:
        if change.collection == "model":
            _set_own_fields(own, change.before, change.after)
            head = _parse(Model, change.id, own)
            update.update({field: getattr(head, field) for field in OWN_FIELDS})
            continue
        if change.collection not in update:
            update[change.collection] = dict(getattr(model, change.collection))
        if change.after is None:
            update[change.collection].pop(change.id, None)
        else:
            update[change.collection][change.id] = _parse(_TYPES[change.collection], change.id, change.after)
    return model.model_copy(update=update)


def replay(document: Fields, changes: Iterable[Fields]) -> None:
    """The same as `apply`, in place on decoded JSON: stored history is replayed before it is parsed."""
    for change in changes:
        if change["collection"] == "model":
            _set_own_fields(document, change["before"], change["after"])
        elif change["after"] is None:
            document.get(change["collection"], {}).pop(change["id"], None)
        else:
            document.setdefault(change["collection"], {})[change["id"]] = change["after"]


def _set_own_fields(fields: Fields, before: Fields | None, after: Fields | None) -> None:
    for key in before or ():
        fields.pop(key, None)
    fields.update(after or {})


def _parse(kind: type[Element], element: str, fields: Fields) -> Element:
    try:
        return kind.model_validate(fields)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(str(part)[:80] for part in first["loc"][:8])
        name = str(fields.get("name") or element)[:100]
        raise InvalidInputError(f"'{name}', {place}: {first['msg']}.", element=element) from None
