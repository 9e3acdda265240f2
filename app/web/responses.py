"""Downloads, large JSON answers, and the addresses that we hand out."""

import re
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote, urlsplit

from fastapi import Request, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Browsers read `//host` and `/\host` as another site, and drop tabs and line breaks before they look.
_LOCAL_PATH = re.compile(r"/(?!/)[^\\\x00-\x20\x7f]*")


def file_of(*media_types: str) -> dict[str, Any]:
    """The route options that describe a download in OpenAPI."""
    content = {media_type: {"schema": {"type": "string", "format": "binary"}} for media_type in media_types}
    return {"response_class": Response, "responses": {200: {"description": "A file", "content": content}}}


def download(content: bytes | Iterable[bytes] | Iterable[str], name: str, extension: str, media_type: str) -> Response:
    stem = re.sub(r'[\s\x00-\x1f\x7f<>:"/\\|?*\u202a-\u202e\u2066-\u2069]+', " ", name)[:100].strip(" .") or "model"
    filename = f"{stem}.{extension.lstrip('.')}"
    plain = re.sub(r"[^A-Za-z0-9 ._()-]", "_", filename)
    headers = {"Content-Disposition": f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(filename, safe='')}"}
    if isinstance(content, bytes):
        return Response(content, headers=headers, media_type=media_type)
    return StreamingResponse(content, headers=headers, media_type=media_type)


def spliced(head: BaseModel, key: str, encoded: bytes, status: int = 200) -> Response:
    """`head` with one more key, whose value is JSON already. Decoding megabytes only to encode them is waste."""
    opening = head.model_dump_json(exclude={key})[:-1].encode()
    return Response(b'%b,"%b":%b}' % (opening, key.encode(), encoded), status, media_type="application/json")


def public_url(request: Request, path: str) -> str:
    return str(request.app.state.settings.public_url or request.base_url).rstrip("/") + path


def local_path(wanted: str) -> str:
    """Where to go after signing in, which is never another site."""
    return wanted if _LOCAL_PATH.fullmatch(wanted) else "/"


def own_cookie(request: Request, name: str) -> str:
    """Browsers send a host's cookies to all its ports, so each server on a host names its own by its port."""
    try:
        port = urlsplit(public_url(request, "")).port
    except ValueError:
        return name
    return name if port in (None, 80, 443) else f"{name}_{port}"


def set_cookie(request: Request, response: Response, name: str, value: str, seconds: float) -> None:
    secure = public_url(request, "").startswith("https:")
    response.set_cookie(name, value, max_age=int(seconds), httponly=True, samesite="lax", secure=secure)
