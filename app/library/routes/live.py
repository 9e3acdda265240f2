from typing import Annotated, Any

from fastapi import APIRouter, Header, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse
from sqlalchemy.orm import Session

from app.accounts.callers import ApiRoute, SentSecrets, identify
from app.analysis.live.queries import LiveQuery
from app.database import Db, Storage
from app.library import schemas
from app.library.access import AsGuest, AsViewer, authorise
from app.library.history import revisions_after
from app.library.live import polling, presence
from app.library.live.process import Question
from app.library.live.values import LiveValuesService
from app.library.schemas import MAX_REVISION, LiveAnswer
from app.library.store import check_revision, load_model
from app.library.tables import ModelRow
from app.model.problems import find_problems
from app.web.paging import Page, Paging

router = APIRouter(prefix="/models/{model_id}", tags=["Live"], route_class=ApiRoute)

_WAIT_FOR_ENGINE_SECONDS = 3
_STREAM: dict[int | str, dict[str, Any]] = {
    200: {"description": "Server-sent events", "content": {"text/event-stream": {"schema": {"type": "string"}}}}
}

Since = Annotated[int | None, Query(ge=0, le=MAX_REVISION, description="Default: the latest revision")]
Client = Annotated[schemas.ClientId | None, Query(description="Given, the caller shows as present")]


@router.post("/live", response_model=LiveAnswer)
async def get_live_values(
    request: Request,
    database: Storage,
    sent: SentSecrets,
    model_id: str,
    revision: Annotated[int | None, Query(ge=1, le=MAX_REVISION, description="Default: the latest")] = None,
    query: LiveQuery | None = None,
) -> Response | LiveAnswer:
    """Exact values of the latest revision, and what-if. It runs on a short budget, and not as a job."""
    service: LiveValuesService = request.app.state.live_values

    def admit(db: Session) -> ModelRow:
        access = authorise(db, identify(db, sent), model_id, "guest")
        if revision not in (None, access.model.revision):
            access.require("viewer")  # a read-only link does not open the history
        return access.model

    await service.status.wait("live values", _WAIT_FOR_ENGINE_SECONDS)
    row = await database.run(admit)
    wanted = check_revision(row, revision)
    if service.status.is_loaded("live values"):
        answer = await service.answer(Question(model_id, wanted, query or LiveQuery()), or_later=revision is None)
        return Response(answer.whole, media_type="application/json")
    problems = await run_in_threadpool(find_problems, await database.run(load_model, row, wanted))
    failure = service.status.failure("live values")
    nothing: dict[str, Any] = {"gates": {}, "events": {}, "parameters": {}, "ccf_groups": {}}
    return LiveAnswer(**nothing, problems=problems, revision=wanted, warming=not failure, failure=failure)


@router.get("/stream", response_class=StreamingResponse, responses=_STREAM)
async def stream_changes(
    request: Request,
    database: Storage,
    sent: SentSecrets,
    model_id: str,
    since: Since = None,
    client: Client = None,
    values: Annotated[bool, Query(description="Also send the live values of each revision")] = False,
    heartbeat: Annotated[float | None, Query(ge=0.1, le=60, description="Seconds between heartbeats")] = None,
    last_event_id: Annotated[int | None, Header(ge=0, le=MAX_REVISION)] = None,
) -> StreamingResponse:
    """Events: `edit` (a Revision; all of them, in order), `reload` (too far behind: fetch the model),
    `presence` (`people`), `comments`, `analyses` and `reviews` (fetch the list again), `role`, and `closed` (`reason`).
    If they are asked for, also `values`, `changed-values` and `heartbeat`.
    """
    watcher = await database.run(polling.new_watcher, sent, model_id, last_event_id or since, client, values)
    frames = request.app.state.hub.follow(watcher, heartbeat)
    return StreamingResponse(frames, media_type="text/event-stream", headers={"X-Accel-Buffering": "no"})


@router.get("/news")
def get_news(db: Db, access: AsGuest, since: Since = None, client: Client = None) -> schemas.News:
    """What the stream would tell, for a client that cannot hold one open."""
    row, people = access.model, []
    since = row.revision if since is None else since
    edits = revisions_after(db, row, since) if polling.can_replay(access, since) else None
    if access.allows("viewer"):
        if client:
            presence.record(db, (row.id, access.author.id, client), None)
        people = _people(db, row)
    changes = polling.counters_of(row, access.role)
    return schemas.News(revision=row.revision, role=access.role, edits=edits, people=people, changes=changes)


@router.get("/presence")
def list_presence(db: Db, access: AsViewer, window: Paging) -> Page[schemas.PresentPerson]:
    return window.cut(_people(db, access.model))


@router.put("/presence", status_code=204)
def report_presence(db: Db, access: AsViewer, given: schemas.Presence) -> None:
    """Says what a tab is looking at. It lasts for as long as that tab's stream is open."""
    presence.record(db, (access.model.id, access.author.id, given.client), given)


def _people(db: Session, row: ModelRow) -> list[schemas.PresentPerson]:
    return [schemas.PresentPerson(**each._asdict()) for each in presence.people_present(db, [row.id])[row.id].values()]
