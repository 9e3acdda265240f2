from fastapi import APIRouter

from app.accounts.callers import AnyCaller, ApiRoute
from app.database import Db
from app.library import component_types, schemas
from app.library.access import AsEditor, AsViewer
from app.web.paging import Page, Paging

router = APIRouter(prefix="/models/{model_id}", tags=["Component types"], route_class=ApiRoute)


@router.get("/component-types")
def list_component_types(db: Db, access: AsViewer, window: Paging) -> Page[schemas.OfferedType]:
    """The types as another model would take them, with their parameters' values written in."""
    return window.cut(component_types.all_offered(db, access.model))


@router.post("/component-types")
def take_component_types(db: Db, caller: AnyCaller, access: AsEditor, given: schemas.Taking) -> schemas.Created:
    """Takes types from another model. Those that were taken before are updated, and their events with them."""
    component_types.take(db, caller, access, given)
    return schemas.Created(id=access.model.id, revision=access.model.revision)


@router.get("/component-types/updates")
def list_type_updates(db: Db, caller: AnyCaller, access: AsViewer, window: Paging) -> Page[schemas.TypeUpdate]:
    """The types that differ from the libraries that they were taken from."""
    return window.cut(component_types.updates(db, caller, access.model))
