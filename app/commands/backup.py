"""`treefall backup` and `treefall restore`. Together they also move an installation from SQLite to Postgres."""

import os
from pathlib import Path
from typing import Annotated

import typer

from app.commands.files import write_file
from app.commands.installation import DataFolder
from app.errors import InvalidInputError

BackupFile = Annotated[Path, typer.Argument(metavar="FILE")]


def backup(file: BackupFile, data: DataFolder = None) -> None:
    """Write all accounts, models, history and results to one file. The server may be running."""
    from app.backup import dump
    from app.database import open_database
    from app.database_url import DATABASE_FILE
    from app.settings import load_settings

    settings = load_settings(data=data)
    if settings.database_url is None and not (settings.data / DATABASE_FILE).is_file():
        raise InvalidInputError(f"There is no database in {settings.data}. Give --data or TREEFALL_DATABASE_URL.")
    database = open_database(settings)
    os.umask(0o077)  # it holds password hashes
    write_file(file, dump(database))
    database.close()
    typer.echo(f"Backed up to {file}", err=True)


def restore(file: BackupFile, data: DataFolder = None) -> None:
    """Load a backup into an empty database, SQLite or Postgres. Stop its server and workers first."""
    from app.backup import load
    from app.database import open_database
    from app.settings import load_settings

    database = open_database(load_settings(data=data))
    load(database, file)
    database.close()
    typer.echo(f"Restored from {file}", err=True)
