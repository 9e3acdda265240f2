"""Passes over a finished diagram: its value, and its value given each variable.

Each edge's value is kept beside its complement's, never taken as 1 - P, so that 1e-13 keeps its digits.
"""

from typing import NamedTuple

import numpy as np

from app.engine.compiled import Flags, Floats, Ints, inlined, kernel, wide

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

    def many_values(self, root: int, values: Floats) -> Floats:
        """One value of `root` for each column of `values`, which has a row for each level."""
        width = max(1, min(32, _BATCH_BYTES // (16 * len(self.level))))
        table, results = np.empty(2 * len(self.level) * width), np.empty(values.shape[1])
        for start in range(0, len(results), width):
            block = np.ascontiguousarray(values[:, start : start + width])
            size = block.shape[1]
            _evaluate(self.level, self.low, self.high, self.inner, self.additive, block.ravel(), size, table)
            results[start : start + size] = table[root * size : (root + 1) * size]
        return results

    def conditionals(self, root: int, values: Floats) -> tuple[Floats, Floats, Floats]:
        """By level: the value of `root` with that variable at 1, with it at 0, and the difference."""
        return _condition(*self, values, self.edge_values(values), root)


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
            for column in range(width):
                if inner[own] >= 0:
                    p[column], q[column] = table[inner[own] * width + column], table[(inner[own] ^ 1) * width + column]
                else:
                    p[column] = values[own * width + column]
                    q[column] = 1.0 if additive[own] else 1.0 - p[column]
        for sign in range(2):
            at = np.uint64(2 * node + sign) * size
            one, zero = np.uint64(high[node] ^ sign) * size, np.uint64(low[node] ^ sign) * size
            for lane in range(size):
                table[at + lane] = p[lane] * table[one + lane] + q[lane] * table[zero + lane]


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


@kernel
def _condition(
    level: Ints,
    low: Ints,
    high: Ints,
    inner: Ints,
    ends: Ints,
    additive: Flags,
    values: Floats,
    table: Floats,
    root: int,
) -> tuple[Floats, Floats, Floats]:
    """A path to true either passes through a level or skips it; what skips counts whatever that variable is."""
    levels = len(inner)
    reach, skipped = np.zeros(len(table)), np.zeros(2 * levels + 2)
    given_true, given_false, slope = np.zeros(levels + 1), np.zeros(levels + 1), np.zeros(levels + 1)
    # The last entry stands for the root, as if it were a module that holds everything.
    given_true[levels] = slope[levels] = reach[root] = 1.0
    _add_to_range(skipped, 0, wide(level[root >> 1]), table[root])
    owners, depth, node = np.full(levels + 1, levels), 0, len(level) - 1
    for own in range(levels):
        while depth and ends[owners[depth]] <= own:
            depth -= 1
        owner = owners[depth]
        if_true, if_false, stop = given_true[owner], given_false[owner], wide(ends[owner]) if depth else levels
        p = values[own] if inner[own] < 0 else table[inner[own]]
        q = table[inner[own] ^ 1] if inner[own] >= 0 else 1.0 if additive[own] else 1.0 - p
        while node and level[node] == own:
            for sign in range(2):
                weight, one, zero = reach[2 * node + sign], high[node] ^ sign, low[node] ^ sign
                if weight == 0:
                    continue
                by_one = weight * (if_true * table[one] + if_false * table[one ^ 1])
                by_zero = weight * (if_true * table[zero] + if_false * table[zero ^ 1])
                given_true[own] += by_one + by_zero if additive[own] else by_one
                given_false[own] += by_zero
                rise = table[one] - table[zero] if table[zero] < 0.5 else table[zero ^ 1] - table[one ^ 1]
                slope[own] += by_one if additive[own] else weight * rise * slope[owner]
                reach[one] += weight * p
                reach[zero] += weight * q
                _add_to_range(skipped, wide(ends[own]), min(wide(level[one >> 1]), stop), by_one * p)
                _add_to_range(skipped, wide(ends[own]), min(wide(level[zero >> 1]), stop), by_zero * q)
            node -= 1
        if inner[own] >= 0:
            depth += 1
            owners[depth] = own
            reach[inner[own]] += 1.0
            first = min(wide(level[inner[own] >> 1]), wide(ends[own]))
            _add_to_range(skipped, own + 1, first, given_true[own] * p + given_false[own] * q)
    for at in range(2, len(skipped)):
        skipped[at] += skipped[at >> 1]
    for own in range(levels):
        given_true[own] += skipped[levels + 1 + own]
        given_false[own] += skipped[levels + 1 + own]
    return given_true[:levels], given_false[:levels], slope[:levels]
