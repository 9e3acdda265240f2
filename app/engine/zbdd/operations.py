"""Families of sets as zero-suppressed decision diagrams (Minato 1993). Edge 0 has no sets; edge 1 has the empty set.

A family is *minimal* when none of its sets holds another.
"""

from app.engine.compiled import Ints, inlined, ints_at, kernel, longs_at, prefetch, wide
from app.engine.diagrams.store import (
    FULL,
    WEIGHTS,
    Store,
    cache_entry,
    out_of_steps,
    recall,
    remember,
    row_address,
    split,
    unique,
    weight_range,
)

NO_SETS, EMPTY_SET = 0, 1
"""The two terminal edges: the family with no sets, and the family whose one set is empty."""

# Operations, as the cache knows them. Those of the other modules are here too, so that no two share a number.
UNION, DIFFERENCE, WITHOUT, MERGE, AT_MOST, EXACTLY, ADD, PRUNE, PRODUCT, TAIL, SELECT, PRIMES = range(1, 13)
HOLDING, SETTLE, TO_FALSE, TO_TRUE = range(13, 17)
EXPAND = 32  # and above: this operation keeps its third operand here


@inlined
def make(store: int, level: int, low: int, high: int) -> int:
    """The sets of `low`, and those of `high` with this level's variable added. Passes FULL on."""
    if low == FULL or high == FULL:
        return wide(FULL)
    return low if high == 0 else unique(store, level, low, high)


@inlined
def split_both(store: int, f: int, g: int) -> tuple[int, int, int, int, int]:
    """The first level of two families, and each one's sets without and with its variable."""
    f_level, f0, f1 = split(store, f)
    g_level, g0, g1 = split(store, g)
    if f_level < g_level:
        g0, g1 = g, 0
    elif g_level < f_level:
        f0, f1 = f, 0
    return min(f_level, g_level), f0, f1, g0, g1


@kernel
def union(store: int, f: int, g: int) -> int:
    if f > g:
        f, g = g, f
    if f == FULL:
        return FULL
    if f == 0 or f == g:
        return g
    entry = cache_entry(store, UNION, f, g)
    known = recall(entry, UNION, f, g)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    level, f0, f1, g0, g1 = split_both(store, f, g)
    low = union(store, f0, g0)
    high = FULL if low == FULL else union(store, f1, g1)
    return remember(entry, UNION, f, g, make(store, level, low, high))


@kernel
def difference(store: int, f: int, g: int) -> int:
    if f == FULL or g == FULL:
        return FULL
    if f == 0 or f == g:
        return 0
    level, f0, f1 = split(store, f)
    g_level, g0, g1 = split(store, g)
    while g_level < level:
        g = g0
        g_level, g0, g1 = split(store, g)
    if g == 0 or f == g:
        return 0 if g else f
    entry = cache_entry(store, DIFFERENCE, f, g)
    known = recall(entry, DIFFERENCE, f, g)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    prefetch(row_address(store, f1))
    prefetch(row_address(store, g1))
    low = difference(store, f0, g0 if g_level == level else g)
    high = difference(store, f1, g1) if g_level == level and low != FULL else f1
    return remember(entry, DIFFERENCE, f, g, f if low == f0 and high == f1 else make(store, level, low, high))


@kernel
def without(store: int, f: int, g: int) -> int:
    """The sets of `f` that hold no set of the minimal family `g` (Rauzy 1993)."""
    if f == FULL or g == FULL:
        return FULL
    if f == 0 or g == 1 or f == g:
        return 0
    if f == 1 or g == 0:
        return f
    level, f0, f1 = split(store, f)
    g_level, g0, g1 = split(store, g)
    while g_level < level:
        g = g0
        g_level, g0, g1 = split(store, g)
    if g == 0 or f == g:
        return 0 if g else f
    if longs_at(store)[WEIGHTS] and weight_range(store, f)[1] < weight_range(store, g)[0]:
        return f
    entry = cache_entry(store, WITHOUT, f, g)
    known = recall(entry, WITHOUT, f, g)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    if g_level > level:
        g0, g1 = g, 0
    prefetch(row_address(store, f1))
    prefetch(row_address(store, g1))
    low = without(store, f0, g0)
    high = FULL if low == FULL else without(store, without(store, f1, g1), g0)
    return remember(entry, WITHOUT, f, g, f if low == f0 and high == f1 else make(store, level, low, high))


@kernel
def merge(store: int, f: int, g: int) -> int:
    """The minimal sets of the union of two minimal families."""
    if f > g:
        f, g = g, f
    if f == FULL or f == 1:
        return f
    if f == 0 or f == g:
        return g
    entry = cache_entry(store, MERGE, f, g)
    known = recall(entry, MERGE, f, g)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    level, f0, f1, g0, g1 = split_both(store, f, g)
    low = merge(store, f0, g0)
    high = FULL if low == FULL else merge(store, without(store, f1, g0), without(store, g1, f0))
    return remember(entry, MERGE, f, g, make(store, level, low, high))


@kernel
def of_size(store: int, f: int, size: int, exactly: bool, first_level: int) -> int:
    """The sets with at most, or exactly, this many variables. Levels before `first_level` do not count."""
    if f == 0 or size < 0:
        return 0
    if f == 1:
        return 0 if exactly and size else 1
    operation = EXACTLY if exactly else AT_MOST
    entry = cache_entry(store, operation, f, size)
    known = recall(entry, operation, f, size)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    level, f0, f1 = split(store, f)
    low = of_size(store, f0, size, exactly, first_level)
    high = FULL if low == FULL else of_size(store, f1, size - (level >= first_level), exactly, first_level)
    return remember(entry, operation, f, size, make(store, level, low, high))


@kernel
def _add_variable(store: int, f: int, level: int) -> int:
    """Every set with a variable added that none has."""
    own, f0, f1 = split(store, f)
    if own > level:
        return make(store, level, 0, f)
    entry = cache_entry(store, ADD, f, level)
    known = recall(entry, ADD, f, level)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    low = _add_variable(store, f0, level)
    high = FULL if low == FULL else _add_variable(store, f1, level)
    return remember(entry, ADD, f, level, make(store, own, low, high))


@kernel
def load(store: int, level: Ints, low: Ints, high: Ints, edges: Ints) -> int:
    """Brings extracted nodes into a store, in any order of levels. `edges` maps their edges; -1 where still to do."""
    for node in range(1, len(level)):
        if edges[2 * node] < 0:
            zero, one = wide(edges[low[node]]), wide(edges[high[node]])
            if level[node] < min(split(store, zero)[0], split(store, one)[0]):
                edges[2 * node] = make(store, wide(level[node]), zero, one)
            else:
                edges[2 * node] = union(store, zero, _add_variable(store, one, level[node]))
            if edges[2 * node] == FULL:
                return FULL
    return 0


@kernel
def select(store: int, f: int, wanted: int, next_required: int) -> int:
    """The sets that have every required variable and no forbidden one.

    `wanted` is the address of a number for each level: negative if forbidden, positive for the next required level
    if required. `next_required` is the first required level.
    """
    level, f0, f1 = split(store, f)
    if f == 0 or level > next_required:
        return 0
    if f == 1:
        return 1
    entry = cache_entry(store, SELECT, f, next_required)
    known = recall(entry, SELECT, f, next_required)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    want = wide(ints_at(wanted)[level])
    low = 0 if want > 0 else select(store, f0, wanted, next_required)
    high = 0 if want < 0 or low == FULL else select(store, f1, wanted, max(want, next_required))
    return remember(entry, SELECT, f, next_required, make(store, level, low, high))


@kernel
def _expand(store: int, f: int, after: int, otherwise: int, modules: int) -> int:
    """Each set of `f` joined to each of `after`, and the sets of `otherwise`, with modules' own sets put in for them.

    `modules` is the address of a family by level, negative for a plain variable.
    """
    if f < 2:
        return after if f else otherwise
    entry = cache_entry(store, EXPAND + otherwise, f, after)
    known = recall(entry, EXPAND + otherwise, f, after)
    if known >= 0:
        return known
    if out_of_steps(store):
        return FULL
    level, f0, f1 = split(store, f)
    low = _expand(store, f0, after, otherwise, modules)
    nothing = wide(0)  # a literal argument in a recursive call breaks the cached kernel
    high = FULL if low == FULL else _expand(store, f1, after, nothing, modules)
    if high == FULL:
        return FULL
    inner = wide(ints_at(modules)[level])
    result = _expand(store, inner, high, low, modules) if inner >= 0 and high else make(store, level, low, high)
    return remember(entry, EXPAND + otherwise, f, after, result)


@kernel
def chain(store: int, levels: Ints) -> int:
    """The family of one set, from its levels in rising order."""
    edge = 1
    for at in range(len(levels) - 1, -1, -1):
        edge = make(store, wide(levels[at]), 0, edge)
    return edge


def expand_modules(store: Store, family: int, modules: Ints) -> int:
    """The family with each module's own sets put in for it. `modules` is by level, negative for a plain variable."""
    return store.call(_expand, family, EMPTY_SET, NO_SETS, modules.ctypes.data)


def merge_all(store: Store, families: list[int]) -> int:
    """In pairs, so that no large family is merged with many small ones in turn."""
    layer = families or [NO_SETS]
    while len(layer) > 1:
        odd = layer[-1:] if len(layer) % 2 else []
        layer = [store.call(merge, f, g) for f, g in zip(layer[::2], layer[1::2], strict=False)] + odd
    return layer[0]
