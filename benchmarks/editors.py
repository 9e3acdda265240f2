"""Simulated editors for the server's benchmarks. Each holds its stream open and resends its edits, as the page does."""

import asyncio
import contextlib
import itertools
import json
import random
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

import httpx

from tests.calls import change, event, gate

_SEATS = 10  # at most this many editors share a model, and each has events of its own
_RETRY_SECONDS = 1
_REVISION = re.compile(rb'"revision":(\d+)')


@dataclass
class Record:
    """Times are in seconds, from when the edit was due, so that a server that falls behind cannot hide it."""

    saves: list[float] = field(default_factory=list)
    seen: list[float] = field(default_factory=list)
    live: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    retries: int = 0
    due: dict[str, float] = field(default_factory=dict)


def five_hundred_elements() -> dict[str, Any]:
    events = {f"e{n}": event(f"E{n}", 1e-3, description=f"Component {n} fails to start on demand") for n in range(399)}
    gates = {f"g{n}": gate(f"G{n}", "or", *(f"e{k}" for k in range(n, 399, 80))) for n in range(80)}
    gates |= {f"s{n}": gate(f"S{n}", "and", *(f"g{k}" for k in range(n, 80, 19))) for n in range(19)}
    gates["top"] = gate("TOP", "or", *(f"s{n}" for n in range(19)))
    return {"name": "Plant", "trees": {"t": {"name": "Plant", "top": "top"}}, "gates": gates, "events": events}


_START = five_hundred_elements()


def edits_of(number: int, written: dict[str, Any]) -> Iterator[list[dict[str, Any]]]:
    """Two in three change a probability. The third adds an event or takes it out again, so the model keeps its size.

    `written` is kept up to date with what each event should now be.
    """
    chance = random.Random(number)
    for turn in itertools.count():
        added, above = f"u{number}-{turn}", f"g{chance.randrange(80)}"
        parent = _START["gates"][above]
        wider = {**parent, "inputs": [*parent["inputs"], added]}
        adding = [change("events", added, None, event(added)), change("gates", above, parent, wider)]
        removing = [change("events", added, event(added), None), change("gates", above, wider, parent)]
        for changes in (adding, removing):
            for _ in range(2):
                key = f"e{chance.randrange(39) * _SEATS + number % _SEATS}"
                old, written[key] = written.get(key, _START["events"][key]), event(key.upper(), chance.random() / 100)
                yield [change("events", key, old, written[key])]
            written[added] = changes[0]["after"]
            yield changes


class Editor:
    """It uses the first of `servers`, and goes on to the next when one fails, as a load balancer would have it."""

    def __init__(self, number: int, token: str, path: str, servers: list[str], record: Record) -> None:
        self.path, self.written = path, dict[str, Any]()
        self.acknowledged: dict[int, str] = {}
        self.heard: dict[int, str] = {}
        self.without_values: list[tuple[int, float]] = []
        self._number, self._token, self._servers, self._record = number, token, servers, record
        self._tab = f"tab{number}"

    async def work(self, start: float, interval: float, count: int) -> None:
        headers = {"Authorization": f"Bearer {self._token}"}
        limits = httpx.Limits(keepalive_expiry=60)
        async with httpx.AsyncClient(headers=headers, timeout=60, verify=False, limits=limits) as client:
            for step, changes in zip(range(count), edits_of(self._number, self.written), strict=False):
                name = f"{self._tab}-{step}"
                due = self._record.due[name] = start + step * interval
                await asyncio.sleep(due - time.perf_counter())
                await self._save(client, {"id": name, "revision": 1, "client": self._tab, "changes": changes})
                self._record.saves.append(time.perf_counter() - due)

    async def _save(self, client: httpx.AsyncClient, edit: dict[str, Any]) -> None:
        for _ in range(60):
            server = self._servers[0]
            with contextlib.suppress(httpx.TransportError):
                response = await client.post(f"{server}/api/v1{self.path}/edits", json=edit)
                if response.is_success:
                    self.acknowledged[response.json()["revision"]] = edit["id"]
                else:
                    self._record.errors.append(f"A save was answered {response.status_code}")
                return
            await self._leave(server)
        self._record.errors.append("A save never got through")

    async def watch(self) -> None:
        while True:
            server = self._servers[0]
            with contextlib.suppress(OSError, asyncio.IncompleteReadError):
                await self._read_stream(server)
            await self._leave(server)

    async def _leave(self, server: str) -> None:
        self._record.retries += 1
        if self._servers[0] == server:
            self._servers = [*self._servers[1:], server]
        await asyncio.sleep(_RETRY_SECONDS)

    async def _read_stream(self, server: str) -> None:
        """By hand, since httpx would take more of the machine than the server does. HTTP/1.0 has no chunks."""
        address = urlsplit(server)
        reader, writer = await asyncio.open_connection(address.hostname, address.port, limit=1 << 22)
        query = f"since={len(self.heard) + 1}&client={self._tab}&values=true&heartbeat=5"
        headers = f"Host: {address.netloc}\r\nAuthorization: Bearer {self._token}"
        writer.write(f"GET /api/v1{self.path}/stream?{query} HTTP/1.0\r\n{headers}\r\n\r\n".encode())
        with contextlib.closing(writer):
            if b" 200 " not in (head := await reader.readuntil(b"\r\n\r\n")):
                self._record.errors.append(f"A stream was answered {head[9:12].decode()}")
                return
            while True:
                self._hear(await reader.readuntil(b"\n\n"))

    def _hear(self, frame: bytes) -> None:
        now = time.perf_counter()
        if frame.startswith(b"event: edit\n"):
            edit = json.loads(frame.partition(b"data: ")[2])
            if edit["revision"] != len(self.heard) + 2:
                self._record.errors.append("An edit arrived out of order")
            self.heard[edit["revision"]] = edit["edit"]
            due = self._record.due[edit["edit"]]
            self.without_values.append((edit["revision"], due))
            if edit["client"] != self._tab:
                self._record.seen.append(now - due)
        elif frame.startswith((b"event: values\n", b"event: changed-values\n")):
            if not (found := _REVISION.search(frame)):
                self._record.errors.append("The stream gave up on live values")
                return
            while self.without_values and self.without_values[0][0] <= int(found[1]):
                self._record.live.append(now - self.without_values.pop(0)[1])
