"""Negations in families that are built without a BDD.

A *marked* family stands for a function that need not be monotone. Its first levels are markers, and marker m in a set
is the condition "the marked family negated[m] is false". The function is true of a set of variables that holds some
set of the family and meets that set's conditions. Every kernel takes the address of `negated`, and the marker count.

Where the negated families have no markers of their own, settling is the classic delete-term. Where they have, a set
that fails a condition may meet it again with more variables, and those larger sets are searched for too.
"""

from app.engine.compiled import ints_at, kernel, longs_at, wide
from app.engine.diagrams.store import FULL, LIMIT, cache_entry, out_of_steps, recall, remember, split
from app.engine.zbdd.operations import HOLDING, SETTLE, TO_FALSE, TO_TRUE, difference, merge, union, without
from app.engine.zbdd.pruning import product


@kernel
def _holding(store: int, sets: int, marked: int, negated: int, markers: int) -> int:
    """Those of `sets` of which `marked` is true."""
    if sets <= 0 or marked == 0:
        return min(sets, 0)
    marker, plain, conditional = split(store, marked)
    if marker >= markers:
        return difference(store, sets, without(store, sets, marked))
    entry = cache_entry(store, HOLDING, sets, marked)
    known = recall(entry, HOLDING, sets, marked)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    anyway = _holding(store, sets, plain, negated, markers)
    if_met = _holding(store, difference(store, sets, anyway), conditional, negated, markers)
    unmet = _holding(store, if_met, wide(ints_at(negated)[marker]), negated, markers)
    return remember(entry, HOLDING, sets, marked, union(store, anyway, difference(store, if_met, unmet)))


@kernel
def _towards(store: int, sets: int, marked: int, wanted: bool, limit: int, negated: int, markers: int) -> int:
    """`marked` is not `wanted` on any of `sets`. Gives larger sets, one under each superset on which it is."""
    if sets <= 0 or marked == 0:
        return min(sets, 0)
    marker, plain, conditional = split(store, marked)
    if marker >= markers:
        return product(store, sets, marked, limit) if wanted else 0
    operation = TO_TRUE if wanted else TO_FALSE
    entry = cache_entry(store, operation, sets, marked)
    known = recall(entry, operation, sets, marked)
    if known >= 0 and longs_at(entry)[LIMIT] == limit:
        return known
    if out_of_steps(store):
        return FULL
    held = _holding(store, sets, conditional if wanted else plain, negated, markers)
    others = difference(store, sets, held)
    # To become true, either branch may; to become false, the branch that is true must.
    by_plain = _towards(store, sets if wanted else held, plain, wanted, limit, negated, markers)
    by_sets = _towards(store, others, conditional, wanted, limit, negated, markers)
    condition = wide(ints_at(negated)[marker])
    by_condition = _towards(store, held if wanted else others, condition, not wanted, limit, negated, markers)
    result = merge(store, by_plain, merge(store, by_sets, by_condition))
    longs_at(entry)[LIMIT] = limit
    return remember(entry, operation, sets, marked, result)


@kernel
def settle(store: int, marked: int, limit: int, negated: int, markers: int) -> int:
    """The minimal sets, within the limit, of which `marked` is true."""
    if marked <= 1:
        return marked
    marker, plain, conditional = split(store, marked)
    if marker >= markers:
        return marked
    entry = cache_entry(store, SETTLE, marked, 0)
    known = recall(entry, SETTLE, marked, 0)
    if known >= 0 and longs_at(entry)[LIMIT] == limit:
        return known
    if out_of_steps(store):
        return FULL
    condition = wide(ints_at(negated)[marker])
    found = settle(store, plain, limit, negated, markers)
    candidates = FULL if found == FULL else settle(store, conditional, limit, negated, markers)
    while candidates > 0:
        candidates = without(store, candidates, found)
        unmet = _holding(store, candidates, condition, negated, markers)
        found = merge(store, found, difference(store, candidates, unmet))
        larger = without(store, _towards(store, unmet, condition, False, limit, negated, markers), found)
        candidates = settle(store, product(store, larger, conditional, limit), limit, negated, markers)
    longs_at(entry)[LIMIT] = limit
    return remember(entry, SETTLE, marked, 0, FULL if candidates == FULL else found)
