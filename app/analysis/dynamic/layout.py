"""Lays a dynamic part out as the engine's dynamic tree."""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from app.engine.compiled import Longs
from app.engine.markov import tree as kinds
from app.engine.markov.rules import FAILED, fail_all_dependents, play, propagate, scratch_for
from app.engine.markov.tree import NEVER, DynamicTree, Node
from app.errors import AnalysisError
from app.model.dynamic.parts import Part
from app.model.dynamic.plain_gates import PlainGates
from app.model.failure import Expression, FailureRate, Measured, Operation, Weibull
from app.model.fault_tree import Event, Gate
from app.model.quantities import Evaluator
from app.model.values.operations import Number

_KINDS = {
    "priority-and": kinds.PRIORITY_AND,
    "priority-or": kinds.PRIORITY_OR,
    "spare": kinds.SPARE,
    "sequence": kinds.SEQUENCE,
    "mutual-exclusion": kinds.EXCLUSION,
}


class Layout:
    """`settled` has the events that have failed already, in that order, and those that never fail by themselves."""

    def __init__(self, plain: PlainGates, part: Part, outputs: Sequence[str], settled: Mapping[str, bool]) -> None:
        self.part, self.events = part, {key: plain.event(key) for key in part.events}
        self._types = plain.model.component_types
        self._rates: dict[Hashable, tuple[int, Expression, float]] = {}
        free = {key: event for key, event in self.events.items() if key not in settled and event.type != "house"}
        self.by_chance = [key for key, event in free.items() if not _fails_in_time(event)]
        """Each of these is the dependent of a coin, so that failures at the start come one by one too."""
        self.ageing = {key: event for key, event in free.items() if _fails_in_time(event)}
        nodes = [Node(kinds.COIN, rate=number) for number in range(len(self.by_chance))]
        self.node_of = {key: len(nodes) + number for number, key in enumerate([*part.events, *part.gates])}
        nodes += [self._event_node(key) for key in part.events]
        nodes += map(self._gate_node, part.gates.values())
        links = [(self.node_of[link.trigger], self.node_of[link.dependent]) for link in part.links]
        links += [(coin, self.node_of[key]) for coin, key in enumerate(self.by_chance)]
        nodes += [Node(kinds.DEPENDENCY, link) for link in links]
        self.tree = DynamicTree(nodes, [self.node_of[key] for key in outputs])
        self.forbidden: list[str] = []
        """The settled failures that a sequence or a mutual exclusion did not allow."""
        self.start = self._start(settled)

    @property
    def has_weibull(self) -> bool:
        return any(isinstance(event.failure, Weibull) for event in self.ageing.values())

    def rates(self, evaluator: Evaluator) -> list[Number]:
        return [evaluator.value(rate) * share for _, rate, share in self._rates.values()]

    def chances(self, evaluator: Evaluator) -> list[Number]:
        return [evaluator.event(self.events[key]) for key in self.by_chance]

    def standing(self) -> tuple[set[str], dict[str, str]]:
        """Once the settled failures have had their effects: what has failed, and which input each spare gate uses."""
        cells, table = self.start.copy(), self.tree.table
        restricted, backwards = True, False
        fail_all_dependents(table, self.tree.inputs, cells, scratch_for(table), restricted, backwards)
        own = {key: int(cells[node]) for key, node in self.node_of.items()}
        spares = {key: gate for key, gate in self.part.gates.items() if gate.type == "spare" and own[key] >= 0}
        return {key for key in own if own[key] == FAILED}, {key: gate.inputs[own[key]] for key, gate in spares.items()}

    def _event_node(self, key: str) -> Node:
        event = self.ageing.get(key)
        if event is None:
            return Node(kinds.EVENT)
        return Node(kinds.EVENT, rate=self._rate(key, event, 1.0), dormant_rate=self._rate(key, event, event.dormancy))

    def _rate(self, key: str, event: Event, share: float) -> int:
        """Events with the same rate get the same place, which is what lets the chain treat them as alike."""
        failure, owner = event.failure, key
        if (kind := self._types.get(event.component_type or "")) and kind.failure == failure:
            failure, owner = kind.failure, f"type {event.component_type}"  # its events share one draw
        rate = failure.rate if isinstance(failure, FailureRate) else 1.0  # a Weibull law is only simulated
        if not share or not rate:
            return NEVER
        identity = owner if isinstance(failure, Weibull) or _holds_operation(rate) else repr(rate)
        return self._rates.setdefault((identity, share), (len(self._rates), rate, share))[0]

    def _gate_node(self, gate: Gate) -> Node:
        if gate.type in _KINDS:
            return Node(_KINDS[gate.type], tuple(self.node_of[child] for child in gate.inputs))
        inputs = tuple(dict.fromkeys(self.node_of[child] for child in gate.inputs))
        return Node(kinds.VOTE, inputs, {"or": 1, "atleast": gate.k or 1}.get(gate.type, len(inputs)))

    def _start(self, settled: Mapping[str, bool]) -> Longs:
        table, cells = self.tree.table, np.zeros(len(self.tree.nodes), np.int64)
        houses = {key: settled.get(key, event.state) for key, event in self.events.items() if event.type == "house"}
        cells[[self.node_of[key] for key, state in houses.items() if state]] = FAILED
        if not propagate(table, self.tree.inputs, cells, scratch_for(table)):
            raise AnalysisError(f"The house events around '{self.part.name}' break a sequence or a mutual exclusion")
        failed = [key for key, state in settled.items() if state and key in self.events and key not in houses]
        order = np.array([self.node_of[key] for key in failed], np.int32)
        forbidden = play(table, self.tree.inputs, cells, scratch_for(table), order)
        self.forbidden = [key for key, refused in zip(failed, forbidden.tolist(), strict=True) if refused]
        return cells


def _fails_in_time(event: Event) -> bool:
    failure = event.failure
    return isinstance(failure, Weibull) or (isinstance(failure, FailureRate) and failure.time is None)


def _holds_operation(expression: Expression) -> bool:
    """It may be a distribution, and then each event draws its own."""
    while isinstance(expression, Measured):
        expression = expression.value
    return isinstance(expression, Operation)
