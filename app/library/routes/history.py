from typing import Annotated

from fastapi import APIRouter, Path, Query, Response

from app.accounts.callers import ApiRoute
from app.database import Db
from app.library import editing, history, schemas
from app.library.access import AsEditor, AsViewer
from app.library.packing import encode_model
from app.library.schemas import MAX_REVISION, RevisionSummary
from app.library.store import load_model
from app.model.editing.diff import diff
from app.web.paging import Page, Paging
from app.web.responses import spliced

router = APIRouter(prefix="/models/{model_id}", tags=["History"], route_class=ApiRoute)

Number = Annotated[int, Path(ge=1, le=MAX_REVISION)]


@router.get("/revisions")
def list_revisions(db: Db, access: AsViewer, window: Paging, named: bool = False) -> Page[RevisionSummary]:
    """The newest first. `named` keeps only the named versions."""
    return window.read(db, history.revisions_of(access.model, named=named), history.summary)


@router.get("/revisions/{revision}", response_model=schemas.RevisionDocument)
def get_revision(db: Db, access: AsViewer, revision: Number) -> Response:
    head = history.summary(history.get_revision(db, access.model, revision))
    return spliced(head, "document", encode_model(load_model(db, access.model, revision)))


@router.put("/revisions/{revision}/version")
def name_version(db: Db, access: AsEditor, revision: Number, given: schemas.VersionName) -> RevisionSummary:
    """The name of an approved revision cannot be changed or removed: the answer is 409."""
    return history.summary(history.name_version(db, access, revision, given.name))


@router.delete("/revisions/{revision}/version", status_code=204)
def unname_version(db: Db, access: AsEditor, revision: Number) -> None:
    history.name_version(db, access, revision, None)


@router.post("/revisions/{revision}/restore")
def restore_revision(db: Db, access: AsEditor, revision: Number) -> schemas.Revision:
    """Makes a new revision with this one's document. Nothing is taken out of the history."""
    return history.with_changes(editing.restore(db, access, revision))


@router.get("/diff")
def compare_revisions(
    db: Db,
    access: AsViewer,
    before: Annotated[int, Query(ge=1, le=MAX_REVISION)],
    after: Annotated[int | None, Query(ge=1, le=MAX_REVISION, description="Default: the latest")] = None,
) -> schemas.Diff:
    """The elements that differ. For values and cut sets, run an analysis of the kind `comparison`."""
    changes = diff(load_model(db, access.model, before), load_model(db, access.model, after))
    return schemas.Diff(before=before, after=after or access.model.revision, changes=changes)
