"""The two readings of a model with dynamic gates: the exact one for values, and the static bound for cut sets.

An analysis that needs both gets one literal for both, with a switch: a variable that chooses between them.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from app.analysis.context import Context
from app.analysis.dynamic.translation import DynamicTranslation
from app.analysis.translation.variable import Variable
from app.engine.graph import FALSE, TRUE, Graph
from app.model.dynamic.parts import DynamicParts, Part
from app.model.dynamic.static_bound import STATIC_BOUND, bounding_gates
from app.model.fault_tree import CONSTRAINTS, Gate
from app.model.problems import gate_fault

Houses = frozenset[tuple[str, bool]]
Wanted = Literal["exact", "static", "both"]


@dataclass
class Reading:
    gates: Mapping[str, Gate]
    leaf: Callable[[str], int]
    """The literal of what is not among `gates`."""
    gate: Callable[[str, Gate, list[int]], int]
    """The literal of a gate, from its id and those of its inputs."""
    ors: Mapping[str, str] = field(default_factory=dict)
    """For a dependent event, the gate that stands for it with its triggers."""
    known: dict[Houses, dict[str, int]] = field(default_factory=dict)

    def literal(self, element: str, houses: Houses = frozenset()) -> int:
        gates, element = self.gates, self.ors.get(element, element)
        known = self.known.setdefault(houses, {key: int(state) for key, state in houses})
        pending = [element]
        while pending:
            key = pending[-1]
            if key in known:
                pending.pop()
            elif key not in gates:
                known[key] = self.leaf(key)
            elif waiting := [child for child in gates[key].inputs if child not in known]:
                pending += reversed(waiting)
            else:
                known[key] = self.gate(key, gates[key], [known[child] for child in gates[key].inputs])
        return known[element]


class Translator(NamedTuple):
    """What the readings use of the translation that they belong to."""

    graph: Graph
    variables: dict[int, Variable]
    event: Callable[[str], int]
    gate: Callable[[str, Gate, list[int]], int]
    add: Callable[[Variable], int]
    unfinished: Callable[[str, str], int]


class DynamicReadings:
    def __init__(
        self, context: Context, translator: Translator, wanted: Wanted, settled: Mapping[str, bool], *, lenient: bool
    ) -> None:
        self.parts = DynamicParts(context.model)
        self._context, self._translator, self._wanted, self._lenient = context, translator, wanted, lenient
        self._switch = self._in_order = TRUE
        self._checked: dict[Part, int | None] = {}
        self._faulty_links = {
            link.dependent: link.gate for link in self.parts.plain.links if link.gate in self.parts.faults
        }
        self.solved: DynamicTranslation | None = None
        if self.parts.parts and wanted != "static":
            self.solved = DynamicTranslation(
                context, self.parts, translator.graph, translator.add, settled, live=lenient
            )
            if wanted == "both":
                self._switch, self._in_order = (translator.add(Variable("[reading]", 1.0)) for _ in range(2))

    @property
    def helpers(self) -> set[int]:
        """The variables that stand for no event."""
        return {self._switch, self._in_order}

    @property
    def out_of_budget(self) -> bool:
        return self.solved is not None and self.solved.out_of_budget

    def literal(self, element: str, houses: Houses) -> int:
        gate = self._context.model.gates.get(element)
        if gate and gate.type in CONSTRAINTS:
            return self._translator.unfinished(f"Gate '{gate.name}' only acts on its inputs, and has no value", element)
        if self.solved is None:
            return self._static.literal(element, houses)
        exact = self._exact.literal(element, houses)
        if self._wanted == "exact" or (static := self._static.literal(element, houses)) == exact:
            return exact
        graph = self._translator.graph
        return graph.any_of([graph.all_of([self._switch, exact]), graph.all_of([self._switch ^ 1, static])])

    def exact_roots(self, roots: list[int]) -> list[int]:
        return self._translator.graph.substitute(roots, {self._switch: TRUE} if self._wanted == "both" else {})

    def static_roots(self, roots: list[int]) -> list[int]:
        """Where a root needs a gate to fail, the order is taken to be right; where it needs it not to, to be wrong."""
        if self._wanted != "both":
            return roots
        graph = self._translator.graph
        return [graph.satisfy(root, {self._in_order}) for root in graph.substitute(roots, {self._switch: FALSE})]

    @cached_property
    def _static(self) -> Reading:
        gates, ors = bounding_gates(self.parts.plain)
        return Reading(gates, self._event, self._bounding_gate, ors)

    @cached_property
    def _exact(self) -> Reading:
        return Reading(self.parts.outer_gates, self._exact_leaf, self._gate, self.parts.ors)

    def _event(self, key: str) -> int:
        return self._fault(self._faulty_links[key]) if key in self._faulty_links else self._translator.event(key)

    def _gate(self, key: str, gate: Gate, inputs: list[int]) -> int:
        if cause := self.parts.as_and.get(key):
            self._context.warn(
                f"The priority-AND '{gate.name}' is computed as AND, whatever the order of failure, because it holds "
                f"{cause}. That is conservative, except under a negation."
            )
        return self._fault(key) if key in self.parts.faults else self._translator.gate(key, gate, inputs)

    def _bounding_gate(self, key: str, gate: Gate, inputs: list[int]) -> int:
        literal, drawn = self._gate(key, gate, inputs), self.parts.plain.gates.get(key, gate)
        if key in self.parts.part_of and self._wanted == "static" and key not in self.parts.unaffected:
            self._context.warn(f"This analysis needs static logic, which loses the order of failures: {STATIC_BOUND}.")
        shares_spares = drawn.type == "spare" and not self._spares_shared.isdisjoint(drawn.inputs)
        ordered = drawn.type in ("priority-and", "priority-or") and key not in self.parts.as_and
        return self._translator.graph.all_of([literal, self._in_order]) if ordered or shares_spares else literal

    @cached_property
    def _spares_shared(self) -> set[str]:
        gates = self.parts.plain.gates.values()
        uses = Counter(child for gate in gates if gate.type == "spare" for child in gate.inputs)
        return {child for child, count in uses.items() if count > 1}

    def _exact_leaf(self, key: str) -> int:
        part = self.parts.part_of.get(key)
        if part is None:
            return self._event(key)
        if key in self.parts.unaffected and key not in part.outputs:
            return self._static.literal(key)
        if part not in self._checked:
            self._checked[part] = self._unfinished_in(part)
        assert self.solved
        unfinished = self._checked[part]
        return self.solved.literal(key) if unfinished is None else unfinished

    def _unfinished_in(self, part: Part) -> int | None:
        """A literal with no value, if the part cannot be solved as it stands."""
        for key in (*part.gates, *(link.gate for link in part.links)):
            if key in self.parts.faults:
                return self._fault(key)
            if key in part.gates and gate_fault(part.gates[key]):
                return self._translator.gate(key, part.gates[key], [])
        literals = (self._translator.event(key) for key in part.events)
        return next((x for x in literals if x > TRUE and math.isnan(self._translator.variables[x].value)), None)

    def _fault(self, key: str) -> int:
        return self._translator.unfinished(
            f"Gate '{self._context.model.gates[key].name}' {self.parts.faults[key]}", key
        )
