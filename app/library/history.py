"""Who changed what and when."""

import sqlalchemy as sa
from sqlalchemy.orm import Session, joinedload, undefer

from app.library.packing import unpack_changes
from app.library.schemas import Revision, RevisionSummary
from app.library.store import check_revision
from app.library.tables import ModelRow, RevisionRow
from app.web.errors import Person


def revisions_of(row: ModelRow, *, named: bool) -> sa.Select[RevisionRow]:
    query = sa.select(RevisionRow).filter_by(model_id=row.id).options(joinedload(RevisionRow.author))
    return (query.where(RevisionRow.version.is_not(None)) if named else query).order_by(RevisionRow.number.desc())


def get_revision(db: Session, row: ModelRow, number: int) -> RevisionRow:
    return db.get_one(RevisionRow, (row.id, check_revision(row, number)))


def revisions_after(db: Session, row: ModelRow, number: int) -> list[Revision]:
    query = (
        sa.select(RevisionRow).filter_by(model_id=row.id).where(RevisionRow.number.between(number + 1, row.revision))
    )
    query = query.options(undefer(RevisionRow.changes), joinedload(RevisionRow.author)).order_by(RevisionRow.number)
    return [with_changes(revision) for revision in db.scalars(query)]


def with_changes(revision: RevisionRow) -> Revision:
    return Revision(
        revision=revision.number,
        edit=revision.edit,
        client=revision.client,
        author=Person.model_validate(revision.author),
        created_at=revision.created_at,
        label=revision.label,
        changes=unpack_changes(revision.changes),
    )


def summary(revision: RevisionRow) -> RevisionSummary:
    return RevisionSummary(
        revision=revision.number,
        author=Person.model_validate(revision.author),
        created_at=revision.created_at,
        label=revision.label,
        summary=revision.summary,
        version=revision.version,
    )
