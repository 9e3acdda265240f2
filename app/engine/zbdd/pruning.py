"""ZBDD operations that drop, as they go, every set that weighs more than a limit (Jung, Han and Ha 2004).

A variable weighs -log of its value, as an integer, so that sums are exact and equal sets tie. Weights are never
negative: a set within the limit has all its subsets within it, so pruning and minimising can be done in any order.
"""

import math

import numpy as np

from app.engine.compiled import Floats, Longs, inlined, kernel, longs_at
from app.engine.diagrams.store import (
    CAPS,
    DROPPED,
    FULL,
    LIMIT,
    cache_entry,
    is_exclusive,
    out_of_steps,
    recall,
    remember,
    split,
    weight_of,
    weight_range,
)
from app.engine.zbdd.operations import PRODUCT, PRUNE, TAIL, difference, make, merge, split_both, without

SCALE = 2.0**40
NEVER = 2**52  # the weight of a value of 0: more than that of any other float
_BAND = 39  # limits within a factor of about 1.6 share a cache entry


def to_weights(values: Floats) -> Longs:
    with np.errstate(divide="ignore"):
        return np.rint(np.minimum(-np.log(values) * SCALE, NEVER)).astype(np.int64)


def to_limit(least_value: float) -> int:
    return round(-math.log(least_value) * SCALE)


@inlined
def _drop(store: int) -> int:
    longs_at(store)[DROPPED] = 1
    return 0


@kernel
def prune(store: int, f: int, limit: int) -> int:
    if f <= 0:
        return f
    least, most = weight_range(store, f)
    if most <= limit:
        return f
    if least > limit:
        return _drop(store)
    band = limit >> _BAND if limit >> _BAND else limit & 0x7FFFFFFF
    entry = cache_entry(store, PRUNE, f, band)
    known = recall(entry, PRUNE, f, band)
    if known > 0 and weight_range(store, known)[1] <= limit <= longs_at(entry)[LIMIT]:
        return known
    if out_of_steps(store):
        return FULL
    level, f0, f1 = split(store, f)
    low = prune(store, f0, limit)
    high = FULL if low == FULL else prune(store, f1, limit - weight_of(store, level))
    longs_at(entry)[LIMIT] = limit
    return remember(entry, PRUNE, f, band, make(store, level, low, high))


@kernel
def _tail(store: int, f: int) -> int:
    """The sets with no exclusive variable, of a family that starts at or after them."""
    level, f0, _ = split(store, f)
    if not is_exclusive(store, level):
        return f
    entry = cache_entry(store, TAIL, f, 0)
    known = recall(entry, TAIL, f, 0)
    return known if known >= 0 else remember(entry, TAIL, f, 0, _tail(store, f0))


@kernel
def _multiply(store: int, f: int, g: int, limit: int) -> int:
    if f > g:
        f, g = g, f
    if f <= 0:
        return f
    if f == 1 or f == g:
        return prune(store, g, limit)
    (f_least, f_most), (g_least, g_most) = weight_range(store, f), weight_range(store, g)
    if max(f_least, g_least) > limit:
        return _drop(store)
    limit = min(limit, f_most + g_most)
    entry = cache_entry(store, PRODUCT, f, g)
    known = recall(entry, PRODUCT, f, g)
    if known >= 0 and limit <= longs_at(entry)[LIMIT]:
        return prune(store, known, limit)
    if out_of_steps(store):
        return FULL
    level, f0, f1, g0, g1 = split_both(store, f, g)
    low = _multiply(store, f0, g0, limit)
    if low == FULL:
        return FULL
    rest = limit - weight_of(store, level)
    if is_exclusive(store, level):
        f0, g0 = _tail(store, f0), _tail(store, g0)
        rest = min(rest, longs_at(longs_at(store)[CAPS])[level])
    high = _multiply(store, f1, g1, rest)
    if high != FULL and high != 1:
        high = merge(store, high, _multiply(store, f1, g0, rest))
    if high != FULL and high != 1:
        high = merge(store, high, _multiply(store, f0, g1, rest))
    result = make(store, level, low, without(store, high, low))
    longs_at(entry)[LIMIT] = limit
    return remember(entry, PRODUCT, f, g, result)


@kernel
def product(store: int, f: int, g: int, limit: int) -> int:
    """The minimal unions of a set from each of two minimal families. None holds two exclusive variables."""
    if f <= 1 or g <= 1:
        return _multiply(store, f, g, limit)
    # A set that already holds one of the other family's needs no multiplying. Shared supports make these the bulk.
    f_only, g_only = without(store, f, g), without(store, g, f)
    if f_only == FULL or g_only == FULL:
        return FULL
    both = prune(store, merge(store, difference(store, f, f_only), difference(store, g, g_only)), limit)
    return merge(store, both, FULL if both == FULL else _multiply(store, f_only, g_only, limit))


@kernel
def single(store: int, level: int) -> int:
    return make(store, level, 0, 1)


@kernel
def outline(store: int, f: int) -> tuple[int, int]:
    """A family's first level and least weight."""
    return split(store, f)[0], weight_range(store, f)[0]
