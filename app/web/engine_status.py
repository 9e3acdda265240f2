"""Whether the engine has loaded, in each of the server's processes that run it."""

import asyncio
import logging
import threading
import time
from collections.abc import Collection
from typing import Literal

log = logging.getLogger(__name__)

Purpose = Literal["live values", "analyses"]


def loading_failure(error: Exception) -> str:
    """For everyone to read, so it does not quote the error, which may name the server's files."""
    cause = "there is too little memory" if isinstance(error, MemoryError) else "the server's log says why"
    return f"The engine could not be loaded: {cause}."


class EngineStatus:
    def __init__(self, purposes: Collection[Purpose]) -> None:
        self._purposes = set(purposes)
        self._failures: dict[Purpose, str | None] = {}
        self.settled = threading.Event()
        """Every process has either loaded it or failed to."""

    def report(self, purpose: Purpose, failure: str | None) -> None:
        if failure and failure != self._failures.get(purpose):
            log.error("There will be no %s. %s", purpose, failure)
        self._failures = {**self._failures, purpose: failure}  # a new one, since other threads read it
        if self._purposes <= self._failures.keys():
            self.settled.set()

    def is_loaded(self, purpose: Purpose) -> bool:
        return purpose in self._failures and self._failures[purpose] is None

    def failure(self, purpose: Purpose | None = None) -> str | None:
        """For this purpose, or else for any."""
        return self._failures.get(purpose) if purpose else next(filter(None, self._failures.values()), None)

    async def wait(self, purpose: Purpose, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while purpose not in self._failures and time.monotonic() < deadline:
            await asyncio.sleep(0.05)
