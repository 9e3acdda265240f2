"""Parsed models, kept so that an edit or a live value does not parse the document again.

A revision never changes, so an entry is never stale, whichever process made the next one.
"""

import threading

from cachetools import LRUCache

from app.model.document import COLLECTIONS, Model

_ELEMENTS_KEPT = 400_000
_REVISIONS_KEPT = 4  # they share nearly all their elements
_ELEMENTS_OF_AN_EMPTY_MODEL = 100  # so that small models cannot be kept without limit

Revisions = dict[int, Model]


def _charged_elements(revisions: Revisions) -> int:
    """A model that is larger than the whole cache is kept too, but alone."""
    latest = revisions[max(revisions)]
    elements = _ELEMENTS_OF_AN_EMPTY_MODEL + sum(len(getattr(latest, name)) for name in COLLECTIONS)
    return min(elements, _ELEMENTS_KEPT)


class ModelCache:
    def __init__(self) -> None:
        self._lock = threading.Lock()  # cachetools has none of its own, and even a read reorders it
        self._models: LRUCache[str, Revisions] = LRUCache(_ELEMENTS_KEPT, getsizeof=_charged_elements)

    def nearest(self, model_id: str, revision: int) -> tuple[int, Model] | None:
        """The latest kept revision that is not after the one wanted."""
        with self._lock:
            kept = self._models.get(model_id, {})
            found = max((number for number in kept if number <= revision), default=None)
            return None if found is None else (found, kept[found])

    def keep(self, model_id: str, revision: int, model: Model) -> None:
        with self._lock:
            kept = self._models.pop(model_id, {}) | {revision: model}
            if len(kept) > _REVISIONS_KEPT:
                del kept[min(kept)]
            self._models[model_id] = kept


cache = ModelCache()
