"""A walk that goes next to the input with the most in common with what it has placed, so that shared logic stays close.

With *interleaving*, a new variable is put just after the last one that the walk met, placed or new, and not at the end
(Fujii, Ootomo and Hori 1993). Redundant trains then lie side by side, component by component.
"""

import numpy as np

from app.engine.compiled import Flags, Ints, LongRows, Longs, inlined, kernel, wide


@inlined
def _bit_count(word: int) -> int:
    word -= (word >> 1) & 0x5555555555555555
    word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56


@kernel
def _supports(starts: Ints, inputs: Ints, is_leaf: Flags) -> LongRows:
    """For each node, a bit for each leaf under it."""
    supports = np.zeros((len(is_leaf), len(is_leaf) // 64 + 1), np.int64)
    for node in range(len(is_leaf)):
        if is_leaf[node]:
            supports[node, node >> 6] = wide(1) << (node & 63)
            continue
        for at in range(starts[node], starts[node + 1]):
            for word in range(supports.shape[1]):
                supports[node, word] |= supports[inputs[at] >> 1, word]
    return supports


@kernel
def _least_new(starts: Ints, inputs: Ints, gate: int, taken: Flags, supports: LongRows, placed: Longs) -> int:
    """Of the inputs not yet taken, the place of the first with the least share of new leaves; -1 if there are none."""
    best, least = -1, 2.0
    for at in range(starts[gate], starts[gate + 1]):
        if taken[at]:
            continue
        child, new, whole = inputs[at] >> 1, 0, 0
        for word in range((child >> 6) + 1):
            new += _bit_count(supports[child, word] & ~placed[word])
            whole += _bit_count(supports[child, word])
        if new < least * whole:
            best, least = at, new / whole
        if not new:
            break
    return best


@kernel
def leaves_by_overlap(
    starts: Ints, inputs: Ints, is_module: Flags, is_leaf: Flags, interleave: bool
) -> tuple[Ints, Ints]:
    """New `starts` and `inputs`, in which each module has its own leaves as its inputs, in their order.

    A leaf is a variable or a module.
    """
    count, supports = len(is_leaf), _supports(starts, inputs, is_leaf)
    placed, taken = np.zeros(supports.shape[1], np.int64), np.zeros(len(inputs), np.bool_)
    head = count  # of the linked list of one module's leaves
    following, last_under, path = np.full(count + 1, -1), np.full(count, -1), np.zeros(count + 1, np.int64)
    new_starts, leaves, used = np.zeros(count + 1, np.int32), np.zeros(count, np.int32), 0
    for module in range(count):
        path[0], depth, last, following[head] = module, 0 if is_module[module] else -1, head, -1
        while depth >= 0:
            at = _least_new(starts, inputs, path[depth], taken, supports, placed)
            if at < 0:
                if depth:
                    last_under[path[depth]] = last
                depth -= 1
                continue
            taken[at], child = True, inputs[at] >> 1
            if last_under[child] >= 0:
                last = last_under[child] if interleave else last
            elif is_leaf[child]:
                following[child], following[last] = following[last], child
                last = last_under[child] = child
                placed[child >> 6] |= wide(1) << (child & 63)
            else:
                depth += 1
                path[depth] = child
        leaf = following[head]
        while leaf >= 0:
            leaves[used], used, leaf = 2 * leaf, used + 1, following[leaf]
        new_starts[module + 1] = used
    return new_starts, leaves[:used].copy()
