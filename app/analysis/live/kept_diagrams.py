"""BDDs that are kept between live answers. Most edits change only a number, which leaves the diagram as it was."""

import threading
from collections.abc import Collection, Hashable, Sequence

from cachetools import LRUCache

from app.engine.bdd.circuit_bdd import CircuitBdd
from app.engine.bdd.race import build_bdd
from app.engine.budget import Budget
from app.engine.circuit import Circuit
from app.engine.graph import Graph

_MOST_KEPT = 200
_KEPT_BYTES = 100 << 20
_BYTES_PER_DIAGRAM_NODE, _BYTES_PER_GRAPH_NODE = 16, 200

_kept: LRUCache[Hashable, tuple[CircuitBdd, int]] = LRUCache(_KEPT_BYTES, getsizeof=lambda entry: entry[1])
_lock = threading.Lock()


def bdd_of(
    graph: Graph, roots: Sequence[int], exclusive: Collection[int], budget: Budget, *, every_gate: bool
) -> CircuitBdd:
    """The key is all that the diagram is made from, and not a digest of it, so a kept one is never the wrong one."""
    key = (tuple(graph.k), tuple(graph.inputs), tuple(roots), frozenset(exclusive), budget, every_gate)
    with _lock:
        if kept := _kept.get(key):
            return kept[0]
    bdd = build_bdd(Circuit(graph, roots, exclusive, every_gate=every_gate), budget)
    size = _BYTES_PER_DIAGRAM_NODE * len(bdd.diagram.level) + _BYTES_PER_GRAPH_NODE * len(graph.k)
    with _lock:
        _kept[key] = bdd, min(max(size, _KEPT_BYTES // _MOST_KEPT), _KEPT_BYTES)
    return bdd
