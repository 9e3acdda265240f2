"""The warm process that does the analyses. Killing it is how cancel and the limits work."""

import contextlib
import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
import zlib
from dataclasses import dataclass
from multiprocessing.process import BaseProcess
from typing import Any

import psutil

from app.analysis.division import Division, divide, solve
from app.analysis.options import Options
from app.analysis.questions.overview.plan import Part
from app.errors import TreefallError
from app.library.packing import PackedDocument
from app.model.document import Model
from app.model.validation import parse_model
from app.settings import MEGABYTE
from app.web.engine_status import loading_failure

MEMORY_ADVICE = "Give it a cut-off or an order limit, ask for the value alone, or raise TREEFALL_JOB_MEMORY_MB."
_PROGRESS_SECONDS = 0.1
_NICENESS = 10  # so that saving and live values come first
_COMPILER_NICENESS = 15
NO_ENGINE = "no-engine"


@dataclass(frozen=True)
class Work:
    document: PackedDocument
    baseline: PackedDocument | None
    options: dict[str, Any]
    memory_mb: int
    part: dict[str, Any] | None = None


@dataclass(frozen=True)
class Ready:
    compiled: bool
    """The cache lacked some kernels, so it probably lacks others too."""


@dataclass(frozen=True)
class Progress:
    fraction: float
    stage: str


@dataclass(frozen=True)
class Success:
    result: bytes
    archive: bytes
    top: str | None
    value: float | None


@dataclass(frozen=True)
class Divided:
    """The analysis is to be done as several jobs."""

    division: Division


@dataclass(frozen=True)
class Failure:
    code: str
    message: str
    element: str | None = None


Outcome = Success | Divided | Failure

FAULT = Failure("internal", "The analysis failed through a fault in Treefall. The worker's log says what.")


class ChildGoneError(Exception):
    pass


class Child:
    """The worker's handle on the process. Its first message is `Ready`, or a `Failure` if the engine did not load."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end,), name="analysis", daemon=True)
        self._process.start()
        far_end.close()

    def send(self, work: Work) -> None:
        try:
            self._pipe.send(work)
        except OSError:
            raise ChildGoneError from None

    def receive(self, seconds: float) -> Ready | Progress | Outcome | None:
        try:
            return self._pipe.recv() if self._pipe.poll(seconds) else None
        except (EOFError, OSError):
            raise ChildGoneError from None

    def is_alive(self) -> bool:
        return self._process.is_alive()

    def memory_mb(self) -> float:
        """Resident memory, since limits on address space do not work on macOS."""
        try:
            return float(psutil.Process(self._process.pid).memory_info().rss / MEGABYTE)
        except psutil.Error:
            return 0

    def kill(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


def start_compiling() -> BaseProcess:
    """Compiles the kernels that no analysis has needed yet, so that a later one does not wait for them."""
    process = multiprocessing.get_context("spawn").Process(target=_compile, name="compiler", daemon=True)
    process.start()
    return process


def _compile() -> None:
    _follow_parent()
    _give_way(_COMPILER_NICENESS)
    from app.analysis.precompile import compile_all

    compile_all()


def _serve(pipe: Any) -> None:
    first = _load()
    with contextlib.suppress(EOFError, OSError):
        pipe.send(first)
        while isinstance(first, Ready):
            pipe.send(_attempt(pipe.recv(), pipe))


def _load() -> Ready | Failure:
    gc.disable()  # while the engine loads, the collector finds next to nothing, and takes a fifth of the time
    try:
        _follow_parent()
        from app.analysis.run import warm_up

        warm_up()
    except Exception as error:
        traceback.print_exc()
        return Failure(NO_ENGINE, loading_failure(error))
    finally:
        gc.freeze()  # or a collection in mid-analysis walks all that has been loaded
        gc.enable()
    _give_way(_NICENESS)
    return Ready(compiled="numba" in sys.modules)


def _give_way(niceness: int) -> None:
    if hasattr(os, "nice"):
        os.nice(niceness)


def _follow_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the supervisor, which hands the job back
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _attempt(work: Work, pipe: Any) -> Outcome:
    try:
        return _analyse(work, pipe)
    except TreefallError as error:
        return Failure(error.code, error.message, error.element)
    except MemoryError:
        return Failure("memory-limit", f"The analysis ran out of memory. {MEMORY_ADVICE}")
    except Exception:
        traceback.print_exc()
        return FAULT


_last_read: list[tuple[PackedDocument, Model]] = []


def _model_of_part(document: PackedDocument) -> Model:
    """The next part is most likely of the same model, and a large one takes seconds to read."""
    if not _last_read or _last_read[0][0] != document:
        _last_read[:] = [(document, parse_model(document.unpack()))]
    return _last_read[0][1]


def _analyse(work: Work, pipe: Any) -> Success | Divided:
    from app.analysis.run import analyze

    last, sent_at = Progress(0, ""), 0.0

    def report(fraction: float, stage: str) -> None:
        nonlocal last, sent_at
        if stage != last.stage or time.monotonic() - sent_at > _PROGRESS_SECONDS:
            last, sent_at = Progress(float(fraction), stage), time.monotonic()
            pipe.send(last)

    options = Options.model_validate(work.options)
    if work.part is not None:
        solved = solve(_model_of_part(work.document), options, Part.model_validate(work.part), work.memory_mb, report)
        return Success(zlib.compress(solved.model_dump_json().encode(), 3), b"", None, None)
    _last_read.clear()
    started = time.perf_counter()
    model = parse_model(work.document.unpack())
    baseline = parse_model(work.baseline.unpack()) if work.baseline else None
    reading = time.perf_counter() - started
    if division := divide(model, options):
        return Divided(division)
    outcome = analyze(model, options, progress=report, baseline=baseline, memory_mb=work.memory_mb)
    result = outcome.result
    result.seconds += reading
    encoded = zlib.compress(result.model_dump_json().encode(), 3)
    return Success(encoded, outcome.archive(), getattr(result, "top", None), getattr(result, "value", None))
