from fastapi import APIRouter

from app.accounts.callers import ApiRoute
from app.database import Db
from app.library import comments, schemas
from app.library.access import AsViewer
from app.library.schemas import Thread
from app.web.paging import Page, Paging

router = APIRouter(prefix="/models/{model_id}", tags=["Comments"], route_class=ApiRoute)


@router.get("/comments")
def list_comments(
    db: Db, access: AsViewer, window: Paging, element: str | None = None, resolved: bool | None = None
) -> Page[Thread]:
    """Threads, the oldest first."""
    return window.read(db, comments.threads_of(access.model, element, resolved), Thread.model_validate)


@router.post("/comments", status_code=201)
def add_comment(db: Db, access: AsViewer, given: schemas.NewThread) -> Thread:
    return Thread.model_validate(comments.start_thread(db, access, given))


@router.post("/comments/{comment_id}/replies", status_code=201)
def answer_comment(db: Db, access: AsViewer, comment_id: str, given: schemas.NewReply) -> Thread:
    return Thread.model_validate(comments.reply(db, access, comment_id, given.text))


@router.patch("/comments/{comment_id}")
def resolve_comment(db: Db, access: AsViewer, comment_id: str, given: schemas.Resolution) -> Thread:
    return Thread.model_validate(comments.resolve(db, access, comment_id, given.resolved))


@router.delete("/comments/{comment_id}", status_code=204)
def delete_comment(db: Db, access: AsViewer, comment_id: str) -> None:
    """Deletes a reply, or a thread with its replies. Its author or an owner may."""
    comments.delete(db, access, comment_id)
