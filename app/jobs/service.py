"""Queuing, listing and cancelling analyses."""

import zlib

import sqlalchemy as sa
from sqlalchemy.orm import Session, joinedload

from app.accounts.callers import RequestSecrets, identify
from app.accounts.tables import User
from app.activity.record import record
from app.analysis.options import Options
from app.database import after_commit
from app.errors import InvalidInputError
from app.jobs import leases, parts
from app.jobs.currency import Digests
from app.jobs.queue import JobQueue
from app.jobs.schemas import AnalysisRequest, AnalysisSummary
from app.jobs.tables import ACTIVE, Job
from app.library.access import Access, authorise
from app.library.packing import pack_model, unpack
from app.library.schemas import Role
from app.library.store import check_revision, load_model, notify_streams
from app.library.tables import ModelRow
from app.model.document import Model
from app.model.validation import parse_model
from app.web.errors import ConflictError, NotFoundError, TooManyError


def queue_job(db: Session, access: Access, request: AnalysisRequest, queue: JobQueue, allowed: int) -> Job:
    row = access.model
    revision = check_revision(row, request.revision)
    if request.baseline is not None:
        check_revision(row, request.baseline)
    elif request.kind == "comparison":
        raise InvalidInputError("A comparison needs 'baseline', the revision to compare with.")
    options = request.model_dump(mode="json", include=set(Options.model_fields), exclude_defaults=True)
    document, digests = None, Digests.of_revision(db, row, revision)
    if request.document is not None:
        access.require("editor")
        posted = parse_model(request.document)
        if posted != load_model(db, row, revision):
            document, digests = pack_model(posted), Digests(lambda: posted)
    digest = digests.for_analysis(request.kind, options)
    notify_streams(db, row.id, ModelRow.analysis_changes)
    # Locking the user makes requests that arrive together count each other.
    db.execute(sa.update(User).where(User.id == access.author.id).values(name=User.name))
    own = sa.select(sa.func.count()).where(Job.author_id == access.author.id, Job.whole_id.is_(None))
    active = db.scalar(own.where(Job.status.in_(ACTIVE))) or 0
    if active >= allowed:
        raise TooManyError(f"You have {active} analyses waiting or running, which is the limit. Wait, or cancel some.")
    job = Job(model_id=row.id, revision=revision, author=access.author, kind=request.kind, options=options)
    job.document, job.unsaved, job.digest = document, document is not None, digest
    db.add(job)
    db.flush()
    # One user's long line of jobs does not hold up another's first.
    after_commit(db, lambda: queue.put(job.id, priority=-active))
    return job


def find_job(db: Session, sent: RequestSecrets, job_id: str, needed: Role) -> tuple[Job, Access]:
    caller = identify(db, sent)
    job = db.get(Job, job_id)
    try:
        access = authorise(db, caller, job.model_id if job and not job.whole_id else "", needed)
    except NotFoundError:
        raise NotFoundError("There is no such analysis, or its model is not shared with you.") from None
    assert job is not None
    return job, access


def jobs_of(row: ModelRow, kind: str | None, status: str | None) -> sa.Select[Job]:
    filters = {name: value for name, value in (("kind", kind), ("status", status)) if value}
    query = sa.select(Job).filter_by(model_id=row.id, whole_id=None, **filters).options(joinedload(Job.author))
    return query.order_by(Job.created_at.desc(), Job.id)


def is_active(db: Session, job_id: str) -> bool:
    return db.scalar(sa.select(Job.status).where(Job.id == job_id)) in ACTIVE


def summary(job: Job, *, current: bool) -> AnalysisSummary:
    shown = {field: getattr(job, field) for field in AnalysisSummary.model_fields.keys() - {"model", "current"}}
    return AnalysisSummary.model_validate({**shown, "model": job.model_id, "current": current})


def encoded_result(job: Job) -> bytes:
    return zlib.decompress(job.result) if job.status == "done" and job.result else b"null"


def require_done(job: Job) -> None:
    if job.status != "done":
        raise ConflictError(f"This analysis has no result: its status is '{job.status}'.")


def analysed_model(db: Session, job: Job, access: Access) -> Model:
    if job.unsaved or job.revision != access.model.revision:
        access.require("viewer")  # a read-only link does not open the history
    return parse_model(unpack(job.document)) if job.document else load_model(db, access.model, job.revision)


def cancel(db: Session, job: Job, access: Access) -> None:
    """The worker finds its lease gone, and kills the child."""
    _require_author_or_editor(job, access)
    leases.end(db, job.model_id, (Job.id == job.id) & Job.status.in_(ACTIVE), "cancelled", plan=None)
    parts.discard(db, job.id)
    db.refresh(job)


def delete(db: Session, job: Job, access: Access) -> None:
    _require_author_or_editor(job, access)
    notify_streams(db, job.model_id, ModelRow.analysis_changes)
    if db.scalar(sa.delete(Job).where(Job.id == job.id, ~Job.reviewed).returning(Job.id)) is None:
        raise ConflictError("This result was approved in a review, so it is kept for as long as the model.")
    summary = f"Deleted a {job.kind} analysis of revision {job.revision}" + (f", of {job.top}" if job.top else "")
    record(db, job.model_id, access.author, "analysis-deleted", summary, job.revision)
    parts.discard(db, job.id)


def _require_author_or_editor(job: Job, access: Access) -> None:
    if job.author_id != access.author.id:
        access.require("editor")
