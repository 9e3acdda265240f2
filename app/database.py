"""The database: SQLite or Postgres behind one interface, and the one place where a request commits."""

import logging
import secrets
import sqlite3
import threading
import time
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Annotated, Any, ClassVar, TypeVar

import anyio
import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import DeclarativeBase, Session, sessionmaker

from app.database_url import choose_url, describe
from app.errors import TreefallError
from app.resources import MIGRATIONS
from app.settings import Settings

log = logging.getLogger(__name__)

T = TypeVar("T")

# Fewer than the server's 40 threads, so that a request that holds a lock always finds a thread to commit in.
CONCURRENT_REQUESTS = 16
_TRUSTED_IDLE_SECONDS = 0.5
_SCHEMA_LOCK = 0x7472_6565


def now() -> datetime:
    return datetime.now(UTC)


def new_id() -> str:
    return secrets.token_hex(8)


class UtcTime(sa.TypeDecorator[datetime]):
    """Stored without a zone, since SQLite keeps none."""

    impl = sa.DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Table(DeclarativeBase):
    metadata = sa.MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar = {datetime: UtcTime, str: sa.Text, float: sa.Double}


def of_model() -> sa.ForeignKey:
    """For a row that goes when its model is deleted for good."""
    return sa.ForeignKey("models.id", ondelete="CASCADE")


class Database:
    """On both databases a read sees what is committed, and a transaction's locks start with its first write."""

    def __init__(self, settings: Settings) -> None:
        self.url = choose_url(settings)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        # A statement's parameters include secrets and people's text, which must not be quoted in an error.
        common: dict[str, Any] = {"max_overflow": -1, "hide_parameters": True}
        if self.is_sqlite:
            self.engine = sa.create_engine(self.url, connect_args={"timeout": 30}, pool_size=16, **common)
            sa.event.listen(self.engine, "connect", _configure_sqlite)
            _queue_writers(self.engine)
        else:
            self.engine = sa.create_engine(self.url, pool_size=CONCURRENT_REQUESTS, **common)
            _check_idle_connections(self.engine)
        self.sessions = sessionmaker(self.engine, expire_on_commit=False)
        sa.event.listen(self.sessions, "after_commit", _do_what_waited)
        self.request_slots = anyio.Semaphore(CONCURRENT_REQUESTS)

    def call(self, work: Callable[..., T], *arguments: Any) -> T:
        """Do `work(db, *arguments)` as one transaction."""
        with self.sessions() as db:
            answer = work(db, *arguments)
            db.commit()
            return answer

    async def run(self, work: Callable[..., T], *arguments: Any) -> T:
        """The same from a coroutine, for routes that wait and must hold no connection meanwhile."""
        async with self.request_slots:
            return await run_in_threadpool(self.call, work, *arguments)

    @contextmanager
    def schema_lock(self) -> Iterator[sa.Connection]:
        """A transaction that only one process is in, so that several may start at once."""
        with self.engine.begin() as connection:
            lock = "BEGIN IMMEDIATE" if self.is_sqlite else f"SELECT pg_advisory_xact_lock({_SCHEMA_LOCK})"
            connection.exec_driver_sql(lock)
            yield connection

    def close(self) -> None:
        self.engine.dispose()


def open_database(settings: Settings) -> Database:
    """Connect, and bring the schema up to date."""
    try:
        database = Database(settings)
    except sa.exc.ArgumentError:
        raise TreefallError("The hosts or ports among the options of TREEFALL_DATABASE_URL are not valid.") from None
    place = describe(database.url)
    try:
        with database.schema_lock() as connection:
            command.upgrade(migration_config(connection), "head")
            if not database.is_sqlite:
                _check_encoding(connection)
    except sa.exc.DBAPIError as error:
        raise TreefallError(f"Cannot open the database {place}: {first_line(error)}") from None
    except CommandError:
        raise TreefallError(f"The database {place} was made by a newer Treefall. Upgrade this one.") from None
    return database


def migration_config(connection: sa.Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def upsert(db: Session, table: type[Table], key: dict[str, Any], values: dict[str, Any]) -> None:
    dialect: Any = sqlite if db.get_bind().dialect.name == "sqlite" else postgresql
    db.execute(dialect.insert(table).values(**key, **values).on_conflict_do_update(index_elements=key, set_=values))


def after_commit(db: Session, action: Callable[[], None]) -> None:
    db.info.setdefault("after_commit", []).append(action)


def first_line(error: Exception) -> str:
    """The driver's own words. Its later lines may quote a row."""
    return str(getattr(error, "orig", error)).partition("\n")[0]


def _do_what_waited(db: Session) -> None:
    for action in db.info.pop("after_commit", ()):
        action()


def _check_encoding(connection: sa.Connection) -> None:
    encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
    if encoding not in ("UTF8", "SQL_ASCII"):
        log.warning("The database is in %s, so it will refuse some text. Restore a backup into one in UTF8", encoding)


def _check_idle_connections(engine: sa.Engine) -> None:
    """Pings only idle connections, in case Postgres has restarted. SQLAlchemy's own check pings on every request."""

    @sa.event.listens_for(engine, "checkin")
    def note_time(_connection: Any, record: Any) -> None:
        record.info["idle_since"] = time.monotonic()

    @sa.event.listens_for(engine, "checkout")
    def check(connection: Any, record: Any, _proxy: Any) -> None:
        if time.monotonic() - record.info.get("idle_since", time.monotonic()) > _TRUSTED_IDLE_SECONDS:
            try:
                engine.dialect.do_ping(connection)
            except engine.dialect.loaded_dbapi.Error:
                raise sa.exc.InvalidatePoolError from None


def _configure_sqlite(connection: Any, _record: Any) -> None:
    # SQLite does not wait for the lock that this needs, when two processes make a new database at once.
    for tries_left in reversed(range(100)):
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            break
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or not tries_left:
                raise
            time.sleep(0.05)
    for pragma in ("synchronous = FULL", "foreign_keys = ON", "journal_size_limit = 4194304"):
        connection.execute(f"PRAGMA {pragma}")


def _queue_writers(engine: sa.Engine) -> None:
    """SQLite's waiting writers sleep for ever longer, so that newcomers overtake them. Ours queue on a lock instead."""
    write_lock = threading.Lock()

    @sa.event.listens_for(engine, "before_cursor_execute")
    def take(connection: sa.Connection, _cursor: Any, statement: str, *_: Any) -> None:
        notes: Any = connection.connection.record_info  # unlike `info`, it outlives a broken connection
        if statement.startswith(("INSERT", "UPDATE", "DELETE")) and "writing" not in notes:
            notes["writing"] = write_lock.acquire(timeout=2)  # only for fairness: SQLite's own lock still holds

    @sa.event.listens_for(engine, "checkin")
    def give_back(_connection: Any, record: Any) -> None:
        if record.record_info.pop("writing", False):
            write_lock.release()


async def _database(request: Request) -> Database:
    database: Database = request.app.state.database
    return database


Storage = Annotated[Database, Depends(_database)]


async def _transaction(database: Storage) -> AsyncIterator[Session]:
    async with database.request_slots:
        db = database.sessions()
        try:
            yield db
            if db.in_transaction():
                await run_in_threadpool(db.commit)
        except BaseException:
            with anyio.CancelScope(shield=True):
                await run_in_threadpool(db.close)
            raise


# The scope makes the commit come before the response: what is acknowledged is stored.
Db = Annotated[Session, Depends(_transaction, scope="function")]
