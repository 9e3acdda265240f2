"""Parsed models, kept so that an edit or a live value does not parse the document again.

A revision never changes, so an entry is never stale, whichever process made the next one.
"""

import threading
from collections import OrderedDict

from app.model.document import COLLECTIONS, Model

_ELEMENTS_KEPT = 400_000
_REVISIONS_KEPT = 4  # they share nearly all their elements


class ModelCache:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._models: OrderedDict[str, dict[int, Model]] = OrderedDict()
        self._weights: dict[str, int] = {}

    def nearest(self, model_id: str, revision: int) -> tuple[int, Model] | None:
        """The latest kept revision that is not after the one wanted."""
        with self._lock:
            kept = self._models.get(model_id, {})
            found = max((number for number in kept if number <= revision), default=None)
            if found is None:
                return None
            self._models.move_to_end(model_id)
            return found, kept[found]

    def keep(self, model_id: str, revision: int, model: Model) -> None:
        with self._lock:
            kept = self._models.setdefault(model_id, {})
            kept[revision] = model
            if len(kept) > _REVISIONS_KEPT:
                del kept[min(kept)]
            self._models.move_to_end(model_id)
            self._weights[model_id] = 100 + sum(len(getattr(model, name)) for name in COLLECTIONS)
            while len(self._models) > 1 and sum(self._weights.values()) > _ELEMENTS_KEPT:
                del self._weights[self._models.popitem(last=False)[0]]


cache = ModelCache()
