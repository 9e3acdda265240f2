"""Where the database is. The address may hold a password, so it is shown only through `describe`."""

import sqlalchemy as sa

from app.errors import InvalidInputError, TreefallError
from app.settings import Settings

DATABASE_FILE = "treefall.db"
_ADVICE = "TREEFALL_DATABASE_URL must be postgresql://USER:PASSWORD@HOST/NAME or sqlite:///PATH."


def choose_url(settings: Settings) -> sa.URL:
    if settings.database_url is None:
        try:
            settings.data.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise TreefallError(f"Cannot use {settings.data} as the data folder: {error.strerror}.") from None
        return sa.URL.create("sqlite", database=str(settings.data.resolve() / DATABASE_FILE))
    try:
        url = sa.make_url(settings.database_url)
    except (sa.exc.ArgumentError, ValueError):
        raise InvalidInputError(_ADVICE) from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        _refuse_split_password(url, settings.database_url)
        # With no encoding asked for, a database in SQL_ASCII would hand back bytes.
        query = {"connect_timeout": "5", **url.query, "client_encoding": "utf8"}
        return url.set(drivername="postgresql+psycopg", query=query)
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise InvalidInputError(_ADVICE)
    return url


def describe(url: sa.URL) -> str:
    return url.set(query={}).render_as_string(hide_password=True)


def _refuse_split_password(url: sa.URL, text: str) -> None:
    """The rest of a password with a bare @ in it would be taken for the host, and so be printed."""
    in_their_place = [url.username or "", url.password or "", *map(str, url.query.values())]
    stray = text.count("@") > 1 + sum(part.count("@") for part in in_their_place)
    if url.password and (stray or "@" in f"{url.host}{url.database}"):
        raise InvalidInputError("In TREEFALL_DATABASE_URL, write an @ in the password as %40, or use PGPASSWORD.")
