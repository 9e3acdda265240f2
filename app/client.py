"""A small client for scripts: upload, analyse, wait and fetch.

with Client("https://treefall.example.org", token) as treefall:
    model = treefall.upload("plant.xml")
    print(treefall.analyze(model["id"], cutoff=1e-12)["value"])
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import TracebackType
from typing import Any, Self
from urllib.parse import quote

import httpx

from app.errors import TreefallError

Json = dict[str, Any]

_WAIT_SECONDS = 1
_OUTAGE_SECONDS = 60


class ApiError(TreefallError):
    """The server refused, or could not be reached, in which case `status` is None."""

    def __init__(self, message: str, code: str, status: int | None = None, element: str | None = None) -> None:
        super().__init__(message, element=element)
        self.code, self.status = code, status


class Client:
    def __init__(self, url: str, token: str) -> None:
        self.url = url.rstrip("/")
        headers = {b"Authorization": f"Bearer {token.strip()}".encode()}
        try:
            self.http = httpx.Client(
                base_url=f"{self.url}/api/v1", headers=headers, timeout=httpx.Timeout(300, connect=10)
            )
        except httpx.InvalidURL as error:
            raise ApiError(f"'{url}' is not a server's address: {error}", "invalid") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.http.close()

    def request(self, method: str, path: str, **options: Any) -> Any:
        """Any route, by its path under /api/v1. The options are httpx's."""
        with self._open(method, path, **options) as response:
            response.read()
            try:
                return response.json() if response.content else None
            except ValueError:
                raise ApiError(
                    f"{self.url} does not answer as Treefall does.", "invalid", response.status_code
                ) from None

    def download(self, path: str, **query: Any) -> Iterator[bytes]:
        with self._open("GET", path, params=_given(query)) as response:
            yield from response.iter_bytes()

    def models(self, search: str = "") -> Iterator[Json]:
        return self._every("/models", search=search)

    def upload(self, *files: str | Path | tuple[str, bytes]) -> Json:
        """A new model from files in any format that Treefall reads."""
        parts = [file if isinstance(file, tuple) else (Path(file).name, Path(file).read_bytes()) for file in files]
        return dict(self.request("POST", "/models/import", files=[("file", part) for part in parts]))

    def get(self, model: str) -> Json:
        return dict(self.request("GET", _at(model)))

    def save(self, model: str, revision: int, document: Json) -> Json:
        """Merges with what others have changed since `revision`."""
        return dict(self.request("PUT", _at(model), json={"revision": revision, "document": document}))

    def export(self, model: str, format: str = "json", revision: int | None = None) -> bytes:
        return b"".join(self.download(f"{_at(model)}/export", format=format, revision=revision))

    def export_warnings(self, model: str, format: str, revision: int | None = None) -> list[str]:
        query = _given({"format": format, "revision": revision})
        return list(self.request("GET", f"{_at(model)}/export/warnings", params=query)["warnings"])

    def start(self, model: str, **options: Any) -> str:
        """Queue an analysis, and return its id."""
        return str(self.request("POST", f"{_at(model)}/analyses", json=_given(options))["id"])

    def wait(self, analysis: str, progress: Callable[[float, str], None] | None = None) -> Json:
        """The analysis's result. It waits through a restart of the server, as the analysis does."""
        answered = time.monotonic()
        while True:
            try:
                state = self.request("GET", f"/analyses/{analysis}", params={"wait": _WAIT_SECONDS})
            except ApiError as error:
                if error.status not in (None, 502, 503, 504) or time.monotonic() - answered > _OUTAGE_SECONDS:
                    raise
                time.sleep(_WAIT_SECONDS)
                continue
            answered = time.monotonic()
            if state["status"] == "done":
                return dict(state["result"])
            if state["status"] in ("failed", "cancelled"):
                fault = state["error"] or {"message": "The analysis was cancelled.", "code": "cancelled"}
                raise ApiError(fault["message"], fault["code"], 200, fault.get("element"))
            if progress:
                progress(state["progress"], state["stage"] or "Queued")

    def analyze(self, model: str, **options: Any) -> Json:
        return self.wait(self.start(model, **options))

    def cancel(self, analysis: str) -> None:
        self.request("POST", f"/analyses/{analysis}/cancel")

    def request_review(
        self, model: str, reviewers: list[str], revision: int | None = None, name: str = "", message: str = ""
    ) -> Json:
        asked = {"reviewers": reviewers, "revision": revision, "name": name, "message": message}
        return dict(self.request("POST", f"{_at(model)}/reviews", json=asked))

    def decide(self, model: str, review: str, decision: str, comment: str = "") -> Json:
        """`decision` is `approve` or `request-changes`."""
        path = f"{_at(model)}/reviews/{quote(review, safe='')}/decisions"
        return dict(self.request("POST", path, json={"decision": decision, "comment": comment}))

    def reviews(self, model: str) -> Iterator[Json]:
        return self._every(f"{_at(model)}/reviews")

    def activity(self, model: str) -> Iterator[Json]:
        return self._every(f"{_at(model)}/activity")

    def tasks(self) -> Iterator[Json]:
        return self._every("/tasks")

    def take_component_types(self, model: str, library: str, types: list[str] | None = None) -> Json:
        """Takes them from the model `library`, or updates those that were taken before."""
        return dict(self.request("POST", f"{_at(model)}/component-types", json={"library": library, "types": types}))

    def _every(self, path: str, **query: str) -> Iterator[Json]:
        offset = 0
        while items := self.request("GET", path, params={**query, "offset": offset})["items"]:
            yield from items
            offset += len(items)

    @contextmanager
    def _open(self, method: str, path: str, **options: Any) -> Iterator[httpx.Response]:
        try:
            with self.http.stream(method, path, **options) as response:
                if not response.is_success:
                    raise _refusal(response)
                yield response
        except httpx.TransportError as error:
            raise ApiError(f"Cannot reach {self.url}: {error}", "unreachable") from None


def _at(model: str) -> str:
    return f"/models/{quote(model, safe='')}"


def _given(values: Json) -> Json:
    return {name: value for name, value in values.items() if value is not None}


def _refusal(response: httpx.Response) -> ApiError:
    response.read()
    try:
        fault = response.json()["error"]
        return ApiError(fault["message"], fault["code"], response.status_code, fault["element"])
    except (ValueError, KeyError, TypeError):
        return ApiError(f"{response.url} answered {response.status_code}.", "error", response.status_code)
