"""The threads that kernels run on: each has a deep stack, and two can work at once."""

import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

Returned = TypeVar("Returned")

THREADS = 2
"""Fixed, not the number of cores, because the memory budget is divided by it and results must not vary by machine."""

# Kernels recurse once for each variable. Only the pages that are touched take memory; Windows allows no more than this.
_STACK_BYTES = (255 if sys.platform == "win32" else 1024) << 20
_stack_size_lock = threading.Lock()
_thread = threading.local()


def in_parallel(tasks: Sequence[Callable[[], Returned]]) -> list[Returned]:
    """The tasks' results, in order. Kernels release the interpreter's lock, so tasks that are mostly kernels overlap.

    The tasks must share nothing that they change: the results are then the same on any number of cores.
    """
    waiting = deque(enumerate(tasks))
    results: dict[int, Returned] = {}
    errors: list[BaseException] = []

    def work() -> None:
        _thread.deep = _thread.parallel = True
        with suppress(IndexError):
            while not errors:
                number, task = waiting.popleft()
                try:
                    results[number] = task()
                except BaseException as error:
                    errors.append(error)

    if min(len(tasks), THREADS) < 2 or getattr(_thread, "parallel", False):
        return [task() for task in tasks]
    for thread in [_start_deep(work) for _ in range(min(len(tasks), THREADS))]:
        thread.join()
    if errors:
        raise errors.pop(0)
    return [results[number] for number in range(len(tasks))]


def with_deep_stack(work: Callable[[], Returned]) -> Returned:
    """Runs `work` on a thread with room for the kernels' recursion."""
    if getattr(_thread, "deep", False):
        return work()
    results: list[Returned] = []
    errors: list[BaseException] = []

    def run() -> None:
        _thread.deep = True
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    _start_deep(run).join()
    if errors:
        raise errors.pop()
    return results[0]


def _start_deep(run: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=run, daemon=True)
    with _stack_size_lock:
        previous = threading.stack_size(_STACK_BYTES)
        try:
            thread.start()
        finally:
            threading.stack_size(previous)
    return thread
