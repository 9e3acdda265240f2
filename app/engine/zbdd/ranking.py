"""Any page of a family's sets, lightest first, without listing those before it.

Counting the sets within a weight is quick, so a page's weights are found by bisection and only that band is listed.
Sets of equal weight keep the diagram's order, which makes pages fit together.
"""

from collections.abc import Iterator

import numpy as np

from app.engine.budget import TooLargeError
from app.engine.compiled import Ints, Longs, ints_at, kernel, longs_at, wide
from app.engine.diagrams.store import HEAVIEST
from app.engine.zbdd.family import Family

# The kernels share one table: these fields, then a row for each edge, then the cache.
_STEPS, _CACHE, _SKIP, _TAKE, _PATH, _OUT, _ROOM, _USED, _ROWS = range(9)
_LOW, _HIGH, _LEVEL, _WEIGHT, _LEAST, _MOST, _COUNT, _ROW = range(8)
_CACHE_BITS = 16
_LEAST_BAND = 1000


@kernel
def _tabulate(level: Ints, low: Ints, high: Ints, weights: Longs) -> Longs:
    """Row 0 is the empty family, row 1 that of the empty set, and row n + 1 node n."""
    table = np.zeros(_ROWS + (len(level) + 1) * _ROW + (3 << _CACHE_BITS), np.int64)
    table[_CACHE] = _ROWS + (len(level) + 1) * _ROW
    table[_ROWS + _LEAST], table[_ROWS + _MOST], table[_ROWS + _ROW + _COUNT] = HEAVIEST, -HEAVIEST, 1
    for node in range(1, len(level)):
        row, weight = _ROWS + (node + 1) * _ROW, weights[level[node]]
        zero = _ROWS + ((low[node] >> 1) + (low[node] > 0)) * _ROW
        one = _ROWS + ((high[node] >> 1) + 1) * _ROW
        table[row + _LOW], table[row + _HIGH] = zero, one
        table[row + _LEVEL], table[row + _WEIGHT] = level[node], weight
        table[row + _LEAST] = max(min(table[zero + _LEAST], table[one + _LEAST] + weight), -HEAVIEST)
        table[row + _MOST] = min(max(table[zero + _MOST], table[one + _MOST] + weight), HEAVIEST)
        table[row + _COUNT] = min(table[zero + _COUNT] + table[one + _COUNT], HEAVIEST)
    return table


@kernel
def _count(address: int, row: int, limit: int, enough: int) -> int:
    """How many sets weigh at most `limit`; or, if that is at least `enough`, any number that is."""
    table = longs_at(address)
    if table[row + _LEAST] > limit:
        return 0
    if table[row + _MOST] <= limit:
        return int(table[row + _COUNT])
    mixed = (np.uint64(limit) + np.uint64(row) * np.uint64(0xD6E8FEB86659FD93)) * np.uint64(0x9E3779B97F4A7C15)
    entry = table[_CACHE] + 3 * wide(mixed >> np.uint64(64 - _CACHE_BITS))
    if table[entry] == row and table[entry + 1] == limit:
        return int(table[entry + 2])
    table[_STEPS] -= 1
    if table[_STEPS] < 0:
        return enough
    found = _count(address, table[row + _HIGH], limit - table[row + _WEIGHT], enough)
    if found < enough:
        found += _count(address, table[row + _LOW], limit, enough - found)
    if found < enough:
        table[entry], table[entry + 1], table[entry + 2] = row, limit, found
    return min(found, HEAVIEST)


@kernel
def _list(address: int, row: int, above: int, limit: int, depth: int) -> None:
    """Writes the sets that weigh more than `above` and at most `limit`: each one's size, then its levels."""
    table = longs_at(address)
    if table[_TAKE] == 0 or table[_STEPS] < 0 or table[row + _LEAST] > limit or table[row + _MOST] <= above:
        return
    if table[_SKIP] or table[row + _LEAST] <= above:
        lighter = _count(address, row, above, HEAVIEST)
        inside = _count(address, row, limit, lighter + table[_SKIP] + 1) - lighter
        if inside <= table[_SKIP]:
            table[_SKIP] -= inside
            return
    path = ints_at(table[_PATH])
    if row == _ROWS + _ROW:
        if table[_USED] + depth < table[_ROOM]:
            out = ints_at(table[_OUT] + 4 * table[_USED])
            out[0] = depth
            for at in range(depth):
                out[at + 1] = path[at]
        table[_USED] += depth + 1
        table[_TAKE] -= 1
        return
    path[depth] = table[row + _LEVEL]
    _list(address, table[row + _HIGH], above - table[row + _WEIGHT], limit - table[row + _WEIGHT], depth + 1)
    _list(address, table[row + _LOW], above, limit, depth)


class Ranking:
    """`weights` are by level. With all weights equal to 0, the sets come in the diagram's order at no cost."""

    def __init__(self, family: Family, weights: Longs, steps: int) -> None:
        self._table = _tabulate(family.level, family.low, family.high, weights)
        self._address: int = self._table.ctypes.data
        self._root = _ROWS + ((family.root >> 1) + (family.root > 0)) * _ROW
        self._weights, self._steps = weights.tolist(), steps
        self._path = np.zeros(len(weights) + 1, np.int32)

    def page(self, offset: int, limit: int) -> Iterator[list[int]]:
        """Each set as its levels. Raises TooLargeError when the page is too deep to find within the steps."""
        self._table[_STEPS] = self._steps
        stop = min(offset + limit, int(self._table[self._root + _COUNT]))
        while offset < stop:
            above, before, heaviest = self._band(offset, max(_LEAST_BAND, stop - offset))
            if heaviest - above == 1:
                sets = self._listed(above, heaviest, offset - before, stop - offset)
            else:
                sets = self._listed(above, heaviest, 0, HEAVIEST)
                sets.sort(key=lambda levels: sum(map(self._weights.__getitem__, levels)))
                sets = sets[offset - before : stop - before]
            yield from sets
            offset += len(sets)

    def _band(self, rank: int, most: int) -> tuple[int, int, int]:
        """Weights (above, heaviest] around the set of this rank, that hold one weight or at most `most` sets."""
        above, before = int(self._table[self._root + _LEAST]) - 1, 0
        heaviest, through = int(self._table[self._root + _MOST]), int(self._table[self._root + _COUNT])
        while heaviest - above > 1 and through - before > most:
            middle = (above + heaviest) // 2
            found = _count(self._address, self._root, middle, rank + most + 1)
            self._check()
            if found <= rank:
                above, before = middle, found
            else:
                heaviest, through = middle, found
        return above, before, heaviest

    def _listed(self, above: int, heaviest: int, skip: int, take: int) -> list[list[int]]:
        table, room = self._table, 1 << 16
        while True:
            out = np.empty(room, np.int32)
            table[_SKIP : _USED + 1] = skip, take, self._path.ctypes.data, out.ctypes.data, room, 0
            _list(self._address, self._root, above, heaviest, 0)
            self._check()
            if table[_USED] <= room:
                break
            room = int(table[_USED])
        flat, sets, at = out[: table[_USED]].tolist(), [], 0
        while at < len(flat):
            sets.append(flat[at + 1 : at + 1 + flat[at]])
            at += 1 + flat[at]
        return sets

    def _check(self) -> None:
        if self._table[_STEPS] < 0:
            raise TooLargeError
