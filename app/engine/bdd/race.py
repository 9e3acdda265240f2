"""The exact path: a circuit's BDDs, and the minimal solutions and prime implicants that they give.

No one variable order wins, so several race under growing allowances of steps, and the one furthest on gets most.
"""

from collections.abc import Callable

import numpy as np

from app.engine.bdd import minimal_solutions
from app.engine.bdd.build import Build
from app.engine.budget import Budget, TooLargeError
from app.engine.circuit import Circuit
from app.engine.diagrams.ordering import HEURISTICS, find_order
from app.engine.diagrams.probability import Diagram
from app.engine.diagrams.store import FULL, Store
from app.engine.zbdd import operations
from app.engine.zbdd.family import Family

_HEAD_START = 20_000
_GROWTH = 1.4
_SHARES = (1.0, 0.35, 0.2)


class Exact:
    """`roots` has an edge of `diagram` for each root of the circuit, or None for one that did not fit the budget."""

    def __init__(self, circuit: Circuit, budget: Budget, progress: Callable[[float], None] = lambda _: None) -> None:
        build = _race(circuit, budget, progress)
        order, count = build.order, len(circuit)
        is_module = circuit.is_module[order.nodes] & (order.nodes < build.position)
        edges = np.concatenate([build.edges[circuit.roots >> 1], build.edges[count + order.nodes[is_module]]])
        level, low, high = build.store.extract(edges, len(order.nodes))
        inner = np.full(len(order.nodes), -1, np.int32)
        inner[is_module] = edges[len(circuit.roots) :]
        self.diagram = Diagram(level, low, high, inner, order.ends, circuit.exclusive[order.nodes])
        self.variables = np.where(circuit.k[order.nodes], 0, circuit.literals[order.nodes]).astype(np.int32)
        """By level: the variable's literal, or 0 for a module."""
        self.roots: list[int | None] = [
            int(edge ^ (root & 1)) if root >> 1 < build.position else None
            for root, edge in zip(circuit.roots, edges, strict=False)
        ]
        self._monotone = circuit.is_monotone()

    def split_exclusive(self, root: int) -> tuple[bool, bool]:
        """Whether `root` depends on an exclusive variable, and whether it can be true with none of them."""
        diagram, edge = self.diagram, root
        while edge > 1 and diagram.additive[diagram.level[edge >> 1]]:
            edge = int(diagram.low[edge >> 1]) ^ (edge & 1)
        return edge != root, edge != 0

    def minimal_solutions(self, roots: list[int], budget: Budget) -> list[Family]:
        diagram, store = self.diagram, Store(budget)
        is_module = diagram.inner >= 0
        wanted = np.array([*roots, *diagram.inner[is_module]], np.int32)
        families = minimal_solutions.mark_needed(diagram.low, diagram.high, wanted)
        store.call(minimal_solutions.minimise, diagram.level, diagram.low, diagram.high, self._monotone, families)
        inner = np.where(is_module, families[diagram.inner], -1).astype(np.int32)
        expanded = [operations.expand_modules(store, int(families[root]), inner) for root in roots]
        return [Family.extract(store, edge, self.variables) for edge in expanded]

    def prime_implicants(self, root: int, budget: Budget) -> Family:
        """Its variables are literals of either sign. The circuit must have been made without modules."""
        diagram, bdds, store = self.diagram, Store(budget), Store(budget)
        edges = np.zeros(2 * len(diagram.level), np.int32)
        bdds.call(minimal_solutions.load_bdd, diagram.level, diagram.low, diagram.high, edges)
        exclusive = int(diagram.additive.sum())
        while (
            primes := minimal_solutions.prime_implicants(store.address, bdds.address, int(edges[root]), exclusive)
        ) == FULL:
            (store if store.is_full or store.steps_spent > budget.steps else bdds).grow()
        return Family.extract(store, primes, np.stack([self.variables, self.variables + 1], axis=1).ravel())


def _race(circuit: Circuit, budget: Budget, progress: Callable[[float], None]) -> Build:
    """The first build to finish; failing that, the one that got furthest."""
    first, *others = HEURISTICS
    builds = [Build(circuit, find_order(circuit, first), budget)]
    allowance, furthest, retired = _HEAD_START + 8 * len(circuit.inputs), builds[0], 0
    while builds and (spent := retired + sum(build.store.steps_spent for build in builds)) < budget.steps:
        for build, share in zip(list(builds), _SHARES, strict=False):
            own = build.store.steps_spent
            steps = min(int(allowance * share), own + budget.steps - spent)
            try:
                if steps > own and build.advance(steps):
                    return build
            except TooLargeError:
                builds.remove(build)
                retired += build.store.steps_spent
            spent += build.store.steps_spent - own
            furthest = max(furthest, build, key=lambda other: other.position)
        if others:
            builds += [Build(circuit, find_order(circuit, heuristic), budget) for heuristic in others]
            others = []
        else:
            allowance = int(allowance * _GROWTH)
        builds.sort(key=lambda build: (build.store.steps_spent > 0, -build.position))
        while len(builds) > 1 and sum(build.store.count for build in builds) > budget.nodes * 3 // 4:
            retired += builds.pop().store.steps_spent
        progress(furthest.position / len(circuit))
    return furthest
