"""Asking for a review, and deciding it. Each step holds the model's lock, so that two decisions see each other."""

import hashlib
import zlib

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.tables import User
from app.activity.record import record
from app.database import now
from app.errors import InvalidInputError
from app.formats.registry import write_model
from app.jobs.tables import Job
from app.library import history, sharing, tasks
from app.library.access import Access
from app.library.store import check_revision, load_model, notify_streams
from app.library.tables import ModelRow
from app.reviews.reading import awaits_results, find_review, last_approved, results_of, reviews_of
from app.reviews.schemas import NewDecision, ReviewRequest, ReviewStatus
from app.reviews.tables import DecisionRow, ReviewerRow, ReviewRow
from app.web.errors import ConflictError, ForbiddenError

_ENDINGS = {
    "approved": "is approved",
    "changes-requested": "ended with a request for changes",
    "withdrawn": "was withdrawn",
}


def request(db: Session, access: Access, given: ReviewRequest) -> ReviewRow:
    row, author = access.model, access.author
    revision = check_revision(row, given.revision)
    reviewers = _reviewers(db, access, given.reviewers)
    document = write_model(load_model(db, row, revision), "json").data
    notify_streams(db, row.id, ModelRow.review_changes)
    for other in db.scalars(reviews_of(row).filter_by(revision=revision)):
        if other.status == "approved":
            raise ConflictError(f"Revision {revision} is approved already.")
        if other.status == "open":
            raise ConflictError(f"Revision {revision} is under review already. Withdraw that request first.")
    if given.name:
        history.name_version(db, access, revision, given.name)
    baseline = last_approved(db, row, revision)
    review = ReviewRow(
        model_id=row.id,
        revision=revision,
        baseline=baseline.revision if baseline else None,
        message=given.message,
        fingerprint=hashlib.sha256(document).hexdigest(),
        document=zlib.compress(document),
        author=author,
        signed_as=author.name,
        reviewers=[ReviewerRow(user=user, position=position) for position, user in enumerate(reviewers)],
    )
    db.add(review)
    db.flush()
    tasks.clear(db, model_id=row.id, user_id=author.id, kind="changes-requested")
    for user in reviewers:
        tasks.assign(db, access, user.id, "review", given.message, review_id=review.id)
    tasks.assign_mentions(db, access, given.message, review_id=review.id)
    summary = f"Asked {', '.join(user.username for user in reviewers)} to review revision {revision}"
    record(db, row.id, author, "review-requested", summary, revision)
    return review


def decide(db: Session, access: Access, review_id: str, given: NewDecision) -> ReviewRow:
    notify_streams(db, access.model.id, ModelRow.review_changes)
    review, author, comment = find_review(db, access.model, review_id), access.author, given.comment or ""
    waiting = {reviewer.user_id for reviewer in review.reviewers}
    if author.id not in waiting:
        raise ForbiddenError("Only those who were asked to review this revision may decide on it.")
    _require_open(review)
    waiting -= {decision.author_id for decision in review.decisions}
    approves = given.decision == "approve"
    if approves and author.id not in waiting:
        raise ConflictError("You have approved this revision already.")

    review.decisions.append(DecisionRow(author=author, signed_as=author.name, decision=given.decision, comment=comment))
    summary = f"{'Approved' if approves else 'Asked for changes to'} revision {review.revision}"
    record(db, review.model_id, author, "reviewed", summary, review.revision)
    tasks.clear(db, review_id=review.id, user_id=author.id)
    tasks.assign_mentions(db, access, comment, review_id=review.id)
    if not approves:
        _close(db, review, "changes-requested")
        tasks.assign(db, access, review.author_id, "changes-requested", comment, review_id=review.id)
    else:
        _keep_results(db, access.model, review)
        if waiting == {author.id}:
            _approve(db, access, review)
    db.flush()
    return review


def withdraw(db: Session, access: Access, review_id: str) -> ReviewRow:
    notify_streams(db, access.model.id, ModelRow.review_changes)
    review = find_review(db, access.model, review_id)
    if review.author_id != access.author.id:
        access.require("owner")
    _require_open(review)
    _close(db, review, "withdrawn")
    summary = f"Withdrew the request to review revision {review.revision}"
    record(db, review.model_id, access.author, "review-withdrawn", summary, review.revision)
    return review


def _reviewers(db: Session, access: Access, usernames: list[str]) -> list[User]:
    members = {user.username: user for user in db.scalars(sharing.members_of(access.model))}
    wanted = dict.fromkeys(username.lower() for username in usernames)
    for username in wanted:
        if username == access.author.username:
            raise InvalidInputError("You cannot review your own request. Name other members.")
        if username not in members:
            raise InvalidInputError(f"'{username}' is not a member of this model. Share it with them first.")
        if members[username].disabled:
            raise InvalidInputError(f"'{username}' is disabled, and so could not decide.")
    return [members[username] for username in wanted]


def _require_open(review: ReviewRow) -> None:
    if review.status != "open":
        raise ConflictError(f"This review {_ENDINGS[review.status]}, and cannot be changed.")


def _close(db: Session, review: ReviewRow, status: ReviewStatus) -> None:
    review.status, review.closed_at = status, now()
    tasks.clear(db, review_id=review.id, kind="review")
    if status != "approved" and review.results:
        others = sa.select(ReviewRow).filter_by(model_id=review.model_id).where(ReviewRow.id != review.id)
        standing = db.scalars(others.where(ReviewRow.status.in_(("open", "approved"))))
        freed = set(review.results).difference(*(other.results or () for other in standing))
        db.execute(sa.update(Job).where(Job.id.in_(freed)).values(reviewed=False))


def _keep_results(db: Session, row: ModelRow, review: ReviewRow) -> None:
    """Fixed by the first approval, so that everyone who approves has had the same results before them."""
    if review.results is None:
        if awaits_results(db, row, review):
            raise ConflictError("Analyses of this revision are still running. Approve it once you have seen them.")
        review.results = results_of(db, row, review)
        db.execute(sa.update(Job).where(Job.id.in_(review.results)).values(reviewed=True))


def _approve(db: Session, access: Access, review: ReviewRow) -> None:
    _close(db, review, "approved")
    revision = history.get_revision(db, access.model, review.revision)
    history.refuse_approved_name(db, access.model, revision.version)  # another was approved under it meanwhile
    revision.approved, revision.version = True, revision.version or f"Approved revision {review.revision}"
    summary = (
        f"Completed the approval of revision {review.revision}, “{revision.version}”, SHA-256 {review.fingerprint}"
    )
    record(db, review.model_id, access.author, "approved", summary, review.revision)
    tasks.assign(db, access, review.author_id, "approved", str(revision.version), review_id=review.id)
