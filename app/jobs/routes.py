import time
from typing import Annotated

import anyio
from fastapi import APIRouter, Depends, Query, Request, Response
from pydantic import TypeAdapter
from sqlalchemy.orm import Session

from app.accounts.callers import ApiRoute, RequestSecrets, SentSecrets
from app.analysis.live.queries import CutSetPage, CutSetQuery
from app.analysis.options import Kind, Options
from app.analysis.questions.explanation.result import Explanation
from app.analysis.questions.recovery.result import RecoveryResult
from app.analysis.results import Result
from app.database import Db, Storage
from app.errors import InvalidInputError
from app.formats.results.csv_file import cut_sets_csv, result_csv
from app.formats.results.workbook import options_words, results_workbook
from app.jobs import service
from app.jobs.archives import open_archive
from app.jobs.currency import currency
from app.jobs.schemas import Analysis, AnalysisRequest, AnalysisSummary, CurrentAnalyses, ExplanationQuery, Status
from app.jobs.tables import Job
from app.library.access import Access, AsGuest, AsViewer
from app.library.packing import encode_model
from app.library.schemas import MAX_REVISION
from app.library.store import check_revision, load_model
from app.model.document import Model
from app.web.paging import Page, Paging
from app.web.responses import WORKBOOK, download, file_of, spliced

router = APIRouter(tags=["Analyses"], route_class=ApiRoute)

_RESULT: TypeAdapter[Result] = TypeAdapter(Result)


def _to_read(db: Db, sent: SentSecrets, analysis_id: str) -> tuple[Job, Access]:
    return service.find_job(db, sent, analysis_id, "guest")


def _to_change(db: Db, sent: SentSecrets, analysis_id: str) -> tuple[Job, Access]:
    return service.find_job(db, sent, analysis_id, "viewer")


ToRead = Annotated[tuple[Job, Access], Depends(_to_read)]
ToChange = Annotated[tuple[Job, Access], Depends(_to_change)]
Filter = Annotated[CutSetQuery, Query()]


def _answer(db: Session, job: Job, access: Access, status: int = 200) -> Response:
    current = currency(db, access.model, access.model.revision)(job)
    return spliced(service.summary(job, current=current), "result", service.encoded_result(job), status)


def _read(db: Session, sent: RequestSecrets, analysis_id: str) -> Response:
    return _answer(db, *service.find_job(db, sent, analysis_id, "guest"))


def _result(job: Job) -> Result:
    service.require_done(job)
    return _RESULT.validate_json(service.encoded_result(job))


@router.post("/models/{model_id}/analyses", status_code=202, response_model=Analysis)
def start_analysis(db: Db, request: Request, access: AsViewer, given: AnalysisRequest | None = None) -> Response:
    state = request.app.state
    job = service.queue_job(db, access, given or AnalysisRequest(), state.queue, state.settings.jobs_per_user)
    if not state.engine.settled.is_set():
        job.stage = "Loading the engine, which the first start compiles"
    return _answer(db, job, access, 202)


@router.get("/models/{model_id}/analyses")
def list_analyses(
    db: Db, access: AsGuest, window: Paging, kind: Kind | None = None, status: Status | None = None
) -> Page[AnalysisSummary]:
    """The newest first, without their results."""
    is_current = currency(db, access.model, access.model.revision)
    jobs = service.jobs_of(access.model, kind, status)
    return window.read(db, jobs, lambda job: service.summary(job, current=is_current(job)))


@router.get("/models/{model_id}/analyses/current")
def list_current_analyses(
    db: Db,
    access: AsGuest,
    revision: Annotated[int | None, Query(ge=1, le=MAX_REVISION, description="Default: the latest")] = None,
) -> CurrentAnalyses:
    """Those whose results hold for a revision, because only its wording differs from what they analysed."""
    revision = check_revision(access.model, revision)
    if revision != access.model.revision:
        access.require("viewer")  # a read-only link does not open the history
    jobs = filter(currency(db, access.model, revision), db.scalars(service.jobs_of(access.model, None, None)).all())
    return CurrentAnalyses(revision=revision, analyses=[job.id for job in jobs])


@router.get("/analyses/{analysis_id}", response_model=Analysis)
async def get_analysis(
    request: Request,
    database: Storage,
    sent: SentSecrets,
    analysis_id: str,
    wait: Annotated[float, Query(ge=0, le=30, description="Seconds to wait for it to end")] = 0,
) -> Response:
    if wait:
        await database.run(service.find_job, sent, analysis_id, "guest")
        deadline, pause = time.monotonic() + wait, 0.01
        while time.monotonic() < deadline and not request.app.state.hub.closed:
            if not await database.run(service.is_active, analysis_id):
                break
            await anyio.sleep(pause)
            pause = min(pause * 1.25, 0.2)
    return await database.run(_read, sent, analysis_id)


@router.post("/analyses/{analysis_id}/cancel", response_model=Analysis)
def cancel_analysis(db: Db, found: ToChange) -> Response:
    """Its author or an editor may. One that has ended stays as it is."""
    service.cancel(db, *found)
    return _answer(db, *found)


@router.delete("/analyses/{analysis_id}", status_code=204)
def delete_analysis(db: Db, found: ToChange) -> None:
    service.delete(db, *found)


@router.get("/analyses/{analysis_id}/document", response_model=Model)
def get_analysed_document(db: Db, found: ToRead) -> Response:
    return Response(encode_model(service.analysed_model(db, *found)), media_type="application/json")


@router.get("/analyses/{analysis_id}/cut-sets")
def page_cut_sets(found: ToRead, query: Filter) -> CutSetPage:
    """Pages, sorts and filters all the cut sets, without solving again."""
    return open_archive(found[0]).page(query)


@router.get("/analyses/{analysis_id}/explanation")
def explain_cut_set(db: Db, found: ToRead, query: Annotated[ExplanationQuery, Query()]) -> Explanation:
    """A cut set's events, the gates that they fail on the way to the top, and the successes that it needs."""
    from app.analysis.questions.explanation.analysis import explain_events  # loads numba

    job, access = found
    service.require_done(job)
    if job.kind not in ("cut-sets", "sequences"):
        raise InvalidInputError("Only the cut sets of a cut-sets or sequences analysis can be explained.")
    if job.kind == "sequences" and (query.sequence is None) == (query.end_state is None):
        raise InvalidInputError("Say whose cut set it is: give either 'sequence' or 'end_state'.")
    subject = {"top": None, "sequence": query.sequence, "end_state": query.end_state} if job.kind == "sequences" else {}
    is_current = currency(db, access.model, access.model.revision)(job)
    # While the result still holds, the latest revision gives the newest wording.
    model = load_model(db, access.model) if is_current else service.analysed_model(db, job, access)
    return explain_events(model, Options.model_validate(job.options | subject), query.event)


@router.get("/analyses/{analysis_id}/cut-sets.csv", **file_of("text/csv"))
def export_cut_sets(found: ToRead, query: Filter) -> Response:
    """Streams every cut set that passes the filter, whatever `offset` and `limit` say."""
    job, access = found
    archive, query = open_archive(job), query.model_copy(update={"offset": 0, "limit": 0})
    archive.page(query)  # so that a bad filter is refused before the answer starts
    return download(cut_sets_csv(archive.rows(query)), f"{access.model.name:.80} cut sets", "csv", "text/csv")


@router.get("/analyses/{analysis_id}/combinations.csv", **file_of("text/csv"))
def export_combinations(found: ToRead) -> Response:
    job, access = found
    if not isinstance(result := _result(job), RecoveryResult):
        raise InvalidInputError("Only a recovery analysis has combinations.")
    return download(result_csv(result), f"{access.model.name:.80} combinations", "csv", "text/csv")


@router.get("/analyses/{analysis_id}/result.csv", **file_of("text/csv"))
def export_result(found: ToRead) -> Response:
    """The main table of a result of any kind, as the result lists it."""
    job, access = found
    return download(result_csv(_result(job)), f"{access.model.name:.80} {job.kind}", "csv", "text/csv")


@router.get("/analyses/{analysis_id}/workbook", **file_of(WORKBOOK))
def export_workbook(found: ToRead) -> Response:
    job, access = found
    details = {
        "Revision": f"{job.revision}, with unsaved changes" if job.unsaved else str(job.revision),
        "Run by": job.author.name,
        "Run at": f"{job.created_at:%Y-%m-%d %H:%M} UTC",
        "Options": options_words(Options.model_validate(job.options)),
    }
    exported = results_workbook([_result(job)], access.model.name, details)
    return download(exported.data, f"{access.model.name:.80} results", exported.extension, exported.media_type)
