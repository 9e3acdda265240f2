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
_LARGEST_STACK = (255 if sys.platform == "win32" else 1024) << 20
_SMALLEST_STACK = 4 << 20
_STACK_BYTES_PER_VARIABLE = 1024
_SHARE_OF_LIMIT = 16  # a limit on memory counts a stack whole, touched or not, and three can be in use at once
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


def check_stack(variables: int) -> None:
    """Raises MemoryError if kernels could overflow this thread's stack, which would end the process."""
    if variables * _STACK_BYTES_PER_VARIABLE > getattr(_thread, "stack_bytes", _LARGEST_STACK):
        raise MemoryError


def _start_deep(run: Callable[[], None]) -> threading.Thread:
    """With the largest stack that the system grants."""

    def begin(stack_bytes: int) -> None:
        _thread.stack_bytes = stack_bytes
        run()

    megabytes = max(_SMALLEST_STACK, min(_LARGEST_STACK, _memory_limit() // _SHARE_OF_LIMIT)) >> 20
    with _stack_size_lock:
        previous = threading.stack_size()
        try:
            while (size := megabytes << 20) >= _SMALLEST_STACK:
                threading.stack_size(size)
                thread = threading.Thread(target=begin, args=(size,), daemon=True)
                with suppress(RuntimeError):
                    thread.start()
                    return thread
                megabytes //= 2
        finally:
            threading.stack_size(previous)
    raise MemoryError


def _memory_limit() -> int:
    """In bytes: the lower of `ulimit -d` and `ulimit -v`."""
    limits = [sys.maxsize]
    if sys.platform != "win32":
        import resource

        limits += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_DATA, resource.RLIMIT_AS)]
    return min(limit for limit in limits if limit >= 0)
