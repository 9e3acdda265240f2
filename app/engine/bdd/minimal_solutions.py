"""From a BDD to a ZBDD: minimal solutions (Rauzy 1993) and prime implicants (Coudert and Madre 1992).

A minimal solution is a smallest set of variables that makes the function true when they, and no others, are true.
"""

import numpy as np

from app.engine.bdd.build import cofactors, conjoin
from app.engine.compiled import Ints, kernel, wide
from app.engine.diagrams.store import FULL, cache_entry, out_of_steps, recall, remember, unique
from app.engine.zbdd.operations import PRIMES, difference, make, without

_NEEDED, _NOT_NEEDED = -1, -2


@kernel
def mark_needed(low: Ints, high: Ints, roots: Ints) -> Ints:
    """A table by edge for `minimise` to fill."""
    families = np.full(2 * len(low), _NOT_NEEDED, np.int32)
    for root in roots:
        families[root] = _NEEDED
    for node in range(len(low) - 1, 0, -1):
        # A complemented edge is true when all is false, so its one minimal solution is the empty set.
        if families[2 * node] == _NEEDED:
            families[low[node]] = families[high[node]] = _NEEDED
    for edge in range(1, len(families), 2):
        families[edge] = 1
    families[0] = 0
    return families


@kernel
def minimise(store: int, level: Ints, low: Ints, high: Ints, monotone: bool, families: Ints) -> int:
    for node in range(1, len(level)):
        if families[2 * node] == _NEEDED:
            zero, one = wide(families[low[node]]), wide(families[high[node]])
            # In a monotone function, a minimal solution of the high branch that solves the low one is minimal there.
            # But `without` knows at once that the empty set stays, where `difference` would walk all of a wide OR.
            one = difference(store, one, zero) if monotone and one > 1 else without(store, one, zero)
            families[2 * node] = make(store, wide(level[node]), zero, one)
            if families[2 * node] == FULL:
                return FULL
    return 0


@kernel
def load_bdd(store: int, level: Ints, low: Ints, high: Ints, edges: Ints) -> int:
    edges[1] = 1
    for node in range(1, len(level)):
        edge = unique(store, wide(level[node]), wide(edges[low[node]]), wide(edges[high[node]]))
        if edge == FULL:
            return FULL
        edges[2 * node], edges[2 * node + 1] = edge, edge ^ 1
    return 0


@kernel
def prime_implicants(store: int, bdds: int, f: int, exclusive: int) -> int:
    """Level 2n stands for the variable at level n, and 2n + 1 for its negation. The first levels are exclusive."""
    if f < 2:
        return f
    entry = cache_entry(store, PRIMES, f, 0)
    known = recall(entry, PRIMES, f, 0)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    level, f0, f1 = cofactors(bdds, f)
    if_false = prime_implicants(store, bdds, f0, exclusive)
    if_true = FULL if if_false == FULL else prime_implicants(store, bdds, f1, exclusive)
    if level < exclusive or if_true == FULL:
        return remember(entry, PRIMES, f, 0, make(store, 2 * level, if_false, if_true))
    either = prime_implicants(store, bdds, conjoin(bdds, f0, f1), exclusive)
    negated = make(store, 2 * level + 1, either, difference(store, if_false, either))
    return remember(entry, PRIMES, f, 0, make(store, 2 * level, negated, difference(store, if_true, either)))
