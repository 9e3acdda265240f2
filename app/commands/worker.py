"""`treefall worker`: one more worker for the same database."""

import signal
import time
from pathlib import Path
from typing import Annotated

import typer

from app.commands.installation import DataFolder, start_logging
from app.errors import InvalidInputError

_HEALTHY_SECONDS = 10


def worker(
    data: DataFolder = None,
    slots: Annotated[int | None, typer.Option(min=1, help="Analyses run at once. Default: 2")] = None,
    health_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Kept fresh while the database and the engine work")
    ] = None,
) -> None:
    """Run queued analyses for a server that uses the same database."""
    from app.database import open_database
    from app.jobs.queue import JobQueue
    from app.jobs.worker import Worker
    from app.settings import load_settings
    from app.web.engine_status import EngineStatus

    start_logging()
    settings = load_settings(data=data, job_slots=slots)
    if not settings.job_slots:
        raise InvalidInputError("TREEFALL_JOB_SLOTS is 0, which leaves a worker nothing to do. Give --slots.")
    database = open_database(settings)
    engine = EngineStatus(["analyses"])
    running = Worker(database, JobQueue(database), settings, engine)
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda caught, _frame: signals.append(caught))
    running.start()
    typer.echo(f"The worker is running. Job slots: {settings.job_slots}")
    try:
        while not signals:
            if health_file and time.monotonic() - running.swept_at < _HEALTHY_SECONDS and not engine.failure():
                health_file.touch()
            time.sleep(0.25)
    except OSError as error:
        raise InvalidInputError(f"{health_file}: it cannot be written: {error.strerror}") from None
    finally:
        running.stop()
        database.close()
