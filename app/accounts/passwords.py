"""Argon2 hashes, and the throttle on guessing."""

import functools
import secrets
import threading
from datetime import timedelta

import argon2
import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.tables import PasswordAttempt
from app.database import now
from app.web.errors import TooManyError

THROTTLE_MINUTES = 10
# The tight limit is for one name from one address, so that a stranger cannot cheaply lock a user out.
FAILURES_PER_NAME_AND_ADDRESS = 10
FAILURES_PER_NAME_OR_ADDRESS = 100

_hasher = argon2.PasswordHasher()
_hashing = threading.Semaphore(2)  # each hash takes 64 MB


def hash_password(password: str) -> str:
    with _hashing:
        return _hasher.hash(password)


def check_password(db: Session, username: str, address: str, stored: str | None, password: str) -> bool:
    """Takes as long for an unknown user as for a known one."""
    _count_attempt(db, username, address)
    expected = stored or _decoy()
    try:
        with _hashing:
            _hasher.verify(expected, password)
    except argon2.exceptions.VerificationError:
        return False
    db.execute(sa.delete(PasswordAttempt).filter_by(username=username, address=address))
    return True


def forget_attempts(db: Session, username: str) -> None:
    db.execute(sa.delete(PasswordAttempt).filter_by(username=username))


def _count_attempt(db: Session, username: str, address: str) -> None:
    """The attempt is committed before the check, so that guesses sent at once all count."""
    db.execute(
        sa.delete(PasswordAttempt).where(PasswordAttempt.created_at < now() - timedelta(minutes=THROTTLE_MINUTES))
    )
    attempt = PasswordAttempt(username=username, address=address)
    db.add(attempt)
    db.commit()

    def count(**where: str) -> int:
        return db.scalar(sa.select(sa.func.count()).select_from(PasswordAttempt).filter_by(**where)) or 0

    if (
        count(username=username, address=address) > FAILURES_PER_NAME_AND_ADDRESS
        or max(count(username=username), count(address=address)) > FAILURES_PER_NAME_OR_ADDRESS
    ):
        db.execute(sa.delete(PasswordAttempt).filter_by(id=attempt.id))
        db.commit()
        raise TooManyError(f"Too many wrong passwords. Try again in {THROTTLE_MINUTES} minutes.")


@functools.cache
def _decoy() -> str:
    return hash_password(secrets.token_urlsafe())
