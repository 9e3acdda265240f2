"""The web application: its routes, its guards, and what runs beside it."""

import asyncio
import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Any
from urllib.parse import quote

import sqlalchemy as sa
from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import RedirectResponse
from fastapi.staticfiles import StaticFiles
from starlette.middleware.gzip import GZipMiddleware

from app.accounts import routes as accounts
from app.accounts.single_sign_on import routes as single_sign_on
from app.accounts.single_sign_on.provider import Provider
from app.database import Database, Db
from app.jobs import routes as jobs
from app.jobs.queue import JobQueue
from app.jobs.worker import Worker
from app.library.live.hub import Hub
from app.library.live.values import LiveValuesService
from app.library.routes import activity, comments, component_types, files, handover, history, live, models, sharing
from app.pages import routes as pages
from app.pages.errors import error_page
from app.resources import STATIC
from app.reviews import routes as reviews
from app.settings import Settings
from app.web.engine_status import EngineStatus
from app.web.errors import ERROR_RESPONSES, HANDLED, UnavailableError, error_response, explain
from app.web.guards import Guards, add_safety_headers

API = "/api/v1"
_API_ROUTERS = (
    models.router,
    files.router,
    jobs.router,
    live.router,
    history.router,
    sharing.router,
    comments.router,
    reviews.router,
    activity.router,
    component_types.router,
    accounts.router,
    single_sign_on.router,
    accounts.administration,
    handover.router,
)

# Windows takes these from its registry, where they are often wrong.
for _extension, _type in {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}.items():
    mimetypes.add_type(_type, _extension)


def create_app(settings: Settings, database: Database) -> FastAPI:
    app = route_table()
    app.state.settings, app.state.database = settings, database
    app.state.engine = EngineStatus(["live values", "analyses"] if settings.job_slots else ["live values"])
    app.state.live_values = LiveValuesService(settings, app.state.engine)
    app.state.hub = Hub(database, app.state.live_values)
    app.state.provider = Provider(settings) if settings.oidc_issuer else None
    app.mount("/static", GZipMiddleware(StaticFiles(directory=STATIC, check_dir=False), compresslevel=5))
    app.add_middleware(Guards, settings=settings)
    for kind in HANDLED:
        app.add_exception_handler(kind, _refuse)
    app.add_exception_handler(Exception, _fail)
    return app


def openapi_document() -> dict[str, Any]:
    """The API's description, which needs no database."""
    return route_table().openapi()


def route_table() -> FastAPI:
    app = FastAPI(
        title="Treefall",
        version=version("treefall"),
        description="Store, share and analyse fault trees, event trees and bow-ties.",
        openapi_url=f"{API}/openapi.json",
        docs_url=None,
        redoc_url=None,
        lifespan=_lifespan,
        separate_input_output_schemas=False,
        generate_unique_id_function=lambda route: route.name,
    )
    for router in _API_ROUTERS:
        app.include_router(router, prefix=API, responses=ERROR_RESPONSES)
    for router in (accounts.links, single_sign_on.links, sharing.links, pages.router):
        app.include_router(router)
    app.add_api_route("/health", health, methods=["GET", "HEAD"], include_in_schema=False)
    return app


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    state = app.state
    state.queue = JobQueue(state.database)
    worker = Worker(state.database, state.queue, state.settings, state.engine)
    worker.start()
    tasks = [asyncio.create_task(state.hub.run()), asyncio.create_task(state.live_values.run())]
    try:
        yield
    finally:
        for task in tasks:
            task.cancel()
        await run_in_threadpool(worker.stop)
        state.queue.close()
        state.database.close()


def health(db: Db, request: Request) -> dict[str, str]:
    db.execute(sa.select(1))
    if failure := request.app.state.engine.failure():
        raise UnavailableError(failure)
    return {"status": "ok"}


def _refuse(request: Request, error: Exception) -> Response:
    status, detail = explain(error)
    path = request.url.path
    if path.startswith((f"{API}/", "/static/", "/health")):
        return error_response(status, detail, getattr(error, "headers", None))
    if status == 401:
        target = f"{path}?{request.url.query}" if request.url.query else path
        return RedirectResponse("/sign-in" if target == "/" else f"/sign-in?next={quote(target)}", 303)
    return error_page(request, status, detail.message)


def _fail(request: Request, error: Exception) -> Response:
    """Starlette answers an unforeseen error from outside all middleware, so `Guards` does not see this response."""
    response = _refuse(request, error)
    add_safety_headers(response.headers, request.url.path)
    return response
