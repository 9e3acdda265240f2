"""A circuit as the small tables that elimination starts from.

Every gate is seen as one that *trips* when `threshold` of its inputs *vote*. An AND trips, and is false, as soon as one
input is false. A voting gate counts its true inputs or its false ones, whichever settle it sooner. A variable trips
when it is true.
"""

from typing import NamedTuple

import numpy as np

from app.engine.circuit import Circuit
from app.engine.compiled import IntRows, Ints

# A node's row.
FAN_IN, USES, THRESHOLD = range(3)
NODE_FIELDS = 3
# A starting table's row. A wire's gate gets a vote, and a root holds, when its node's being tripped differs from FLIP.
KIND, NODE, GATE, FLIP = range(4)
VARIABLE, WIRE, ROOT = range(3)


class Network(NamedTuple):
    nodes: IntRows
    leaves: IntRows
    """The starting tables, variables first."""
    variables: Ints
    """The literal of each variable's table."""


def network_of(circuit: Circuit) -> Network:
    """Its value is the probability that all the circuit's roots are true. None of them may be a constant."""
    fan_in = np.diff(circuit.starts)
    false_to_settle = fan_in - circuit.k + 1
    counts_false = (circuit.k > 0) & (false_to_settle < circuit.k)
    threshold = np.where(counts_false, false_to_settle, np.maximum(circuit.k, 1))
    uses = circuit.parent_counts() + np.bincount(circuit.roots >> 1, minlength=len(circuit))
    variables, gate_of = np.flatnonzero(circuit.k == 0)[1:], np.repeat(np.arange(len(circuit)), fan_in)

    def flips(literals: Ints) -> Ints:
        """1 for a literal that is true when its node has not tripped."""
        flipped: Ints = (literals & 1) ^ counts_false[literals >> 1]
        return flipped

    leaves = [
        np.broadcast_arrays(VARIABLE, variables, 0, 0),
        np.broadcast_arrays(WIRE, circuit.inputs >> 1, gate_of, flips(circuit.inputs) ^ counts_false[gate_of]),
        np.broadcast_arrays(ROOT, circuit.roots >> 1, 0, flips(circuit.roots)),
    ]
    return Network(
        np.column_stack([np.maximum(fan_in, 1), uses, threshold]).astype(np.int32),
        np.concatenate([np.column_stack(columns) for columns in leaves]).astype(np.int32),
        circuit.literals[variables],
    )
