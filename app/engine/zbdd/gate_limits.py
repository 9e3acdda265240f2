"""How much the sets of each gate may weigh, if the roots' are to be complete within a limit.

An AND's input needs less than the AND does: whatever its siblings must add from variables that it does not have.
"""

from collections.abc import Callable
from typing import NamedTuple

from app.engine.circuit import Circuit
from app.engine.diagrams.store import HEAVIEST

_MOST_COMPARED = 12


class Term(NamedTuple):
    """A node, in the sense that is false when all variables are: at least k of `plain` true and `negated` false."""

    k: int
    plain: list[int]
    negated: list[int]

    @property
    def is_and(self) -> bool:
        return self.k == len(self.plain) + len(self.negated)


def upright_terms(circuit: Circuit) -> list[Term]:
    inputs, starts, at_rest = circuit.inputs.tolist(), circuit.starts.tolist(), circuit.at_rest.tolist()
    terms = []
    for node, k in enumerate(circuit.k.tolist()):
        literals, flip = inputs[starts[node] : starts[node + 1]], at_rest[node]
        plain = [x >> 1 for x in literals if at_rest[x >> 1] ^ (x & 1) == flip]
        negated = [x >> 1 for x in literals if at_rest[x >> 1] ^ (x & 1) != flip] if len(plain) < len(literals) else []
        terms.append(Term(len(literals) - k + 1 if flip else k, plain, negated))
    return terms


class Limits:
    """The limits leave out the weight of a set's exclusive variable. A negative limit means: no set is needed."""

    def __init__(self, circuit: Circuit, terms: list[Term], weights: list[int], roots: list[int], limit: int) -> None:
        self._terms, self._is_module = terms, circuit.is_module.tolist()
        self._find_bounds(circuit, weights)
        count = len(terms)
        self.limit = [-1] * count
        self.keeps_markers = [False] * count
        """Whether an AND or a negation above, in the same module, has yet to see the node's sets."""
        self.cut_short = False
        """Whether some node was given up because all its sets are too heavy."""
        whole = [-1] * count  # the limit where the node's markers are settled
        for root in roots:
            self.limit[root] = limit
        for node in range(count - 1, 0, -1):
            own = min(self.limit[node], limit - self._exclusive[node])
            if own < self._least[node]:
                self.cut_short |= self.limit[node] >= 0 or node in roots
                own = -1
            self.limit[node], term = own, terms[node]
            if own < 0:
                continue
            keeps = self.keeps_markers[node] = self.keeps_markers[node] and not self._is_module[node]
            settled_at = max(own, whole[node]) if keeps else own
            for child, slack in zip(term.plain, self._slacks(term), strict=True):
                self.limit[child] = max(self.limit[child], own - slack, 0)
                whole[child] = max(whole[child], settled_at)
                self.keeps_markers[child] |= keeps or term.k > 1
            for child in term.negated:
                self.limit[child] = max(self.limit[child], settled_at)
                whole[child] = max(whole[child], settled_at)
                self.keeps_markers[child] = True

    def _find_bounds(self, circuit: Circuit, weights: list[int]) -> None:
        """The least that each node's sets weigh, the least for their exclusive variable, and what they may share."""
        self._least, self._exclusive, self._shared = [0], [0], [0]
        exclusive, parents, bits = circuit.exclusive.tolist(), circuit.parent_counts().tolist(), 0
        for node, term in enumerate(self._terms[1:], 1):
            least, forced, shared = (0, weights[node], 0) if exclusive[node] else (weights[node], 0, 0)
            if term.plain:
                rank = term.k - len(term.negated) - 1
                least = self._scales(term)(0) if term.is_and else sorted(self._least[x] for x in term.plain)[rank]
                forced = sorted(self._exclusive[x] for x in term.plain)[rank]
                for child in () if self._is_module[node] else term.plain:
                    shared |= self._shared[child]
            if not shared and parents[node] > 1 and not exclusive[node]:
                shared, bits = 1 << bits, bits + 1
            self._least.append(min(least, HEAVIEST))
            self._exclusive.append(forced)
            self._shared.append(shared)

    def _slacks(self, term: Term) -> list[int]:
        if not term.is_and or len(term.plain) < 2:
            return [0] * len(term.plain)
        weigh, least, shared = self._scales(term), self._least, self._shared
        return [weigh(shared[child]) - (0 if shared[child] else least[child]) for child in term.plain]

    def _scales(self, term: Term) -> Callable[[int], int]:
        """Weighs a choice of an AND's inputs that share nothing, with each other or with the given nodes."""
        least, shared = self._least, self._shared
        private = sum(least[child] for child in term.plain if not shared[child])
        rivals = sorted((child for child in term.plain if shared[child]), key=least.__getitem__)[-_MOST_COMPARED:]

        def weigh(taken: int) -> int:
            total = private
            for child in reversed(rivals):
                if not taken & shared[child]:
                    taken, total = taken | shared[child], total + least[child]
            return total

        return weigh
