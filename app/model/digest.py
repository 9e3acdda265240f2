"""A digest of all in a model that a result can depend on. Two models with the same digest give the same results.

Wording is left out. Names are not wording: results call things by name, and patterns choose events by it.
A field that is not listed here counts, so a new one errs towards putting results out of date.
"""

import hashlib
from collections.abc import Iterable
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel

from app.model.document import COLLECTIONS, Model

_WORDING = {"description", "attributes", "data_source", "data_notes", "library"}
_WORDING |= {"hazard", "owner", "standard", "effectiveness", "criticality"}  # of bow-ties and their barriers
_WORDING_OF_MODEL = {"name", "document_number", "document_issue", "organisation", "logo", "frequency_unit"}
# Cases and component types count only for the analyses that ask for them. An event repeats its type's failure data.
_APART = {"cases", "component_types", "trees"}
_IN_ORDER = {"risk_matrices"}  # the first is the one in use


def logic_digest(model: Model) -> str:
    """Of everything but the cases and what groups events."""
    by_id: dict[str, Any] = {
        name: dict(sorted(getattr(model, name).items())) for name in COLLECTIONS if name not in _APART | _IN_ORDER
    }
    document = model.model_copy(update=by_id).model_dump_json(exclude_defaults=True, exclude=_LEFT_OUT)
    return digest_of([document, sorted({tree.top for tree in model.trees.values()})])


def cases_digest(model: Model, name: str | None) -> str:
    """Of the case with this name, or of all."""
    chosen = [case for case in model.cases.values() if name in (None, case.name)]
    parts = [
        (case.name, *(sorted(each.items()) for each in (case.states, case.failures, case.parameter_values)))
        for case in chosen
    ]
    return digest_of(sorted(map(repr, parts)))


def groups_digest(model: Model) -> str:
    types = {key: each.name for key, each in model.component_types.items()}
    events = sorted(model.events.items())
    return digest_of(
        (key, sorted(each.attributes.items()), types.get(each.component_type or "")) for key, each in events
    )


def digest_of(parts: Iterable[object]) -> str:
    return hashlib.sha256("\0".join(map(str, parts)).encode(errors="backslashreplace")).hexdigest()[:32]


def _wording_in(annotation: Any, enclosing: tuple[type, ...] = ()) -> dict[str, Any]:
    """As pydantic's `exclude` takes it."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (list, dict):
        inner = _wording_in(arguments[-1], enclosing)
        return {"__all__": inner} if inner else {}
    if origin:
        options = arguments[:1] if origin is Annotated else arguments
        return {key: value for option in options for key, value in _wording_in(option, enclosing).items()}
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)) or annotation in enclosing:
        return {}
    fields = annotation.model_fields.items()
    inside = {
        name: name in _WORDING or _wording_in(field.annotation, (*enclosing, annotation)) for name, field in fields
    }
    return {name: wording for name, wording in inside.items() if wording}


_LEFT_OUT: dict[str, Any] = _wording_in(Model) | dict.fromkeys(_WORDING_OF_MODEL | _APART, True)
_LEFT_OUT["events"]["__all__"]["component_type"] = True
