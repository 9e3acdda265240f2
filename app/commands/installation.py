"""What the commands that open the database share."""

import logging
import os
import re
import sys
import threading
from pathlib import Path
from typing import Annotated
from urllib.parse import unquote

import typer

DataFolder = Annotated[
    Path | None,
    typer.Option("--data", metavar="DIR", help="Where the SQLite database is. Default: your user data folder"),
]

_SECRET_VARIABLES = ("PGPASSWORD", "TREEFALL_OIDC_CLIENT_SECRET")
_PASSWORD_IN_URL = re.compile(r"://[^:/]*:([^@]*)@|password=([^&]*)")
_SHORTEST_HIDDEN = 4  # or every "a" in the log would go


class _WithoutSecrets(logging.Formatter):
    """A last defence, since a library's error may quote whatever it was given."""

    def format(self, record: logging.LogRecord) -> str:
        written = [os.environ.get(name, "") for name in _SECRET_VARIABLES]
        written += ["".join(found) for found in _PASSWORD_IN_URL.findall(os.environ.get("TREEFALL_DATABASE_URL", ""))]
        text = super().format(record)
        for secret in sorted({*written, *map(unquote, written)}, key=len, reverse=True):
            if len(secret) >= _SHORTEST_HIDDEN:
                text = text.replace(secret, "***")
        return text


def start_logging() -> None:
    """Errors that nothing caught go to the log too, so that they are written without secrets."""
    handler = logging.StreamHandler()
    handler.setFormatter(_WithoutSecrets("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    logging.basicConfig(level=logging.WARNING, handlers=[handler])
    log = logging.getLogger("treefall")
    sys.excepthook = lambda *raised: log.critical("Stopped by an error", exc_info=raised)
    threading.excepthook = lambda raised: log.critical("A thread was stopped by an error", exc_info=raised.exc_value)
