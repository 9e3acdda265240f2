"""Sessions and API tokens: long random secrets, of which only a digest is stored."""

import hashlib
import secrets
from datetime import timedelta
from typing import Literal

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.tables import Credential, User
from app.database import now

Kind = Literal["session", "token"]
USE_RECORDED_EVERY = timedelta(minutes=5)
# Built once, since every request runs it and building costs more than running.
_BY_DIGEST = sa.select(Credential).filter_by(digest=sa.bindparam("digest"), kind=sa.bindparam("kind"))


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue(db: Session, user: User, kind: Kind, name: str = "", life: timedelta | None = None) -> tuple[Credential, str]:
    db.execute(sa.delete(Credential).where(Credential.expires_at < now()))
    secret = "tf_" + secrets.token_urlsafe(32)
    expiry = now() + life if life else None
    credential = Credential(kind=kind, digest=digest(secret), user=user, name=name, expires_at=expiry)
    db.add(credential)
    db.flush()
    return credential, secret


def find_holder(db: Session, kind: Kind, secret: str) -> User | None:
    credential = db.scalar(_BY_DIGEST, {"digest": digest(secret), "kind": kind})
    if credential is None or credential.user.disabled or (credential.expires_at and credential.expires_at < now()):
        return None
    if kind == "token" and (not credential.last_used_at or now() - credential.last_used_at > USE_RECORDED_EVERY):
        # Committed at once, so that the rest of the request does not run under SQLite's write lock.
        db.execute(sa.update(Credential).where(Credential.id == credential.id).values(last_used_at=now()))
        db.commit()
    return credential.user


def end_session(db: Session, secret: str) -> None:
    db.execute(sa.delete(Credential).where(Credential.kind == "session", Credential.digest == digest(secret)))


def end_sessions(db: Session, user: User, but: str | None = None) -> None:
    theirs = sa.delete(Credential).where(Credential.user_id == user.id, Credential.kind == "session")
    db.execute(theirs.where(Credential.digest != digest(but or "")))
