"""Finds a cheap way to join a circuit's tables, and then follows it for any values of the variables."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from app.engine.budget import BYTES_PER_NODE, Budget
from app.engine.circuit import Circuit
from app.engine.compiled import Floats
from app.engine.elimination import passes
from app.engine.elimination.join_tree import ENTRIES, JoinTree, anneal, tree_in_order
from app.engine.elimination.min_fill import min_fill_positions
from app.engine.elimination.network import Network, network_of
from app.engine.random_bits import seeded

# Work is counted in the steps of a BDD, about 0.1 µs each, so that the two methods can be compared.
TERMS_PER_STEP = 64
STEPS_TO_ORDER_A_TABLE = 4
_STEPS_PER_ROTATION = 3
_TERMS_PER_TABLE = 150  # what it costs to set a join up
_MOST_TABLES = 200_000  # a tree takes 700 bytes for each, and an axis counts to about a million
_MOST_ENTRIES = 2**31 - 1
_ORDERS_TRIED = 3
_ANNEALING = ((10_000, math.inf), (100_000, 2**18), (400_000, 2**6), (1_600_000, 2**4), (6_400_000, 2**3))
"""Rounds of rotations, each with how many times over its budget a tree may be for the round to stand a chance."""
_MOST_COLUMNS = 32
_CACHE_ENTRIES = 1 << 20  # columns are taken together only while the tables stay in the processor's cache
_TERMS_PER_REPORT = 100_000_000


class Plan:
    """The probability that all of a circuit's roots are true. A matrix has a row for each of `variables`."""

    def __init__(self, network: Network, tree: JoinTree) -> None:
        self.variables, self.terms = network.variables, _terms(network, tree)
        """The products that are summed for one column."""
        self._network, self._tree, self._nodes = network, tree, network.nodes.ctypes.data
        self._layout, self._order = passes.lay_out(self._nodes, network.leaves, *tree)
        self._entries = {
            place: int((self._layout[:, place] + self._layout[:, passes.SIZE]).max())
            for place in (passes.STACKED, passes.KEPT)
        }

    def values(self, matrix: Floats, progress: Callable[[float], None] = lambda _: None) -> Floats:
        """By column."""
        results = np.empty(matrix.shape[1])
        for columns, block in _blocks(matrix, self._entries[passes.STACKED]):
            start = self._layout[-1, passes.STACKED] * block.shape[1]
            results[columns] = self._forward(block, passes.STACKED, progress)[start : start + block.shape[1]]
        return results

    def conditionals(self, matrix: Floats) -> tuple[Floats, Floats, Floats]:
        """By row and column: the value with that variable true, with it false, and the difference."""
        results = np.empty((3, *matrix.shape))
        for columns, block in _blocks(matrix, self._entries[passes.KEPT]):
            tables = self._forward(block, passes.KEPT, lambda _: None)
            gradients = np.empty((2, self._entries[passes.STACKED] * block.shape[1]))
            found = np.empty((3, *block.shape))
            passes.backward(self._nodes, *self._tree, self._layout, self._order, tables, tuple(gradients), tuple(found))
            results[:, :, columns] = found
        return results[0], results[1], results[2]

    def _forward(self, block: Floats, place: int, progress: Callable[[float], None]) -> Floats:
        room, terms_so_far = np.empty(self._entries[place] * block.shape[1]), self._order[:, 1]
        pauses = np.flatnonzero(np.diff(terms_so_far // _TERMS_PER_REPORT)) + 1
        for stretch in np.split(self._order, pauses):
            passes.forward(self._nodes, self._network.leaves, *self._tree, self._layout, stretch, place, block, room)
            progress(stretch[-1, 1] / self.terms)
        return room


def find_plan(
    circuit: Circuit, budget: Budget, columns: int = 1, overtaken: Callable[[int], bool] = lambda _: False
) -> Plan | None:
    """None if no plan is found that gives `columns` values within the steps, and importance within the memory.

    The search is seeded, and goes on only while it costs less than the plan that it would improve. Before each
    round, `overtaken` is asked whether another method has made a round of that many steps pointless.
    """
    tables = len(circuit) + len(circuit.inputs)
    if tables > _MOST_TABLES or _ORDERS_TRIED * STEPS_TO_ORDER_A_TABLE * tables > budget.steps:
        return None
    network, state = network_of(circuit), seeded(0)

    def excess(tree: JoinTree) -> float:
        """How many times over the budget it is."""
        entries = tree.costs[:-1, ENTRIES]
        memory = 8 * (entries.sum() + 4 * entries.max()) / (budget.nodes * BYTES_PER_NODE)
        return float(
            max(memory, steps_for(_terms(network, tree), columns) / budget.steps, entries.max() / _MOST_ENTRIES)
        )

    trees = []
    for _ in range(_ORDERS_TRIED):
        if not len(positions := min_fill_positions(len(circuit), network.leaves, 0.3, state)):
            break
        trees.append(tree_in_order(network, positions))
        if steps_for(trees[-1].terms, columns) < STEPS_TO_ORDER_A_TABLE * tables:
            break
    best = min(trees, key=lambda tree: tree.terms, default=None)
    if best is None or math.isinf(best.terms):
        return None
    for rotations, most_excess in _ANNEALING:
        worth = budget.steps // 4 if excess(best) > 1 else steps_for(best.terms, columns)
        steps = rotations * _STEPS_PER_ROTATION
        if steps > worth or excess(best) > most_excess or overtaken(steps):
            break
        best = min(best, anneal(network, best, rotations, state), key=lambda tree: tree.terms)
    return Plan(network, best) if excess(best) <= 1 else None


def steps_for(terms: float, columns: int) -> float:
    """Further columns share the indexing, and cost about a third as much."""
    return terms * (columns + 2) / 3 / TERMS_PER_STEP


def _terms(network: Network, tree: JoinTree) -> float:
    return tree.terms + _TERMS_PER_TABLE * len(network.leaves)


def _blocks(matrix: Floats, entries: int) -> Iterator[tuple[slice, Floats]]:
    width = max(1, min(_MOST_COLUMNS, _CACHE_ENTRIES // entries))
    for start in range(0, matrix.shape[1], width):
        yield slice(start, start + width), np.array(matrix[:, start : start + width], float, order="C")
