"""The node store under both kinds of decision diagram: node rows, a chained unique table and a direct-mapped cache.

An edge is twice a node's number, plus one if it is complemented. Node 0 is the terminal, so edge 0 is false (the
empty family) and edge 1 is true (the family of the empty set). Children have lower numbers than their parents.

Kernels know a store by the address of its header. Running out of nodes or of steps is an ordinary result, FULL:
the caller makes room and calls again, and the cache still holds what was done.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from app.engine.budget import Budget, TooLargeError
from app.engine.compiled import Ints, Longs, inlined, ints_at, kernel, longs_at, wide

FULL = -1
TERMINAL_LEVEL = 2**30
HEAVIEST = 2**61  # sums of weights saturate here

# The header.
NODES, BUCKETS, CACHE, ROW_SHIFT, BUCKET_SHIFT, CACHE_SHIFT, COUNT, CAPACITY, STEPS = range(9)
WEIGHTS, CAPS, FIRST_EXCLUSIVE, END_EXCLUSIVE, DROPPED = range(9, 14)
# A node's row and a cache entry. In a weighted store both are twice as long, and end in 64-bit fields.
LEVEL, LOW, HIGH, NEXT = range(4)
OPERATION, FIRST, SECOND, RESULT = range(4)
LEAST_WEIGHT, MOST_WEIGHT, LIMIT = 2, 3, 2

_LARGEST_CACHE = 1 << 23


@inlined
def _hash(a: int, b: int, c: int, shift: int) -> int:
    mixed = np.uint64(a) * np.uint64(0xD6E8FEB86659FD93) + np.uint64(b) * np.uint64(0x9E3779B97F4A7C15)
    return wide((mixed + np.uint64(c) * np.uint64(0xC2B2AE3D27D4EB4F)) >> np.uint64(shift))


@inlined
def row_address(store: int, edge: int) -> int:
    header = longs_at(store)
    return int(header[NODES] + ((edge >> 1) << header[ROW_SHIFT]))


@inlined
def split(store: int, edge: int) -> tuple[int, int, int]:
    """The level, low edge and high edge of an edge's node."""
    row = ints_at(row_address(store, edge))
    return wide(row[LEVEL]), wide(row[LOW]), wide(row[HIGH])


@inlined
def level_of(store: int, edge: int) -> int:
    return wide(ints_at(row_address(store, edge))[LEVEL])


@inlined
def weight_range(store: int, edge: int) -> tuple[int, int]:
    """The least and the most that a set of this family weighs. Not for the empty family."""
    row = longs_at(row_address(store, edge))
    return row[LEAST_WEIGHT], row[MOST_WEIGHT]


@inlined
def weight_of(store: int, level: int) -> int:
    return wide(longs_at(longs_at(store)[WEIGHTS])[level])


@inlined
def is_exclusive(store: int, level: int) -> bool:
    return bool(longs_at(store)[FIRST_EXCLUSIVE] <= level < longs_at(store)[END_EXCLUSIVE])


@inlined
def cache_entry(store: int, operation: int, f: int, g: int) -> int:
    header = longs_at(store)
    return int(header[CACHE] + (_hash(operation, f, g, header[CACHE_SHIFT]) << header[ROW_SHIFT]))


@inlined
def recall(entry: int, operation: int, f: int, g: int) -> int:
    """The cached result, or a negative number."""
    row = ints_at(entry)
    return wide(row[RESULT] if row[FIRST] == f and row[SECOND] == g and row[OPERATION] == operation else -1)


@inlined
def remember(entry: int, operation: int, f: int, g: int, result: int) -> int:
    row = ints_at(entry)
    row[OPERATION], row[FIRST], row[SECOND], row[RESULT] = operation, f, g, result
    return result


@inlined
def out_of_steps(store: int) -> bool:
    """Spends one step. Steps bound the time, as a count and so alike on every machine."""
    header = longs_at(store)
    header[STEPS] -= 1
    return bool(header[STEPS] < 0)


@inlined
def unique(store: int, level: int, low: int, high: int) -> int:
    header = longs_at(store)
    buckets = ints_at(header[BUCKETS])
    bucket = _hash(level, low, high, header[BUCKET_SHIFT])
    # The newest node has no parent yet, so there is no need to look for one.
    edge = wide(0 if max(low, high) >> 1 == header[COUNT] - 1 else buckets[bucket])
    while edge:
        row = ints_at(row_address(store, edge))
        if row[LOW] == low and row[HIGH] == high and row[LEVEL] == level:
            return edge
        edge = wide(row[NEXT])
    if header[COUNT] == header[CAPACITY]:
        return wide(FULL)
    edge = 2 * wide(header[COUNT])
    header[COUNT] += 1
    row = ints_at(row_address(store, edge))
    row[LEVEL], row[LOW], row[HIGH], row[NEXT] = level, low, high, buckets[bucket]
    buckets[bucket] = edge
    if header[WEIGHTS]:
        least, most = weight_range(store, high)
        least, most = min(least + weight_of(store, level), HEAVIEST), min(most + weight_of(store, level), HEAVIEST)
        if low:
            low_least, low_most = weight_range(store, low)
            least, most = min(least, low_least), max(most, low_most)
        bounds = longs_at(row_address(store, edge))
        bounds[LEAST_WEIGHT], bounds[MOST_WEIGHT] = least, most
    return edge


@kernel
def _rehash(store: int) -> None:
    header = longs_at(store)
    buckets = ints_at(header[BUCKETS])
    for edge in range(2, 2 * header[COUNT], 2):
        row = ints_at(row_address(store, edge))
        bucket = _hash(row[LEVEL], row[LOW], row[HIGH], header[BUCKET_SHIFT])
        row[NEXT] = buckets[bucket]
        buckets[bucket] = edge


@kernel
def _move_cache(store: int, old: Ints, width: int) -> None:
    for at in range(0, len(old), width):
        if old[at + OPERATION]:
            entry = ints_at(cache_entry(store, old[at + OPERATION], old[at + FIRST], old[at + SECOND]))
            for field in range(width):
                entry[field] = old[at + field]


@kernel
def _reachable(store: int, roots: Ints) -> Ints:
    marks = np.zeros(longs_at(store)[COUNT], np.int32)
    last = 0
    for root in roots:
        marks[root >> 1] = 1
        last = max(last, root >> 1)
    for node in range(last, 0, -1):
        if marks[node]:
            _, low, high = split(store, 2 * node)
            marks[low >> 1] = marks[high >> 1] = 1
    marks[0] = 0
    return marks


@kernel
def _compact(store: int, roots: Ints, width: int) -> None:
    moved = _reachable(store, roots)
    count = 1
    for node in range(1, len(moved)):
        if moved[node]:
            moved[node] = 2 * count
            source, target = ints_at(row_address(store, 2 * node)), ints_at(row_address(store, 2 * count))
            for field in range(width):
                target[field] = source[field]
            target[LOW] = moved[target[LOW] >> 1] | (target[LOW] & 1)
            target[HIGH] = moved[target[HIGH] >> 1] | (target[HIGH] & 1)
            count += 1
    for at in range(len(roots)):
        roots[at] = moved[roots[at] >> 1] | (roots[at] & 1)
    longs_at(store)[COUNT] = count


@kernel
def _extract(store: int, roots: Ints, levels: int) -> tuple[Ints, Ints, Ints]:
    moved = _reachable(store, roots)
    starts = np.zeros(levels + 1, np.int64)
    for node in range(1, len(moved)):
        if moved[node]:
            starts[level_of(store, 2 * node)] += 1
    count = 1
    for at in range(levels - 1, -1, -1):
        starts[at], count = count, count + starts[at]
    level, low, high = np.zeros(count, np.int32), np.zeros(count, np.int32), np.zeros(count, np.int32)
    level[0] = levels
    for node in range(1, len(moved)):
        if moved[node]:
            own, zero, one = split(store, 2 * node)
            at = starts[own]
            starts[own] += 1
            moved[node] = 2 * at
            level[at], low[at], high[at] = own, moved[zero >> 1] | (zero & 1), moved[one >> 1] | (one & 1)
    for at in range(len(roots)):
        roots[at] = moved[roots[at] >> 1] | (roots[at] & 1)
    return level, low, high


class Store:
    """Owns the memory that the header points to. With `weights`, one for each level, nodes know their weight range."""

    def __init__(self, budget: Budget, weights: Longs | None = None) -> None:
        self._header = np.zeros(16, np.int64)
        self._weights = weights
        self._width = 4 if weights is None else 8
        self._most = max(2, budget.nodes * 4 // self._width)
        self._nodes = np.zeros(self._width, np.int32)
        self._nodes[LEVEL] = TERMINAL_LEVEL
        self._cache = np.zeros(0, np.int32)
        self._granted = budget.steps
        self.address: int = self._header.ctypes.data
        self._header[[ROW_SHIFT, COUNT, STEPS]] = 4 if weights is None else 5, 1, budget.steps
        self._header[WEIGHTS] = 0 if weights is None else weights.ctypes.data
        self._resize(min(2048, self._most))

    @property
    def count(self) -> int:
        return int(self._header[COUNT])

    @property
    def is_full(self) -> bool:
        return bool(self._header[COUNT] == self._header[CAPACITY])

    @property
    def can_grow(self) -> bool:
        return bool(self._header[CAPACITY] < self._most)

    @property
    def steps_spent(self) -> int:
        return self._granted - int(self._header[STEPS])

    @property
    def dropped(self) -> bool:
        """Whether any set has been pruned."""
        return bool(self._header[DROPPED])

    def first_level(self, edge: int) -> int:
        """Read here, since a call to a kernel would take ten times as long."""
        return self._nodes.item((edge >> 1) * self._width + LEVEL)

    def set_exclusive(self, levels: range, caps: Longs) -> None:
        """No product holds two of these levels, and the rest of a set that holds one weighs at most its cap."""
        self._caps = caps
        self._header[[FIRST_EXCLUSIVE, END_EXCLUSIVE, CAPS]] = levels.start, levels.stop, caps.ctypes.data

    def allow_steps(self, total: int) -> None:
        self._header[STEPS] += total - self._granted
        self._granted = total

    def call(self, operation: Callable[..., int], *arguments: Any) -> int:
        """Runs a kernel to its end, growing the store as it needs."""
        while (result := operation(self.address, *arguments)) == FULL:
            self.grow()
        return result

    def grow(self) -> None:
        if self._header[STEPS] < 0 or not self.can_grow:
            raise TooLargeError
        capacity = int(self._header[CAPACITY])
        self._resize(min(capacity * (4 if capacity < 1 << 21 else 2), self._most))

    def collect(self, roots: Ints) -> None:
        """Frees every node that `roots` do not reach, and renumbers `roots` in place."""
        _compact(self.address, roots, self._width)
        self._cache.fill(0)
        self._buckets.fill(0)
        _rehash(self.address)

    def extract(self, roots: Ints, levels: int) -> tuple[Ints, Ints, Ints]:
        """The level, low and high of each node under `roots`, deepest level first. Renumbers `roots` in place."""
        return _extract(self.address, roots, levels)

    def _resize(self, capacity: int) -> None:
        used = self.count * self._width
        nodes = aligned_zeros(capacity * self._width)
        nodes[:used] = self._nodes[:used]
        bits = max(1, (capacity - 1).bit_length())
        self._nodes, self._buckets = nodes, np.zeros(1 << bits, np.int32)
        self._header[[NODES, BUCKETS]] = nodes.ctypes.data, self._buckets.ctypes.data
        self._header[[CAPACITY, BUCKET_SHIFT]] = capacity, 64 - bits
        _rehash(self.address)
        entries = min(max(2, 1 << (bits - 1)), _LARGEST_CACHE)
        if entries * self._width > len(self._cache):
            old, self._cache = self._cache, aligned_zeros(entries * self._width)
            self._header[[CACHE, CACHE_SHIFT]] = self._cache.ctypes.data, 65 - entries.bit_length()
            _move_cache(self.address, old, self._width)


def aligned_zeros(length: int) -> Ints:
    """Zeros that start on a cache line, so that no row straddles two."""
    block = np.zeros(length + 16, np.int32)
    start = -block.ctypes.data % 64 // 4
    return block[start : start + length]
