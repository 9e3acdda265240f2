import zlib
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.accounts.callers import ApiRoute
from app.database import Db
from app.library.access import AsEditor, AsGuest, AsViewer
from app.library.schemas import MAX_REVISION
from app.library.store import check_revision
from app.reviews import reading, service
from app.reviews.schemas import NewDecision, Review, ReviewRequest, Standing
from app.web.paging import Page, Paging
from app.web.responses import download, file_of

router = APIRouter(prefix="/models/{model_id}", tags=["Reviews"], route_class=ApiRoute)


@router.get("/reviews")
def list_reviews(db: Db, access: AsViewer, window: Paging) -> Page[Review]:
    """The newest first."""
    return window.read(db, reading.reviews_of(access.model), lambda review: reading.describe(db, access.model, review))


@router.post("/reviews", status_code=201)
def request_review(db: Db, access: AsEditor, given: ReviewRequest) -> Review:
    """Asks other members to review a revision. It is approved when all of them have approved."""
    return reading.describe(db, access.model, service.request(db, access, given))


@router.get("/reviews/{review_id}")
def get_review(db: Db, access: AsViewer, review_id: str) -> Review:
    return reading.describe(db, access.model, reading.find_review(db, access.model, review_id))


@router.get("/reviews/{review_id}/document", **file_of("application/json"))
def get_reviewed_document(db: Db, access: AsViewer, review_id: str) -> Response:
    """The file whose SHA-256 is the review's fingerprint."""
    review = reading.find_review(db, access.model, review_id)
    name = f"{access.model.name:.80} revision {review.revision}"
    return download(zlib.decompress(review.document), name, "json", "application/json")


@router.post("/reviews/{review_id}/decisions", status_code=201)
def decide_review(db: Db, access: AsViewer, review_id: str, given: NewDecision) -> Review:
    """Only its reviewers may. A request for changes ends the review."""
    return reading.describe(db, access.model, service.decide(db, access, review_id, given))


@router.post("/reviews/{review_id}/withdraw")
def withdraw_review(db: Db, access: AsViewer, review_id: str) -> Review:
    """Its author or an owner may, while it is open."""
    return reading.describe(db, access.model, service.withdraw(db, access, review_id))


@router.get("/approval")
def get_approval(
    db: Db,
    access: AsGuest,
    revision: Annotated[int | None, Query(ge=1, le=MAX_REVISION, description="Default: the latest")] = None,
) -> Standing:
    """Who signed a revision. A read-only link shows only an approval of the latest."""
    review = reading.last_approved(db, access.model, check_revision(access.model, revision))
    if review is None or (review.revision != access.model.revision and not access.allows("viewer")):
        return Standing(approval=None)
    return Standing(approval=reading.approval(db, access.model, review))
