from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.accounts.tables import User
from app.database import Table, new_id, now, of_model


class ModelRow(Table):
    """What the model list shows. The document itself is a snapshot and the revisions after it."""

    __tablename__ = "models"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    revision: Mapped[int]
    name: Mapped[str]
    description: Mapped[str]
    search_text: Mapped[str] = mapped_column(doc="Case-folded here, since SQLite folds only ASCII")
    gates: Mapped[int]
    events: Mapped[int]
    event_trees: Mapped[int]
    updated_at: Mapped[datetime]
    updated_by_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"))
    trashed: Mapped[bool] = mapped_column(default=False)
    link_key: Mapped[str | None] = mapped_column(unique=True)
    replay_cost: Mapped[int] = mapped_column(default=0, doc="Of the revisions since the last snapshot")
    # Counters that tell the streams of every web process to look again.
    access_changes: Mapped[int] = mapped_column(default=0)
    comment_changes: Mapped[int] = mapped_column(default=0)
    analysis_changes: Mapped[int] = mapped_column(default=0)
    review_changes: Mapped[int] = mapped_column(default=0)

    updated_by: Mapped[User] = relationship()


class RevisionRow(Table):
    __tablename__ = "revisions"
    __table_args__ = (sa.UniqueConstraint("model_id", "edit"),)

    model_id: Mapped[str] = mapped_column(of_model(), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    edit: Mapped[str | None] = mapped_column(doc="The id that the client gave the edit")
    client: Mapped[str | None]
    author_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"))
    created_at: Mapped[datetime] = mapped_column(default=now)
    label: Mapped[str]
    summary: Mapped[str]
    version: Mapped[str | None]
    approved: Mapped[bool] = mapped_column(default=False, doc="Then its version name is fixed")
    changes: Mapped[bytes] = mapped_column(deferred=True)

    author: Mapped[User] = relationship()


class Snapshot(Table):
    __tablename__ = "snapshots"

    model_id: Mapped[str] = mapped_column(of_model(), primary_key=True)
    revision: Mapped[int] = mapped_column(primary_key=True)
    document: Mapped[bytes]


class Membership(Table):
    __tablename__ = "memberships"

    model_id: Mapped[str] = mapped_column(of_model(), primary_key=True)
    user_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"), primary_key=True, index=True)
    role: Mapped[str]

    user: Mapped[User] = relationship()


class CommentRow(Table):
    __tablename__ = "comments"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    model_id: Mapped[str] = mapped_column(of_model(), index=True)
    thread_id: Mapped[str | None] = mapped_column(sa.ForeignKey("comments.id", ondelete="CASCADE"), index=True)
    element: Mapped[str | None]
    text: Mapped[str]
    author_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"))
    created_at: Mapped[datetime] = mapped_column(default=now)
    resolved: Mapped[bool] = mapped_column(default=False)

    author: Mapped[User] = relationship()
    replies: Mapped[list["CommentRow"]] = relationship(order_by="CommentRow.created_at", viewonly=True)


class TaskRow(Table):
    """An entry in one person's list of things to do."""

    __tablename__ = "tasks"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    user_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"), index=True)
    model_id: Mapped[str] = mapped_column(of_model(), index=True)
    kind: Mapped[str]
    review_id: Mapped[str | None]
    thread_id: Mapped[str | None]
    comment_id: Mapped[str | None] = mapped_column(sa.ForeignKey("comments.id", ondelete="CASCADE"), index=True)
    text: Mapped[str]
    author_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"))
    created_at: Mapped[datetime] = mapped_column(default=now)

    author: Mapped[User] = relationship(foreign_keys=author_id)


class PresenceRow(Table):
    __tablename__ = "presences"

    model_id: Mapped[str] = mapped_column(of_model(), primary_key=True)
    user_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"), primary_key=True)
    client: Mapped[str] = mapped_column(primary_key=True)
    page: Mapped[str] = mapped_column(default="")
    selection: Mapped[list[str]] = mapped_column(sa.JSON, default=list)
    seen_at: Mapped[datetime]
