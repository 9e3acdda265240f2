"""Threads of comments on elements. They outlive the element, which an undo may bring back."""

import sqlalchemy as sa
from sqlalchemy.orm import Session, joinedload, selectinload

from app.activity.record import record
from app.library import tasks
from app.library.access import Access
from app.library.schemas import NewThread
from app.library.store import notify_streams
from app.library.tables import CommentRow, ModelRow
from app.web.errors import NotFoundError


def threads_of(row: ModelRow, element: str | None, resolved: bool | None) -> sa.Select[CommentRow]:
    filters = {name: value for name, value in (("element", element), ("resolved", resolved)) if value is not None}
    return (
        sa.select(CommentRow)
        .filter_by(model_id=row.id, thread_id=None, **filters)
        .options(joinedload(CommentRow.author), selectinload(CommentRow.replies).joinedload(CommentRow.author))
        .order_by(CommentRow.created_at, CommentRow.id)
    )


def start_thread(db: Session, access: Access, given: NewThread) -> CommentRow:
    notify_streams(db, access.model.id, ModelRow.comment_changes)
    thread = CommentRow(model_id=access.model.id, element=given.element, text=given.text, author=access.author)
    db.add(thread)
    db.flush()
    tasks.assign_mentions(db, access, thread.text, thread_id=thread.id, comment_id=thread.id)
    return thread


def reply(db: Session, access: Access, thread_id: str, text: str) -> CommentRow:
    thread = _comment_to_change(db, access, id=thread_id, thread_id=None)
    answer = CommentRow(model_id=thread.model_id, thread_id=thread.id, text=text, author=access.author)
    db.add(answer)
    db.flush()
    tasks.clear(db, thread_id=thread.id, user_id=access.author.id)
    tasks.assign_mentions(db, access, text, thread_id=thread.id, comment_id=answer.id)
    return thread


def resolve(db: Session, access: Access, thread_id: str, resolved: bool) -> CommentRow:
    thread = _comment_to_change(db, access, id=thread_id, thread_id=None)
    thread.resolved = resolved
    if resolved:
        tasks.clear(db, thread_id=thread.id, user_id=access.author.id)
    return thread


def delete(db: Session, access: Access, comment_id: str) -> None:
    comment = _comment_to_change(db, access, id=comment_id)
    if comment.author_id != access.author.id:
        access.require("owner")
    what = "a reply" if comment.thread_id else "a comment, and any replies to it,"
    summary = f"Deleted {what} by {comment.author.username}, of {comment.created_at:%Y-%m-%d}"
    record(db, access.model.id, access.author, "comment-deleted", summary)
    db.delete(comment)


def _comment_to_change(db: Session, access: Access, **where: str | None) -> CommentRow:
    notify_streams(db, access.model.id, ModelRow.comment_changes)
    comment = db.scalar(sa.select(CommentRow).filter_by(model_id=access.model.id, **where))
    if comment is None:
        raise NotFoundError("There is no such comment.")
    return comment
