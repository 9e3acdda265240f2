"""huey's storage delivers job ids, as JSON. It may lose or repeat one: the sweep and the claim make that harmless.

huey's consumer is not used. Its signal handlers would displace the web server's, and it cannot stop a running task.
"""

import json
import logging
import sqlite3
import threading

import psycopg
from huey.storage import PostgresStorage, SqliteStorage
from psycopg.conninfo import make_conninfo

from app.database import Database, first_line

log = logging.getLogger(__name__)

QUEUE_ERRORS = (sqlite3.Error, psycopg.Error)
_NAME = "analyses"
_SQLITE_POLL_SECONDS = 0.1


class JobQueue:
    def __init__(self, database: Database) -> None:
        self._job_added = threading.Event()
        self._polls = database.is_sqlite
        with database.schema_lock():
            if database.is_sqlite:
                self._storage = SqliteStorage(_NAME, filename=f"{database.url.database}.queue", fsync=False, timeout=10)
            else:
                # Not the URL as text: SQLAlchemy writes a space as +, which Postgres takes for a plus.
                _, parts = database.engine.dialect.create_connect_args(database.url)
                dsn = make_conninfo(**{name: value for name, value in parts.items() if name != "context"})
                self._storage = PostgresStorage(_NAME, dsn=dsn, read_timeout=0.5)

    def put(self, job_id: str, priority: int = 0) -> None:
        """Call it after the job's row is committed."""
        try:
            self._storage.enqueue(json.dumps({"job": job_id}).encode(), priority)
        except QUEUE_ERRORS as error:
            log.warning("Job %s waits for the sweep, since the queue did not take it: %s", job_id, first_line(error))
        self._job_added.set()

    def take(self) -> str | None:
        """The next id, or None after a short wait."""
        self._job_added.clear()
        message = self._storage.dequeue()
        if message is not None:
            return str(json.loads(message)["job"])
        if self._polls:
            self._job_added.wait(_SQLITE_POLL_SECONDS)
        return None

    def is_empty(self) -> bool:
        return not self._storage.queue_size()

    def close(self) -> None:
        self._storage.close()
