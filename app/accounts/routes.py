from datetime import timedelta
from typing import Annotated

import sqlalchemy as sa
from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import RedirectResponse

from app.accounts import credentials, one_time_links, schemas, service
from app.accounts.callers import SESSION_COOKIE, Admin, AnyCaller, ApiRoute, SentSecrets, SignedIn
from app.accounts.schemas import Account
from app.accounts.tables import Credential, OneTimeLink, User
from app.database import Db, now
from app.web.errors import NotFoundError, Person
from app.web.paging import Page, Paging
from app.web.responses import own_cookie, public_url, set_cookie

router = APIRouter(tags=["Accounts"], route_class=ApiRoute)
administration = APIRouter(tags=["Administration"], route_class=ApiRoute)
links = APIRouter(include_in_schema=False)


def start_session(db: Db, request: Request, response: Response, user: User) -> Account:
    life = timedelta(days=request.app.state.settings.session_days)
    _, secret = credentials.issue(db, user, "session", life=life)
    set_cookie(request, response, own_cookie(request, SESSION_COOKIE), secret, life.total_seconds())
    return Account.model_validate(user)


def _address(request: Request) -> str:
    return request.client.host if request.client else ""


@router.post("/session")
def sign_in(db: Db, request: Request, response: Response, given: schemas.SignIn) -> Account:
    """Start a browser session. Wrong passwords are throttled."""
    return start_session(db, request, response, service.sign_in(db, given, _address(request)))


@router.delete("/session", status_code=204)
def sign_out(db: Db, request: Request, response: Response, _user: SignedIn, sent: SentSecrets) -> None:
    credentials.end_session(db, sent.session or "")
    # A cookie of the plain name may be another server's, so it stays. If it is ours, its session ends too.
    credentials.end_session(db, request.cookies.get(SESSION_COOKIE, ""))
    response.delete_cookie(own_cookie(request, SESSION_COOKIE))


@router.get("/me")
def get_account(user: SignedIn) -> Account:
    return Account.model_validate(user)


@router.patch("/me")
def update_account(user: SignedIn, update: schemas.ProfileUpdate) -> Account:
    user.name = update.name
    return Account.model_validate(user)


@router.put("/me/password", status_code=204)
def change_password(db: Db, request: Request, user: SignedIn, sent: SentSecrets, given: schemas.PasswordChange) -> None:
    """Also ends the user's other sessions."""
    service.change_password(db, user, given, _address(request), sent.session)


@router.get("/tokens")
def list_tokens(db: Db, user: SignedIn, window: Paging) -> Page[schemas.Token]:
    query = sa.select(Credential).filter_by(user_id=user.id, kind="token").order_by(Credential.created_at.desc())
    return window.read(db, query, schemas.Token.model_validate)


@router.post("/tokens", status_code=201)
def create_token(db: Db, user: SignedIn, given: schemas.TokenRequest) -> schemas.NewToken:
    row, secret = credentials.issue(db, user, "token", given.name)
    return schemas.NewToken(**dict(schemas.Token.model_validate(row)), token=secret)


@router.delete("/tokens/{token_id}", status_code=204)
def revoke_token(db: Db, user: SignedIn, token_id: str) -> None:
    revoke = sa.delete(Credential).filter_by(id=token_id, user_id=user.id, kind="token").returning(Credential.id)
    if db.scalar(revoke) is None:
        raise NotFoundError("You have no such token.")


@router.get("/people")
def list_people(
    db: Db, _user: SignedIn, window: Paging, search: Annotated[str, Query(max_length=200)] = ""
) -> Page[Person]:
    """The people whom a model can be shared with."""
    return window.cut([Person.model_validate(user) for user in service.search_people(db, search)])


@router.post("/invitations/accept", status_code=201)
def accept_invitation(db: Db, request: Request, response: Response, given: schemas.InvitationAcceptance) -> Account:
    return start_session(db, request, response, service.accept_invitation(db, given))


@router.post("/password-resets/accept")
def accept_password_reset(
    db: Db, request: Request, response: Response, given: schemas.PasswordResetAcceptance
) -> Account:
    return start_session(db, request, response, service.accept_reset(db, given))


@administration.get("/users")
def list_users(db: Db, _admin: Admin, window: Paging) -> Page[Account]:
    return window.read(db, sa.select(User).order_by(User.username), Account.model_validate)


@administration.patch("/users/{username}")
def update_user(db: Db, admin: Admin, username: str, update: schemas.UserUpdate) -> Account:
    """A disabled user's sessions end and their tokens stop working. Their models and history stay."""
    return Account.model_validate(service.update_user(db, admin, username, update))


@administration.post("/users/{username}/password-reset", status_code=201)
def create_password_reset(db: Db, request: Request, admin: Admin, username: str) -> schemas.PasswordReset:
    row, path = service.start_reset(db, admin, username)
    return schemas.PasswordReset(url=public_url(request, path), expires_at=row.expires_at)


@administration.get("/invitations")
def list_invitations(db: Db, _admin: Admin, window: Paging) -> Page[schemas.Invitation]:
    query = (
        sa.select(OneTimeLink)
        .where(OneTimeLink.kind == "invitation", OneTimeLink.expires_at > now())
        .order_by(OneTimeLink.created_at.desc())
    )
    return window.read(db, query, schemas.Invitation.model_validate)


@administration.post("/invitations", status_code=201)
def create_invitation(
    db: Db, request: Request, admin: Admin, given: schemas.InvitationRequest | None = None
) -> schemas.NewInvitation:
    given = given or schemas.InvitationRequest()
    row, path = one_time_links.issue(db, "invitation", admin, given.note, given.admin)
    return schemas.NewInvitation(**dict(schemas.Invitation.model_validate(row)), url=public_url(request, path))


@administration.delete("/invitations/{invitation_id}", status_code=204)
def withdraw_invitation(db: Db, _admin: Admin, invitation_id: str) -> None:
    if (
        db.scalar(sa.delete(OneTimeLink).filter_by(id=invitation_id, kind="invitation").returning(OneTimeLink.id))
        is None
    ):
        raise NotFoundError("There is no such invitation.")


@links.get("/welcome/{key}")
def welcome(db: Db, request: Request, caller: AnyCaller, key: str) -> Response:
    """The link that `treefall serve` prints. Opening it again does no harm to someone who is signed in."""
    response = RedirectResponse("/", 303)
    try:
        found = one_time_links.find(db, "welcome", key)
    except NotFoundError:
        if caller.user is None:
            raise
        return response
    one_time_links.redeem(db, found)
    start_session(db, request, response, found.user)
    return response
