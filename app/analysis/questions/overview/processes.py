"""Solves the parts of an overview on several cores. Much of the work is Python's, so threads would not do."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import TypeVar

Solution = TypeVar("Solution")

_TRIES_ALONE = 2
_solve: Callable[[int], object]


def in_processes(
    solve: Callable[[int], Solution], count: int, processes: int, on_solved: Callable[[int], None]
) -> dict[int, Solution]:
    """By number, for the numbers below `count`. One is left out if its process died again and again.

    A process that dies is most likely killed for want of memory, so what is lost is then tried alone.
    """
    solutions: dict[int, Solution] = {}

    def attempt(numbers: list[int], width: int) -> None:
        with _pool(solve, width) as pool, suppress(BrokenProcessPool):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # of forking: our other threads only wait and draw
                futures = {pool.submit(_call, number): number for number in numbers}
            for future in as_completed(futures):
                with suppress(BrokenProcessPool):
                    solutions[futures[future]] = future.result()  # type: ignore[assignment]
                    on_solved(len(solutions))

    attempt(list(range(count)), min(processes, count))
    for number in list(range(count)) * _TRIES_ALONE:
        if number not in solutions:
            attempt([number], 1)
    return solutions


def _pool(solve: Callable[[int], object], width: int) -> ProcessPoolExecutor:
    # A forked process has the kernels loaded already, which saves seconds. Only on Linux is that safe.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    return ProcessPoolExecutor(width, context, _start, (solve,))


def _start(solve: Callable[[int], object]) -> None:
    global _solve
    _solve = solve
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends it at once, even in a kernel, and with no traceback
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _call(number: int) -> object:
    return _solve(number)
