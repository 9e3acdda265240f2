"""Giving a new owner to models whose owners are all disabled."""

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.tables import User
from app.activity.record import record
from app.library.history import get_revision
from app.library.sharing import grant
from app.library.store import append_revision, load_model, lock
from app.library.tables import Membership, ModelRow
from app.web.errors import ConflictError

_ACTIVELY_OWNED = sa.select(Membership.model_id).join(User).where(Membership.role == "owner", ~User.disabled)


def stranded(db: Session, user: User) -> list[ModelRow]:
    """In the order of their ids, so that two hand-overs take their locks in the same order."""
    theirs = sa.select(Membership.model_id).filter_by(user_id=user.id, role="owner")
    query = sa.select(ModelRow).where(ModelRow.id.in_(theirs), ModelRow.id.not_in(_ACTIVELY_OWNED))
    return list(db.scalars(query.order_by(ModelRow.id)))


def hand_over(db: Session, admin: User, former: User, heir: User) -> int:
    """It is recorded where nobody can remove it, so an administrator cannot read a model unseen."""
    if not former.disabled:
        raise ConflictError(f"'{former.username}' is not disabled, and can share their own models.")
    if heir.disabled:
        raise ConflictError(f"'{heir.username}' is disabled too. Choose someone who can sign in.")
    for row in stranded(db, former):
        lock(db, row)
    # Another administrator may have been first.
    rows = stranded(db, former)
    for row in rows:
        grant(db, row, heir.username, "owner")
        note = f"Handed over from {former.username} to {heir.username} by an administrator"
        if not get_revision(db, row, row.revision).approved:  # a further revision would make the model a draft again
            append_revision(db, row, load_model(db, row), [], admin, label=note).summary = note
        record(db, row.id, admin, "handed-over", note, row.revision)
    if rows:
        models = "1 model" if len(rows) == 1 else f"{len(rows):,} models"
        record(db, None, admin, "handed-over", f"Handed {models} over from {former.username} to {heir.username}")
    return len(rows)
