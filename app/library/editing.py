"""Saving: every way of changing a model ends as merged, validated changes and one new revision."""

from collections.abc import Callable, Sequence

import sqlalchemy as sa
from sqlalchemy.orm import Session, joinedload, undefer

from app.errors import InvalidInputError
from app.library.access import Access
from app.library.history import with_changes
from app.library.packing import unpack_changes
from app.library.schemas import Edit, Revision
from app.library.store import append_revision, load_model, lock
from app.library.tables import ModelRow, RevisionRow
from app.model.document import Model
from app.model.editing.component_types import with_followers
from app.model.editing.diff import diff
from app.model.editing.edit_validation import validate_edit
from app.model.editing.edits import Change, apply, current
from app.model.editing.merge import Conflict, collapse, merge
from app.model.validation import validate
from app.web.errors import ConflictError, EditConflict, Person

_SEARCHED_FOR_AUTHORS = 100
_BY_EDIT = sa.select(RevisionRow).filter_by(model_id=sa.bindparam("model"), edit=sa.bindparam("edit"))


def save_edit(db: Session, access: Access, edit: Edit) -> Revision:
    row = access.model

    def attempt() -> tuple[Model, list[Change]] | RevisionRow:
        earlier = db.scalar(_BY_EDIT, {"model": row.id, "edit": edit.id})
        return earlier or merge_into_latest(db, row, edit.changes, lambda: _valid_alone(db, access, edit))

    # The work is done before the lock is taken, and again only if someone else got in first.
    outcome = attempt()
    if not isinstance(outcome, RevisionRow) and lock(db, row):
        outcome = attempt()
    if isinstance(outcome, RevisionRow):
        return with_changes(outcome)
    made = append_revision(db, row, *outcome, access.author, label=edit.label, edit=edit.id, client=edit.client)
    return with_changes(made)


def save_model(db: Session, access: Access, base: Model, edited: Model, label: str) -> Model:
    """Merge in what leads from `base` to `edited`, both valid. No revision is made if nothing changes."""
    row, changes = access.model, diff(base, edited)
    model, merged = merge_into_latest(db, row, changes, lambda: True)
    if merged and lock(db, row):
        model, merged = merge_into_latest(db, row, changes, lambda: True)
    if merged:
        append_revision(db, row, model, merged, access.author, label=label)
    return model


def restore(db: Session, access: Access, revision: int) -> RevisionRow:
    row = access.model
    old = load_model(db, row, revision)
    lock(db, row)
    latest = load_model(db, row)
    changes = diff(latest, old)
    return append_revision(
        db, row, apply(latest, changes), changes, access.author, label=f"Restored revision {revision}"
    )


def merge_into_latest(
    db: Session, row: ModelRow, changes: Sequence[Change], valid_alone: Callable[[], bool]
) -> tuple[Model, list[Change]]:
    latest = load_model(db, row)
    merged, conflicts = merge(latest, changes)
    if conflicts:
        first = conflicts[0]
        message = f"'{first.name}' was changed by someone else meanwhile, and the two changes cannot be merged."
        raise ConflictError(message, element=first.id, conflicts=_with_authors(db, row, conflicts))
    merged = with_followers(latest, merged)
    model = apply(latest, merged)
    try:
        validate_edit(model, merged)
    except InvalidInputError as error:
        if not valid_alone():
            raise
        message = f"This change does not fit with one that someone else made meanwhile. {error.message}"
        raise ConflictError(message, element=error.element, conflicts=_all_sides(latest, changes)) from None
    return model, merged


def _valid_alone(db: Session, access: Access, edit: Edit) -> bool:
    """Whether the edit would have been valid on what its author saw, which makes its fault a conflict."""
    row = access.model
    if not 1 <= edit.revision < row.revision:
        return False
    own = sa.select(RevisionRow.changes).filter_by(model_id=row.id, author_id=access.author.id, client=edit.client)
    own = own.where(RevisionRow.number > edit.revision).order_by(RevisionRow.number)
    since = [change for packed in db.scalars(own) for change in unpack_changes(packed)] if edit.client else []
    try:
        validate(apply(load_model(db, row, edit.revision), [*since, *collapse(edit.changes)]))
    except InvalidInputError:
        return False
    return True


def _all_sides(latest: Model, changes: Sequence[Change]) -> list[EditConflict]:
    return [
        EditConflict(
            collection=change.collection,
            id=change.id,
            name=change.name,
            fields=[],
            base=change.before,
            mine=change.after,
            theirs=current(latest, change.collection, change.id),
        )
        for change in collapse(changes)
    ]


def _with_authors(db: Session, row: ModelRow, conflicts: list[Conflict]) -> list[EditConflict]:
    found = {(conflict.collection, conflict.id): EditConflict(**dict(conflict)) for conflict in conflicts}
    unknown = dict(found)
    recent = sa.select(RevisionRow).filter_by(model_id=row.id).order_by(RevisionRow.number.desc())
    recent = recent.options(undefer(RevisionRow.changes), joinedload(RevisionRow.author))
    for revision in db.scalars(recent.limit(_SEARCHED_FOR_AUTHORS)).all():
        for change in unpack_changes(revision.changes) if unknown else ():
            if conflict := unknown.pop((change.collection, change.id), None):
                conflict.author = Person.model_validate(revision.author)
    return list(found.values())
