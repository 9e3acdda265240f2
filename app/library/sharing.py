"""Members and the read-only link."""

import secrets

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.service import get_user
from app.accounts.tables import User
from app.activity.record import record
from app.database import upsert
from app.library.access import Access
from app.library.schemas import Member, MemberRole
from app.library.store import notify_streams
from app.library.tables import Membership, ModelRow, PresenceRow
from app.web.errors import ConflictError, NotFoundError


def members_of(row: ModelRow) -> sa.Select[User, str]:
    query = sa.select(User, Membership.role).join(Membership).where(Membership.model_id == row.id)
    return query.order_by(Membership.role != "owner", User.username)


def member(user: User, role: MemberRole) -> Member:
    return Member(username=user.username, name=user.name, role=role, disabled=user.disabled)


def grant(db: Session, row: ModelRow, username: str, role: MemberRole) -> Member:
    user = get_user(db, username)
    notify_streams(db, row.id, ModelRow.access_changes)
    upsert(db, Membership, {"model_id": row.id, "user_id": user.id}, {"role": role})
    _keep_an_owner(db, row)
    return member(user, role)


def share(db: Session, access: Access, username: str, role: MemberRole) -> Member:
    was = db.scalar(sa.select(Membership.role).filter_by(model_id=access.model.id, user_id=get_user(db, username).id))
    granted = grant(db, access.model, username, role)
    if was != role:
        who = granted.username
        summary = f"Changed the role of {who} from {was} to {role}" if was else f"Shared with {who} as {role}"
        record(db, access.model.id, access.author, "shared", summary)
    return granted


def remove(db: Session, access: Access, username: str) -> None:
    """An owner may remove anyone, and anyone may leave."""
    if username.lower() != access.author.username:
        access.require("owner")
    theirs = {"model_id": access.model.id, "user_id": get_user(db, username).id}
    notify_streams(db, access.model.id, ModelRow.access_changes)
    if db.scalar(sa.delete(Membership).filter_by(**theirs).returning(Membership.role)) is None:
        raise NotFoundError(f"'{username}' is not a member of this model.")
    db.execute(sa.delete(PresenceRow).filter_by(**theirs))
    _keep_an_owner(db, access.model)
    summary = "Left the model" if theirs["user_id"] == access.author.id else f"Removed {username.lower()}"
    record(db, access.model.id, access.author, "unshared", summary)


def open_link(db: Session, access: Access) -> None:
    row = access.model
    notify_streams(db, row.id, ModelRow.access_changes)
    db.refresh(row)
    if row.link_key is None:
        row.link_key = secrets.token_urlsafe(24)
        record(db, row.id, access.author, "link-created", "Created the read-only link")


def revoke_link(db: Session, access: Access) -> None:
    row = access.model
    notify_streams(db, row.id, ModelRow.access_changes)
    db.refresh(row)
    if row.link_key is not None:
        row.link_key = None
        record(db, row.id, access.author, "link-revoked", "Revoked the read-only link")


def follow_link(db: Session, key: str) -> ModelRow:
    row = db.scalar(sa.select(ModelRow).where(ModelRow.link_key == key, ~ModelRow.trashed))
    if row is None:
        raise NotFoundError("This link has been switched off. Ask the model's owner for a new one.")
    return row


def _keep_an_owner(db: Session, row: ModelRow) -> None:
    if db.scalar(sa.select(Membership.role).filter_by(model_id=row.id, role="owner").limit(1)) is None:
        raise ConflictError("A model must have an owner. Make someone else an owner first.")
