"""A job's life in the database. A worker holds a job by a lease, and every write of its is conditional on that."""

from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.database import after_commit, now
from app.jobs.child import Failure, Progress, Success, Work
from app.jobs.queue import JobQueue
from app.jobs.tables import Job
from app.library.packing import PackedDocument
from app.library.store import load_packed, notify_streams
from app.library.tables import ModelRow
from app.settings import Settings

MAX_ATTEMPTS = 3
_LOST_AFTER = timedelta(seconds=2)


@dataclass(frozen=True)
class Lease:
    job_id: str
    model_id: str
    attempt: int

    def held(self) -> sa.ColumnElement[bool]:
        return (Job.id == self.job_id) & (Job.attempt == self.attempt) & (Job.status == "running")


def claim(db: Session, job_id: str, settings: Settings) -> tuple[Lease, Work] | None:
    waiting = (Job.id == job_id) & (Job.status == "queued")
    job = db.scalar(sa.select(Job).where(waiting))
    if job is None:
        return None
    baseline = job.options.get("baseline")
    document = db.scalar(sa.select(Job.document).where(Job.id == (job.whole_id or job.id)))
    work = Work(
        PackedDocument(document) if document else load_packed(db, job.model_id, job.revision),
        load_packed(db, job.model_id, baseline) if baseline else None,
        job.options,
        settings.job_memory_mb,
        job.plan if job.whole_id else None,
    )
    lease = Lease(job.id, job.model_id, job.attempt + 1)
    due = now() + timedelta(seconds=settings.job_lease_seconds)
    running = {"status": "running", "attempt": lease.attempt, "due_at": due, "stage": "Reading the model"}
    return (lease, work) if change(db, job.model_id, waiting & (Job.attempt == job.attempt), **running) else None


def renew(db: Session, lease: Lease, progress: Progress, settings: Settings) -> bool:
    """False when the job has been cancelled, deleted or given to another worker."""
    due = now() + timedelta(seconds=settings.job_lease_seconds)
    update = sa.update(Job).where(lease.held()).values(due_at=due, progress=progress.fraction, stage=progress.stage)
    return db.scalar(update.returning(Job.id)) is not None


def finish(db: Session, lease: Lease, outcome: Success | Failure) -> None:
    if isinstance(outcome, Success):
        end(db, lease.model_id, lease.held(), "done", progress=1, **asdict(outcome))
    else:
        end(db, lease.model_id, lease.held(), "failed", error=asdict(outcome))


def hand_back(db: Session, lease: Lease, queue: JobQueue, *, counts: bool = True) -> None:
    """Queue the job again. An orderly shutdown does not count against it."""
    if counts:
        message = (
            f"The analysis was interrupted {MAX_ATTEMPTS} times. If its process was killed for want of memory, "
            "give it a cut-off or an order limit, or lower TREEFALL_JOB_MEMORY_MB so that it plans for less."
        )
        spent = lease.held() & (Job.interruptions >= MAX_ATTEMPTS - 1)
        end(db, lease.model_id, spent, "failed", error=asdict(Failure("interrupted", message)))
    again = {"status": "queued", "progress": 0, "stage": "", "interruptions": Job.interruptions + int(counts)}
    if change(db, lease.model_id, lease.held(), due_at=now(), **again):
        after_commit(db, lambda: queue.put(lease.job_id))


def sweep(db: Session, queue: JobQueue, settings: Settings, *, reclaim: bool = True) -> None:
    """Mend what a killed process left: leases that have run out, and queued jobs that the queue has lost."""
    overdue = (
        sa.select(Job.id, Job.model_id, Job.attempt, Job.due_at).where(Job.due_at < now()).order_by(Job.created_at)
    )
    expired = db.execute(overdue.where(Job.status == "running")).all() if reclaim else []
    for job_id, model_id, attempt, _ in expired:
        hand_back(db, Lease(job_id, model_id, attempt), queue)
        db.commit()
    waiting = db.execute(overdue.where(Job.status == "queued", Job.due_at < now() - _LOST_AFTER)).all()
    lost = bool(waiting) and queue.is_empty()
    for job_id, model_id, _, since in waiting:
        if now() - since > timedelta(seconds=settings.job_queue_seconds):
            failure = Failure("no-worker", "No worker took this analysis in time. Check that one is running.")
            end(db, model_id, (Job.id == job_id) & (Job.status == "queued"), "failed", error=asdict(failure))
            db.commit()
        elif lost:
            queue.put(job_id)


def end(db: Session, model_id: str, condition: sa.ColumnElement[bool], status: str, **values: Any) -> bool:
    return change(db, model_id, condition, status=status, stage="", finished_at=now(), **values)


def change(db: Session, model_id: str, condition: sa.ColumnElement[bool], **values: Any) -> bool:
    notify_streams(db, model_id, ModelRow.analysis_changes)
    update = sa.update(Job).where(condition).values(**values).returning(Job.id)
    return db.scalar(update, execution_options={"synchronize_session": False}) is not None
