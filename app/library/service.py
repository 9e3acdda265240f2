"""The model list and its trash."""

import sqlalchemy as sa
from sqlalchemy.orm import Session, aliased, joinedload

from app.accounts.tables import User
from app.activity.record import record
from app.library.access import Access
from app.library.schemas import ModelSummary
from app.library.store import create_model, load_model, notify_streams
from app.library.tables import Membership, ModelRow, RevisionRow
from app.web.errors import ConflictError


def models_of(user: User, search: str = "", *, trashed: bool = False) -> sa.Select[ModelRow, str, int]:
    everyone = aliased(Membership)
    member_count = sa.select(sa.func.count()).where(everyone.model_id == ModelRow.id).scalar_subquery()
    query = (
        sa.select(ModelRow, Membership.role, member_count)
        .join(Membership)
        .where(Membership.user_id == user.id, ModelRow.trashed == trashed)
        .where(*(ModelRow.search_text.contains(word, autoescape=True) for word in search.casefold().split()))
        .options(joinedload(ModelRow.updated_by))
        .order_by(ModelRow.updated_at.desc(), ModelRow.id)
    )
    return query.where(Membership.role == "owner") if trashed else query


def summary(row: ModelRow, role: str, member_count: int) -> ModelSummary:
    shown = {field: getattr(row, field) for field in ModelSummary.model_fields.keys() - {"role", "member_count"}}
    return ModelSummary.model_validate({**shown, "role": role, "member_count": member_count})


def describe(db: Session, access: Access) -> ModelSummary:
    count = db.scalar(sa.select(sa.func.count()).where(Membership.model_id == access.model.id))
    return summary(access.model, access.role, count or 0)


def duplicate(db: Session, access: Access, name: str | None) -> ModelRow:
    """The copy is the caller's alone, with a history of its own."""
    model = load_model(db, access.model)
    copy = model.model_copy(update={"name": name or f"{model.name[:490]} (copy)"})
    return create_model(db, access.author, copy, f"Copied from {model.name}, revision {access.model.revision}")


def set_trashed(db: Session, access: Access, trashed: bool) -> None:
    row = access.model
    notify_streams(db, row.id, ModelRow.access_changes)
    if trashed:
        record(db, row.id, access.author, "trashed", "Moved the model to the trash")
    elif row.trashed:
        record(db, row.id, access.author, "untrashed", "Took the model out of the trash")
    row.trashed = trashed


def delete_for_good(db: Session, access: Access) -> None:
    """The model's own record goes with it, so this goes in the administrators'."""
    row = access.model
    approved = db.scalar(sa.select(sa.func.count()).where(RevisionRow.model_id == row.id, RevisionRow.approved))
    if db.scalar(sa.delete(ModelRow).where(ModelRow.id == row.id, ModelRow.trashed).returning(ModelRow.id)) is None:
        raise ConflictError("Only a model in the trash can be deleted for good.")
    summary = f"Deleted the model {row.id} for good" + (f". Approved revisions: {approved}" if approved else "")
    record(db, None, access.author, "model-deleted", summary)
