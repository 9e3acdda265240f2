import base64
import secrets
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from app.accounts.callers import ApiRoute, RequestSecrets, SentSecrets, SignedIn, identify
from app.accounts.credentials import digest
from app.accounts.routes import start_session
from app.accounts.single_sign_on import identities
from app.accounts.single_sign_on.provider import Attempt, Provider
from app.database import Db, Storage
from app.web.errors import ForbiddenError, NotFoundError
from app.web.responses import local_path, own_cookie, public_url, set_cookie

router = APIRouter(tags=["Accounts"], route_class=ApiRoute)
links = APIRouter(include_in_schema=False)

_RETURN = "/sign-on/return"
_COOKIE = "treefall_sign_on"
_ATTEMPT_SECONDS = 600


class SignOn(BaseModel):
    name: str | None = Field(description="What the provider is called; null while single sign-on is off")
    linked: bool


class Departure(BaseModel):
    url: str = Field(description="Where to send the browser")


async def _provider(request: Request) -> Provider:
    provider: Provider | None = request.app.state.provider
    if provider is None:
        raise NotFoundError("Single sign-on is not set up on this server.")
    return provider


TheProvider = Annotated[Provider, Depends(_provider)]


def _remember(request: Request, response: Response, attempt: Attempt) -> None:
    packed = base64.urlsafe_b64encode(attempt.model_dump_json().encode()).decode()
    set_cookie(request, response, own_cookie(request, _COOKIE), packed, _ATTEMPT_SECONDS)


def _recall(request: Request, state: str) -> Attempt:
    """Only the browser that began an attempt can finish it."""
    stale = ForbiddenError("This sign-in took too long, or was begun in another browser or tab. Sign in again.")
    packed = request.cookies.get(own_cookie(request, _COOKIE), "")
    try:
        attempt = Attempt.model_validate_json(base64.urlsafe_b64decode(packed))
    except ValueError:
        raise stale from None
    if not secrets.compare_digest(digest(attempt.state), digest(state)):
        raise stale
    return attempt


def _mark_of(sent: RequestSecrets) -> str:
    return digest(f"link {sent.session}")


@links.get("/sign-on")
async def begin_sign_on(request: Request, provider: TheProvider, next: str = "/") -> Response:
    url, attempt = await provider.begin(public_url(request, _RETURN))
    attempt.destination = next[:1000]
    response = RedirectResponse(url, 303)
    _remember(request, response, attempt)
    return response


@links.get(_RETURN)
async def finish_sign_on(
    request: Request, database: Storage, provider: TheProvider, sent: SentSecrets, state: str = "", code: str = ""
) -> Response:
    if not code:
        raise ForbiddenError("The provider did not sign you in.")
    attempt = _recall(request, state)
    claims = await provider.finish(public_url(request, _RETURN), attempt, code)
    response = RedirectResponse(local_path(attempt.destination), 303)
    response.delete_cookie(own_cookie(request, _COOKIE))

    def admit(db: Session) -> None:
        if attempt.linking is None:
            user = identities.sign_in(db, claims, new_accounts=request.app.state.settings.oidc_new_accounts)
            start_session(db, request, response, user)
        elif attempt.linking == _mark_of(sent):
            identities.link(db, identify(db, sent).require_user(), claims)
        else:
            raise ForbiddenError("You have signed out since you asked to link your account. Ask again.")

    await database.run(admit)
    return response


@router.get("/me/sign-on")
def get_sign_on(db: Db, request: Request, user: SignedIn) -> SignOn:
    settings = request.app.state.settings
    if settings.oidc_issuer is None:
        return SignOn(name=None, linked=False)
    return SignOn(name=settings.oidc_name, linked=identities.identity_of(db, user, settings.oidc_issuer) is not None)


@router.post("/me/sign-on")
async def link_sign_on(
    request: Request, response: Response, _user: SignedIn, provider: TheProvider, sent: SentSecrets
) -> Departure:
    """Begins to link the account to whoever then signs in at the provider. It needs a browser's session."""
    if sent.session is None:
        raise ForbiddenError("Link your account in the browser, under Account.")
    url, attempt = await provider.begin(public_url(request, _RETURN))
    attempt.destination, attempt.linking = "/account", _mark_of(sent)
    _remember(request, response, attempt)
    return Departure(url=url)


@router.delete("/me/sign-on", status_code=204)
def unlink_sign_on(db: Db, user: SignedIn, provider: TheProvider) -> None:
    identities.unlink(db, user, provider.issuer)
