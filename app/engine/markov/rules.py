"""What follows from a failure in a dynamic tree. The chain, the simulation and the what-if all play by these rules.

A state has a cell for each node. A working event's cell says whether it is active, and a working spare gate's says
which input it uses. As in Storm, inputs that fail together are in order, and dependents fail one by one after their
trigger.
"""

import numpy as np

from app.engine.compiled import Flags, Ints, LongRows, Longs, inlined, kernel, wide
from app.engine.markov.tree import (
    COIN,
    DEPENDENCY,
    DORMANT_RATE,
    EVENT,
    EXCLUSION,
    FOOTPRINT,
    IN_SPARE,
    IS_OUTPUT,
    KIND,
    NEEDED,
    PRIORITY_AND,
    PRIORITY_OR,
    RATE,
    SEQUENCE,
    SPARE,
    START,
    STOP,
    VOTE,
)

DORMANT, ACTIVE = 0, 1
FAILED, SAFE, FORGOTTEN = -1, -2, -3
"""A safe node can no longer fail. A forgotten one can no longer make a difference to any output."""

# Rows of the scratch table that the kernels are lent, so that they allocate nothing.
TAKEN, MARKED, TOUCHED, PENDING, TRIAL = range(5)


def scratch_for(table: LongRows) -> LongRows:
    return np.zeros((TRIAL + 1, len(table)), np.int64)


@inlined
def _find_taken(table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows) -> None:
    for node in range(len(cells)):
        scratch[TAKEN, node] = 0
        if table[node, KIND] == SPARE and cells[node] >= 0:
            scratch[TAKEN, inputs[table[node, START] + cells[node]]] = 1


@inlined
def _activate(table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows) -> None:
    for node in range(len(cells)):
        scratch[MARKED, node] = 1 - table[node, IN_SPARE]
    for node in range(len(cells) - 1, -1, -1):
        kind, active = table[node, KIND], scratch[MARKED, node]
        if kind == EVENT:
            if cells[node] == DORMANT and (active or table[node, RATE] == table[node, DORMANT_RATE]):
                cells[node] = ACTIVE
        elif kind == SPARE:
            if active and cells[node] >= 0:
                scratch[MARKED, inputs[table[node, START] + cells[node]]] = 1
        elif active and table[node, IN_SPARE]:
            for at in range(table[node, START], table[node, STOP]):
                scratch[MARKED, inputs[at]] = 1


@kernel
def propagate(table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows) -> bool:
    """Brings the gates up to date with the events. False if that breaks a sequence or a mutual exclusion."""
    _find_taken(table, inputs, cells, scratch)
    for node in range(len(cells)):
        kind, start, stop = table[node, KIND], table[node, START], table[node, STOP]
        if cells[node] < 0 or kind <= COIN or kind == DEPENDENCY:
            continue
        if kind == SPARE:
            at = start + cells[node]
            if cells[inputs[at]] == FAILED:
                while at < stop and (cells[inputs[at]] in (FAILED, FORGOTTEN) or scratch[TAKEN, inputs[at]]):
                    at += 1
                cells[node] = at - start if at < stop else FAILED
                if at < stop:
                    scratch[TAKEN, inputs[at]] = 1
            continue
        failed = safe = 0
        out_of_order = False
        for at in range(start, stop):
            if cells[inputs[at]] == FAILED:
                out_of_order |= failed < at - start
                failed += 1
            safe += cells[inputs[at]] == SAFE
        if kind == VOTE:
            if failed >= table[node, NEEDED]:
                cells[node] = FAILED
            elif stop - start - safe < table[node, NEEDED]:
                cells[node] = SAFE
        elif kind == PRIORITY_AND:
            cells[node] = SAFE if out_of_order or safe else FAILED if failed == stop - start else 0
        elif kind == PRIORITY_OR:
            first = cells[inputs[start]]
            cells[node] = FAILED if first == FAILED else SAFE if failed or first == SAFE else 0
        elif (kind == SEQUENCE and out_of_order) or (kind == EXCLUSION and failed > 1):
            return False
    _activate(table, inputs, cells, scratch)
    return True


@kernel
def may_fail(table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows, event: int) -> bool:
    """Whether no sequence or mutual exclusion forbids it now."""
    trial = scratch[TRIAL]
    for node in range(len(cells)):
        trial[node] = FAILED if node == event else cells[node]
    return propagate(table, inputs, trial, scratch)


@kernel
def list_pending(table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows, restricted: bool) -> int:
    """Lists, in the row PENDING, the dependent events that are due to fail. Returns how many there are."""
    count = 0
    for node in range(len(cells) - 1, -1, -1):  # dependencies are numbered last
        if table[node, KIND] != DEPENDENCY:
            break
        trigger, dependent = wide(inputs[table[node, START]]), wide(inputs[table[node, START] + 1])
        due = cells[node] >= 0 and cells[trigger] == FAILED and cells[dependent] >= 0
        for at in range(count if due else 0):
            due &= scratch[PENDING, at] != dependent
        if due and (not restricted or may_fail(table, inputs, cells, scratch, dependent)):
            scratch[PENDING, count], count = dependent, count + 1
    return count


@kernel
def fail_dependents(table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows, restricted: bool) -> int:
    """Fails the dependent events whose order does not matter. Returns how many are left pending."""
    while True:
        count = list_pending(table, inputs, cells, scratch, restricted)
        seen_once = seen_twice = 0
        for at in range(count):
            seen_twice |= seen_once & table[scratch[PENDING, at], FOOTPRINT]
            seen_once |= table[scratch[PENDING, at], FOOTPRINT]
        progress = False
        for at in range(count):
            if not table[scratch[PENDING, at], FOOTPRINT] & seen_twice:
                cells[scratch[PENDING, at]], progress = FAILED, True
        if not progress:
            return count
        propagate(table, inputs, cells, scratch)


@kernel
def forget(table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows) -> None:
    """Forgets the nodes that no output depends on any more, so that states which differ only in those are one."""
    _find_taken(table, inputs, cells, scratch)
    for node in range(len(cells)):
        scratch[MARKED, node] = table[node, IS_OUTPUT]
    more = True
    while more:
        for node in range(len(cells) - 1, -1, -1):
            if scratch[MARKED, node] and cells[node] >= 0:
                is_spare = table[node, KIND] == SPARE
                first = table[node, START] + (cells[node] if is_spare else 0)
                for at in range(first, table[node, STOP]):
                    within_reach = not is_spare or at == first or not scratch[TAKEN, inputs[at]]
                    scratch[MARKED, inputs[at]] |= within_reach
        # A gate that no output needs still matters if it can take, activate, hold back or fail something that does.
        more = False
        for node in range(len(cells)):
            kind, touched = table[node, KIND], scratch[MARKED, node] and cells[node] != FAILED
            first = table[node, START] + (cells[node] if kind == SPARE and cells[node] > 0 else 0)
            for at in range(first, first if touched or kind == DEPENDENCY else table[node, STOP]):
                within_reach = kind != SPARE or at == first or not scratch[TAKEN, inputs[at]]
                touched = touched or (within_reach and scratch[TOUCHED, inputs[at]] != 0)
            if kind == DEPENDENCY:
                dependent = inputs[first + 1]
                touched = scratch[MARKED, dependent] and cells[dependent] >= 0 and cells[inputs[first]] != SAFE
            scratch[TOUCHED, node] = touched
            if touched and kind >= SPARE and cells[node] >= 0 and not scratch[MARKED, node]:
                scratch[MARKED, node], more = 1, True
    for node in range(len(cells)):
        if not scratch[MARKED, node]:
            cells[node] = FORGOTTEN


@kernel
def fail_all_dependents(
    table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows, restricted: bool, backwards: bool
) -> bool:
    """Where their order matters, takes them as they are listed or backwards. Returns whether it did matter."""
    mattered = False
    while True:
        count = fail_dependents(table, inputs, cells, scratch, restricted)
        if not count:
            return mattered
        cells[scratch[PENDING, 0 if backwards else count - 1]], mattered = FAILED, True
        propagate(table, inputs, cells, scratch)


@kernel
def play(table: LongRows, inputs: Ints, cells: Longs, scratch: LongRows, events: Ints) -> Flags:
    """Fails these events one after another. Returns which of them a sequence or a mutual exclusion forbade.

    The dependents of the last one are left to fail.
    """
    forbidden, restricted, backwards = np.zeros(len(events), np.bool_), True, False
    propagate(table, inputs, cells, scratch)
    for number in range(len(events)):
        fail_all_dependents(table, inputs, cells, scratch, restricted, backwards)
        forbidden[number] = not may_fail(table, inputs, cells, scratch, wide(events[number]))
        if not forbidden[number]:
            cells[events[number]] = FAILED
            propagate(table, inputs, cells, scratch)
    return forbidden
