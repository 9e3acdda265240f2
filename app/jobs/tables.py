from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.accounts.tables import User
from app.database import Table, new_id, now, of_model

ACTIVE = ("queued", "running")


class Job(Table):
    """An analysis, or a part of one. This row is the truth; the queue only says that there may be work."""

    __tablename__ = "jobs"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    model_id: Mapped[str] = mapped_column(of_model(), index=True)
    revision: Mapped[int]
    unsaved: Mapped[bool] = mapped_column(default=False)
    reviewed: Mapped[bool] = mapped_column(default=False, doc="Someone approved it in a review, so it is kept")
    author_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"))
    kind: Mapped[str]
    options: Mapped[dict[str, Any]] = mapped_column(sa.JSON)
    status: Mapped[str] = mapped_column(default="queued", index=True)
    progress: Mapped[float] = mapped_column(default=0)
    stage: Mapped[str] = mapped_column(default="")
    attempt: Mapped[int] = mapped_column(default=0, doc="Every write of a worker is conditional on it")
    interruptions: Mapped[int] = mapped_column(default=0)
    due_at: Mapped[datetime] = mapped_column(default=now, doc="Running: when the lease ends. Queued: since when")
    created_at: Mapped[datetime] = mapped_column(default=now)
    finished_at: Mapped[datetime | None]
    top: Mapped[str | None]
    value: Mapped[float | None]
    digest: Mapped[str | None] = mapped_column(doc="Of all in the model that the result depends on")
    whole_id: Mapped[str | None] = mapped_column(index=True, doc="Of a part: the analysis that it belongs to")
    number: Mapped[int | None] = mapped_column(doc="Of a part: its place among the others")
    plan: Mapped[dict[str, Any] | None] = mapped_column(
        sa.JSON(none_as_null=True), deferred=True, doc="A part's work, or the plan of an analysis that waits for parts"
    )
    error: Mapped[dict[str, Any] | None] = mapped_column(sa.JSON(none_as_null=True))
    document: Mapped[bytes | None] = mapped_column(deferred=True, doc="Only if it differs from the revision")
    result: Mapped[bytes | None] = mapped_column(deferred=True)
    archive: Mapped[bytes | None] = mapped_column(deferred=True)

    author: Mapped[User] = relationship()
