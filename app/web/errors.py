"""The errors that only a server has, and the one mapping of all errors to HTTP."""

import json
import logging
from collections.abc import Mapping, Sequence
from typing import Any

import sqlalchemy as sa
from fastapi import Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy.orm.exc import ObjectDeletedError, StaleDataError
from starlette.exceptions import HTTPException

from app.database import first_line
from app.errors import InvalidInputError, LimitError, TreefallError
from app.model.editing.merge import Conflict

log = logging.getLogger(__name__)


class UnauthenticatedError(TreefallError):
    code = "unauthenticated"


class ForbiddenError(TreefallError):
    code = "forbidden"


class NotFoundError(TreefallError):
    code = "not-found"


class TooManyError(TreefallError):
    code = "too-many"


class UnavailableError(TreefallError):
    code = "unavailable"


class Person(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    username: str
    name: str


class EditConflict(Conflict):
    author: Person | None = Field(default=None, description="Who made `theirs`")


class ConflictError(TreefallError):
    code = "conflict"

    def __init__(self, message: str, *, element: str | None = None, conflicts: Sequence[EditConflict] = ()) -> None:
        super().__init__(message, element=element)
        self.conflicts = list(conflicts)


class ErrorDetail(BaseModel):
    code: str
    message: str
    element: str | None = Field(default=None, description="The id of the element at fault")
    conflicts: list[EditConflict] = Field(default_factory=list, description="Both sides of an edit that did not merge")


class ErrorBody(BaseModel):
    error: ErrorDetail


_STATUS = {
    UnauthenticatedError.code: 401,
    ForbiddenError.code: 403,
    NotFoundError.code: 404,
    ConflictError.code: 409,
    LimitError.code: 413,
    TooManyError.code: 429,
    UnavailableError.code: 503,
}
_COLLISIONS = (sa.exc.IntegrityError, sa.exc.NoResultFound, ObjectDeletedError, StaleDataError)
HANDLED = (
    TreefallError,
    HTTPException,
    RequestValidationError,
    sa.exc.OperationalError,
    sa.exc.DataError,
    *_COLLISIONS,
)
ERROR_RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": ErrorBody, "description": "The request was refused, and nothing was changed"},
    "503": {"model": ErrorBody, "description": "The database is away. Try again"},
}


def explain(error: Exception) -> tuple[int, ErrorDetail]:
    """The status and the message for any error."""
    if isinstance(error, HTTPException):
        code = next((code for code, status in _STATUS.items() if status == error.status_code), "invalid")
        return error.status_code, ErrorDetail(code=code, message=str(error.detail))
    if isinstance(error, RequestValidationError):
        error = InvalidInputError(_describe(error.errors()))
    elif isinstance(error, sa.exc.OperationalError):
        log.warning("The database did not answer: %s", first_line(error))
        error = UnavailableError("The database is not answering. Try again shortly.")
    elif isinstance(error, sa.exc.DataError):
        error = InvalidInputError(f"The database cannot store this: {first_line(error)}.")
    elif isinstance(error, _COLLISIONS):
        log.warning("Two requests collided: %s", first_line(error))
        error = ConflictError("Someone changed the same thing at the same moment. Try again.")
    if not isinstance(error, TreefallError):
        return 500, ErrorDetail(code="internal", message="Something went wrong in the server. Its log says what.")
    # A message may quote input that is not valid Unicode.
    message = error.message.encode(errors="replace").decode()
    conflicts = error.conflicts if isinstance(error, ConflictError) else []
    detail = ErrorDetail(code=error.code, message=message, element=error.element, conflicts=conflicts)
    return _STATUS.get(error.code, 422), detail


def error_response(status: int, detail: ErrorDetail, headers: Mapping[str, str] | None = None) -> Response:
    response = Response(json.dumps({"error": detail.model_dump()}), status, headers, "application/json")
    if status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


def _describe(errors: Sequence[Mapping[str, Any]]) -> str:
    sentences = []
    for error in errors[:3]:
        place = ".".join(str(part)[:80] for part in error["loc"][1:]) or "The request's body"
        sentences.append(f"{place}: {error['msg'].removeprefix('Value error, ')}.")
    return " ".join(sentences)
