"""Links that work once."""

import secrets
from datetime import timedelta
from typing import Literal

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.credentials import digest
from app.accounts.tables import Pass, User
from app.database import now
from app.web.errors import NotFoundError

Kind = Literal["invitation", "reset", "welcome"]
_LIFE = {"invitation": timedelta(days=7), "reset": timedelta(days=1), "welcome": timedelta(days=1)}
_GONE = "This link has been used, has expired or was withdrawn."


def issue_pass(db: Session, kind: Kind, user: User, note: str = "", admin: bool = False) -> tuple[Pass, str]:
    """The new pass, and the path that redeems it."""
    db.execute(sa.delete(Pass).where(Pass.expires_at < now()))
    key = secrets.token_urlsafe(32)
    issued = Pass(kind=kind, digest=digest(key), user=user, note=note, admin=admin, expires_at=now() + _LIFE[kind])
    db.add(issued)
    db.flush()
    return issued, f"/{kind}/{key}"


def find_pass(db: Session, kind: Kind, key: str) -> Pass:
    found = db.scalar(sa.select(Pass).where(Pass.kind == kind, Pass.digest == digest(key), Pass.expires_at > now()))
    if found is None or found.user.disabled:
        raise NotFoundError(_GONE)
    return found


def redeem(db: Session, found: Pass) -> None:
    """Use it up. Of two requests that hold the same pass, only one gets past this."""
    if db.scalar(sa.delete(Pass).where(Pass.id == found.id).returning(Pass.id)) is None:
        raise NotFoundError(_GONE)


def withdraw_passes(db: Session, user: User, *kinds: Kind) -> None:
    db.execute(sa.delete(Pass).where(Pass.user_id == user.id, Pass.kind.in_(kinds)))
