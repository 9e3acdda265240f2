"""A model's document at any revision: a sparse snapshot, and the changes after it."""

from collections.abc import Sequence

import sqlalchemy as sa
from sqlalchemy.orm import InstrumentedAttribute, Session

from app.accounts.tables import User
from app.database import after_commit, now
from app.library.cache import cache
from app.library.packing import PackedDocument, pack_changes, pack_model, unpack_changes
from app.library.summary import summarise
from app.library.tables import Membership, ModelRow, RevisionRow, Snapshot
from app.model.document import Model
from app.model.editing.edits import Change, apply
from app.model.validation import parse_model
from app.web.errors import NotFoundError

# A snapshot is taken when replaying would mean as many changes as the model has elements, or this many.
_LEAST_REPLAY_COST = 200
_CATCH_UP = 200
_HOLD = sa.text("UPDATE models SET revision = revision WHERE id = :model RETURNING revision")
_CHANGES = (
    sa.select(RevisionRow.changes)
    .filter_by(model_id=sa.bindparam("model"))
    .where(RevisionRow.number.between(sa.bindparam("first"), sa.bindparam("last")))
    .order_by(RevisionRow.number)
)


def check_revision(row: ModelRow, revision: int | None) -> int:
    """The revision asked for, or the latest."""
    if revision is not None and not 1 <= revision <= row.revision:
        raise NotFoundError(f"There is no revision {revision}; the latest is {row.revision}.")
    return revision or row.revision


def load_model(db: Session, row: ModelRow, revision: int | None = None) -> Model:
    """The model is shared with other requests: never change it."""
    revision = check_revision(row, revision)
    kept = cache.nearest(row.id, revision)
    if kept and kept[0] == revision:
        return kept[1]
    if kept and revision - kept[0] <= _CATCH_UP:
        packed = _changes_between(db, row.id, kept[0], revision)
        model = apply(kept[1], (change for changes in packed for change in unpack_changes(changes)))
    else:
        model = parse_model(load_packed(db, row.id, revision).unpack())
    cache.keep(row.id, revision, model)
    return model


def load_packed(db: Session, model_id: str, revision: int) -> PackedDocument:
    earlier = sa.select(Snapshot).where(Snapshot.model_id == model_id, Snapshot.revision <= revision)
    snapshot = db.scalar(earlier.order_by(Snapshot.revision.desc()).limit(1))
    if snapshot is None:
        raise NotFoundError("The model has been deleted.")
    return PackedDocument(snapshot.document, _changes_between(db, model_id, snapshot.revision, revision))


def create_model(db: Session, owner: User, model: Model, label: str) -> ModelRow:
    document = pack_model(model)
    row = ModelRow(revision=1)
    _describe(row, model, owner)
    db.add(row)
    db.flush()
    first = RevisionRow(model_id=row.id, number=1, author=owner, label=label, summary=label, changes=pack_changes([]))
    db.add_all([first, Snapshot(model_id=row.id, revision=1, document=document)])
    db.add(Membership(model_id=row.id, user_id=owner.id, role="owner"))
    after_commit(db, lambda: cache.keep(row.id, 1, model))
    return row


def lock(db: Session, row: ModelRow) -> bool:
    """Hold the model until the commit. Says whether it had moved on since `row` was read."""
    revision = db.connection().scalar(_HOLD, {"model": row.id})
    if revision is None:
        raise NotFoundError("The model has been deleted.")
    if revision == row.revision:
        return False
    db.refresh(row)
    return True


def append_revision(
    db: Session, row: ModelRow, model: Model, changes: Sequence[Change], author: User, **origin: str | None
) -> RevisionRow:
    """Record `model`, which `changes` make of the latest revision. The row must be locked."""
    number = row.revision = row.revision + 1
    _describe(row, model, author)
    row.replay_cost += 1 + len(changes)
    if snapshot_is_due(model, row.replay_cost):
        db.add(Snapshot(model_id=row.id, revision=number, document=pack_model(model)))
        row.replay_cost = 0
    revision = RevisionRow(model_id=row.id, number=number, author=author, created_at=row.updated_at, **origin)
    revision.summary, revision.changes = summarise(changes), pack_changes(changes)
    db.add(revision)
    db.flush()
    after_commit(db, lambda: cache.keep(row.id, number, model))
    return revision


def notify_streams(db: Session, model_id: str, counter: InstrumentedAttribute[int]) -> None:
    """Tell the model's streams that something changed. It locks the model, so do it before any other write."""
    count = sa.update(ModelRow).where(ModelRow.id == model_id).values({counter: counter + 1})
    db.execute(count, execution_options={"synchronize_session": False})


def _changes_between(db: Session, model_id: str, after: int, up_to: int) -> list[bytes]:
    return list(db.connection().scalars(_CHANGES, {"model": model_id, "first": after + 1, "last": up_to}))


def snapshot_is_due(model: Model, replay_cost: int) -> bool:
    return replay_cost >= max(_LEAST_REPLAY_COST, len(model.gates) + len(model.events))


def listed_facts(model: Model) -> dict[str, str | int]:
    """The columns of a model's row that follow from its document."""
    return {
        "name": model.name,
        "description": model.description,
        "search_text": f"{model.name}\n{model.description}".casefold(),
        "gates": len(model.gates),
        "events": len(model.events),
        "event_trees": len(model.event_trees),
    }


def _describe(row: ModelRow, model: Model, author: User) -> None:
    for column, value in listed_facts(model).items():
        setattr(row, column, value)
    row.updated_at, row.updated_by = now(), author
