"""Passes over a finished diagram: its value, and its value given each variable.

Each edge's value is kept beside its complement's, never taken as 1 - P, so that 1e-13 keeps its digits.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from app.engine.compiled import Flags, Floats, Ints, inlined, kernel, wide
from app.engine.diagrams.store import aligned_zeros

_BATCH_BYTES = 1 << 25


class Diagram(NamedTuple):
    """Nodes, deepest level first, so that a module's own diagram comes before the nodes that stand for it."""

    level: Ints
    low: Ints
    high: Ints
    inner: Ints
    """By level: a module's own diagram, or -1 for a variable."""
    ends: Ints
    """By level: the next level that is not inside this one."""
    additive: Flags
    """By level: the low edge counts in full. So it is for exclusive variables, and for every variable of a ZBDD."""

    def edge_values(self, values: Floats) -> Floats:
        """By edge, from `values` by level."""
        table = np.empty(2 * len(self.level))
        _evaluate(self.level, self.low, self.high, self.inner, self.additive, values, 1, table)
        return table

    def many_values(self, roots: Sequence[int], values: Floats) -> Floats:
        """A row for each root and a column for each column of `values`, which has a row for each level."""
        results = np.empty((len(roots), values.shape[1]))
        for columns, _, table in self._tables(values):
            results[:, columns] = table[list(roots)]
        return results

    def conditionals(self, root: int, values: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """By level: the value of `root` with that variable at 1 and with it at 0, as weighted sums over the columns
        of `values`. Then, by level and column, the difference between the two.
        """
        given_true, given_false, slopes = np.zeros(len(values)), np.zeros(len(values)), np.empty(values.shape)
        for columns, block, table in self._tables(values):
            own_weights = np.ascontiguousarray(weights[columns])
            true, false, slope = _condition(*self, block, own_weights, table.ravel(), root)
            given_true, given_false = given_true + true, given_false + false
            slopes[:, columns] = slope.reshape(len(values), len(own_weights))
        return given_true, given_false, slopes

    def derivatives(self, roots: Sequence[int], values: Floats, speeds: Floats) -> Floats:
        """Like `many_values`: how fast each root's value changes, if the variables' values change at `speeds`."""
        results = np.empty((len(roots), values.shape[1]))
        for columns, block, table in self._tables(values):
            changes, own_speeds = np.zeros(table.shape), np.ascontiguousarray(speeds[:, columns]).ravel()
            arrays = self.level, self.low, self.high, self.inner, self.additive
            _differentiate(*arrays, block, own_speeds, table.shape[1], table.ravel(), changes.ravel())
            results[:, columns] = changes[list(roots)]
        return results

    def _tables(self, values: Floats) -> Iterator[tuple[slice, Floats, Floats]]:
        """A few columns at a time: which they are, their values flattened, and the value of each edge in each."""
        width = max(1, min(64, values.shape[1], _BATCH_BYTES // (16 * len(self.level))))
        # Off a cache line's edge, a pass takes a quarter longer.
        room = aligned_zeros(4 * len(self.level) * width).view(float)
        for start in range(0, values.shape[1], width):
            block = np.ascontiguousarray(values[:, start : start + width], float)
            size = block.shape[1]
            _evaluate(self.level, self.low, self.high, self.inner, self.additive, block.ravel(), size, room)
            yield slice(start, start + size), block.ravel(), room[: 2 * len(self.level) * size].reshape(-1, size)


@inlined
def _load_level(own: int, inner: Ints, additive: Flags, values: Floats, table: Floats, p: Floats, q: Floats) -> None:
    """In each column, what the high edges of a level count for, and what its low edges do."""
    width = len(p)
    for column in range(width):
        if inner[own] >= 0:
            p[column], q[column] = table[inner[own] * width + column], table[(inner[own] ^ 1) * width + column]
        else:
            p[column] = values[own * width + column]
            q[column] = 1.0 if additive[own] else 1.0 - p[column]


@kernel
def _evaluate(
    level: Ints, low: Ints, high: Ints, inner: Ints, additive: Flags, values: Floats, width: int, table: Floats
) -> None:
    p, q = np.empty(width), np.empty(width)
    size = np.uint64(width)  # unsigned indices spare the check for negative ones, and let the loop be vectorised
    for column in range(width):
        table[column], table[width + column] = 0.0, 1.0
    for node in range(1, len(level)):
        own = level[node]
        if own != level[node - 1]:
            _load_level(wide(own), inner, additive, values, table, p, q)
        for sign in range(2):
            at = np.uint64(2 * node + sign) * size
            one, zero = np.uint64(high[node] ^ sign) * size, np.uint64(low[node] ^ sign) * size
            for lane in range(size):
                table[at + lane] = p[lane] * table[one + lane] + q[lane] * table[zero + lane]


@inlined
def _rise(one: float, zero: float, not_one: float, not_zero: float) -> float:
    """`one` less `zero`, from whichever pair of values is the smaller and so has the digits."""
    return one - zero if zero < 0.5 else not_zero - not_one


@kernel
def _differentiate(
    level: Ints,
    low: Ints,
    high: Ints,
    inner: Ints,
    additive: Flags,
    values: Floats,
    speeds: Floats,
    width: int,
    table: Floats,
    changes: Floats,
) -> None:
    p, q, speed = np.empty(width), np.empty(width), np.empty(width)
    size = np.uint64(width)
    for node in range(1, len(level)):
        own = level[node]
        if own != level[node - 1]:
            _load_level(wide(own), inner, additive, values, table, p, q)
            for column in range(width):
                speed[column] = (
                    changes[inner[own] * width + column] if inner[own] >= 0 else speeds[own * width + column]
                )
        at, opposite = np.uint64(2 * node) * size, np.uint64(2 * node + 1) * size
        one, zero = np.uint64(high[node]) * size, np.uint64(low[node]) * size
        not_one, not_zero = np.uint64(high[node] ^ 1) * size, np.uint64(low[node] ^ 1) * size
        for lane in range(size):
            rise = _rise(table[one + lane], table[zero + lane], table[not_one + lane], table[not_zero + lane])
            change = p[lane] * changes[one + lane] + q[lane] * changes[zero + lane] + speed[lane] * rise
            changes[at + lane], changes[opposite + lane] = change, -change


@inlined
def _add_to_range(tree: Floats, start: int, stop: int, amount: float) -> None:
    """A segment tree, because running sums would subtract and leave noise where the answer is exactly 0."""
    start, stop = start + len(tree) // 2, stop + len(tree) // 2
    while start < stop:
        if start & 1:
            tree[start] += amount
        if stop & 1:
            tree[stop - 1] += amount
        start, stop = (start + 1) >> 1, stop >> 1


@inlined
def _any(array: Floats, start: Any, count: Any) -> bool:
    for lane in range(count):  # noqa: SIM110 (numba compiles no generators here)
        if array[start + lane] != 0:
            return True
    return False


@kernel
def _condition(
    level: Ints,
    low: Ints,
    high: Ints,
    inner: Ints,
    ends: Ints,
    additive: Flags,
    values: Floats,
    weights: Floats,
    table: Floats,
    root: int,
) -> tuple[Floats, Floats, Floats]:
    """A path to true either passes through a level or skips it; what skips counts whatever that variable is."""
    levels, width = len(inner), len(weights)
    size, p, q = np.uint64(width), np.empty(width), np.empty(width)
    reach, skipped = np.zeros(len(table)), np.zeros(2 * levels + 2)
    cells = (levels + 1) * width
    given_true, given_false, slope = np.zeros(cells), np.zeros(cells), np.zeros(cells)
    # The last row stands for the root, as if it were a module that holds everything. The weights enter there.
    for column in range(width):
        given_true[levels * width + column] = weights[column]
        slope[levels * width + column] = reach[root * width + column] = 1.0
        _add_to_range(skipped, 0, wide(level[root >> 1]), weights[column] * table[root * width + column])
    owners, depth, node = np.full(levels + 1, levels), 0, len(level) - 1
    for own in range(levels):
        while depth and ends[owners[depth]] <= own:
            depth -= 1
        stop, adds = wide(ends[owners[depth]]) if depth else levels, additive[own]
        row, owner = np.uint64(own) * size, np.uint64(owners[depth]) * size
        _load_level(own, inner, additive, values, table, p, q)
        while node and level[node] == own:
            for sign in range(2):
                at, one_edge, zero_edge = np.uint64(2 * node + sign) * size, high[node] ^ sign, low[node] ^ sign
                if not _any(reach, at, size):
                    continue
                one, not_one = np.uint64(one_edge) * size, np.uint64(one_edge ^ 1) * size
                zero, not_zero = np.uint64(zero_edge) * size, np.uint64(zero_edge ^ 1) * size
                through_one = through_zero = 0.0
                for lane in range(size):
                    weight, if_true, if_false = reach[at + lane], given_true[owner + lane], given_false[owner + lane]
                    by_one = weight * (if_true * table[one + lane] + if_false * table[not_one + lane])
                    by_zero = weight * (if_true * table[zero + lane] + if_false * table[not_zero + lane])
                    given_true[row + lane] += by_one + by_zero if adds else by_one
                    given_false[row + lane] += by_zero
                    rise = _rise(table[one + lane], table[zero + lane], table[not_one + lane], table[not_zero + lane])
                    slope[row + lane] += weight * slope[owner + lane] * (table[one + lane] if adds else rise)
                    reach[one + lane] += weight * p[lane]
                    reach[zero + lane] += weight * q[lane]
                    through_one += by_one * p[lane]
                    through_zero += by_zero * q[lane]
                _add_to_range(skipped, wide(ends[own]), min(wide(level[one_edge >> 1]), stop), through_one)
                _add_to_range(skipped, wide(ends[own]), min(wide(level[zero_edge >> 1]), stop), through_zero)
            node -= 1
        if inner[own] >= 0:
            depth += 1
            owners[depth] = own
            first = min(wide(level[inner[own] >> 1]), wide(ends[own]))
            for lane in range(size):
                reach[np.uint64(inner[own]) * size + lane] += 1.0
                passing = given_true[row + lane] * p[lane] + given_false[row + lane] * q[lane]
                _add_to_range(skipped, own + 1, first, passing)
    for place in range(2, len(skipped)):
        skipped[place] += skipped[place >> 1]
    if_one, if_zero = np.empty(levels), np.empty(levels)
    for own in range(levels):
        if_one[own] = if_zero[own] = skipped[levels + 1 + own]
        for cell in range(own * width, (own + 1) * width):
            if_one[own] += given_true[cell]
            if_zero[own] += given_false[cell]
    return if_one, if_zero, slope[: levels * width]
