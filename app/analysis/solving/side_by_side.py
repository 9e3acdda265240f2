"""Runs independent pieces of solving on two threads, with the same results as on one."""

import threading
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from app.analysis.translation.logic import Logic
from app.engine.graph import Graph
from app.engine.threads import THREADS, Returned, in_parallel


class Workspace(NamedTuple):
    """What a task has to itself."""

    graph: Graph
    nodes: int
    progress: Callable[[float], None]
    spare_thread: bool


def side_by_side(
    logic: Logic, stage: tuple[str, float, float], tasks: Sequence[Callable[[Workspace], Returned]]
) -> list[Returned]:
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
        graph = logic.graph if len(tasks) == 1 else logic.graph.copy()
        result = tasks[number](Workspace(graph, nodes, partial(progress, number), spare_thread=len(tasks) == 1))
        progress(number, 1.0)
        return result

    return in_parallel([partial(run, number) for number in range(len(tasks))])
