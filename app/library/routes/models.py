from typing import Annotated

from fastapi import APIRouter, Body, Query, Request, Response
from sqlalchemy.orm import Session

from app.accounts.callers import ApiRoute, SentSecrets, SignedIn, identify
from app.database import Db, Storage
from app.library import editing, quick_save, schemas, service
from app.library.access import Access, AsEditor, AsGuest, AsOwner, AsOwnerOfTrash, AsViewer, authorise
from app.library.packing import encode_model
from app.library.schemas import Created, ModelSummary, StoredModel
from app.library.store import create_model, load_model
from app.model.document import Model
from app.model.validation import parse_model
from app.web.errors import ConflictError, Person
from app.web.paging import Page, Paging
from app.web.responses import spliced

router = APIRouter(tags=["Models"], route_class=ApiRoute)


def _stored(access: Access, model: Model) -> Response:
    row = access.model
    author = Person.model_validate(row.updated_by)
    head = StoredModel(
        id=row.id, revision=row.revision, role=access.role, updated_at=row.updated_at, updated_by=author, document=model
    )
    return spliced(head, "document", encode_model(model))


@router.get("/models")
def list_models(
    db: Db, user: SignedIn, window: Paging, search: Annotated[str, Query(max_length=200)] = "", trashed: bool = False
) -> Page[ModelSummary]:
    """The caller's models, the most recently changed first. `search` looks for words in names and descriptions."""
    return window.read(db, service.models_of(user, search, trashed=trashed), service.summary)


@router.post("/models", status_code=201)
def add_model(db: Db, user: SignedIn, document: Annotated[schemas.Document, Body()]) -> Created:
    row = create_model(db, user, parse_model(document), "Created")
    return Created(id=row.id, revision=row.revision)


@router.get("/models/{model_id}", response_model=StoredModel)
def get_model(db: Db, access: AsGuest) -> Response:
    """The document leaves out fields that are at their defaults."""
    return _stored(access, load_model(db, access.model))


@router.put("/models/{model_id}", response_model=StoredModel)
def replace_model(db: Db, access: AsEditor, given: schemas.Replacement) -> Response:
    """Merges what was changed since `revision` with what others have changed, or answers 409."""
    edited = parse_model(given.document)
    if not 1 <= given.revision <= access.model.revision:
        raise ConflictError(
            f"There is no revision {given.revision} to merge from; the latest is {access.model.revision}."
        )
    return _stored(access, editing.save_model(db, access, load_model(db, access.model, given.revision), edited, ""))


@router.post("/models/{model_id}/edits", response_model=schemas.Revision)
async def edit_model(
    request: Request, database: Storage, sent: SentSecrets, model_id: str, edit: schemas.Edit
) -> Response:
    """Merges the changes field by field, and makes one revision. On a 409 none of them is applied."""

    # The busiest route does all its work in one thread: each switch costs time, some of it under the model's lock.
    def save(db: Session) -> schemas.Revision:
        saved = quick_save.try_save(db, sent, model_id, edit)
        return saved or editing.save_edit(db, authorise(db, identify(db, sent), model_id, "editor"), edit)

    revision = await database.run(save)
    encoded = revision.model_dump_json().encode()
    request.app.state.hub.saved(model_id, revision.revision, encoded)
    return Response(encoded, media_type="application/json")


@router.patch("/models/{model_id}")
def rename_model(db: Db, access: AsEditor, given: schemas.Renaming) -> ModelSummary:
    model = load_model(db, access.model)
    editing.save_model(db, access, model, model.model_copy(update={"name": given.name}), "Renamed")
    return service.describe(db, access)


@router.post("/models/{model_id}/duplicate", status_code=201)
def duplicate_model(db: Db, access: AsViewer, given: schemas.Duplication | None = None) -> Created:
    row = service.duplicate(db, access, given.name if given else None)
    return Created(id=row.id, revision=row.revision)


@router.delete("/models/{model_id}", status_code=204)
def trash_model(db: Db, access: AsOwner) -> None:
    """Moves the model to the trash, where it stays until it is taken out or deleted for good."""
    service.set_trashed(db, access, True)


@router.post("/models/{model_id}/untrash")
def untrash_model(db: Db, access: AsOwnerOfTrash) -> ModelSummary:
    service.set_trashed(db, access, False)
    return service.describe(db, access)


@router.delete("/models/{model_id}/trash", status_code=204)
def delete_model(db: Db, access: AsOwnerOfTrash) -> None:
    """Deletes a model in the trash for good, with its history, comments and results."""
    service.delete_for_good(db, access)
