from collections.abc import AsyncIterator
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, Query, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse
from sqlalchemy.orm import Session

from app.accounts.callers import ApiRoute, SentSecrets, identify
from app.analysis.live.queries import LiveQuery
from app.database import Db, Storage
from app.library import presence, schemas, stream
from app.library.access import AsViewer, authorise
from app.library.schemas import MAX_REVISION, LiveAnswer
from app.library.store import load_model
from app.model.document import Model
from app.model.problems import find_problems
from app.web.kernels import Kernels
from app.web.paging import Page, Paging

router = APIRouter(prefix="/models/{model_id}", tags=["Live"], route_class=ApiRoute)

_WAIT_FOR_KERNELS = 2
_STREAM: dict[int | str, dict[str, Any]] = {
    200: {"description": "Server-sent events", "content": {"text/event-stream": {"schema": {"type": "string"}}}}
}


async def _live_slot(request: Request) -> AsyncIterator[bool]:
    """Holds one of the few slots for live values, and yields whether the kernels are loaded."""
    kernels: Kernels = request.app.state.kernels
    warm = await kernels.wait(_WAIT_FOR_KERNELS)
    async with kernels.live_slot():
        yield warm


LiveSlot = Annotated[bool, Depends(_live_slot, scope="function")]


async def _latest(
    _: LiveSlot,
    database: Storage,
    sent: SentSecrets,
    model_id: str,
    revision: Annotated[int | None, Query(ge=1, le=MAX_REVISION, description="Default: the latest")] = None,
) -> tuple[Model, int]:
    """Read once the slot is held, so that queuing for it does not make the answer stale."""

    def read(db: Session) -> tuple[Model, int]:
        access = authorise(db, identify(db, sent), model_id, "guest")
        if revision not in (None, access.model.revision):
            access.require("viewer")  # a read-only link does not open the history
        return load_model(db, access.model, revision), revision or access.model.revision

    return await database.run(read)


def _evaluate(model: Model, revision: int, query: LiveQuery, warm: bool) -> LiveAnswer:
    if not warm:
        nothing: dict[str, Any] = {"gates": {}, "events": {}, "parameters": {}, "ccf_groups": {}}
        return LiveAnswer(**nothing, problems=find_problems(model), revision=revision, warming=True)
    from app.analysis.live.values import live_values  # loads numba, which the server does not wait for at its start

    return LiveAnswer.model_construct(**dict(live_values(model, query)), revision=revision)


@router.post("/live")
async def get_live_values(
    warm: LiveSlot, latest: Annotated[tuple[Model, int], Depends(_latest)], query: LiveQuery | None = None
) -> LiveAnswer:
    """Exact values of the latest revision, and what-if. It runs on a short budget, and not as a job."""
    return await run_in_threadpool(_evaluate, *latest, query or LiveQuery(), warm)


@router.get("/stream", response_class=StreamingResponse, responses=_STREAM)
async def stream_changes(
    request: Request,
    database: Storage,
    sent: SentSecrets,
    model_id: str,
    since: Annotated[int | None, Query(ge=0, le=MAX_REVISION, description="Default: the latest revision")] = None,
    client: Annotated[schemas.ClientId | None, Query(description="Given, the caller shows as present")] = None,
    last_event_id: Annotated[int | None, Header(ge=0, le=MAX_REVISION)] = None,
) -> StreamingResponse:
    """Events: `edit` (a Revision; all of them, in order), `reload` (too far behind: fetch the model),
    `presence` (`people`), `comments`, `analyses` and `reviews` (fetch the list again), `role`, and `closed` (`reason`).
    """
    watcher = await database.run(stream.new_watcher, sent, model_id, last_event_id or since, client)
    frames = request.app.state.hub.follow(watcher)
    return StreamingResponse(frames, media_type="text/event-stream", headers={"X-Accel-Buffering": "no"})


@router.get("/presence")
def list_presence(db: Db, access: AsViewer, window: Paging) -> Page[schemas.PresentPerson]:
    return window.cut(list(presence.people_present(db, [access.model.id])[access.model.id].values()))


@router.put("/presence", status_code=204)
def report_presence(db: Db, access: AsViewer, given: schemas.Presence) -> None:
    """Says what a tab is looking at. It lasts for as long as that tab's stream is open."""
    presence.record(db, (access.model.id, access.author.id, given.client), given)
