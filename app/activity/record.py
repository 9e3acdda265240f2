"""Adding to the record, and reading it."""

from datetime import datetime
from typing import Literal, Protocol

import sqlalchemy as sa
from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from app.activity.tables import ActivityRow
from app.web.errors import Person

Action = Literal[
    "shared",
    "unshared",
    "link-created",
    "link-revoked",
    "version-named",
    "version-unnamed",
    "review-requested",
    "review-withdrawn",
    "reviewed",
    "approved",
    "comment-deleted",
    "analysis-deleted",
    "trashed",
    "untrashed",
    "model-deleted",
    "handed-over",
    "password-reset",
    "account-changed",
]


class Actor(Protocol):
    @property
    def username(self) -> str: ...

    @property
    def name(self) -> str: ...


class Activity(BaseModel):
    id: str
    created_at: datetime
    author: Person | None = Field(description="Null for a command run on the server's machine")
    action: Action
    summary: str
    revision: int | None


def record(
    db: Session, model_id: str | None, author: Actor | None, action: Action, summary: str, revision: int | None = None
) -> None:
    """With no model, the entry is for administrators, and so must not name one."""
    who = {"username": author.username, "name": author.name} if author else {}
    db.add(ActivityRow(model_id=model_id, action=action, summary=summary, revision=revision, **who))


def entries_of(model_id: str | None) -> sa.Select[ActivityRow]:
    return sa.select(ActivityRow).filter_by(model_id=model_id).order_by(ActivityRow.created_at.desc(), ActivityRow.id)


def describe(row: ActivityRow) -> Activity:
    shown = {field: getattr(row, field) for field in Activity.model_fields.keys() - {"author"}}
    return Activity(**shown, author=Person.model_validate(row) if row.username else None)
