"""Binary decision diagrams with complement edges (Brace, Rudell and Bryant 1990). A low edge is never complemented."""

import numpy as np

from app.engine.budget import Budget, TooLargeError
from app.engine.circuit import Circuit
from app.engine.compiled import Flags, Ints, Longs, inlined, kernel, prefetch, wide
from app.engine.diagrams.ordering import Order
from app.engine.diagrams.store import (
    FULL,
    Store,
    cache_entry,
    level_of,
    out_of_steps,
    recall,
    remember,
    row_address,
    split,
    unique,
)

_AND = 1
_COLLECT_FROM = 1 << 21  # below this many nodes, growing is cheaper than losing the cache


@inlined
def _node(store: int, level: int, low: int, high: int) -> int:
    if low == high:
        return low
    flip = low & 1
    edge = unique(store, level, low ^ flip, high ^ flip)
    return edge if edge == FULL else edge | flip


@inlined
def cofactors(store: int, f: int) -> tuple[int, int, int]:
    level, low, high = split(store, f)
    return level, low ^ (f & 1), high ^ (f & 1)


@kernel
def conjoin(store: int, f: int, g: int) -> int:
    if f > g:
        f, g = g, f
    if f == 0 or f == g ^ 1:
        return 0
    if f == 1 or f == g:
        return g
    entry = cache_entry(store, _AND, f, g)
    f_level, f0, f1 = cofactors(store, f)
    g_level, g0, g1 = cofactors(store, g)
    known = recall(entry, _AND, f, g)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    if f_level < g_level:
        g0 = g1 = g
    elif g_level < f_level:
        f0 = f1 = f
    prefetch(cache_entry(store, _AND, min(f1, g1), max(f1, g1)))
    prefetch(row_address(store, f1))
    prefetch(row_address(store, g1))
    low = conjoin(store, f0, g0)
    high = FULL if low == FULL else conjoin(store, f1, g1)
    if high == FULL:
        return FULL
    return remember(entry, _AND, f, g, _node(store, min(f_level, g_level), low, high))


@inlined
def _sorted(keys: Longs) -> Longs:
    """Shell's sort, in place; numba's own takes seconds to compile."""
    gap = len(keys)
    while gap > 1:
        gap = max(1, gap * 5 // 11)
        for at in range(gap, len(keys)):
            key, hole = keys[at], at
            while hole >= gap and keys[hole - gap] > key:
                keys[hole] = keys[hole - gap]
                hole -= gap
            keys[hole] = key
    return keys


@kernel
def _at_least(store: int, k: int, operands: Ints) -> int:
    reached = np.zeros(k + 1, np.int64)  # reached[j]: at least j of the operands so far
    reached[0] = 1
    for at in range(len(operands)):
        still_to_come = len(operands) - 1 - at
        for j in range(min(k, at + 1), max(1, k - still_to_come) - 1, -1):
            with_this = conjoin(store, operands[at], reached[j - 1])
            neither = FULL if with_this == FULL else conjoin(store, with_this ^ 1, reached[j] ^ 1)
            if neither == FULL:
                return FULL
            reached[j] = neither ^ 1
    return int(reached[k])


@kernel
def _build(
    store: int,
    first: int,
    k: Ints,
    starts: Ints,
    inputs: Ints,
    levels: Ints,
    exclusive: Flags,
    at_rest: Ints,
    edges: Ints,
) -> int:
    """Builds nodes from `first` on, and returns the one that it stopped at.

    The first half of `edges` is each node as its parents see it, and the second half each module's own diagram.
    """
    count = len(k)
    for node in range(first, count):
        edge = 0
        if k[node]:
            keyed = np.empty(starts[node + 1] - starts[node], np.int64)
            for at in range(len(keyed)):
                literal = inputs[starts[node] + at]
                operand = edges[literal >> 1] ^ (literal & 1)
                keyed[at] = (-level_of(store, wide(operand)) << 32) + operand
            # Deepest first, so that each operand is put on top of what there is, not threaded through it.
            edge = _at_least(store, k[node], (_sorted(keyed) & 0x7FFFFFFF).astype(np.int32))
        if edge != FULL and levels[node] >= 0:
            edges[count + node] = edge ^ at_rest[node]
            edge = _node(store, wide(levels[node]), 0, 1)
            # An exclusive variable is true when it is the first of them that is set.
            for earlier in range(levels[node] - 1 if exclusive[node] else -1, -1, -1):
                edge = FULL if edge == FULL else _node(store, earlier, edge, 0)
            edge = FULL if edge == FULL else edge ^ at_rest[node]
        if edge == FULL:
            return node
        edges[node] = edge
    return count


class Build:
    """The diagrams of a circuit in one order, built as far as the steps allow and resumed when there are more."""

    def __init__(self, circuit: Circuit, order: Order, budget: Budget) -> None:
        self.circuit, self.order = circuit, order
        self.store = Store(budget)
        self.edges = np.zeros(2 * len(circuit), np.int32)
        self.position = 1
        """The next node to build."""
        self.out_of_nodes = False
        self._collected_at = self._steps_before_gate = 0

    @property
    def steps_at_gate(self) -> int:
        """At least this many have gone into the node at `position`."""
        return self.store.steps_spent - self._steps_before_gate

    def advance(self, steps: int) -> bool:
        """Whether it is finished within `steps` in all. Raises TooLargeError when the nodes run out."""
        circuit, store = self.circuit, self.store
        store.allow_steps(steps)
        arrays = circuit.k, circuit.starts, circuit.inputs, self.order.levels, circuit.exclusive, circuit.at_rest
        while (position := _build(store.address, self.position, *arrays, self.edges)) < len(circuit):
            if position != self.position:
                self.position, self._steps_before_gate = position, store.steps_spent
            if store.steps_spent > steps:
                return False
            self._make_room()
        self.position, self._steps_before_gate = position, store.steps_spent
        return True

    def _make_room(self) -> None:
        circuit, store = self.circuit, self.store
        before = store.count
        if (before < _COLLECT_FROM and store.can_grow) or self._collected_at == self.position:
            store.grow()
            return
        self._collected_at = self.position
        needed = np.zeros(len(circuit), bool)
        needed[circuit.inputs[circuit.starts[self.position] :] >> 1] = needed[circuit.roots >> 1] = True
        self.edges[: len(circuit)][~needed] = 0
        store.collect(self.edges)
        if store.can_grow and store.count > before // 2:
            store.grow()
        elif store.count > before * 0.9:
            raise TooLargeError
