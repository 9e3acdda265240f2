"""Users: adding, signing in, changing and disabling them."""

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts import credentials, one_time_links, passwords
from app.accounts.schemas import InvitationAcceptance, PasswordChange, PasswordResetAcceptance, SignIn, UserUpdate
from app.accounts.tables import OneTimeLink, User
from app.activity.record import record
from app.errors import InvalidInputError
from app.web.errors import ConflictError, NotFoundError, UnauthenticatedError

_ACTIVE_ADMINS = sa.select(User).where(User.admin, ~User.disabled).order_by(User.created_at)
_ACCOUNT_CHANGES = {
    ("admin", True): "Made {} an administrator",
    ("admin", False): "Made {} an ordinary user",
    ("disabled", True): "Disabled {}",
    ("disabled", False): "Enabled {}",
}


def find_user(db: Session, username: str) -> User | None:
    return db.scalar(sa.select(User).where(User.username == username.lower()))


def get_user(db: Session, username: str) -> User:
    user = find_user(db, username)
    if user is None:
        raise NotFoundError(f"There is no user called '{username}'.")
    return user


def ensure_user(db: Session, username: str) -> User:
    user = find_user(db, username) or User(username=username, name=username)
    db.add(user)
    db.flush()
    return user


def ensure_owner(db: Session) -> User:
    """The first administrator. A new installation gets one with no password."""
    owner = db.scalar(_ACTIVE_ADMINS.limit(1)) or ensure_user(db, "owner")
    owner.admin = True
    return owner


def search_people(db: Session, search: str) -> list[User]:
    """Matched here, since SQLite folds the case of ASCII letters only."""
    people = db.scalars(sa.select(User).where(~User.disabled).order_by(User.username))
    return [user for user in people if search.casefold() in f"{user.username}\n{user.name}".casefold()]


def sign_in(db: Session, given: SignIn, address: str) -> User:
    user = find_user(db, given.username)
    stored = user.password_hash if user and not user.disabled else None
    if not passwords.check_password(db, given.username.lower(), address, stored, given.password) or user is None:
        raise UnauthenticatedError("The username or password is wrong.")
    return user


def change_password(db: Session, user: User, given: PasswordChange, address: str, session: str | None) -> None:
    hashed = passwords.hash_password(given.password)
    stored = user.password_hash
    if stored and not passwords.check_password(db, user.username, address, stored, given.current or ""):
        raise InvalidInputError("The current password is wrong.")
    _replace_password(db, user, hashed, session)


def start_reset(db: Session, admin: User | None, username: str) -> tuple[OneTimeLink, str]:
    """The link, and its path. There is no administrator when the command is run on the server's machine."""
    user = get_user(db, username)
    one_time_links.withdraw(db, user, "reset")
    record(db, None, admin, "password-reset", f"Made a password reset link for {user.username}")
    return one_time_links.issue(db, "reset", user)


def accept_reset(db: Session, given: PasswordResetAcceptance) -> User:
    reset = one_time_links.find(db, "reset", given.key)
    hashed = passwords.hash_password(given.password)
    one_time_links.redeem(db, reset)
    _replace_password(db, reset.user, hashed)
    record(db, None, reset.user, "password-reset", "Chose a new password through a reset link")
    return reset.user


def _replace_password(db: Session, user: User, hashed: str, kept_session: str | None = None) -> None:
    user.password_hash = hashed
    credentials.end_sessions(db, user, but=kept_session)
    one_time_links.withdraw(db, user, "reset", "welcome")
    passwords.forget_attempts(db, user.username)


def accept_invitation(db: Session, given: InvitationAcceptance) -> User:
    invitation = one_time_links.find(db, "invitation", given.key)
    if find_user(db, given.username):
        raise ConflictError(f"The username '{given.username}' is taken.")
    hashed = passwords.hash_password(given.password)
    one_time_links.redeem(db, invitation)
    user = User(
        username=given.username, name=given.name or given.username, password_hash=hashed, admin=invitation.admin
    )
    db.add(user)
    db.flush()
    if user.admin:
        record(db, None, user, "account-changed", "Joined as an administrator, by invitation")
    return user


def update_user(db: Session, admin: User, username: str, update: UserUpdate) -> User:
    # Locking the administrators' rows keeps two of them from removing each other at once.
    db.execute(sa.update(User).where(User.admin).values(admin=True))
    user = get_user(db, username)
    for field, value in update.model_dump(exclude_none=True).items():
        if getattr(user, field) != value:
            record(db, None, admin, "account-changed", _ACCOUNT_CHANGES[field, value].format(user.username))
        setattr(user, field, value)
    if db.scalar(_ACTIVE_ADMINS.limit(1)) is None:
        raise ConflictError("There must be at least one administrator. Make another first.")
    if user.disabled:
        credentials.end_sessions(db, user)
        one_time_links.withdraw(db, user, "invitation", "reset", "welcome")
    elif not user.admin:
        one_time_links.withdraw(db, user, "invitation", "welcome")
    return user
