"""Whether a stored result holds for a revision: it does if all that it depends on is the same."""

import threading
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

from cachetools import LRUCache
from sqlalchemy.orm import Session

from app.jobs.tables import Job
from app.library.store import load_model
from app.library.tables import ModelRow
from app.model.digest import cases_digest, digest_of, groups_digest, logic_digest
from app.model.document import Model

# By model and revision. The digest of a model of 50,000 gates takes a noticeable part of a second.
_logic_digests: LRUCache[tuple[str, int], str] = LRUCache(1000)
_lock = threading.Lock()


class Digests:
    """Of one version of a model. `stored_as` is its id and revision, unless it is unsaved."""

    def __init__(self, load: Callable[[], Model], stored_as: tuple[str, int] | None = None) -> None:
        self._model, self._stored_as = cache(load), stored_as

    @classmethod
    def of_revision(cls, db: Session, row: ModelRow, revision: int) -> "Digests":
        return cls(lambda: load_model(db, row, revision), (row.id, revision))

    def for_analysis(self, kind: str, options: dict[str, Any]) -> str:
        parts = [self._logic]
        if kind == "cases" or options.get("case") is not None:
            parts.append(cases_digest(self._model(), options.get("case")))
        if kind in ("groups", "uncertainty"):  # the events of a component type share their samples
            parts.append(self._groups)
        return digest_of(parts)

    @cached_property
    def _groups(self) -> str:
        return groups_digest(self._model())

    @property
    def _logic(self) -> str:
        with _lock:
            known = _logic_digests.get(self._stored_as) if self._stored_as else None
        digest = known or logic_digest(self._model())
        if self._stored_as:
            with _lock:
                _logic_digests[self._stored_as] = digest
        return digest


def currency(db: Session, row: ModelRow, revision: int) -> Callable[[Job], bool]:
    """Tells which of the model's analyses hold for a revision. One stored with no digest holds only for its own."""
    digests = Digests.of_revision(db, row, revision)

    def is_current(job: Job) -> bool:
        if job.revision == revision and not job.unsaved:
            return True
        return job.digest is not None and job.digest == digests.for_analysis(job.kind, job.options)

    return is_current
