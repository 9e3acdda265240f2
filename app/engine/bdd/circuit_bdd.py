"""A circuit's finished BDD, and the minimal solutions and prime implicants that it gives."""

import numpy as np

from app.engine.bdd import minimal_solutions
from app.engine.bdd.build import Build
from app.engine.budget import Budget
from app.engine.diagrams.probability import Diagram
from app.engine.diagrams.store import FULL, Store
from app.engine.zbdd import operations
from app.engine.zbdd.family import Family


class CircuitBdd:
    """`roots` has an edge of `diagram` for each root of the circuit, or None for one that did not fit the budget."""

    def __init__(self, build: Build) -> None:
        circuit, order, count = build.circuit, build.order, len(build.circuit)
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
