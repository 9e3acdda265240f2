"""Which tables are joined with which: a binary tree over the starting tables, and what each join costs.

A tree is made from an order of the nodes, and is then improved by annealing: a join (A B) C is rotated to (A C) B,
which changes only the table in between (Kalachev, Panteleev and Yung, "Multi-tensor contraction", 2021).
"""

import math
from typing import NamedTuple

import numpy as np

from app.engine.compiled import FloatRows, IntRows, Ints, LongRows, Longs, inlined, kernel, longs_at, wide
from app.engine.elimination.axes import (
    CONFLICT,
    MOST_AXES,
    joined,
    joined_entry,
    length,
    node_of,
    of_one_input,
    of_one_use,
)
from app.engine.elimination.network import GATE, KIND, NODE, VARIABLE, WIRE, Network
from app.engine.random_bits import uniform

ENTRIES, TERMS = range(2)  # a row of `costs`: the size of a table, and the products that are summed to make it
END = 1 << 62  # follows a table's last axis
_ROW_BYTES = 8 * (MOST_AXES + 1)
_MOST_ENUMERATED = 100


class JoinTree(NamedTuple):
    """By table: the starting ones, then the joins, of which the last is the whole. One more row is for trials."""

    parts: IntRows
    """The two tables that are joined."""
    axes: LongRows
    """In the order of their nodes."""
    costs: FloatRows

    @property
    def terms(self) -> float:
        return float(self.costs[:-1, TERMS].sum())


def tree_in_order(network: Network, positions: Ints) -> JoinTree:
    rows = 2 * len(network.leaves)
    tree = JoinTree(np.zeros((rows, 2), np.int32), np.empty((rows, MOST_AXES + 1), np.int64), np.zeros((rows, 2)))
    _build(network.nodes.ctypes.data, network.leaves, positions, *tree)
    return tree


def anneal(network: Network, tree: JoinTree, rotations: int, state: Longs) -> JoinTree:
    """Another tree, which is nearly always cheaper."""
    other = JoinTree(tree.parts.copy(), tree.axes.copy(), tree.costs.copy())
    _anneal(network.nodes.ctypes.data, *other, rotations, state)
    return other


@kernel
def _terms_on_axis(nodes: int, first: int, second: int) -> int:
    """The pairs of entries that agree. For a wide voting gate all pairs are counted, which is quicker and errs high."""
    first_length, second_length = length(nodes, first), length(nodes, second)
    if first_length * second_length > _MOST_ENUMERATED:
        return first_length * second_length
    terms = 0
    for first_entry in range(first_length):
        for second_entry in range(second_length):
            terms += joined_entry(nodes, first, first_entry, second, second_entry) != CONFLICT
    return terms


@kernel
def _join(nodes: int, axes: int, first: int, second: int, result: int) -> tuple[float, float]:
    """Writes the axes of two tables' join, and returns its entries and its terms. `axes` is the rows' address."""
    a, b, out = (
        longs_at(axes + first * _ROW_BYTES),
        longs_at(axes + second * _ROW_BYTES),
        longs_at(axes + result * _ROW_BYTES),
    )
    i = j = count = 0
    entries = terms = 1.0
    while a[i] != END or b[j] != END:
        if node_of(a[i]) == node_of(b[j]):
            axis = joined(a[i], b[j])
            size = length(nodes, axis)
            terms *= _terms_on_axis(nodes, a[i], b[j])
            i, j = i + 1, j + 1
        else:
            axis = min(a[i], b[j])
            size = length(nodes, axis)
            terms *= size
            i, j = i + (axis == a[i]), j + (axis == b[j])
        if size > 1:
            if count == MOST_AXES:
                entries = terms = np.inf
                break
            out[count], count, entries = axis, count + 1, entries * size
    out[count] = END
    return entries, terms


@inlined
def _bucket_of(axes: LongRows, table: int, positions: Ints) -> int:
    """The first position among a table's nodes. Tables with no axis meet in a last bucket."""
    first, at = len(positions), 0
    while axes[table, at] != END:
        first, at = min(first, positions[node_of(axes[table, at])]), at + 1
    return first


@kernel
def _build(nodes: int, leaves: IntRows, positions: Ints, parts: IntRows, axes: LongRows, costs: FloatRows) -> None:
    """A node is summed out by joining all the tables that hold it: its bucket, which is a linked list."""
    heads, following, members = (
        np.full(len(positions) + 1, -1),
        np.empty(len(parts), np.int64),
        np.empty(len(leaves), np.int64),
    )
    for leaf in range(len(leaves)):
        kind, node = leaves[leaf, KIND], wide(leaves[leaf, NODE])
        axes[leaf, 0] = of_one_input(node) if kind == VARIABLE else of_one_use(node)
        axes[leaf, 1] = of_one_input(wide(leaves[leaf, GATE])) if kind == WIRE else END
        axes[leaf, 2], costs[leaf, ENTRIES] = END, 4 if kind == WIRE else 2
        bucket = _bucket_of(axes, leaf, positions)
        following[leaf], heads[bucket] = heads[bucket], leaf
    made = len(leaves)
    for bucket in range(len(heads)):
        # First the tables of this node alone, which complete a module by itself; then the largest; then the rest.
        alone, others, table = 0, len(members), heads[bucket]
        while table >= 0:
            if table >= len(leaves) and (axes[table, 0] == END or axes[table, 1] == END):
                members[alone], alone = table, alone + 1
            else:
                others -= 1
                members[others] = table
                if others + 1 < len(members) and costs[members[others + 1], ENTRIES] > costs[table, ENTRIES]:
                    members[others], members[others + 1] = members[others + 1], table
            table = following[table]
        for at in range(alone + len(members) - others):
            member = members[at if at < alone else at - alone + others]
            if table >= 0:
                parts[made, 0], parts[made, 1] = table, member
                costs[made, ENTRIES], costs[made, TERMS] = _join(nodes, axes.ctypes.data, table, member, made)
                if costs[made, TERMS] == np.inf:
                    return
                member, made = made, made + 1
            table = member
        if table >= 0 and bucket < len(positions):
            later = _bucket_of(axes, table, positions)
            following[table], heads[later] = heads[later], table


@kernel
def _anneal(nodes: int, parts: IntRows, axes: LongRows, costs: FloatRows, rotations: int, state: Longs) -> None:
    """Sweeps over the joins that cost enough to matter, and grows less willing to take a rotation that costs more."""
    spare, address, tried = len(parts) - 1, axes.ctypes.data, 0
    first_join = len(parts) // 2
    while tried < rotations:
        total = 0.0
        for table in range(first_join, spare):
            total += costs[table, TERMS]
        worth_trying, strictness = max(64.0, total * 1e-8), 2 + 10 * tried / rotations
        tried += 1 + len(parts) // 128
        for outer in range(first_join, spare):
            side = int(2 * uniform(state)) if costs[outer, TERMS] > worth_trying else -1
            if side < 0 or parts[outer, side] < first_join:
                continue
            tried += 1
            inner, incoming, stays = wide(parts[outer, side]), wide(parts[outer, 1 - side]), int(2 * uniform(state))
            staying, outgoing = wide(parts[inner, stays]), wide(parts[inner, 1 - stays])
            allowed = (costs[inner, TERMS] + costs[outer, TERMS]) * math.exp(-math.log(uniform(state)) / strictness)
            entries, inner_terms = _join(nodes, address, staying, incoming, spare)
            if inner_terms >= allowed:
                continue
            _, outer_terms = _join(nodes, address, spare, outgoing, outer)
            if inner_terms + outer_terms < allowed:
                parts[inner, 1 - stays], parts[outer, 1 - side] = incoming, outgoing
                costs[inner, ENTRIES], costs[inner, TERMS], costs[outer, TERMS] = entries, inner_terms, outer_terms
                for at in range(MOST_AXES + 1):
                    axes[inner, at] = axes[spare, at]
