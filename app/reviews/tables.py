from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.accounts.tables import User
from app.database import Table, new_id, now, of_model


def _of_review() -> sa.ForeignKey:
    return sa.ForeignKey("reviews.id", ondelete="CASCADE")


class ReviewerRow(Table):
    __tablename__ = "reviewers"

    review_id: Mapped[str] = mapped_column(_of_review(), primary_key=True)
    user_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"), primary_key=True)
    position: Mapped[int]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class DecisionRow(Table):
    __tablename__ = "decisions"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    review_id: Mapped[str] = mapped_column(_of_review(), index=True)
    author_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"))
    signed_as: Mapped[str] = mapped_column(doc="The author's name then, since people can rename themselves")
    decision: Mapped[str]
    comment: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)

    author: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class ReviewRow(Table):
    __tablename__ = "reviews"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    model_id: Mapped[str] = mapped_column(of_model(), index=True)
    revision: Mapped[int]
    baseline: Mapped[int | None] = mapped_column(doc="The last approved revision before it, when it was asked for")
    status: Mapped[str] = mapped_column(default="open")
    message: Mapped[str]
    fingerprint: Mapped[str]
    document: Mapped[bytes] = mapped_column(
        deferred=True, doc="The very bytes, which a later release might write otherwise"
    )
    results: Mapped[list[str] | None] = mapped_column(sa.JSON(none_as_null=True), doc="Fixed by the first approval")
    author_id: Mapped[str] = mapped_column(sa.ForeignKey("users.id"))
    signed_as: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    closed_at: Mapped[datetime | None]

    author: Mapped[User] = relationship(lazy="joined", innerjoin=True)
    reviewers: Mapped[list[ReviewerRow]] = relationship(lazy="selectin", order_by=ReviewerRow.position)
    decisions: Mapped[list[DecisionRow]] = relationship(lazy="selectin", order_by=DecisionRow.created_at)
