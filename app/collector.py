"""Python's cycle collector, held back during work that makes very many small objects and next to no cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


@contextmanager
def no_collection() -> Iterator[None]:
    """For reading a model, where looking for garbage would take a third of the time and find none."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@contextmanager
def rare_collection() -> Iterator[None]:
    """For an analysis, which may run too long to do without. At Python's own pace, collecting takes a seventh of it."""
    usual, *older = gc.get_threshold()
    is_ours_to_change = 0 < usual < _OBJECTS_BETWEEN_COLLECTIONS  # another thread may have changed it already
    if is_ours_to_change:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, *older)
    try:
        yield
    finally:
        if is_ours_to_change:
            gc.set_threshold(usual, *older)
