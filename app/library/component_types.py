"""Any model can serve others as a library of component types. Nothing changes in them until an editor takes it."""

from sqlalchemy.orm import Session

from app.accounts.callers import Caller
from app.database import new_id
from app.errors import InvalidInputError, TreefallError
from app.library.access import Access, authorise
from app.library.editing import save_model
from app.library.schemas import OfferedType, Taking, TypeUpdate
from app.library.store import load_model
from app.library.tables import ModelRow
from app.model.editing.component_types import self_contained
from app.model.failure import ComponentType, LibraryOrigin
from app.web.errors import NotFoundError


def offered(db: Session, library: ModelRow, key: str) -> ComponentType:
    model = load_model(db, library)
    if key not in model.component_types:
        raise NotFoundError(f"'{library.name}' has no such component type now.")
    origin = LibraryOrigin(model_id=library.id, type_id=key, name=library.name, revision=library.revision)
    return self_contained(model, key).model_copy(update={"library": origin})


def all_offered(db: Session, library: ModelRow) -> list[OfferedType]:
    types = load_model(db, library).component_types
    return [OfferedType(id=key, component_type=offered(db, library, key)) for key in types]


def updates(db: Session, caller: Caller, row: ModelRow) -> list[TypeUpdate]:
    """The types that differ from their libraries, or cannot be compared with them."""
    found = []
    for key, kind in load_model(db, row).component_types.items():
        if kind.library is None:
            continue
        try:
            latest = offered(db, _library(db, caller, kind.library.model_id), kind.library.type_id)
        except TreefallError as error:
            found.append(TypeUpdate(id=key, current=kind, offered=None, reason=error.message))
            continue
        if latest.model_dump(exclude={"library"}) != kind.model_dump(exclude={"library"}):
            found.append(TypeUpdate(id=key, current=kind, offered=latest, reason=None))
    return found


def take(db: Session, caller: Caller, access: Access, given: Taking) -> None:
    """A type that was taken before is updated, and its events with it."""
    library, model = _library(db, caller, given.library), load_model(db, access.model)
    if library.id == access.model.id:
        raise InvalidInputError("A model cannot be its own library.")
    types = dict(model.component_types)
    taken = {
        kind.library.type_id: key for key, kind in types.items() if kind.library and kind.library.model_id == library.id
    }
    for key in dict.fromkeys(load_model(db, library).component_types if given.types is None else given.types):
        types[taken.get(key) or f"c{new_id()}"] = offered(db, library, key)
    label = f"Took component types from {library.name}"
    save_model(db, access, model, model.model_copy(update={"component_types": types}), label)


def _library(db: Session, caller: Caller, model_id: str) -> ModelRow:
    try:
        return authorise(db, caller, model_id, "viewer").model
    except TreefallError:
        raise NotFoundError("The library has been deleted, or is not shared with you.") from None
