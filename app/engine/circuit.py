"""A simplified graph as arrays for the kernels, with its independent modules marked.

A module is a gate whose inputs occur nowhere else (Dutuit and Rauzy, "A linear-time algorithm to find modules of
fault trees", 1996). It is solved apart, and stands in its parents as one variable. That variable is taken in the sense
that is false when all below it are false; minimal sets of the whole are then those of the parts, put together.
"""

from collections.abc import Collection, Sequence
from itertools import chain

import numpy as np

from app.engine.compiled import Flags, Ints, kernel
from app.engine.graph import Graph
from app.engine.simplify import simplify
from app.engine.threads import check_stack


class Circuit:
    """Nodes are numbered afresh, inputs first. Of the `exclusive` variables, at most one is ever true.

    With `every_gate`, the roots are many and lie under each other, and only their probabilities are wanted.
    """

    def __init__(
        self,
        graph: Graph,
        roots: Sequence[int],
        exclusive: Collection[int] = (),
        *,
        modules: bool = True,
        every_gate: bool = False,
    ) -> None:
        roots = roots if every_gate else simplify(graph, roots, exclusive)
        nodes = [0, *graph.under(roots)]
        self.literals = 2 * np.array(nodes, np.int32)
        """Each node's literal in the graph."""
        inputs = [graph.inputs[node] for node in nodes]
        self.k = np.array([graph.k[node] for node in nodes], np.int32)
        check_stack(int(np.count_nonzero(self.k == 0)))
        self.starts = np.cumsum([0, *map(len, inputs)], dtype=np.int32)
        self.inputs = self._renumber(np.fromiter(chain.from_iterable(inputs), np.int32))
        self.roots = self._renumber(np.array(roots, np.int32))
        self.exclusive = np.array([2 * node in exclusive for node in nodes])
        self.entries = self.roots[self.parent_counts()[self.roots >> 1] == 0] if every_gate else self.roots
        """Where walks start."""
        self.is_module = _find_modules(self.starts, self.inputs, self.entries, self.exclusive) & modules
        self.at_rest = _states_at_rest(self.k, self.starts, self.inputs)
        """Each node's state when all variables are false."""

    def __len__(self) -> int:
        return len(self.k)

    def parent_counts(self) -> Ints:
        return np.bincount(self.inputs >> 1, minlength=len(self)).astype(np.int32)

    def count_above(self, node: int) -> int:
        """How many gates depend on this node."""
        inputs, starts, above = (self.inputs >> 1).tolist(), self.starts.tolist(), {node}
        for gate in range(node + 1, len(self)):
            if not above.isdisjoint(inputs[starts[gate] : starts[gate + 1]]):
                above.add(gate)
        return len(above) - 1

    def graph_roots(self) -> list[int]:
        """The simplified roots, as literals of the graph."""
        return [int(self.literals[root >> 1]) ^ (root & 1) for root in self.roots.tolist()]

    def is_monotone(self) -> bool:
        """Whether every node, taken in the sense that is false at rest, only rises with its variables."""
        gate_of = np.repeat(np.arange(len(self)), np.diff(self.starts))
        return bool((self.at_rest[self.inputs >> 1] ^ (self.inputs & 1) == self.at_rest[gate_of]).all())

    def _renumber(self, literals: Ints) -> Ints:
        return (2 * np.searchsorted(self.literals, literals & ~1) + (literals & 1)).astype(np.int32)


@kernel
def _find_modules(starts: Ints, inputs: Ints, roots: Ints, exclusive: Flags) -> Flags:
    count = len(starts) - 1
    first, left, last = np.zeros(count, np.int64), np.zeros(count, np.int64), np.zeros(count, np.int64)
    path, cursor = np.zeros(count + 1, np.int64), starts.copy()
    date = 0
    for root in roots:
        depth, node = 0, root >> 1
        while True:
            date += 1
            last[node] = date
            if not first[node]:
                first[node] = date
                depth += 1
                path[depth] = node
            while depth and cursor[path[depth]] == starts[path[depth] + 1]:
                left[path[depth]] = date
                depth -= 1
            if not depth:
                break
            node = inputs[cursor[path[depth]]] >> 1
            cursor[path[depth]] += 1
    is_module = np.zeros(count, np.bool_)
    for node in range(1, count):
        earliest, latest = date + 1, 0
        for at in range(starts[node], starts[node + 1]):
            earliest, latest = min(earliest, first[inputs[at] >> 1]), max(latest, last[inputs[at] >> 1])
        is_module[node] = latest > 0 and earliest > first[node] and latest <= left[node]
        # Exclusive variables depend on each other, so nothing above one is a module.
        first[node], last[node] = 0 if exclusive[node] else min(first[node], earliest), max(last[node], latest)
    return is_module


@kernel
def _states_at_rest(k: Ints, starts: Ints, inputs: Ints) -> Ints:
    states = np.zeros(len(k), np.int32)
    for node in range(1, len(k)):
        votes = 0
        for at in range(starts[node], starts[node + 1]):
            votes += states[inputs[at] >> 1] ^ (inputs[at] & 1)
        states[node] = 0 < k[node] <= votes
    return states
