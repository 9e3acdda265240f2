"""The web process's own copy of the kernels, for live values and for paging stored cut sets."""

import logging
import threading
import time
from collections.abc import Callable

import anyio

log = logging.getLogger(__name__)

_CONCURRENT_CALLS = 4


class Kernels:
    def __init__(self) -> None:
        self.loaded = threading.Event()
        self.turns = anyio.Semaphore(_CONCURRENT_CALLS)

    def load_after(self, compiled: Callable[[], object]) -> None:
        """Load them in the background. Compiling holds the interpreter, so `compiled` awaits another process."""
        threading.Thread(target=self._load, args=(compiled,), name="kernels", daemon=True).start()

    async def wait(self, seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while not self.loaded.is_set() and time.monotonic() < deadline:
            await anyio.sleep(0.05)
        return self.loaded.is_set()

    def _load(self, compiled: Callable[[], object]) -> None:
        try:
            compiled()
            from app.analysis.run import warm_up

            warm_up()
        except Exception:
            log.exception("The kernels could not be loaded")
        finally:
            self.loaded.set()
