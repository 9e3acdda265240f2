"""Finds every state that a dynamic tree can reach, and the moves between them.

States that cannot differ are one: what no longer matters is forgotten, and parts that are alike are sorted by state.
Nothing is repaired, so no state is ever met twice on a path.
"""

from typing import NamedTuple

import numpy as np

from app.engine.budget import Budget, TooLargeError
from app.engine.compiled import IntRows, Ints, LongRows, Longs, inlined, kernel, wide
from app.engine.markov.rules import (
    ACTIVE,
    FAILED,
    FORGOTTEN,
    PENDING,
    SAFE,
    fail_dependents,
    forget,
    list_pending,
    propagate,
    scratch_for,
)
from app.engine.markov.tree import (
    COIN,
    DEPENDENCY,
    DORMANT_RATE,
    EVENT,
    EXCLUSION,
    KIND,
    NEVER,
    RATE,
    SEQUENCE,
    SPARE,
    START,
    STOP,
    DynamicTree,
)

TIMED, CHOICE, CHANCE = range(3)
"""What ends a state: a failure after some time; at once, one of several dependent failures; at once, a coin."""

# The columns of a state's row, which its packed cells follow, and those of a move's row.
STATE_KIND, PATTERN, FIRST_MOVE, _WORDS = range(4)
TARGET, LABEL, COUNT = range(3)


class States(NamedTuple):
    """State 0 is the start."""

    kinds: Longs
    patterns: Longs
    """A bit for each output that has failed."""
    starts: Longs
    """Where each state's moves begin, and then their number."""
    moves: IntRows
    """A timed move's label is its rate's place, and COUNT events fail at that rate. A coin's first move is to true."""


def is_restricted(tree: DynamicTree) -> bool:
    return any(node.kind in (SEQUENCE, EXCLUSION) for node in tree.nodes)


def find_states(tree: DynamicTree, cells: Longs, budget: Budget) -> States:
    """From the state `cells`. The budget's nodes are moves, and its steps are visits to the tree's nodes and inputs."""
    table = tree.table
    highest = np.where(table[:, KIND] == SPARE, table[:, STOP] - table[:, START], ACTIVE) - FORGOTTEN
    word, shift, places = _WORDS, 0, []
    for bits in (int(value).bit_length() for value in highest):
        word, shift = (word + 1, 0) if shift + bits > 63 else (word, shift)
        places.append((word, shift, (1 << bits) - 1))
        shift += bits
    most_states = budget.nodes * 2 // (word + 3)
    limits = np.array([most_states, budget.nodes, budget.steps // tree.size], np.int64)
    arrays = table, tree.inputs, tree.outputs, *tree.symmetries(), np.array(places, np.int64), scratch_for(table)
    rows, moves = _explore(*arrays, cells.copy(), is_restricted(tree), limits)
    if not len(rows):
        raise TooLargeError
    starts = np.append(rows[:, FIRST_MOVE], len(moves))
    return States(rows[:, STATE_KIND].copy(), rows[:, PATTERN].copy(), starts, moves)


@inlined
def _sort_alike(classes: IntRows, members: Ints, cells: Longs) -> None:
    """An insertion sort of each class's blocks, which are nearly in order already."""
    for row in range(len(classes)):
        start, count, size = classes[row, 0], classes[row, 1], classes[row, 2]
        for block in range(1, count):
            at = start + block * size
            while at > start:
                offset = 0
                while offset < size and cells[members[at + offset]] == cells[members[at - size + offset]]:
                    offset += 1
                if offset == size or cells[members[at + offset]] > cells[members[at - size + offset]]:
                    break
                for offset in range(size):
                    own, other = members[at + offset], members[at - size + offset]
                    cells[own], cells[other] = cells[other], cells[own]
                at -= size


@kernel
def _slot(index: Ints, rows: LongRows, state: int) -> int:
    """Where the index holds a state with the same cells as this one, or else where it belongs."""
    mixed = np.uint64(0)
    for word in range(_WORDS, rows.shape[1]):
        mixed = (mixed ^ np.uint64(rows[state, word])) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(29)
    slot = wide(mixed >> np.uint64(1)) & (len(index) - 1)
    while index[slot] >= 0:
        word = _WORDS
        while word < rows.shape[1] and rows[index[slot], word] == rows[state, word]:
            word += 1
        if word == rows.shape[1]:
            break
        slot = (slot + 1) & (len(index) - 1)
    return slot


@inlined
def _first_coin(table: LongRows, cells: Longs) -> int:
    for node in range(len(cells)):  # coins are numbered first
        if table[node, KIND] != COIN:
            break
        if cells[node] >= 0:
            return node
    return NEVER


@kernel
def _list_moves(
    table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows, restricted: bool, moves: LongRows
) -> tuple[int, int]:
    """The state's kind and its number of moves. Each row of `moves` gets a node, its new cell and a label."""
    coin = _first_coin(table, cells)
    if coin != NEVER:
        for row in range(2):
            moves[row, 0], moves[row, 1], moves[row, 2] = coin, SAFE if row else FAILED, table[coin, RATE]
        return CHANCE, 2
    count = list_pending(table, inputs, cells, scratch, restricted)
    for row in range(count):
        moves[row, 0], moves[row, 1], moves[row, 2] = scratch[PENDING, row], FAILED, 0
    if count:
        return CHOICE, count
    for node in range(len(cells)):
        if table[node, KIND] == EVENT and cells[node] >= 0:
            rate = table[node, RATE if cells[node] == ACTIVE else DORMANT_RATE]
            if rate != NEVER:
                moves[count, 0], moves[count, 1], moves[count, 2] = node, FAILED, rate
                count += 1
    return TIMED, count


@kernel
def _explore(
    table: LongRows,
    inputs: Ints,
    outputs: Ints,
    classes: IntRows,
    members: Ints,
    places: LongRows,
    scratch: LongRows,
    cells: Longs,
    restricted: bool,
    limits: Longs,
) -> tuple[LongRows, IntRows]:
    """Breadth first. No rows come back if the states, the moves or the moves tried pass their limits."""
    size, width = len(cells), places[-1, 0] + 1
    rows, moves, index = np.zeros((64, width), np.int64), np.zeros((256, 3), np.int32), np.full(256, -1, np.int32)
    own, own_moves = cells.copy(), np.zeros((size + 2, 3), np.int64)
    states = move_count = tried = 0
    state, count = -1, 1  # the start is the one move, which changes nothing, of a state before it
    own_moves[0, 1] = cells[0]
    while True:
        first_move = move_count
        for move in range(count):
            for node in range(size):
                cells[node] = own[node]
            cells[own_moves[move, 0]] = own_moves[move, 1]
            if not propagate(table, inputs, cells, scratch):
                continue
            if table[-1, KIND] == DEPENDENCY and _first_coin(table, cells) == NEVER:
                fail_dependents(table, inputs, cells, scratch, restricted)
            forget(table, inputs, cells, scratch)
            _sort_alike(classes, members, cells)
            if states == len(rows):
                rows = np.concatenate((rows, np.zeros_like(rows)))
                index = np.full(4 * len(rows), -1, np.int32)
                for other in range(states):
                    index[_slot(index, rows, other)] = other
            for word in range(width):
                rows[states, word] = 0
            for node in range(size):
                rows[states, places[node, 0]] |= (cells[node] - FORGOTTEN) << places[node, 1]
            slot = _slot(index, rows, states)
            if index[slot] < 0:
                for bit in range(len(outputs)):
                    rows[states, PATTERN] |= np.int64(cells[outputs[bit]] == FAILED) << bit
                index[slot], states = states, states + 1
            if state < 0:
                continue
            at = first_move if rows[state, STATE_KIND] == TIMED else move_count
            while at < move_count and (moves[at, TARGET] != index[slot] or moves[at, LABEL] != own_moves[move, 2]):
                at += 1
            if at == len(moves):
                moves = np.concatenate((moves, np.zeros_like(moves)))
            moves[at, TARGET], moves[at, LABEL] = index[slot], own_moves[move, 2]
            moves[at, COUNT] += 1
            move_count = max(move_count, at + 1)
        state, tried = state + 1, tried + count
        if states > limits[0] or move_count > limits[1] or tried > limits[2]:
            return rows[:0].copy(), moves[:0].copy()
        if state == states:
            return rows[:states, :_WORDS].copy(), moves[:move_count].copy()
        for node in range(size):
            own[node] = (rows[state, places[node, 0]] >> places[node, 1] & places[node, 2]) + FORGOTTEN
        rows[state, STATE_KIND], count = _list_moves(table, inputs, own, scratch, restricted, own_moves)
        rows[state, FIRST_MOVE] = move_count
