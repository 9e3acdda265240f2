"""The pages' addresses, and who may open each."""

from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from app.accounts import one_time_links
from app.accounts.callers import Admin, AnyCaller, SignedIn
from app.accounts.tables import User
from app.database import Db
from app.library.access import Access, AsGuest
from app.pages.rendering import render
from app.web.responses import local_path

router = APIRouter(include_in_schema=False)


@router.get("/")
def model_list(request: Request, user: SignedIn) -> Response:
    return _screen(request, "models", "Models", user)


@router.get("/trash")
def trash(request: Request, user: SignedIn) -> Response:
    return _screen(request, "trash", "Trash", user)


@router.get("/models/{model_id}")
def editor(request: Request, access: AsGuest) -> Response:
    return _model_page(request, "editor.html", access)


@router.get("/models/{model_id}/report")
def report(request: Request, access: AsGuest) -> Response:
    return _model_page(request, "report.html", access)


@router.get("/sign-in")
def sign_in(request: Request, caller: AnyCaller, next: str = "/") -> Response:
    destination = local_path(next)
    if caller.user:
        return RedirectResponse(destination, status_code=303)
    settings = request.app.state.settings
    provider = {"provider": settings.oidc_name} if settings.oidc_issuer else {}
    return _screen(request, "sign-in", "Sign in", None, next=destination, **provider)


@router.get("/invitation/{key}")
def invitation(request: Request, db: Db, caller: AnyCaller, key: str) -> Response:
    one_time_links.find(db, "invitation", key)
    return _screen(request, "invitation", "Join", caller.user, key=key)


@router.get("/reset/{key}")
def password_reset(request: Request, db: Db, key: str) -> Response:
    user = one_time_links.find(db, "reset", key).user
    return _screen(request, "reset", "Choose a password", None, key=key, username=user.username)


@router.get("/account")
def account(request: Request, user: SignedIn) -> Response:
    return _screen(request, "account", "Account", user)


@router.get("/admin")
def administration(request: Request, user: Admin) -> Response:
    return _screen(request, "admin", "People", user)


@router.get("/api/docs")
def api_docs(request: Request, caller: AnyCaller) -> Response:
    start = {"screen": "api-docs", "account": _account(caller.user)}
    return render(request, "api_docs.html", title="REST API", start=start)


def _screen(request: Request, screen: str, title: str, user: User | None, **details: str) -> Response:
    return render(request, "screen.html", title=title, start={"screen": screen, "account": _account(user), **details})


def _model_page(request: Request, template: str, access: Access) -> Response:
    return render(request, template, model=access.model, account=_account(access.user))


def _account(user: User | None) -> dict[str, Any] | None:
    return {"username": user.username, "name": user.name, "admin": user.admin} if user else None
