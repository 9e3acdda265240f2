"""Who is asking: a bearer token, a session cookie, or the cookie of a read-only link."""

from collections.abc import Callable, Coroutine, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Request, Response, params
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from sqlalchemy.orm import Session
from starlette.datastructures import MutableHeaders

from app.accounts.credentials import find_holder
from app.accounts.tables import User
from app.database import Db
from app.web.bodies import StrictRequest
from app.web.errors import ForbiddenError, UnauthenticatedError
from app.web.guards import SAFE_METHODS
from app.web.responses import own_cookie

SESSION_COOKIE = "treefall_session"
LINK_COOKIE = "treefall_link_"  # followed by the model's id


@dataclass(frozen=True)
class RequestSecrets:
    """The token or cookies that a request came with, unchecked. An open stream keeps them, to check them again."""

    token: str | None
    session: str | None
    links: Mapping[str, str]


@dataclass(frozen=True)
class Caller:
    user: User | None
    sent: RequestSecrets

    def require_user(self) -> User:
        if self.user is None:
            raise UnauthenticatedError("Sign in, or send a valid API token as 'Authorization: Bearer TOKEN'.")
        return self.user


def read_secrets(request: Request) -> RequestSecrets:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return RequestSecrets(token.strip(), None, {})
    cookies = request.cookies
    links = {name.removeprefix(LINK_COOKIE): key for name, key in cookies.items() if name.startswith(LINK_COOKIE)}
    # Sessions that began before cookies were named by port have the plain name.
    session = cookies.get(own_cookie(request, SESSION_COOKIE)) or cookies.get(SESSION_COOKIE)
    sent = RequestSecrets(None, session, links)
    # Another site can make a browser send our cookies, but not a header of our choosing.
    if (sent.session or links) and request.method not in SAFE_METHODS and "x-requested-with" not in request.headers:
        raise ForbiddenError("A request signed by a cookie needs the header 'X-Requested-With: treefall'.")
    return sent


def identify(db: Session, sent: RequestSecrets) -> Caller:
    if sent.token:
        return Caller(find_holder(db, "token", sent.token), sent)
    return Caller(find_holder(db, "session", sent.session) if sent.session else None, sent)


_bearer = HTTPBearer(auto_error=False, scheme_name="token", description="From the account page, or `treefall token`")


async def _sent_secrets(request: Request, _documented: Annotated[object, Depends(_bearer)]) -> RequestSecrets:
    return read_secrets(request)


SentSecrets = Annotated[RequestSecrets, Depends(_sent_secrets)]


def _any_caller(db: Db, sent: SentSecrets) -> Caller:
    return identify(db, sent)


AnyCaller = Annotated[Caller, Depends(_any_caller)]


async def _signed_in(caller: AnyCaller) -> User:
    return caller.require_user()


SignedIn = Annotated[User, Depends(_signed_in)]


async def _admin(user: SignedIn) -> User:
    if not user.admin:
        raise ForbiddenError("Only an administrator may do this.")
    return user


Admin = Annotated[User, Depends(_admin)]


class ApiRoute(APIRoute):
    """FastAPI reads a body before it asks who sent it. Here a large one is read only for a user."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        takes_json = self.body_field is not None and not isinstance(self.body_field.field_info, params.Form)

        async def handle_strictly(request: Request) -> Response:
            if takes_json:  # whatever the request says: `curl -d` calls its JSON a form
                MutableHeaders(scope=request.scope)["Content-Type"] = "application/json"
            request = StrictRequest(request.scope, request.receive)
            if request.may_be_large():
                caller: Caller = await request.app.state.database.run(identify, read_secrets(request))
                caller.require_user()
            return await handle(request)

        return handle_strictly
