"""Links that work once."""

import secrets
from datetime import timedelta
from typing import Literal

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.credentials import digest
from app.accounts.tables import OneTimeLink, User
from app.database import now
from app.web.errors import NotFoundError

Kind = Literal["invitation", "reset", "welcome"]
_LIFE = {"invitation": timedelta(days=7), "reset": timedelta(days=1), "welcome": timedelta(days=1)}
_GONE = "This link has been used, has expired or was withdrawn."


def issue(db: Session, kind: Kind, user: User, note: str = "", admin: bool = False) -> tuple[OneTimeLink, str]:
    """The new link, and the path that redeems it."""
    db.execute(sa.delete(OneTimeLink).where(OneTimeLink.expires_at < now()))
    key = secrets.token_urlsafe(32)
    issued = OneTimeLink(
        kind=kind, digest=digest(key), user=user, note=note, admin=admin, expires_at=now() + _LIFE[kind]
    )
    db.add(issued)
    db.flush()
    return issued, f"/{kind}/{key}"


def find(db: Session, kind: Kind, key: str) -> OneTimeLink:
    found = db.scalar(
        sa.select(OneTimeLink).where(
            OneTimeLink.kind == kind, OneTimeLink.digest == digest(key), OneTimeLink.expires_at > now()
        )
    )
    if found is None or found.user.disabled:
        raise NotFoundError(_GONE)
    return found


def redeem(db: Session, found: OneTimeLink) -> None:
    """Use it up. Of two requests that hold the same link, only one gets past this."""
    if db.scalar(sa.delete(OneTimeLink).where(OneTimeLink.id == found.id).returning(OneTimeLink.id)) is None:
        raise NotFoundError(_GONE)


def withdraw(db: Session, user: User, *kinds: Kind) -> None:
    db.execute(sa.delete(OneTimeLink).where(OneTimeLink.user_id == user.id, OneTimeLink.kind.in_(kinds)))
