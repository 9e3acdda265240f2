"""Minimal solutions within a weight limit and a size limit, built gate by gate without a BDD (Jung, Han and Ha 2004).

A variable weighs -log of its value, so a cut-off is a limit on a set's weight. The result is exactly the minimal
solutions within the limits, with negations or without. The diagram's levels come in three runs:

1. *Markers*, one for each node that occurs negated. A marker in a set is a condition, "and that node is false", which
   cannot be judged until the set is whole. *Settling* a family tests the conditions and takes the markers out.
2. *Exclusive variables* (initiating events), of which a set holds at most one. They weigh nothing here. Each has a
   *cap* instead: the most that the rest of a set that holds it may weigh, which is the limit less its own weight.
3. The other variables and the modules. A module stands as one variable that weighs as much as its lightest set, and
   its own sets are put in at the end.
"""

from collections.abc import Callable

import numpy as np

from app.engine.budget import Budget
from app.engine.circuit import Circuit
from app.engine.compiled import Longs
from app.engine.diagrams.ordering import find_order
from app.engine.diagrams.store import Store
from app.engine.zbdd import negation, operations, pruning
from app.engine.zbdd.family import Family
from app.engine.zbdd.gate_limits import Limits, Term, upright_terms
from app.engine.zbdd.operations import EMPTY_SET, NO_SETS

_COLLECT_FROM = 1 << 22


class Truncation:
    """`weights` are by node. The families that come out may hold sets past the limits too, which are to be dropped."""

    def __init__(self, circuit: Circuit, weights: Longs, limit: int, max_size: int | None, budget: Budget) -> None:
        self.circuit, self.max_size = circuit, max_size
        self.order = find_order(circuit)
        self.terms = upright_terms(circuit)
        self.true_at_rest = circuit.at_rest[circuit.roots >> 1] != circuit.roots & 1
        self.roots = np.where(self.true_at_rest, 0, circuit.roots >> 1).tolist()
        self._collect_from = min(_COLLECT_FROM, budget.nodes // 8)
        self.limits = Limits(circuit, self.terms, weights.tolist(), self.roots, limit)
        negated = sorted({node for term in self.terms for node in term.negated}, reverse=True)
        self.markers = {node: level for level, node in enumerate(negated)}
        """A negated node -> its marker's level."""
        exclusive_levels = range(len(negated), len(negated) + int(circuit.exclusive.sum()))
        self._first_plain_level = exclusive_levels.stop
        self.weights = np.concatenate([np.zeros(len(negated), np.int64), weights[self.order.nodes]])
        caps = limit - self.weights[: self._first_plain_level]
        self.weights[: self._first_plain_level] = 0
        self.store = Store(budget, self.weights)
        self.store.set_exclusive(exclusive_levels, caps)
        # One array, so that a collection renumbers all: a family for each node, each marker and each module's level.
        self.edges = np.zeros(len(circuit) + len(negated) + len(self.weights), np.int32)
        self.families, self.negated, self.modules = np.split(self.edges, [len(circuit), len(circuit) + len(negated)])

    def solve(self, progress: Callable[[float], None]) -> list[Family]:
        """A family for each root. Nodes are taken inputs first, each within its own limit."""
        levels, collect_at = self.order.levels.tolist(), self._collect_from
        for node, limit in enumerate(self.limits.limit):
            if limit < 0 or node == 0:
                continue
            family = self._gate(node, limit) if self.terms[node].k else EMPTY_SET
            if levels[node] >= 0 and family != NO_SETS:
                family = self._as_variable(node, len(self.markers) + levels[node], family)
            self.families[node] = family
            if node in self.markers:
                self.negated[self.markers[node]] = family
            if self.store.count > collect_at:
                self._free_unneeded(node)
                collect_at = max(self._collect_from, 2 * self.store.count)
            if node % 256 == 0:
                progress(node / len(self.circuit))
        return [self._finish(root, holds) for root, holds in zip(self.roots, self.true_at_rest, strict=True)]

    @property
    def dropped(self) -> bool:
        """False when the weight limit is known to have cost nothing."""
        return self.store.dropped or self.limits.cut_short

    def _as_variable(self, node: int, level: int, family: int) -> int:
        """The family of one set that stands for a variable or a module. A module's own sets are put aside."""
        if self.terms[node].k:
            _, lightest = pruning.outline(self.store.address, family)
            self.modules[level], self.weights[level] = family, lightest
        return self.store.call(pruning.single, level)

    def _free_unneeded(self, last_done: int) -> None:
        circuit = self.circuit
        needed = np.zeros(len(circuit), bool)
        needed[circuit.inputs[circuit.starts[last_done + 1] :] >> 1] = needed[self.roots] = True
        self.families[~needed] = NO_SETS
        self.store.collect(self.edges)

    def _finish(self, root: int, true_at_rest: bool) -> Family:
        inner = np.where(self.modules > 0, self.modules, -1).astype(np.int32)
        family = EMPTY_SET if true_at_rest else self._settled(int(self.families[root]), self.limits.limit[root])
        family = operations.expand_modules(self.store, family, inner)
        variables = np.concatenate([np.zeros(len(self.markers), np.int32), self.circuit.literals[self.order.nodes]])
        return Family.extract(self.store, family, variables)

    def _gate(self, node: int, limit: int) -> int:
        term, call = self.terms[node], self.store.call
        plain = [call(pruning.prune, int(self.families[child]), limit) for child in term.plain]
        # A node with no sets within its limit is taken to be false, so its negation needs no marker.
        negated = [
            call(pruning.single, self.markers[child]) if self.families[child] else EMPTY_SET for child in term.negated
        ]
        if term.k == 1:
            family = operations.merge_all(self.store, sorted(plain, key=self.store.first_level))
        elif term.is_and:
            family = self._all(plain, negated, limit)
        else:
            family = self._at_least(term, plain + negated, limit)
        if not self.limits.keeps_markers[node]:
            family = self._settled(family, limit)
        return self._small_enough(family)

    def _all(self, families: list[int], markers: list[int], limit: int) -> int:
        """Initiating events first, then the heaviest, and markers last, so that the running product stays small."""
        store, result = self.store, EMPTY_SET

        def priority(family: int) -> tuple[int, int, int]:
            level, least = pruning.outline(store.address, family)
            is_bare_initiator = least == 0 and level < self._first_plain_level
            return (not is_bare_initiator, -least, -level)

        for family in (*sorted(families, key=priority), *sorted(markers, reverse=True)):
            result = self._small_enough(store.call(pruning.product, result, family, limit))
        return result

    def _at_least(self, term: Term, families: list[int], limit: int) -> int:
        store = self.store
        reached = [EMPTY_SET] + [NO_SETS] * term.k  # reached[j]: at least j of the families so far
        for at, family in enumerate(sorted(families, key=self.store.first_level, reverse=True)):
            still_to_come = len(families) - 1 - at
            for j in range(min(term.k, at + 1), max(1, term.k - still_to_come) - 1, -1):
                with_this = self._small_enough(store.call(pruning.product, reached[j - 1], family, limit))
                reached[j] = store.call(operations.merge, reached[j], with_this)
        return reached[term.k]

    def _settled(self, family: int, limit: int) -> int:
        return self.store.call(negation.settle, family, limit, self.negated.ctypes.data, len(self.markers))

    def _small_enough(self, family: int) -> int:
        if self.max_size is None:
            return family
        exactly, first_counted = False, len(self.markers)
        return self.store.call(operations.of_size, family, self.max_size, exactly, first_counted)
