"""The migrations make the tables that the code expects, and lose nothing on the way."""

import gzip
import json

import sqlalchemy as sa
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from app import backup
from app.database import Database, migration_config, open_database
from app.settings import Settings
from tests.deployment.test_promises import DATA


def test_a_database_of_the_first_release_is_migrated_in_place_with_every_row(new_database, tmp_path):
    settings = Settings(data=tmp_path, database_url=new_database())
    header, *rows = map(json.loads, (DATA / "backup-0.1.0.jsonl").read_text().splitlines())
    released = Database(settings)
    with released.schema_lock() as connection:
        command.upgrade(migration_config(connection), header["schema"])
        backup._insert(connection, iter(rows))
    released.close()

    database = open_database(settings)
    _, *migrated = map(json.loads, gzip.decompress(b"".join(backup.dump(database))).splitlines())
    for table, row in rows:
        assert any(name == table and row.items() <= other.items() for name, other in migrated), table
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), backup.METADATA) == []
        named = connection.execute(sa.text("SELECT version, approved FROM revisions WHERE version IS NOT NULL"))
        assert named.all() == [("As built", False)]
    database.close()
