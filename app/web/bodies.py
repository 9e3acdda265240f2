"""Reading a request's JSON strictly, and away from the event loop when it is large."""

import json
from collections import Counter
from typing import Any, NoReturn

from fastapi import Request
from fastapi.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException

SMALL_BODY = 1 << 20


class StrictRequest(Request):
    async def json(self) -> Any:
        body = await self.body()
        return _decode(body) if len(body) <= SMALL_BODY else await run_in_threadpool(_decode, body)

    def may_be_large(self) -> bool:
        return "transfer-encoding" in self.headers or int(self.headers.get("content-length", 0)) > SMALL_BODY


def _decode(body: bytes) -> Any:
    try:
        return json.loads(body, object_pairs_hook=_without_repeats, parse_constant=_refuse_constant)
    except json.JSONDecodeError as error:
        reason = f"line {error.lineno}, column {error.colno}: {error.msg}"
    except RecursionError:
        raise HTTPException(413, "The JSON is nested too deeply.") from None
    except ValueError as error:
        reason = str(error)[:200]
    raise HTTPException(422, f"The body is not valid JSON: {reason}.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON lets the last of two equal keys win, which would drop an element silently."""
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError(f"the key {Counter(key for key, _ in pairs).most_common(1)[0][0]!a} appears twice")
    return found


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a JSON number")
