"""`treefall serve`: the web server, with a worker inside it."""

import contextlib
import gc
import ipaddress
import os
import socket
import sys
import threading
import webbrowser
from typing import TYPE_CHECKING, Annotated

import typer

from app.commands.installation import DataFolder, start_logging
from app.errors import TreefallError

if TYPE_CHECKING:
    from fastapi import FastAPI

    from app.database import Database
    from app.settings import Settings
    from app.web.engine_status import EngineStatus


def serve(
    data: DataFolder = None,
    host: Annotated[str | None, typer.Option(help="The address to listen on. Default: 127.0.0.1")] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, help="Default: 8420. 0 takes a free one")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open the browser")] = False,
) -> None:
    """Serve the application, and print a link that signs the owner in."""
    # Modules and parsed models are millions of small objects that stay alive; collecting often only walks them.
    gc.set_threshold(50_000, 20, 100)
    from app.database import open_database
    from app.resources import STATIC
    from app.server import create_app
    from app.settings import load_settings

    start_logging()
    settings = load_settings(data=data, host=host, port=port)
    database = open_database(settings)
    listener = _listen(settings)
    address, port = listener.getsockname()[:2]
    bound = ipaddress.ip_address(address)
    shown = "localhost" if bound.is_unspecified else f"[{address}]" if bound.version == 6 else address
    url = (settings.public_url or f"http://{shown}:{port}").rstrip("/")
    welcome = _welcome_path(database, personal=bound.is_loopback and settings.public_url is None)

    typer.echo(f"Treefall is at {url}")
    typer.echo(f"Data: {database.url.database if database.is_sqlite else 'Postgres'}")
    if welcome:
        typer.echo(f"This link signs the owner in, once: {url}{welcome}")
    if not STATIC.is_dir():
        typer.echo("The pages are not built. Run scripts/start, or `npm ci && npm run build` in static/.", err=True)
    _run(create_app(settings, database), settings, listener, None if no_browser else url + (welcome or "/"))


def _listen(settings: "Settings") -> socket.socket:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        listener = socket.create_server((settings.host, settings.port), family=family, backlog=2048)
    except (OSError, TypeError) as error:
        number = getattr(error, "errno", None) or 0
        reason = os.strerror(number) if number > 0 else "no such address"
        raise TreefallError(
            f"Cannot listen on {settings.host}, port {settings.port}: {reason}. Try --host or --port."
        ) from None
    # asyncio sets this only on sockets that it makes. Without it, each answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _welcome_path(database: "Database", *, personal: bool) -> str | None:
    """A team's server stops printing the link once the owner has a password, since others may read its log."""
    from sqlalchemy.orm import Session

    from app.accounts import one_time_links, service

    with database.schema_lock() as connection, Session(connection) as db:
        owner = service.ensure_owner(db)
        path = one_time_links.issue(db, "welcome", owner)[1] if personal or not owner.has_password else None
        db.flush()
        return path


def _run(app: "FastAPI", settings: "Settings", listener: socket.socket, opened: str | None) -> None:
    import uvicorn

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            threading.Thread(target=_report_loading, args=(app.state.engine,), daemon=True).start()
            if opened and _has_desktop():
                threading.Thread(target=webbrowser.open, args=(opened,), daemon=True).start()

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            app.state.hub.close()
            await super().shutdown(sockets)

    gc.freeze()  # what is loaded by now is never garbage
    # No access log: the paths of one-time and read-only links are secrets.
    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        server_header=False,
        forwarded_allow_ips=settings.trusted_proxies,
        timeout_keep_alive=75,
        timeout_graceful_shutdown=5,
    )
    with contextlib.suppress(KeyboardInterrupt):
        Server(config).run([listener])


def _report_loading(engine: "EngineStatus") -> None:
    typer.echo("Loading the engine. The first start compiles its kernels, which takes some seconds; you can edit now.")
    engine.settled.wait()
    if failure := engine.failure():
        typer.echo(f"{failure} You can edit, but not analyse. Ctrl+C stops the server.", err=True)
    else:
        typer.echo("Ready. Ctrl+C stops the server.")


def _has_desktop() -> bool:
    """With none, Python would start a text browser, which takes the terminal and uses up the link."""
    return sys.platform != "linux" or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
