"""Things to do: requests for review, their outcomes, and mentions."""

import re

import sqlalchemy as sa
from sqlalchemy.orm import Session, joinedload

from app.accounts.tables import User
from app.library.access import Access
from app.library.schemas import Task, TaskKind
from app.library.tables import Membership, ModelRow, TaskRow
from app.web.errors import ConflictError, NotFoundError

# An @ straight after a letter is part of a mail address.
_MENTION = re.compile(r"(?<![\w@])@(\w[\w.@+-]*)")
_LONGEST_TEXT = 300


def assign(db: Session, access: Access, user_id: str, kind: TaskKind, text: str, **about: str) -> None:
    text = text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"
    db.add(TaskRow(user_id=user_id, model_id=access.model.id, kind=kind, text=text, author=access.author, **about))


def assign_mentions(db: Session, access: Access, text: str, **about: str) -> None:
    """Only members are reached, since a task shows the model's name and the text."""
    written = set(_MENTION.findall(text.lower()))
    if not written:
        return
    query = sa.select(User.username, User.id).join(Membership).where(Membership.model_id == access.model.id)
    members = dict(db.execute(query).all())
    # A full stop after a name usually ends the sentence.
    named = {members.get(name) or members.get(name.rstrip(".@+-")) for name in written}
    for user_id in named:
        if user_id and user_id != access.author.id:
            assign(db, access, user_id, "mention", text, **about)


def clear(db: Session, **where: str) -> None:
    db.execute(sa.delete(TaskRow).filter_by(**where))


def tasks_of(user: User) -> sa.Select[TaskRow, str]:
    """Those of a model in the trash, or of one that the user has left, wait unseen."""
    return (
        sa.select(TaskRow, ModelRow.name)
        .join(ModelRow, ModelRow.id == TaskRow.model_id)
        .join(Membership, (Membership.model_id == TaskRow.model_id) & (Membership.user_id == TaskRow.user_id))
        .where(TaskRow.user_id == user.id, ~ModelRow.trashed)
        .options(joinedload(TaskRow.author))
        .order_by(TaskRow.created_at.desc(), TaskRow.id)
    )


def describe(task: TaskRow, model_name: str) -> Task:
    shown = {field: getattr(task, field) for field in ("id", "kind", "text", "author", "created_at")}
    about = {"model": task.model_id, "model_name": model_name, "review": task.review_id, "thread": task.thread_id}
    return Task.model_validate(shown | about)


def dismiss(db: Session, user: User, task_id: str) -> None:
    task = db.scalar(sa.select(TaskRow).filter_by(id=task_id, user_id=user.id))
    if task is None:
        raise NotFoundError("There is no such thing to do.")
    if task.kind == "review":
        raise ConflictError("A request for review stays until you decide, or it is withdrawn.")
    db.delete(task)
