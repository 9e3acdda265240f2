"""Stored cut sets, opened once for the many pages that a reader asks for."""

import threading
from typing import TYPE_CHECKING

from cachetools import LRUCache, cached

from app.jobs.service import require_done
from app.jobs.tables import Job

if TYPE_CHECKING:
    from app.analysis.families.archive import Archive

_KEPT = 8
_KEPT_BYTES = 64 << 20


def open_archive(job: Job) -> "Archive":
    require_done(job)
    archive, _size = _open(job)
    return archive


def _charged_bytes(opened: tuple["Archive", int]) -> int:
    """A small archive is charged a full share, so that at most `_KEPT` are open. A huge one is kept, but alone."""
    _archive, size = opened
    return min(max(size, _KEPT_BYTES // _KEPT), _KEPT_BYTES)


@cached(LRUCache(_KEPT_BYTES, getsizeof=_charged_bytes), key=lambda job: job.id, lock=threading.Lock())
def _open(job: Job) -> tuple["Archive", int]:
    from app.analysis.families.archive import Archive  # loads numba, which the server does not wait for at its start

    data = job.archive or b""
    return Archive(data), len(data)
