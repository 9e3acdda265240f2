"""Plays out histories of a dynamic tree from its events' lifetimes, whatever laws those were drawn from."""

import numpy as np

from app.engine.compiled import FloatRows, Floats, Ints, LongRows, Longs, kernel
from app.engine.markov.rules import ACTIVE, FAILED, SAFE, fail_all_dependents, forget, may_fail, propagate, scratch_for
from app.engine.markov.states import is_restricted
from app.engine.markov.tree import COIN, EVENT, KIND, DynamicTree


def failure_times(
    tree: DynamicTree, cells: Longs, lifetimes: FloatRows, dormancy: Floats, horizon: float
) -> tuple[FloatRows, FloatRows]:
    """When each output fails in each history: at the earliest and the latest, over two orders of dependent failures.

    `lifetimes` has a row for each history and a column for each node. An event uses up its lifetime at its `dormancy`
    until it is active, and not at all while it is forbidden to fail. A coin is true if its lifetime is 0.
    """
    results = []
    for backwards in (False, True):
        times = np.full((len(lifetimes), len(tree.outputs)), np.inf)
        arrays = tree.table, tree.inputs, tree.outputs, scratch_for(tree.table), cells, lifetimes, dormancy
        order_mattered = _play(*arrays, horizon, is_restricted(tree), backwards, times)
        results.append(times)
        if not order_mattered:
            break
    return np.minimum(results[0], results[-1]), np.maximum(results[0], results[-1])


@kernel
def _play(
    table: LongRows,
    inputs: Ints,
    outputs: Ints,
    scratch: LongRows,
    start: Longs,
    lifetimes: FloatRows,
    dormancy: Floats,
    horizon: float,
    restricted: bool,
    backwards: bool,
    times: FloatRows,
) -> bool:
    cells, left, speeds, mattered = start.copy(), np.zeros(len(start)), np.zeros(len(start)), False
    for history in range(len(lifetimes)):
        for node in range(len(cells)):
            cells[node], left[node] = start[node], lifetimes[history, node]
            if table[node, KIND] == COIN and cells[node] >= 0:
                cells[node] = SAFE if left[node] else FAILED
        now = 0.0
        while True:
            propagate(table, inputs, cells, scratch)
            mattered |= fail_all_dependents(table, inputs, cells, scratch, restricted, backwards)
            for bit in range(len(outputs)):
                if cells[outputs[bit]] == FAILED:
                    times[history, bit] = min(times[history, bit], now)
            forget(table, inputs, cells, scratch)
            wait, following = np.inf, 0
            for node in range(len(cells)):
                speeds[node] = 0.0
                ageing = table[node, KIND] == EVENT and cells[node] >= 0
                if ageing and (not restricted or may_fail(table, inputs, cells, scratch, node)):
                    speeds[node] = 1.0 if cells[node] == ACTIVE else dormancy[node]
                if speeds[node] and left[node] / speeds[node] < wait:
                    wait, following = left[node] / speeds[node], node
            now += wait
            if now > horizon or now == np.inf:
                break
            for node in range(len(cells)):
                left[node] = max(0.0, left[node] - wait * speeds[node])
            cells[following] = FAILED
    return mattered
