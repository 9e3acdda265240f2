"""What a table knows of one node, and how two tables' knowledge of it combines.

A table has met some of a node's inputs and some of its uses. Its axis for the node holds:

| Inputs met | Uses met | Entries |
| --- | --- | --- |
| some | none | The count of votes so far, which stops at the threshold |
| none or some | any | The state that those uses assume, with each count that can still bear it out |
| all | not all | The node's state: not tripped, or tripped |
| all | all | No axis: the node has been summed out |

An axis is one number: the node, the inputs met and the uses met. Kernels know the nodes' rows by their address.
"""

from app.engine.compiled import inlined, ints_at, wide
from app.engine.elimination.network import FAN_IN, NODE_FIELDS, THRESHOLD, USES

FIELD_BITS = 20
MOST_AXES = 40
CONFLICT = -1
_FIELD = (1 << FIELD_BITS) - 1
_UNKNOWN = -1


@inlined
def of_one_input(node: int) -> int:
    return (node << 2 * FIELD_BITS) | (1 << FIELD_BITS)


@inlined
def of_one_use(node: int) -> int:
    return (node << 2 * FIELD_BITS) | 1


@inlined
def node_of(axis: int) -> int:
    return axis >> 2 * FIELD_BITS


@inlined
def untouched(axis: int) -> int:
    """The same node's axis in a table that has met nothing of it. It has one entry."""
    return node_of(axis) << 2 * FIELD_BITS


@inlined
def joined(first: int, second: int) -> int:
    return first + second - untouched(first)


@inlined
def _unpack(nodes: int, axis: int) -> tuple[int, int, int, bool, bool]:
    """The inputs met, the uses met, the threshold, and whether those are all the inputs and all the uses."""
    row = ints_at(nodes + 4 * NODE_FIELDS * node_of(axis))
    inputs, uses = (axis >> FIELD_BITS) & _FIELD, axis & _FIELD
    return inputs, uses, wide(row[THRESHOLD]), inputs == row[FAN_IN], uses == row[USES]


@inlined
def length(nodes: int, axis: int) -> int:
    inputs, uses, threshold, all_inputs, all_uses = _unpack(nodes, axis)
    if all_inputs:
        return 1 if all_uses else 2
    counts = min(inputs, threshold) + 1
    return counts + min(counts, threshold) if uses else counts


@inlined
def assumes_state(nodes: int, axis: int) -> bool:
    _, uses, _, all_inputs, _ = _unpack(nodes, axis)
    return uses > 0 and not all_inputs


@inlined
def _meaning(nodes: int, axis: int, entry: int) -> tuple[int, int]:
    """An entry's state, if it has one, and its count of votes. Entries that assume "not tripped" come first."""
    inputs, uses, threshold, all_inputs, _ = _unpack(nodes, axis)
    if all_inputs:
        return entry, entry * threshold
    if not uses:
        return _UNKNOWN, entry
    not_tripped = min(inputs + 1, threshold)
    return (0, entry) if entry < not_tripped else (1, entry - not_tripped)


@inlined
def joined_entry(nodes: int, first: int, first_entry: int, second: int, second_entry: int) -> int:
    """Where the product of two tables' entries goes on the joined axis; CONFLICT if they cannot both hold."""
    first_state, first_votes = _meaning(nodes, first, first_entry)
    second_state, second_votes = _meaning(nodes, second, second_entry)
    inputs, _, threshold, all_inputs, all_uses = _unpack(nodes, joined(first, second))
    state, votes = max(first_state, second_state), min(first_votes + second_votes, threshold)
    tripped = 1 if votes == threshold else 0
    if min(first_state, second_state) == 0 and state == 1:
        return CONFLICT
    if (state == 0 and tripped) or (state == 1 and all_inputs and not tripped):
        return CONFLICT
    if all_inputs:
        return 0 if all_uses else tripped
    return votes + min(inputs + 1, threshold) if state == 1 else votes
