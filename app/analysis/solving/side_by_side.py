"""Runs independent pieces of solving on two threads, with the same results as on one."""

import threading
from collections.abc import Callable, Sequence
from functools import partial

from app.analysis.translation.logic import Logic
from app.engine.graph import Graph
from app.engine.threads import THREADS, Returned, in_parallel

Task = Callable[[Graph, int, Callable[[float], None]], Returned]
"""It is given a graph that it may add to, the nodes that it may use, and a way to report its progress."""


def side_by_side(logic: Logic, stage: tuple[str, float, float], tasks: Sequence[Task[Returned]]) -> list[Returned]:
    if not tasks:
        return []
    report, lock, done = logic.context.stage(*stage), threading.Lock(), [0.0] * len(tasks)
    nodes = logic.context.budget().nodes // min(THREADS, len(tasks))

    def progress(number: int, fraction: float) -> None:
        with lock:
            done[number] = fraction
            report(sum(done) / len(tasks))

    def run(number: int) -> Returned:
        # Gates are numbered as they are made, and the numbers decide ties, so threads cannot share a graph.
        result = tasks[number](logic.graph.copy(), nodes, partial(progress, number))
        progress(number, 1.0)
        return result

    return in_parallel([partial(run, number) for number in range(len(tasks))])
