"""The web process's own copy of the kernels, for live values and for paging stored cut sets."""

import logging
import threading
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

import anyio

log = logging.getLogger(__name__)

_LIVE_SLOTS = 2  # how many requests for live values are worked on at once
_PAUSE_FACTOR = 2  # a request that had to queue also pauses, for this many times as long as the last one took
_LONGEST_PAUSE_SECONDS = 0.25


class Kernels:
    def __init__(self) -> None:
        self.loaded = threading.Event()
        self._live_slots = anyio.Semaphore(_LIVE_SLOTS)
        self._last_seconds = 0.0

    def load_after(self, compiled: Callable[[], object]) -> None:
        """Load them in the background. Compiling holds the interpreter, so `compiled` awaits another process."""
        threading.Thread(target=self._load, args=(compiled,), name="kernels", daemon=True).start()

    async def wait(self, seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while not self.loaded.is_set() and time.monotonic() < deadline:
            await anyio.sleep(0.05)
        return self.loaded.is_set()

    @asynccontextmanager
    async def live_slot(self) -> AsyncIterator[None]:
        """Every open editor asks again after every edit, which would leave the interpreter no time for saving."""
        had_to_queue = self._live_slots.value == 0
        async with self._live_slots:
            if had_to_queue:
                await anyio.sleep(min(_PAUSE_FACTOR * self._last_seconds, _LONGEST_PAUSE_SECONDS))
            start = time.monotonic()
            yield
            self._last_seconds = time.monotonic() - start

    def _load(self, compiled: Callable[[], object]) -> None:
        try:
            compiled()
            from app.analysis.run import warm_up

            warm_up()
        except Exception:
            log.exception("The kernels could not be loaded")
        finally:
            self.loaded.set()
