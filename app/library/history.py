"""Who changed what and when."""

import sqlalchemy as sa
from sqlalchemy.orm import Session, joinedload, undefer

from app.activity.record import record
from app.library.access import Access
from app.library.packing import unpack_changes
from app.library.schemas import Revision, RevisionSummary
from app.library.store import check_revision, notify_streams
from app.library.tables import ModelRow, RevisionRow
from app.web.errors import ConflictError, Person


def revisions_of(row: ModelRow, *, named: bool) -> sa.Select[RevisionRow]:
    query = sa.select(RevisionRow).filter_by(model_id=row.id).options(joinedload(RevisionRow.author))
    return (query.where(RevisionRow.version.is_not(None)) if named else query).order_by(RevisionRow.number.desc())


def get_revision(db: Session, row: ModelRow, number: int) -> RevisionRow:
    return db.get_one(RevisionRow, (row.id, check_revision(row, number)))


def name_version(db: Session, access: Access, number: int, name: str | None) -> RevisionRow:
    """With no name, it removes the name."""
    # The lock comes first, so that an approval cannot come between the check and the change.
    notify_streams(db, access.model.id, ModelRow.review_changes)
    revision = get_revision(db, access.model, number)
    if name == revision.version:
        return revision
    if revision.approved:
        raise ConflictError(f"Revision {number} is approved as '{revision.version}', so its name cannot change.")
    refuse_approved_name(db, access.model, name)
    was, revision.version = revision.version, name
    if name:
        summary = f"Named revision {number} “{name}”" + (f", in place of “{was}”" if was else "")
        record(db, access.model.id, access.author, "version-named", summary, number)
    else:
        summary = f"Removed the name “{was}” from revision {number}"
        record(db, access.model.id, access.author, "version-unnamed", summary, number)
    return revision


def refuse_approved_name(db: Session, row: ModelRow, name: str | None) -> None:
    for other in db.scalars(revisions_of(row, named=True).where(RevisionRow.approved)) if name else ():
        if str(other.version).casefold() == str(name).casefold():
            raise ConflictError(f"'{other.version}' is the name of the approved revision {other.number}.")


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
        approved=revision.approved,
    )
