"""Splits a model into its smallest independent dynamic parts, and the static logic around them.

A part starts as a gate whose order matters, with all that lies under it. Parts that share anything are one. A
dependency joins the part of its dependent event; elsewhere it is only an OR. Static gates above a part stay outside
it, and see it through its outputs.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from app.model.bow_tie.lines import threat_lines
from app.model.document import Model
from app.model.dynamic.obstacles import find_obstacles, shape_fault, sharing_fault
from app.model.dynamic.plain_gates import Link, PlainGates
from app.model.fault_tree import CONSTRAINTS, DYNAMIC_GATES, Gate
from app.model.logic import in_order

_FEW_OUTPUTS = 10  # each combination of them becomes a variable, so beyond this a part takes in the gates above it
_MONOTONE = ("and", "or", "atleast", "inhibit")


@dataclass(eq=False)
class Part:
    name: str
    """That of its first dynamic gate."""
    events: list[str] = field(default_factory=list)
    gates: dict[str, Gate] = field(default_factory=dict)
    """Each after its inputs."""
    links: list[Link] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    """Its gates and events that something outside it uses."""


class DynamicParts:
    def __init__(self, model: Model) -> None:
        self.model, self.plain = model, PlainGates(model)
        self.faults: dict[str, str] = {}
        """By gate: why it cannot be solved, as words that follow its name."""
        self.as_and: dict[str, str] = {}
        """By priority-AND that is computed as an AND: what under it is the cause."""
        self._obstacles = find_obstacles(self.plain)
        self._gates = self._checked = self._checked_gates()
        self._order = in_order(self._gates, self._gates)
        seeds = [key for key in self._order if self._gates[key].type in DYNAMIC_GATES]
        while more := self._gather(seeds):
            seeds += more
        self.parts = list(dict.fromkeys(self.part_of.values()))
        for part in self.parts:
            self._check_part(part)
        outside = {key: gate for key, gate in self._gates.items() if key not in self.part_of}
        self.outer_gates, self.ors = self.plain.with_triggers(outside, self._outer_links())
        """The static logic around the parts, and for each dependent event there the gate that stands for it."""

    def _checked_gates(self) -> dict[str, Gate]:
        gates, users = dict(self.plain.gates), defaultdict(list)
        for key, gate in gates.items():
            for child in gate.inputs if gate.type == "spare" else ():
                users[child].append(key)
        for key, drawn in self.model.gates.items():
            if drawn.type not in DYNAMIC_GATES:
                continue
            below = [self._obstacles[child] for child in drawn.inputs if child in self._obstacles]
            if drawn.type == "priority-and":
                if cause := next((cause for each in below for cause in each if cause), None):
                    self.as_and[key] = cause
                    gates[key] = gates[key].model_copy(update={"type": "and"})
                continue
            causes = [each.to_any for each in below]
            causes += [each.to_order for each in below] if drawn.type in ("sequence", "mutual-exclusion") else []
            fault = shape_fault(self.plain, drawn) or next((f"cannot take {cause}" for cause in causes if cause), None)
            if not fault and drawn.type == "spare" and gates[key].inputs:
                fault = sharing_fault(self.plain, key, users)
            self.faults |= {key: fault} if fault else {}
        return gates

    def _gather(self, seeds: list[str]) -> list[str]:
        """Makes the parts. Returns the gates that those with too many outputs should take in."""
        self._gates = dict(self._checked)
        self.part_of = self._connected(seeds)
        self._parents = self._outer_parents()
        for key in self._order:
            if key not in self.part_of and self._gates[key].type in _MONOTONE:
                self._take_in_if_own(key)
        for key, part in self.part_of.items():
            part.outputs += [key] if self._parents.get(key) else []
        crowded = (part for part in dict.fromkeys(self.part_of.values()) if len(part.outputs) > _FEW_OUTPUTS)
        above = dict.fromkeys(key for part in crowded for output in part.outputs for key in self._parents[output])
        return [key for key in above if key in self._gates and not any(self._obstacles[key][:2])]

    def _connected(self, seeds: list[str]) -> dict[str, Part]:
        neighbours: defaultdict[str, list[str]] = defaultdict(list)
        triggers: defaultdict[str, list[str]] = defaultdict(list)
        for link in self.plain.links:
            triggers[link.dependent].append(link.trigger)
        members, pending = dict.fromkeys(seeds), list(seeds)
        while pending:
            key = pending.pop()
            for child in self._gates[key].inputs if key in self._gates else triggers.get(key, ()):
                neighbours[key].append(child)
                neighbours[child].append(key)
                pending += [] if child in members else [child]
                members[child] = None
        part_of: dict[str, Part] = {}
        for seed in (seed for seed in seeds if seed not in part_of):
            part_of[seed], pending = Part(self._gates[seed].name), [seed]
            while pending:
                found = [key for key in dict.fromkeys(neighbours[pending.pop()]) if key not in part_of]
                part_of |= dict.fromkeys(found, part_of[seed])
                pending += found
        for key in (key for key in members if key not in self._gates):
            part_of[key].events.append(key)
        for key in (key for key in self._order if key in part_of):
            part_of[key].gates[key] = self._gates[key]
        for link in (link for link in self.plain.links if link.dependent in part_of):
            part_of[link.dependent].links.append(link)
        return part_of

    def _outer_links(self) -> list[Link]:
        return [link for link in self.plain.links if link.dependent not in self.part_of]

    def _outer_parents(self) -> dict[str, set[str]]:
        """What uses each element from outside the parts. An event tree or a dependency counts as the empty id."""
        parents: defaultdict[str, set[str]] = defaultdict(set)
        for key in (key for key in self._order if key not in self.part_of):
            for child in self._gates[key].inputs:
                parents[child].add(key)
        for key in (*used_by_event_trees(self.model), *(link.trigger for link in self._outer_links())):
            parents[key].add("")
        return parents

    def _take_in_if_own(self, key: str) -> None:
        """Outputs that only this gate uses become one output, which lets the chain merge more states."""
        gate = self._gates[key]
        own: defaultdict[Part, list[str]] = defaultdict(list)
        for child in dict.fromkeys(gate.inputs):
            if child in self.part_of and self._parents[child] == {key}:
                own[self.part_of[child]].append(child)
        for part, inputs in own.items():
            if len(inputs) == len(set(gate.inputs)):
                joined = key
            elif len(inputs) > 1 and gate.type != "atleast":
                joined = self.plain.add(self._gates, gate.name, gate.type, inputs)
                others = [child for child in self._gates[key].inputs if child not in inputs]
                self._gates[key] = gate.model_copy(update={"inputs": [joined, *others]})
                self._parents[joined] = {key}
            else:
                continue
            self.part_of[joined], part.gates[joined] = part, self._gates[joined]
            for child in inputs:
                self._parents[child].clear()

    def _check_part(self, part: Part) -> None:
        """What the part holds through a dependency or a shared event can also be beyond its chain."""
        owners = [key for key, gate in part.gates.items() if gate.type in DYNAMIC_GATES]
        for key in part.events:
            if cause := self._obstacles[key].to_chain:
                over = [owner for owner in owners if self._obstacles[owner].to_chain == cause]
                self.faults.setdefault((over or owners)[0], f"cannot take {cause}")

    @property
    def is_static(self) -> bool:
        """True if its only dynamic gates are priority-ANDs that are computed as AND."""
        return all(gate.type not in DYNAMIC_GATES or key in self.as_and for key, gate in self.model.gates.items())

    @cached_property
    def unaffected(self) -> set[str]:
        """The gates and events within parts that behave just as they would in a static tree."""
        acted_on = [key for key, gate in self._checked.items() if gate.type in ("spare", *CONSTRAINTS)]
        affected = {child for key in in_order(self._checked, acted_on) for child in self._checked[key].inputs}
        affected.update(link.dependent for link in self.plain.links)
        for key in self._order:
            gate = self._checked[key]
            if gate.type in DYNAMIC_GATES or not affected.isdisjoint(gate.inputs):
                affected.add(key)
        return self.part_of.keys() & (self.model.gates.keys() | self.model.events.keys()) - affected


def used_by_event_trees(model: Model) -> Iterator[str]:
    for tree in model.event_trees.values():
        if tree.initiator and tree.initiator.centre:
            yield tree.initiator.centre
            # A LOPA and a barrier's worth put these together in other ways than the centre does.
            for line in threat_lines(model, tree.initiator.centre):
                yield from (line.gate, line.threat, *filter(None, (model.barriers[key].gate for key in line.barriers)))
        yield from (barrier.gate for barrier in tree.barriers if barrier.gate)
        yield from (condition.element for branch in tree.root.walk() for condition in branch.conditions or ())
