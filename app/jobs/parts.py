"""An analysis that is divided into parts. Each is a job, so any worker takes it and a lost one is retried.

The whole holds no lease while it waits. It ends when its last part does, and the parts are then deleted.
"""

import logging
import zlib
from dataclasses import asdict
from datetime import timedelta

import sqlalchemy as sa
from sqlalchemy.orm import Session, undefer

from app.analysis.division import Division, put_together
from app.analysis.questions.overview.answers import SolvedPart, lost_part
from app.database import after_commit, now
from app.jobs import leases
from app.jobs.child import FAULT, Divided
from app.jobs.queue import JobQueue
from app.jobs.tables import ACTIVE, Job

log = logging.getLogger(__name__)

_NO_LEASE = timedelta(days=36_500)


def divide(db: Session, lease: leases.Lease, divided: Divided, queue: JobQueue) -> None:
    count = len(divided.division.parts)
    waiting = {"attempt": lease.attempt + 1, "due_at": now() + _NO_LEASE, "progress": 0, "stage": _stage(0, count)}
    if not leases.change(db, lease.model_id, lease.held(), plan=divided.division.model_dump(mode="json"), **waiting):
        return
    whole = db.get_one(Job, lease.job_id)
    shared = {"model_id": whole.model_id, "revision": whole.revision, "author_id": whole.author_id, "kind": whole.kind}
    parts = [
        Job(**shared, options=whole.options, whole_id=whole.id, plan=part.model_dump(mode="json"), number=number)
        for number, part in enumerate(divided.division.parts)
    ]
    db.add_all(parts)
    db.flush()
    part_ids = [part.id for part in parts]

    def put() -> None:
        for number, part_id in enumerate(part_ids):
            queue.put(part_id, priority=-number)  # later parts rank lower, so they hold up nobody's first job

    after_commit(db, put)


def settle(db: Session) -> None:
    """Note how far each divided analysis has come, and end those whose parts have all ended."""
    unfinished = sa.func.sum(sa.case((Job.status.in_(ACTIVE), 1), else_=0))
    counts = sa.select(Job.whole_id, Job.model_id, sa.func.count(), unfinished).where(Job.whole_id.is_not(None))
    for whole_id, model_id, count, left in db.execute(counts.group_by(Job.whole_id, Job.model_id)).all():
        waiting = (Job.id == whole_id) & (Job.status == "running")
        if not left:
            _end(db, str(whole_id), model_id, waiting)
        elif db.scalar(sa.select(Job.id).where(behind := waiting & (Job.progress < (count - left) / count))):
            leases.change(db, model_id, behind, progress=(count - left) / count, stage=_stage(count - left, count))
        db.commit()


def discard(db: Session, whole_id: str) -> None:
    """A worker that has one of the parts finds its lease gone, and kills its child."""
    db.execute(sa.delete(Job).where(Job.whole_id == whole_id), execution_options={"synchronize_session": False})


def _end(db: Session, whole_id: str, model_id: str, waiting: sa.ColumnElement[bool]) -> None:
    plan = db.scalar(sa.select(Job.plan).where(waiting))
    parts = db.scalars(sa.select(Job).where(Job.whole_id == whole_id).order_by(Job.number).options(undefer(Job.result)))
    if plan and (ended := parts.all()):  # or else another process has just ended it
        if all(part.error for part in ended):
            leases.end(db, model_id, waiting, "failed", error=ended[0].error, plan=None)
        elif result := _put_together(plan, list(ended)):
            leases.end(db, model_id, waiting, "done", progress=1, result=result, plan=None)
        else:
            leases.end(db, model_id, waiting, "failed", error=asdict(FAULT), plan=None)
    discard(db, whole_id)


def _put_together(plan: object, ended: list[Job]) -> bytes | None:
    try:
        division = Division.model_validate(plan)
        solved = [
            lost_part(part, job.error["message"])
            if job.error
            else SolvedPart.model_validate_json(zlib.decompress(job.result or b""))
            for part, job in zip(division.parts, ended, strict=True)
        ]
        result = put_together(division, solved)
    except Exception:  # or every sweep would meet it again, and the analysis would never end
        log.exception("The parts of an analysis could not be put together")
        return None
    result.seconds = (now() - ended[0].created_at).total_seconds()
    return zlib.compress(result.model_dump_json().encode(), 3)


def _stage(done: int, count: int) -> str:
    return f"Solved {done} of {count} parts"
