"""Live streams. Each web process polls the database once for all its streams, so edits cross between processes."""

import asyncio
import json
import logging
import time
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Session

from app.accounts.callers import RequestSecrets, identify
from app.database import Database
from app.errors import TreefallError
from app.library import presence
from app.library.access import authorise
from app.library.history import revisions_after
from app.library.schemas import PresentPerson, Role
from app.library.tables import ModelRow

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.15
_RECHECK_SECONDS = 2  # for revoked tokens and disabled users; a change of members is seen at the next poll
_KEEP_ALIVE_SECONDS = 15
_MOST_REPLAYED = 500
_MOST_UNREAD = 2000
_TOO_EARLY = 0  # a watcher at this revision is told to reload


def frame(event: str, data: str | dict[str, Any], revision: int | None = None) -> str:
    """One server-sent event. A browser that reconnects sends the last id back."""
    resume = "" if revision is None else f"id: {revision}\n"
    return f"event: {event}\n{resume}data: {data if isinstance(data, str) else json.dumps(data)}\n\n"


@dataclass(eq=False)
class Watcher:
    """One open stream, and what it has been told."""

    model_id: str
    sent: RequestSecrets
    role: Role
    tab: presence.Tab | None
    revision: int
    counters: dict[str, int]
    checked_at: float = field(default_factory=time.monotonic)
    people: dict[presence.Tab, PresentPerson] | None = None
    ended: bool = False
    # Filled by the polling thread, and moved to `outbox` by the event loop.
    pending: list[str] = field(default_factory=list)
    outbox: asyncio.Queue[str | None] = field(default_factory=asyncio.Queue)


def new_watcher(db: Session, sent: RequestSecrets, model_id: str, since: int | None, client: str | None) -> Watcher:
    access = authorise(db, identify(db, sent), model_id, "guest")
    row = access.model
    tab = (model_id, access.author.id, client) if client and access.allows("viewer") else None
    if since is None:
        since = row.revision
    elif since != row.revision and not access.allows("viewer"):
        since = _TOO_EARLY  # a read-only link does not open the history
    return Watcher(model_id, sent, access.role, tab, since, _counters(row))


def _counters(row: ModelRow) -> dict[str, int]:
    return {
        "access": row.access_changes,
        "comments": row.comment_changes,
        "analyses": row.analysis_changes,
        "reviews": row.review_changes,
    }


class Hub:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._watchers: set[Watcher] = set()
        self._left: set[presence.Tab] = set()
        self._renewed_at = 0.0
        self.closed = False

    async def follow(self, watcher: Watcher) -> AsyncIterator[str]:
        self._watchers.add(watcher)
        try:
            yield "retry: 1000\n\n"
            while not self.closed:
                try:
                    message = await asyncio.wait_for(watcher.outbox.get(), _KEEP_ALIVE_SECONDS)
                except TimeoutError:
                    message = ":\n\n"
                if message is None:
                    return
                yield message
        finally:
            self._watchers.discard(watcher)
            if watcher.tab:
                self._left.add(watcher.tab)

    def close(self) -> None:
        """End every stream, which would otherwise hold up the server's shutdown. Browsers reconnect."""
        self.closed = True
        for watcher in self._watchers:
            watcher.outbox.put_nowait(None)

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            watchers = list(self._watchers)
            left, self._left = self._left - {watcher.tab for watcher in watchers}, set()
            try:
                if watchers or left:
                    await self._database.run(self._poll, watchers, left)
            except sa.exc.DBAPIError as error:
                log.warning("Streams are waiting for the database: %s", error.orig)
                await asyncio.sleep(1)
            except Exception:
                log.exception("A poll for the streams failed")
            for watcher in watchers:
                self._deliver(watcher)

    def _deliver(self, watcher: Watcher) -> None:
        if watcher.pending:
            watcher.outbox.put_nowait("".join(watcher.pending))
            watcher.pending.clear()
        if watcher.ended or watcher.outbox.qsize() > _MOST_UNREAD:
            self._watchers.discard(watcher)
            watcher.outbox.put_nowait(None)

    def _poll(self, db: Session, watchers: list[Watcher], left: set[presence.Tab]) -> None:
        if left:
            presence.leave(db, left)
            db.commit()
        model_ids = {watcher.model_id for watcher in watchers}
        rows = {row.id: row for row in db.scalars(sa.select(ModelRow).where(ModelRow.id.in_(model_ids)))}
        people = presence.people_present(db, model_ids)
        edits: dict[tuple[str, int], list[str]] = {}
        for watcher in watchers:
            row = rows.get(watcher.model_id)
            if _still_allowed(db, watcher, row) and row:
                if (row.id, watcher.revision) not in edits:
                    edits[row.id, watcher.revision] = _edits_since(db, row, watcher.revision)
                watcher.pending += edits[row.id, watcher.revision]
                watcher.revision = row.revision
                _report_activity(db, watcher, row, people[row.id])
        if time.monotonic() - self._renewed_at > presence.RENEWED_EVERY.total_seconds():
            self._renewed_at = time.monotonic()
            presence.renew(db, [watcher.tab for watcher in watchers if watcher.tab])


def _still_allowed(db: Session, watcher: Watcher, row: ModelRow | None) -> bool:
    unchanged = row is not None and row.access_changes == watcher.counters["access"]
    if unchanged and time.monotonic() - watcher.checked_at < _RECHECK_SECONDS:
        return True
    try:
        role = authorise(db, identify(db, watcher.sent), watcher.model_id, "guest").role
    except TreefallError:
        reason = (
            "This model has been deleted." if row is None or row.trashed else "You no longer have access to this model."
        )
        watcher.pending.append(frame("closed", {"reason": reason}))
        watcher.ended = True
        return False
    if role != watcher.role:
        watcher.pending.append(frame("role", {"role": role}))
    watcher.role, watcher.checked_at = role, time.monotonic()
    return True


def _edits_since(db: Session, row: ModelRow, revision: int) -> list[str]:
    if revision == row.revision:
        return []
    if not max(1, row.revision - _MOST_REPLAYED) <= revision < row.revision:
        return [frame("reload", {"revision": row.revision}, row.revision)]
    return [frame("edit", edit.model_dump_json(), edit.revision) for edit in revisions_after(db, row, revision)]


def _report_activity(db: Session, watcher: Watcher, row: ModelRow, people: dict[presence.Tab, PresentPerson]) -> None:
    counters, member = _counters(row), watcher.role != "guest"
    for subject in ("comments", "analyses", "reviews") if member else ("analyses",):
        if counters[subject] != watcher.counters[subject]:
            watcher.pending.append(frame(subject, {}))
    watcher.counters = counters
    if not member:
        return
    if watcher.tab and watcher.tab not in people:
        # The stream is new, or an earlier stream of the same tab took the row with it.
        presence.record(db, watcher.tab, (watcher.people or {}).get(watcher.tab))
        db.commit()
    elif people != watcher.people:
        watcher.people = people
        watcher.pending.append(frame("presence", {"people": [person.model_dump() for person in people.values()]}))
