"""The worker: a thread for each job slot, supervising one warm child, and a thread for the sweep."""

import logging
import threading
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess

import sqlalchemy as sa

from app.database import Database, first_line
from app.jobs import leases, parts
from app.jobs.child import (
    MEMORY_ADVICE,
    NO_ENGINE,
    Child,
    ChildGoneError,
    Divided,
    Failure,
    Outcome,
    Progress,
    Ready,
    Work,
    start_compiling,
)
from app.jobs.leases import Lease
from app.jobs.queue import QUEUE_ERRORS, JobQueue
from app.settings import Settings
from app.web.engine_status import EngineStatus, loading_failure

log = logging.getLogger(__name__)

_WATCH_SECONDS = 0.05
_RENEW_SECONDS = 0.4  # also how soon a cancel is seen
_SWEEP_SECONDS = 1
_RETRY_ENGINE_SECONDS = 30
_IDLE_GROWTH_MB = 500
_OUTAGES = (sa.exc.OperationalError, *QUEUE_ERRORS)


class Worker:
    """With no slots it only sweeps, so that jobs are mended even when every worker has died."""

    def __init__(self, database: Database, queue: JobQueue, settings: Settings, engine: EngineStatus) -> None:
        self.database, self.queue, self.settings, self.engine = database, queue, settings, engine
        self._compiler: BaseProcess | None = None
        self.stopping = threading.Event()
        self.warm = threading.Event()
        self.swept_at = time.monotonic()
        self._threads = [threading.Thread(target=self._sweep, name="sweep", daemon=True)]
        for number in range(settings.job_slots):
            self._threads.append(threading.Thread(target=_Slot(self, number).run, name=f"slot {number}", daemon=True))

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """Running jobs go back to the queue."""
        self.stopping.set()
        for thread in self._threads:
            thread.join(10)
        if self._compiler:
            self._compiler.kill()

    def repeat(self, step: Callable[[], object]) -> None:
        """Until the worker stops, whatever goes wrong."""
        while not self.stopping.is_set():
            try:
                step()
            except _OUTAGES as error:
                log.warning("Waiting for the database: %s", first_line(error))
                self.stopping.wait(1)
            except Exception:
                log.exception("A step of the worker failed")
                self.stopping.wait(1)

    def compile_the_rest(self) -> None:
        self._compiler = self._compiler or start_compiling()

    def _sweep(self) -> None:
        lease_seconds = self.settings.job_lease_seconds
        in_touch_since = time.monotonic()

        def step() -> None:
            nonlocal in_touch_since
            self.database.call(lambda db: db.execute(sa.select(1)))
            if time.monotonic() - self.swept_at > _SWEEP_SECONDS + lease_seconds / 2:
                in_touch_since = time.monotonic()
            # While the database was away no one could renew a lease, so each holder first gets a whole lease's time.
            reclaim = time.monotonic() - in_touch_since > lease_seconds
            self.database.call(lambda db: leases.sweep(db, self.queue, self.settings, reclaim=reclaim))
            self.database.call(parts.settle)
            self.swept_at = time.monotonic()
            self.stopping.wait(_SWEEP_SECONDS)

        self.repeat(step)


class _Slot:
    def __init__(self, worker: Worker, number: int) -> None:
        self.worker, self.number = worker, number
        self.database, self.settings, self.stopping = worker.database, worker.settings, worker.stopping
        self.child: Child | None = None
        self.idle_mb = self.retry_at = 0.0
        self.broken: Failure | None = None

    def run(self) -> None:
        # The first slot compiles the kernels; the others find them in the cache.
        while self.number and not (self.worker.warm.wait(0.1) or self.stopping.is_set()):
            pass
        self.worker.repeat(self._step)
        self._discard_child()

    def _step(self) -> None:
        if not (self.child and self.child.is_alive()) and time.monotonic() >= self.retry_at:
            self._start_child()
        job_id = None if self.stopping.is_set() else self.worker.queue.take()
        claimed = job_id and self.database.call(leases.claim, job_id, self.settings)
        if not claimed:
            return
        lease, work = claimed
        try:
            outcome = self.broken or self._supervise(lease, work)
        except ChildGoneError:
            self._discard_child()
            self.database.call(
                lambda db: leases.hand_back(db, lease, self.worker.queue, counts=not self.stopping.is_set())
            )
            return
        except Exception:
            self._discard_child()  # or its answer would be taken for the next job's
            raise
        if outcome:
            self._save(lease, outcome)
        if work.part is not None:
            self.database.call(parts.settle)
        if self.child and self.child.memory_mb() > self.idle_mb + min(_IDLE_GROWTH_MB, self.settings.job_memory_mb / 4):
            self._discard_child()

    def _start_child(self) -> None:
        """If it cannot start, the slot still takes jobs, so that they fail and do not wait for ever."""
        self._discard_child()
        self.child = Child()
        first = None
        try:
            while not (self.stopping.is_set() or (first := self.child.receive(0.1))):
                pass
            self.idle_mb = self.child.memory_mb()
        except ChildGoneError as error:
            first = Failure(NO_ENGINE, loading_failure(error))
            log.error("The analysis process ended as it started")
        self.broken = first if isinstance(first, Failure) else None
        self.worker.engine.report("analyses", self.broken.message if self.broken else None)
        self.worker.warm.set()
        if self.broken:
            self._discard_child()
            self.retry_at = time.monotonic() + _RETRY_ENGINE_SECONDS
        elif isinstance(first, Ready) and first.compiled:
            self.worker.compile_the_rest()

    def _discard_child(self) -> None:
        if self.child:
            self.child.kill()
        self.child = None

    def _supervise(self, lease: Lease, work: Work) -> Outcome | None:
        """The outcome, or None if the job is no longer ours."""
        assert self.child is not None
        self.child.send(work)
        started = renewed = time.monotonic()
        progress = Progress(0, "Reading the model")
        while not self.stopping.is_set():
            message = self.child.receive(_WATCH_SECONDS)
            if isinstance(message, Outcome):
                return message
            progress = message if isinstance(message, Progress) else progress
            failure = self._broken_limit(self.child, time.monotonic() - started)
            due = time.monotonic() - renewed > _RENEW_SECONDS
            if failure or (due and not self._renew(lease, progress)):
                self._discard_child()
                return failure
            renewed = time.monotonic() if due else renewed
        raise ChildGoneError

    def _broken_limit(self, child: Child, seconds: float) -> Failure | None:
        if child.memory_mb() > (memory := self.settings.job_memory_mb):
            return Failure(
                "memory-limit", f"The analysis needed more than its {memory:,} MB of memory. {MEMORY_ADVICE}"
            )
        if seconds > (limit := self.settings.job_seconds):
            advice = "Give it a cut-off or an order limit, or raise TREEFALL_JOB_SECONDS."
            return Failure("time-limit", f"The analysis was stopped at its time limit of {limit:g} s. {advice}")
        return None

    def _renew(self, lease: Lease, progress: Progress) -> bool:
        try:
            return self.database.call(leases.renew, lease, progress, self.settings)
        except _OUTAGES:
            return True  # the work may yet be wanted when the database is back

    def _save(self, lease: Lease, outcome: Outcome) -> None:
        while True:
            try:
                if isinstance(outcome, Divided):
                    self.database.call(parts.divide, lease, outcome, self.worker.queue)
                else:
                    self.database.call(leases.finish, lease, outcome)
                return
            except _OUTAGES:
                if self.stopping.wait(1):
                    return
