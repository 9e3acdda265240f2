"""Open streams. Each web process polls the database once for all its streams, so edits cross between processes."""

import asyncio
import contextlib
import logging
import time
from collections import defaultdict
from collections.abc import AsyncIterator

import sqlalchemy as sa

from app.database import Database, first_line
from app.errors import TreefallError
from app.library.live import presence
from app.library.live.polling import Poller, Watcher, frame
from app.library.live.process import Answer
from app.library.live.values import LiveValuesService

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.15
_PAUSE_FACTOR = 10  # a poll that a save asks for waits this many times as long as the last one worked
_KEEP_ALIVE_SECONDS = 15
_MOST_UNREAD = 2000


class Hub:
    def __init__(self, database: Database, values: LiveValuesService) -> None:
        self._database, self._values = database, values
        self._poller = Poller()
        self._watchers: set[Watcher] = set()
        self._left: set[presence.Tab] = set()
        self._wanted = asyncio.Event()
        self._tasks: set[asyncio.Task[None]] = set()  # the event loop itself keeps no hold on them
        self.closed = False

    async def follow(self, watcher: Watcher, heartbeat: float | None) -> AsyncIterator[bytes]:
        """A heartbeat is an event, which a page can see. Without one, only a comment keeps the connection open."""
        beat = frame("heartbeat", {}) if heartbeat else b":\n\n"
        interval = heartbeat or _KEEP_ALIVE_SECONDS
        self._watchers.add(watcher)
        self._wanted.set()
        try:
            yield b"retry: 1000\n\n" + (beat if heartbeat else b"")
            due = time.monotonic() + interval
            while not self.closed:
                try:
                    async with asyncio.timeout(due - time.monotonic()):
                        message = await watcher.outbox.get()
                except TimeoutError:
                    message, due = beat, time.monotonic() + interval
                if message is None:
                    return
                yield message
        finally:
            self._watchers.discard(watcher)
            if watcher.tab:
                self._left.add(watcher.tab)

    def saved(self, model_id: str, revision: int, encoded: bytes) -> None:
        """An edit that this process has committed goes out at once, and need not be read back."""
        if self._watchers:
            self._poller.remember_edit(model_id, revision, encoded)
            self._wanted.set()

    def close(self) -> None:
        """End every stream, which would otherwise hold up the server's shutdown. Browsers reconnect."""
        self.closed = True
        for watcher in self._watchers:
            watcher.outbox.put_nowait(None)

    async def run(self) -> None:
        while True:
            pause = min(_PAUSE_FACTOR * self._poller.last_seconds, _POLL_SECONDS / 2)
            await asyncio.sleep(pause)
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_POLL_SECONDS - pause):
                    await self._wanted.wait()
            self._wanted.clear()
            watchers = list(self._watchers)
            await self._poll(watchers)
            for watcher in watchers:
                self._deliver(watcher)
            self._start_sending_values(watchers)

    async def _poll(self, watchers: list[Watcher]) -> None:
        left, self._left = self._left - {watcher.tab for watcher in watchers}, set()
        try:
            if watchers or left:
                await self._database.run(self._poller.poll, watchers, left)
        except sa.exc.DBAPIError as error:
            log.warning("Streams are waiting for the database: %s", first_line(error))
            await asyncio.sleep(1)
        except Exception:
            log.exception("A poll for the streams failed")

    def _deliver(self, watcher: Watcher) -> None:
        if watcher.pending:
            watcher.outbox.put_nowait(b"".join(watcher.pending))
            watcher.pending.clear()
        if watcher.ended or watcher.outbox.qsize() > _MOST_UNREAD:
            self._watchers.discard(watcher)
            watcher.outbox.put_nowait(None)

    def _start_sending_values(self, watchers: list[Watcher]) -> None:
        if not self._values.status.is_loaded("live values"):
            return
        behind: defaultdict[str, list[Watcher]] = defaultdict(list)
        for watcher in watchers:
            if watcher.wants_values and watcher.values_asked < watcher.revision and watcher.is_current:
                watcher.values_asked = watcher.revision
                behind[watcher.model_id].append(watcher)
        for group in behind.values():
            task = asyncio.create_task(self._send_values(group))
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)

    async def _send_values(self, watchers: list[Watcher]) -> None:
        """They all watch one model, and the same poll brought them to one revision."""
        answer = None
        try:
            answer = await self._values.of_whole_model(watchers[0].model_id, watchers[0].revision)
        except TreefallError:
            pass
        except Exception:
            log.exception("Live values could not be streamed")
        for watcher in watchers:
            if watcher.wants_values and not watcher.ended:
                _tell_values(watcher, answer)


def _tell_values(watcher: Watcher, answer: Answer | None) -> None:
    if answer is None or not answer.complete:
        # The page then asks for the gates in view. After a mere failure, the next revision is tried again.
        watcher.wants_values, watcher.values_sent = answer is None, None
        watcher.outbox.put_nowait(frame("values", b"null"))
    elif (watcher.values_sent or 0) < answer.revision <= watcher.revision:
        # A later revision's values wait for the poll that checks this watcher's right to see that revision.
        follows = answer.since is not None and answer.since == watcher.values_sent
        watcher.outbox.put_nowait(frame("changed-values", answer.changes) if follows else frame("values", answer.whole))
        watcher.values_sent = answer.revision
