"""Groups a family's sets by their part among some chosen variables, with each group's count and sum, unlisted.

Paths are followed from the root, and those that meet at a node with the same part so far are merged.
"""

from typing import NamedTuple

import numpy as np

from app.engine.budget import Budget, TooLargeError
from app.engine.compiled import Flags, Floats, Ints, Longs, kernel, wide
from app.engine.zbdd.family import Family


class Group(NamedTuple):
    levels: tuple[int, ...]
    sets: int
    total: float


@kernel
def _project(
    level: Ints, low: Ints, high: Ints, values: Floats, chosen: Flags, room: int
) -> tuple[Ints, Ints, Longs, Floats]:
    """Parts are a trie: each has a parent and a last level. All four arrays are empty if the room runs out."""
    parent, last, child = np.zeros(room, np.int32), np.full(room, -1, np.int32), np.zeros(room, np.int32)
    merged_at = np.zeros(room, np.int32)
    # Each node has a linked list of entries, and used entries are recycled.
    head, following, part = np.zeros(len(level), np.int32), np.zeros(room, np.int32), np.zeros(room, np.int32)
    counts, totals = np.zeros(room, np.int64), np.zeros(room)
    head[-1], counts[1], totals[1] = 1, 1, 1.0
    parts, entries, free = 1, 2, 0
    for node in range(len(level) - 1, -1, -1):
        entry, kept = head[node], 0
        while entry:
            after, first = following[entry], merged_at[part[entry]]
            if first:
                counts[first] += counts[entry]
                totals[first] += totals[entry]
                following[entry], free = free, entry
            else:
                merged_at[part[entry]], following[entry], kept = entry, kept, entry
            entry = after
        while kept and node:
            entry, kept, own = kept, following[kept], part[kept]
            merged_at[own] = 0
            if max(parts, entries) == room:
                return parent[:0], last[:0], counts[:0], totals[:0]
            if low[node]:
                copy, free, entries = (free, wide(following[free]), entries) if free else (entries, 0, entries + 1)
                part[copy], counts[copy], totals[copy] = own, counts[entry], totals[entry]
                following[copy], head[low[node] >> 1] = head[low[node] >> 1], copy
            if chosen[level[node]]:
                if last[child[own]] != level[node]:
                    parent[parts], last[parts], child[own] = own, level[node], parts
                    parts += 1
                part[entry] = child[own]
            totals[entry] *= values[level[node]]
            following[entry], head[high[node] >> 1] = head[high[node] >> 1], entry
    part_counts, part_totals = np.zeros(parts, np.int64), np.zeros(parts)
    for own in range(parts):
        if merged_at[own]:
            part_counts[own], part_totals[own] = counts[merged_at[own]], totals[merged_at[own]]
    return parent[:parts], last[:parts], part_counts, part_totals


def project(family: Family, values: Floats, chosen: Flags, budget: Budget, most_groups: int) -> list[Group]:
    """`values` and `chosen` are by level."""
    if family.root == 0:
        return []
    if family.count >= 2**63:
        raise TooLargeError
    room = 1 << 12
    while not len((found := _project(family.level, family.low, family.high, values, chosen, room))[0]):
        room *= 4
        if room > budget.nodes:
            raise TooLargeError
    if np.count_nonzero(found[2]) > most_groups:
        raise TooLargeError
    parents, lasts, counts, totals = (column.tolist() for column in found)
    paths: list[tuple[int, ...]] = [()]
    for parent, last in zip(parents[1:], lasts[1:], strict=True):
        paths.append((*paths[parent], last))
    return [Group(*group) for group in zip(paths, counts, totals, strict=True) if group[1]]
