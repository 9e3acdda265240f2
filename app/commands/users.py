"""`treefall token` and `treefall reset-password`, for whoever can reach the database."""

from typing import Annotated

import typer

from app.commands.installation import DataFolder
from app.errors import InvalidInputError

User = Annotated[str, typer.Option("--user", metavar="NAME")]


def token(
    user: User,
    data: DataFolder = None,
    name: Annotated[str, typer.Option(help="What the account page calls the token")] = "Command line",
    admin: Annotated[bool, typer.Option("--admin", help="Also make the user an administrator")] = False,
) -> None:
    """Print a new API token, adding the user if needed."""
    from sqlalchemy.orm import Session

    import app.tables  # noqa: F401 (the activity record refers to the table of models)
    from app.accounts import credentials, service
    from app.accounts.schemas import check_username
    from app.activity.record import record
    from app.database import open_database
    from app.settings import load_settings

    try:
        username = check_username(user)
    except ValueError as error:
        raise InvalidInputError(f"--user: {error}.") from None
    database = open_database(load_settings(data=data))
    with database.schema_lock() as connection, Session(connection) as db:
        holder = service.ensure_user(db, username)
        if holder.disabled:
            raise InvalidInputError(f"The user '{username}' is disabled.")
        if admin and not holder.admin:
            record(db, None, None, "account-changed", f"Made {username} an administrator, on the server")
        holder.admin |= admin
        _, secret = credentials.issue(db, holder, "token", name)
    database.close()
    typer.echo(secret)


def reset_password(user: User, data: DataFolder = None) -> None:
    """Print a link with which a user chooses a new password."""
    import app.tables  # noqa: F401 (the activity record refers to the table of models)
    from app.accounts import service
    from app.database import open_database
    from app.settings import load_settings

    settings = load_settings(data=data)
    database = open_database(settings)
    _, path = database.call(service.start_reset, None, user)
    database.close()
    typer.echo((settings.public_url or f"http://localhost:{settings.port}").rstrip("/") + path)
