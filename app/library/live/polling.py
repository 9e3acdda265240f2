"""One look at the database for many streams: what each has not been told yet, and whether it may still listen."""

import asyncio
import json
import threading
import time
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import sqlalchemy as sa
from cachetools import LRUCache
from sqlalchemy.orm import Session

from app.accounts.callers import RequestSecrets, identify
from app.accounts.credentials import digest
from app.accounts.tables import Credential, User
from app.database import now
from app.errors import TreefallError
from app.library.access import Access, authorise
from app.library.history import revisions_after
from app.library.live import presence
from app.library.live.process import MOST_ELEMENTS_STREAMED
from app.library.schemas import Role
from app.library.tables import ModelRow

_RECHECK_SECONDS = 2  # for revoked tokens and disabled users; a change of members is seen at the next poll
_PRESENCE_SECONDS = 0.25
_MOST_REPLAYED = 500
_EDIT_BYTES_KEPT = 1 << 20
_TOO_EARLY = 0  # a watcher at this revision is told to reload

_COUNTERS = {
    "comments": ModelRow.comment_changes,
    "analyses": ModelRow.analysis_changes,
    "reviews": ModelRow.review_changes,
}
_FOR_GUESTS = ("analyses",)
_STATES = sa.select(
    ModelRow.id, ModelRow.revision, ModelRow.access_changes, ModelRow.trashed, ModelRow.gates, ModelRow.events
)
_STATES = _STATES.add_columns(*_COUNTERS.values()).where(ModelRow.id.in_(sa.bindparam("models", expanding=True)))


def frame(event: str, data: bytes | dict[str, Any], revision: int | None = None) -> bytes:
    """One server-sent event. A browser that reconnects sends the last id back."""
    resume = b"" if revision is None else b"id: %d\n" % revision
    encoded = data if isinstance(data, bytes) else json.dumps(data).encode()
    return b"event: %b\n%bdata: %b\n\n" % (event.encode(), resume, encoded)


def counters_of(row: Any, role: Role) -> dict[str, int]:
    """How often each list has changed, of those that the role may read."""
    subjects = _FOR_GUESTS if role == "guest" else _COUNTERS
    return {subject: getattr(row, _COUNTERS[subject].key) for subject in subjects}


def can_replay(access: Access, since: int) -> bool:
    """A read-only link does not open the history."""
    return since == access.model.revision or (access.allows("viewer") and _is_recent(since, access.model.revision))


def _is_recent(revision: int, latest: int) -> bool:
    return max(1, latest - _MOST_REPLAYED) <= revision < latest


@dataclass(eq=False)
class Watcher:
    """One open stream, and what it has been told."""

    model_id: str
    sent: RequestSecrets
    role: Role
    tab: presence.Tab | None
    revision: int
    access_changes: int
    counters: dict[str, int]
    wants_values: bool
    values_asked: int = 0
    values_sent: int | None = None
    state: sa.Row[Any] | None = None
    """The model's row at the last poll."""
    people: presence.People | None = None
    ended: bool = False
    # Filled by the polling thread, and moved to `outbox` by the event loop.
    pending: list[bytes] = field(default_factory=list)
    outbox: asyncio.Queue[bytes | None] = field(default_factory=asyncio.Queue)

    @property
    def is_current(self) -> bool:
        return self.state is not None and not self.ended


def new_watcher(
    db: Session, sent: RequestSecrets, model_id: str, since: int | None, client: str | None, values: bool
) -> Watcher:
    access = authorise(db, identify(db, sent), model_id, "guest")
    row = access.model
    tab = (model_id, access.author.id, client) if client and access.allows("viewer") else None
    start = row.revision if since is None else since if can_replay(access, since) else _TOO_EARLY
    return Watcher(model_id, sent, access.role, tab, start, row.access_changes, counters_of(row, access.role), values)


class Poller:
    def __init__(self) -> None:
        self._edits: LRUCache[tuple[str, int], bytes] = LRUCache(_EDIT_BYTES_KEPT, getsizeof=len)
        self._edits_lock = threading.Lock()
        self._done_at: dict[str, float] = {}
        self.last_seconds = 0.0
        """The processor time of the last poll."""

    def remember_edit(self, model_id: str, revision: int, encoded: bytes) -> None:
        if len(edit := frame("edit", encoded, revision)) < _EDIT_BYTES_KEPT:
            with self._edits_lock:
                self._edits[model_id, revision] = edit

    def poll(self, db: Session, watchers: list[Watcher], left: set[presence.Tab]) -> None:
        started = time.thread_time()
        if left:
            presence.leave(db, left)
            db.commit()
        by_model: defaultdict[str, list[Watcher]] = defaultdict(list)
        for watcher in watchers:
            by_model[watcher.model_id].append(watcher)
        states = {state.id: state for state in db.connection().execute(_STATES, {"models": list(by_model)})}
        doubted = _doubted(db, watchers) if self._is_due("recheck", _RECHECK_SECONDS) else set()
        for model_id, group in by_model.items():
            state = states.get(model_id)
            edits: dict[int, list[bytes]] = {}
            for watcher in group:
                if state is None or state.access_changes != watcher.access_changes or watcher in doubted:
                    _check_access(db, watcher, state)
                if state is not None and state != watcher.state and not watcher.ended:
                    if watcher.revision not in edits:
                        edits[watcher.revision] = self._edits_since(db, state, watcher.revision)
                    _bring_up_to_date(watcher, state, edits[watcher.revision])
        if self._is_due("presence", _PRESENCE_SECONDS):
            _report_presence(db, by_model)
        if self._is_due("renewal", presence.RENEWED_EVERY.total_seconds()):
            presence.renew(db, [watcher.tab for watcher in watchers if watcher.tab])
        self.last_seconds = time.thread_time() - started

    def _is_due(self, chore: str, seconds: float) -> bool:
        due = time.monotonic() - self._done_at.get(chore, -seconds) >= seconds
        if due:
            self._done_at[chore] = time.monotonic()
        return due

    def _edits_since(self, db: Session, state: Any, revision: int) -> list[bytes]:
        if revision == state.revision:
            return []
        if not _is_recent(revision, state.revision):
            return [frame("reload", {"revision": state.revision}, state.revision)]
        with self._edits_lock:
            kept = [self._edits.get((state.id, number), b"") for number in range(revision + 1, state.revision + 1)]
        if all(kept):
            return kept
        edits = revisions_after(db, state, revision)
        return [frame("edit", edit.model_dump_json().encode(), edit.revision) for edit in edits]


def _doubted(db: Session, watchers: list[Watcher]) -> set[Watcher]:
    """All but the members whose token or session is still good, which one query tells."""
    digests = {watcher: digest(watcher.sent.token or watcher.sent.session or "") for watcher in watchers}
    unexpired = Credential.expires_at.is_(None) | (Credential.expires_at >= now())
    query = sa.select(Credential.digest).join(User).where(~User.disabled, unexpired)
    good = set(db.scalars(query.where(Credential.digest.in_(set(digests.values())))))
    return {watcher for watcher in watchers if watcher.role == "guest" or digests[watcher] not in good}


def _check_access(db: Session, watcher: Watcher, state: Any) -> None:
    try:
        role = authorise(db, identify(db, watcher.sent), watcher.model_id, "guest").role
    except TreefallError:
        deleted = state is None or state.trashed
        reason = "This model has been deleted." if deleted else "You no longer have access to this model."
        watcher.pending.append(frame("closed", {"reason": reason}))
        watcher.ended = True
        return
    if role != watcher.role:
        watcher.pending.append(frame("role", {"role": role}))
    watcher.role = role


def _bring_up_to_date(watcher: Watcher, state: Any, edits: list[bytes]) -> None:
    watcher.pending += edits
    counters = counters_of(state, watcher.role)
    watcher.pending += [frame(name, {}) for name, count in counters.items() if count != watcher.counters.get(name)]
    if watcher.wants_values and state.gates + state.events > MOST_ELEMENTS_STREAMED:
        watcher.wants_values = False
        watcher.pending.append(frame("values", b"null"))
    watcher.state, watcher.counters = state, counters
    watcher.revision, watcher.access_changes = state.revision, state.access_changes


def _report_presence(db: Session, by_model: dict[str, list[Watcher]]) -> None:
    everywhere = presence.people_present(db, by_model)
    for model_id, group in by_model.items():
        people, news = everywhere[model_id], b""
        for watcher in group:
            if watcher.role == "guest" or watcher.ended:
                continue
            if watcher.tab and watcher.tab not in people:
                # The stream is new, or an earlier stream of the same tab took the row with it.
                presence.record(db, watcher.tab, (watcher.people or {}).get(watcher.tab))
            elif people != watcher.people:
                watcher.people = people
                news = news or frame("presence", {"people": [person._asdict() for person in people.values()]})
                watcher.pending.append(news)
    db.commit()
