"""Stored cut sets, opened once for the many pages that a reader turns."""

import threading
from collections import OrderedDict
from typing import TYPE_CHECKING

from app.jobs.service import require_done
from app.jobs.tables import Job

if TYPE_CHECKING:
    from app.analysis.families.archive import Archive

_KEPT = 8
_KEPT_BYTES = 64 << 20

_lock = threading.Lock()
_opened: OrderedDict[str, tuple["Archive", int]] = OrderedDict()


def open_archive(job: Job) -> "Archive":
    from app.analysis.families.archive import Archive  # loads numba, which the server does not wait for at its start

    require_done(job)
    with _lock:
        if job.id in _opened:
            _opened.move_to_end(job.id)
            return _opened[job.id][0]
    data = job.archive or b""
    archive = Archive(data)
    with _lock:
        _opened[job.id] = archive, len(data)
        while len(_opened) > _KEPT or (len(_opened) > 1 and sum(size for _, size in _opened.values()) > _KEPT_BYTES):
            _opened.popitem(last=False)
    return archive
