"""A dynamic tree as a table for the kernels. Nodes are numbered inputs first."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.engine.compiled import IntRows, Ints, LongRows

EVENT, COIN, VOTE, PRIORITY_AND, PRIORITY_OR, SPARE, SEQUENCE, EXCLUSION, DEPENDENCY = range(9)
"""A coin is true or false from the start. A dependency's inputs are a trigger and one dependent event."""

# The columns of the table.
KIND, NEEDED, START, STOP, RATE, DORMANT_RATE, IN_SPARE, FOOTPRINT, IS_OUTPUT = range(9)
NEVER = -1
_ORDERED = (PRIORITY_AND, PRIORITY_OR, SEQUENCE, EXCLUSION)


class Node(NamedTuple):
    kind: int
    inputs: tuple[int, ...] = ()
    needed: int = 0
    """How many inputs fail a vote."""
    rate: int = NEVER
    """An event's place in the list of rates, or a coin's in the list of chances."""
    dormant_rate: int = NEVER


class DynamicTree:
    """`outputs` are the nodes whose states are wanted."""

    def __init__(self, nodes: Sequence[Node], outputs: Sequence[int]) -> None:
        self.nodes, self.outputs = nodes, np.array(outputs, np.int32)
        self.inputs: Ints = np.array([child for node in nodes for child in node.inputs], np.int32)
        self.table: LongRows = np.zeros((len(nodes), IS_OUTPUT + 1), np.int64)
        stops = np.cumsum([len(node.inputs) for node in nodes])
        for row, node, stop in zip(self.table, nodes, stops.tolist(), strict=True):
            row[: DORMANT_RATE + 1] = (
                node.kind,
                node.needed,
                stop - len(node.inputs),
                stop,
                node.rate,
                node.dormant_rate,
            )
        self.table[:, IN_SPARE], self.table[:, FOOTPRINT] = self._in_spares(), self._footprints()
        self.table[self.outputs, IS_OUTPUT] = 1

    @property
    def size(self) -> int:
        """The steps that one pass over it takes."""
        return len(self.nodes) + len(self.inputs)

    def symmetries(self) -> tuple[IntRows, Ints]:
        """Inputs of one vote that are alike in every way can swap states, and nothing changes.

        Returns a row of start, count and size for each such class, inner ones first, and the nodes of their members.
        """
        uses = np.bincount(self.inputs, minlength=len(self.nodes))
        private = ((uses == 1) & (self.table[:, IS_OUTPUT] == 0)).tolist()
        shapes: dict[object, int] = {}
        shape_of: list[int] = []
        own_inputs: list[list[int]] = []
        classes, members = [], list[int]()
        for number, node in enumerate(self.nodes):
            inputs = sorted(node.inputs, key=shape_of.__getitem__) if node.kind == VOTE else node.inputs
            own_inputs.append([child for child in inputs if private[child]])
            shape = node._replace(inputs=tuple(shape_of[child] for child in inputs)) if private[number] else number
            shape_of.append(shapes.setdefault(shape, len(shapes)))
            alike: dict[int, list[int]] = {}
            for child in own_inputs[number] if node.kind == VOTE else ():
                alike.setdefault(shape_of[child], []).append(child)
            for roots in (roots for roots in alike.values() if len(roots) > 1):
                blocks = [_private_nodes(root, own_inputs) for root in roots]
                classes.append((len(members), len(blocks), len(blocks[0])))
                members += [member for block in blocks for member in block]
        return np.array(classes, np.int32).reshape(-1, 3), np.array(members, np.int32)

    def _in_spares(self) -> list[bool]:
        """Whether each node lies under a spare gate, and so is active only while that gate uses it."""
        inside = [False] * len(self.nodes)
        for number, node in reversed(list(enumerate(self.nodes))):
            if node.kind == SPARE or (inside[number] and node.kind < SEQUENCE):
                for child in node.inputs:
                    inside[child] = True
        return inside

    def _footprints(self) -> list[int]:
        """For each node, a bit for each gate that can tell when it fails. With no bit in common, order is moot.

        Gates that share spares, however indirectly, have the same bit. Two gates may get one bit by chance, which
        costs only some needless choices.
        """
        own = [1 << number % 63 if node.kind in _ORDERED else 0 for number, node in enumerate(self.nodes)]
        rivals: dict[int, set[int]] = {}  # by spare: the gates that are tied to it
        for number, node in enumerate(self.nodes):
            if node.kind == SPARE:
                group = {number}.union(*(rivals.get(child, ()) for child in node.inputs))
                rivals |= {child: group for gate in group for child in self.nodes[gate].inputs}
        for group in (group for group in rivals.values() if len(group) > 1):
            for gate in group:
                own[gate] = 1 << min(group) % 63
        footprints, previous = own, None
        while footprints != previous:
            previous = list(footprints)
            for number, node in reversed(list(enumerate(self.nodes))):
                if node.kind == DEPENDENCY:
                    footprints[node.inputs[0]] |= footprints[node.inputs[1]]
                for child in node.inputs if node.kind != DEPENDENCY else ():
                    footprints[child] |= footprints[number]
        return footprints


def _private_nodes(root: int, own_inputs: list[list[int]]) -> list[int]:
    nodes = [root]
    for node in nodes:
        nodes += own_inputs[node]
    return nodes
