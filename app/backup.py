"""Backups: every table as lines of JSON in one gzip file, which either database can read back."""

import base64
import gzip
import json
import zlib
from collections.abc import Iterator
from datetime import datetime
from itertools import groupby
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic import command
from alembic.runtime.migration import MigrationContext
from alembic.util import CommandError

from app.database import Database, migration_config
from app.errors import InvalidInputError
from app.tables import METADATA

_FORMAT = "treefall-backup"
_TRANSIENT_TABLES = ("presences", "password_attempts")
_BATCH = 500
_GZIP = 31  # the `wbits` with which zlib writes a gzip header


def dump(database: Database) -> Iterator[bytes]:
    """The file's bytes. They are of one moment, even while the server runs."""
    packer = zlib.compressobj(wbits=_GZIP)
    with database.engine.connect() as connection:
        if database.is_sqlite:
            connection.exec_driver_sql("BEGIN")
        else:
            connection.execution_options(isolation_level="REPEATABLE READ")
        for line in _lines(connection):
            yield packer.compress(json.dumps(line, default=_encode).encode() + b"\n")
    yield packer.flush()


def _lines(connection: sa.Connection) -> Iterator[Any]:
    yield {"format": _FORMAT, "schema": MigrationContext.configure(connection).get_current_revision()}
    for table in METADATA.sorted_tables:
        # A thread must be restored before its replies.
        order = [table.c.thread_id.is_not(None)] if table.name == "comments" else []
        if table.name not in _TRANSIENT_TABLES:
            for row in connection.execute(sa.select(table).order_by(*order).execution_options(yield_per=20)):
                yield [table.name, row._asdict()]


def _encode(value: datetime | bytes) -> str:
    return value.replace(tzinfo=None).isoformat() if isinstance(value, datetime) else base64.b64encode(value).decode()


def load(database: Database, path: Path) -> None:
    """Restore into a database with no models: all of the file, or nothing."""
    try:
        with gzip.open(path, "rt", encoding="ascii") as file, database.schema_lock() as connection:
            header = json.loads(file.readline(1000))
            if header["format"] != _FORMAT:
                raise ValueError
            _clear(connection)
            # An older backup is loaded into the schema of its day, and then migrated.
            command.upgrade(migration_config(connection), header["schema"])
            _insert(connection, map(json.loads, file))
            command.upgrade(migration_config(connection), "head")
    except CommandError:
        raise InvalidInputError(f"{path} was made by a newer Treefall. Upgrade this one.") from None
    except (gzip.BadGzipFile, EOFError, zlib.error, ValueError, KeyError, TypeError, sa.exc.IntegrityError):
        raise InvalidInputError(f"{path} is not a whole Treefall backup. Nothing was restored.") from None
    except OSError as error:
        raise InvalidInputError(f"{path}: it cannot be read: {error.strerror}") from None


def _clear(connection: sa.Connection) -> None:
    """A server that has only been started leaves an owner with no password, which is no loss."""
    models, users = METADATA.tables["models"], METADATA.tables["users"]
    accounts = connection.scalars(sa.select(users.c.password_hash)).all()
    if connection.scalar(sa.select(models.c.id).limit(1)) or len(accounts) > 1 or any(accounts):
        raise InvalidInputError("This database is in use: it has models or accounts. Restore into an empty one.")
    command.downgrade(migration_config(connection), "base")


def _insert(connection: sa.Connection, lines: Iterator[Any]) -> None:
    schema = sa.MetaData()
    for name, group in groupby(lines, key=lambda line: line[0]):
        table = sa.Table(name, schema, autoload_with=connection)
        batch: list[dict[str, Any]] = []
        for _, row in group:
            batch.append({column: _decode(table.c[column].type, value) for column, value in row.items()})
            if len(batch) == _BATCH or name in ("snapshots", "jobs", "reviews"):
                connection.execute(table.insert(), batch)
                batch = []
        if batch:
            connection.execute(table.insert(), batch)


def _decode(kind: sa.types.TypeEngine[Any], value: Any) -> Any:
    if value is not None and isinstance(kind, sa.DateTime):
        return datetime.fromisoformat(value)
    return base64.b64decode(value) if value is not None and isinstance(kind, sa.LargeBinary) else value
