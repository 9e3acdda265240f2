"""Accounts are found by issuer and subject alone. A name or an address can be claimed by someone else."""

import re
from itertools import count

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.service import find_user
from app.accounts.single_sign_on.provider import Claims
from app.accounts.tables import Identity, User
from app.activity.record import record
from app.web.errors import ConflictError, ForbiddenError


def identity_of(db: Session, user: User, issuer: str) -> Identity | None:
    return db.scalar(sa.select(Identity).filter_by(issuer=issuer, user_id=user.id))


def sign_in(db: Session, claims: Claims, *, new_accounts: bool) -> User:
    identity = db.get(Identity, (claims.iss, claims.sub))
    if identity and identity.user.disabled:
        raise ForbiddenError("Your account is disabled. Ask an administrator.")
    if identity:
        return identity.user
    if not new_accounts:
        raise ForbiddenError("No account is linked to you. Sign in with a password, and link it under Account.")
    username = _free_username(db, claims)
    user = User(username=username, name=" ".join((claims.name or "").replace("\0", "").split())[:200] or username)
    db.add(Identity(issuer=claims.iss, subject=claims.sub, user=user))
    record(db, None, user, "account-changed", "Joined through single sign-on")
    db.flush()
    return user


def link(db: Session, user: User, claims: Claims) -> None:
    identity = db.get(Identity, (claims.iss, claims.sub))
    if identity and identity.user_id == user.id:
        return
    if identity:
        raise ConflictError(
            f"That sign-on already belongs to the account '{identity.user.username}'. Unlink it there first."
        )
    if identity_of(db, user, claims.iss):
        raise ConflictError("Your account is linked to another sign-on. Unlink that first.")
    db.add(Identity(issuer=claims.iss, subject=claims.sub, user_id=user.id))
    record(db, None, user, "account-changed", "Linked their account to single sign-on")


def unlink(db: Session, user: User, issuer: str) -> None:
    identity = identity_of(db, user, issuer)
    if identity is None:
        return
    if not user.has_password:
        raise ConflictError("Choose a password first, or you could not sign in again.")
    db.delete(identity)
    record(db, None, user, "account-changed", "Unlinked their account from single sign-on")


def _free_username(db: Session, claims: Claims) -> str:
    wanted = (claims.preferred_username or claims.email or claims.name or "").partition("@")[0].lower()
    stem = re.sub(r"[^\w.+-]+", ".", wanted).strip(".+-")[:56] or "user"
    candidates = (stem if number == 1 else f"{stem}{number}" for number in count(1))
    return next(username for username in candidates if find_user(db, username) is None)
