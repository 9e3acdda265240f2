"""Finding reviews, and describing them."""

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.jobs.currency import currency
from app.jobs.service import jobs_of
from app.jobs.tables import ACTIVE, Job
from app.library.history import get_revision
from app.library.tables import ModelRow
from app.reviews.schemas import Approval, Review, Signature
from app.reviews.tables import DecisionRow, ReviewRow
from app.web.errors import NotFoundError, Person


def reviews_of(row: ModelRow) -> sa.Select[ReviewRow]:
    return sa.select(ReviewRow).filter_by(model_id=row.id).order_by(ReviewRow.created_at.desc(), ReviewRow.id)


def find_review(db: Session, row: ModelRow, review_id: str) -> ReviewRow:
    review = db.scalar(reviews_of(row).filter_by(id=review_id))
    if review is None:
        raise NotFoundError("There is no such review.")
    return review


def last_approved(db: Session, row: ModelRow, up_to: int) -> ReviewRow | None:
    approved = sa.select(ReviewRow).filter_by(model_id=row.id, status="approved").where(ReviewRow.revision <= up_to)
    return db.scalar(approved.order_by(ReviewRow.revision.desc()).limit(1))


def results_of(db: Session, row: ModelRow, review: ReviewRow) -> list[str]:
    """Until someone approves, they are whatever results hold for the revision. The newest come first."""
    if review.results is not None or review.status != "open":
        return review.results or []
    done = db.scalars(jobs_of(row, None, "done").where(Job.kind != "comparison")).all()
    return [job.id for job in filter(currency(db, row, review.revision), done)]


def awaits_results(db: Session, row: ModelRow, review: ReviewRow) -> bool:
    unfinished = jobs_of(row, None, None).where(Job.status.in_(ACTIVE), Job.kind != "comparison")
    return any(map(currency(db, row, review.revision), db.scalars(unfinished).all()))


def describe(db: Session, row: ModelRow, review: ReviewRow) -> Review:
    same = ("id", "status", "revision", "baseline", "fingerprint", "message", "created_at", "closed_at")
    decisions = [
        {"author": _signer(each), "decision": each.decision, "comment": each.comment, "created_at": each.created_at}
        for each in review.decisions
    ]
    return Review.model_validate(
        {
            **{field: getattr(review, field) for field in same},
            "version": get_revision(db, row, review.revision).version,
            "author": _signer(review),
            "reviewers": [reviewer.user for reviewer in review.reviewers],
            "decisions": decisions,
            "results": results_of(db, row, review),
        }
    )


def approval(db: Session, row: ModelRow, review: ReviewRow) -> Approval:
    """The last reviewer named is the approver, and the others the checkers. A lone reviewer is both."""
    decisions = {decision.author_id: decision for decision in review.decisions}
    *checkers, approver = [_signature(decisions[reviewer.user_id]) for reviewer in review.reviewers]
    return Approval(
        review=review.id,
        revision=review.revision,
        version=get_revision(db, row, review.revision).version or "",
        fingerprint=review.fingerprint,
        approved_at=review.decisions[-1].created_at,
        prepared=_signature(review),
        checked=checkers or [approver],
        approved=approver,
        results=results_of(db, row, review),
    )


def _signer(signed: ReviewRow | DecisionRow) -> Person:
    return Person(username=signed.author.username, name=signed.signed_as)


def _signature(signed: ReviewRow | DecisionRow) -> Signature:
    return Signature(**dict(_signer(signed)), signed_at=signed.created_at)
