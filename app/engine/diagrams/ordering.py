"""Variable orders. Each is a depth-first walk, and they differ in which input of a gate they visit first."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from app.engine.circuit import Circuit
from app.engine.compiled import Flags, Floats, Ints, kernel
from app.engine.diagrams.overlap_order import leaves_by_overlap


class Order(NamedTuple):
    """Exclusive variables come first. A module's level is followed at once by the levels of all that is in it."""

    levels: Ints
    """By node; -1 for a gate that is no module."""
    nodes: Ints
    """By level."""
    ends: Ints
    """By level: the next level that is not inside this one."""


@kernel
def _measure(starts: Ints, inputs: Ints, is_module: Flags) -> tuple[Floats, Floats, Floats]:
    count = len(starts) - 1
    leaves, parents, share = np.ones(count), np.zeros(count), np.zeros(count)
    for node in range(count):
        total = 0.0
        for at in range(starts[node], starts[node + 1]):
            child = inputs[at] >> 1
            parents[child] += 1
            total += leaves[child]
        if total and not is_module[node]:
            leaves[node] = min(total, 1e300)
    for node in range(count - 1, 0, -1):
        own = 1.0 if is_module[node] or not parents[node] else share[node]
        for at in range(starts[node], starts[node + 1]):
            share[inputs[at] >> 1] += own / (starts[node + 1] - starts[node])
    return leaves, parents, share


@kernel
def _walk(starts: Ints, inputs: Ints, roots: Ints, is_module: Flags, exclusive: Flags) -> tuple[Ints, Ints, Ints]:
    count = len(starts) - 1
    levels, nodes, ends = np.full(count, -1, np.int32), np.zeros(count, np.int32), np.zeros(count, np.int32)
    seen, path, cursor = exclusive.copy(), np.zeros(count + 1, np.int64), starts.copy()
    seen[0] = True
    level = 0
    for node in range(count):
        if exclusive[node]:
            levels[node], nodes[level], ends[level] = level, node, level + 1
            level += 1
    for root in roots:
        depth, node = 0, root >> 1
        while True:
            if not seen[node]:
                seen[node] = True
                depth += 1
                path[depth] = node
                if is_module[node] or starts[node] == starts[node + 1]:
                    levels[node], nodes[level] = level, node
                    level += 1
            while depth and cursor[path[depth]] == starts[path[depth] + 1]:
                if levels[path[depth]] >= 0:
                    ends[levels[path[depth]]] = level
                depth -= 1
            if not depth:
                break
            node = inputs[cursor[path[depth]]] >> 1
            cursor[path[depth]] += 1
    return levels, nodes[:level].copy(), ends[:level].copy()


class Shape(NamedTuple):
    """By node. A module counts as one variable."""

    leaves: Floats
    parents: Floats
    share: Floats
    """What reaches the node when each gate divides its own share among its inputs (Minato's weights)."""


class Heuristic(NamedTuple):
    keys: Callable[[Shape], tuple[Floats, ...]]
    """By which a gate's inputs are sorted."""
    by_overlap: bool = False
    """The keys then only decide ties: see `overlap_order.py`."""
    interleave: bool = False


def _shared_then_small(shape: Shape) -> tuple[Floats, ...]:
    return -shape.parents, shape.leaves


def _own_then_large(shape: Shape) -> tuple[Floats, ...]:
    return np.where((shape.leaves > 1) | (shape.parents > 1), 1.0, 0.0), -shape.leaves, -shape.parents


def _greatest_share(shape: Shape) -> tuple[Floats, ...]:
    return (-shape.share,)


FIRST = Heuristic(_shared_then_small)
_RIVALS = (
    Heuristic(_shared_then_small, by_overlap=True),
    Heuristic(_greatest_share, by_overlap=True, interleave=True),
    Heuristic(_own_then_large),
)
_RIVALS_WHEN_LARGE = (Heuristic(_own_then_large), Heuristic(_greatest_share))
_MOST_OVERLAP_WORK = 20_000_000  # words compared: about 20 ms


def rivals(circuit: Circuit) -> tuple[Heuristic, ...]:
    """Orders to try beside the FIRST. They are chosen to fail on different trees, not each to be best on average."""
    fan_in = np.append(np.diff(circuit.starts), len(circuit.entries)).astype(float)
    return _RIVALS if fan_in @ fan_in * len(circuit) / 256 <= _MOST_OVERLAP_WORK else _RIVALS_WHEN_LARGE


def find_order(circuit: Circuit, heuristic: Heuristic = FIRST) -> Order:
    keys = heuristic.keys(Shape(*_measure(circuit.starts, circuit.inputs, circuit.is_module)))
    gate_of = np.repeat(np.arange(len(circuit)), np.diff(circuit.starts))
    starts, entries = circuit.starts, circuit.entries
    inputs = circuit.inputs[np.lexsort((*(key[circuit.inputs >> 1] for key in reversed(keys)), gate_of))]
    if heuristic.by_overlap:
        # One more node, a module, has the entries as its inputs.
        starts, inputs = leaves_by_overlap(
            np.append(starts, len(inputs) + len(entries)).astype(np.int32),
            np.append(inputs, entries),
            np.append(circuit.is_module, True),
            np.append(circuit.is_module | (circuit.k == 0), True),
            heuristic.interleave,
        )
        starts, entries = starts[:-1].copy(), inputs[starts[-2] :].copy()
    return Order(*_walk(starts, inputs, entries, circuit.is_module, circuit.exclusive))
