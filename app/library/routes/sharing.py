from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from app.accounts.callers import LINK_COOKIE, ApiRoute
from app.database import Db
from app.library import schemas, sharing
from app.library.access import AsOwner, AsViewer
from app.library.tables import ModelRow
from app.web.paging import Page, Paging
from app.web.responses import public_url, set_cookie

router = APIRouter(prefix="/models/{model_id}", tags=["Sharing"], route_class=ApiRoute)
links = APIRouter(include_in_schema=False)

_LINK_COOKIE_SECONDS = 30 * 24 * 3600


def _link(request: Request, row: ModelRow) -> schemas.Link:
    return schemas.Link(url=row.link_key and public_url(request, f"/shared/{row.link_key}"))


@router.get("/members")
def list_members(db: Db, access: AsViewer, window: Paging) -> Page[schemas.Member]:
    return window.read(db, sharing.members_of(access.model), sharing.member)


@router.put("/members/{username}")
def set_member(db: Db, access: AsOwner, username: str, given: schemas.Grant) -> schemas.Member:
    return sharing.share(db, access, username, given.role)


@router.delete("/members/{username}", status_code=204)
def remove_member(db: Db, access: AsViewer, username: str) -> None:
    """An owner may remove anyone, and anyone may leave. Their open streams end."""
    sharing.remove(db, access, username)


@router.get("/link")
def get_link(request: Request, access: AsOwner) -> schemas.Link:
    return _link(request, access.model)


@router.put("/link")
def open_link(db: Db, request: Request, access: AsOwner) -> schemas.Link:
    """Anyone with the link can read the model and its results, without an account."""
    sharing.open_link(db, access)
    return _link(request, access.model)


@router.delete("/link", status_code=204)
def revoke_link(db: Db, access: AsOwner) -> None:
    sharing.revoke_link(db, access)


@links.get("/shared/{key}")
def follow_link(db: Db, request: Request, key: str) -> Response:
    row = sharing.follow_link(db, key)
    response = RedirectResponse(f"/models/{row.id}", 303)
    set_cookie(request, response, LINK_COOKIE + row.id, key, _LINK_COOKIE_SECONDS)
    return response
