"""A finished family of sets, apart from any store. Only the sets that someone reads are ever listed."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.budget import Budget
from app.engine.compiled import Floats, Ints, Longs
from app.engine.diagrams.probability import Diagram
from app.engine.diagrams.store import TERMINAL_LEVEL, Store
from app.engine.zbdd import counting, operations, pruning


@dataclass(frozen=True, eq=False)
class Family:
    """ZBDD nodes, deepest level first. `variables` names the variable at each level; each is in some set."""

    level: Ints
    low: Ints
    high: Ints
    root: int
    variables: Ints

    @classmethod
    def extract(cls, store: Store, edge: int, variables: Ints) -> Family:
        root = np.array([edge], np.int32)
        level, low, high = store.extract(root, len(variables))
        used = np.zeros(len(variables) + 1, bool)
        used[level] = True
        return cls(np.cumsum(used, dtype=np.int32)[level] - 1, low, high, int(root[0]), variables[used[:-1]])

    @classmethod
    def minimal(cls, sets: Iterable[Collection[int]], variables: Sequence[int], budget: Budget) -> Family:
        """The minimal ones among listed sets, with `variables` as the order."""
        store, levels = Store(budget), {variable: level for level, variable in enumerate(variables)}
        layer = [
            store.call(operations.chain, np.array(sorted(levels[x] for x in members), np.int32)) for members in sets
        ]
        root = operations.merge_all(store, layer)
        return cls.extract(store, root, np.array(variables, np.int32))

    @cached_property
    def sizes(self) -> dict[int, int]:
        """How many sets there are of each size, exactly."""
        return counting.count_by_size(self.low, self.high, self.root)

    @property
    def count(self) -> int:
        return sum(self.sizes.values())

    @cached_property
    def diagram(self) -> Diagram:
        """Its value is the sum, over the sets, of the product of their variables' values."""
        levels = len(self.variables)
        inner, ends = np.full(levels, -1, np.int32), np.arange(1, levels + 1, dtype=np.int32)
        return Diagram(self.level, self.low, self.high, inner, ends, np.ones(levels, bool))

    def total(self, values: Floats) -> float:
        return float(self.diagram.edge_values(values)[self.root])

    def within(self, weights: Longs, limit: int, budget: Budget) -> Family:
        store = Store(budget, weights)
        return self._derive(store, store.call(pruning.prune, self._load(store), limit))

    def of_size(self, size: int, budget: Budget, *, exactly: bool = False) -> Family:
        store = Store(budget)
        return self._derive(store, store.call(operations.of_size, self._load(store), size, exactly, 0))

    def select(self, required: Collection[int], forbidden: Collection[int], budget: Budget) -> Family:
        """Both are levels, and no level is in both."""
        store, chain = Store(budget), [*sorted(required), TERMINAL_LEVEL]
        wanted = np.zeros(len(self.variables) + 1, np.int32)
        wanted[list(forbidden)], wanted[chain[:-1]] = -1, chain[1:]
        return self._derive(store, store.call(operations.select, self._load(store), wanted.ctypes.data, chain[0]))

    def difference(self, other: Family, budget: Budget) -> Family:
        store = Store(budget)
        variables, edges = _load_together(store, [self, other])
        return Family.extract(store, store.call(operations.difference, *edges), variables)

    @staticmethod
    def union(families: Sequence[Family], first: Sequence[int], budget: Budget) -> Family:
        """Of families of which none has a set that holds another's. The variables in `first` lead the order."""
        store = Store(budget)
        variables, edges = _load_together(store, families, first)
        return Family.extract(store, operations.merge_all(store, edges), variables)

    def _derive(self, store: Store, edge: int) -> Family:
        return Family.extract(store, edge, self.variables)

    def _load(self, store: Store, level: Ints | None = None) -> int:
        edges = np.full(2 * len(self.level), -1, np.int32)
        edges[:2] = 0, 1
        store.call(operations.load, self.level if level is None else level, self.low, self.high, edges)
        return int(edges[self.root])


def _load_together(store: Store, families: Sequence[Family], first: Sequence[int] = ()) -> tuple[Ints, list[int]]:
    order = dict.fromkeys([*first, *(variable for family in families for variable in family.variables.tolist())])
    levels = {variable: level for level, variable in enumerate(order)}
    edges = [
        family._load(store, np.array([*map(levels.get, family.variables.tolist()), 0], np.int32)[family.level])
        for family in families
    ]
    return np.array(list(order), np.int32), edges
