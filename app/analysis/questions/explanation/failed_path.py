"""The part of the logic that makes a top hold when some events, and no others, occur."""

from collections.abc import Iterator
from itertools import islice

from app.analysis.questions.explanation.result import ExplainedEvent, Explanation, PathStep
from app.analysis.solving.target import Target
from app.analysis.translation.logic import Logic
from app.engine.graph import TRUE
from app.errors import InvalidInputError


def explain(logic: Logic, target: Target, names: list[str]) -> Explanation:
    by_name = {variable.name: literal for literal, variable in logic.variables.items()}
    if unknown := [name for name in names if name not in by_name]:
        raise InvalidInputError(f"No event under '{target.name}' is named '{unknown[0]}'")
    describe = _Descriptions(logic)
    events = [
        ExplainedEvent(
            name=each.name,
            description=describe(each.name),
            value=each.value if each.weight is None else each.weight,
            measure="frequency" if each.initiating else "probability",
        )
        for each in (logic.variables[by_name[name]] for name in names)
    ]
    if target.scale is not None:
        events.append(ExplainedEvent(name="Initiating event", description="", value=target.scale, measure="frequency"))
    events.sort(key=lambda event: (event.measure != "frequency", event.value))
    path = _Path(logic, target, {by_name[name] for name in names}).steps()
    for step in path:
        step.description = describe(step.name)
    return Explanation(top=target.name, events=events, path=path)


class _Descriptions:
    def __init__(self, logic: Logic) -> None:
        model, self._ccf_events = logic.model, logic.context.ccf_events
        parts = [
            part for tree in model.event_trees.values() for part in (tree.initiator, *tree.barriers, *tree.sequences)
        ]
        elements = [*filter(None, parts), *model.end_states.values(), *model.gates.values(), *model.events.values()]
        self._by_name = {element.name: element.description for element in elements}

    def __call__(self, name: str) -> str:
        name = name if name in self._by_name else name.removesuffix(" [initiating]")
        members = self._ccf_events.get(name, [name])
        return f"{len(members)} fail from one cause" if len(members) > 1 else self._by_name.get(members[0], "")


class _Path:
    def __init__(self, logic: Logic, target: Target, failed: set[int]) -> None:
        self._logic, self._graph, self._target = logic, logic.graph, target
        self._states = logic.graph.evaluate([target.root], failed.__contains__)
        self._successes = {TRUE}
        """The literals that hold because of what has not failed, whatever the cut set's own events do."""
        for node in logic.graph.under([target.root]):
            literal = 2 * node + 1 - self._states[node]
            if 2 * node in logic.variables:
                is_success = 2 * node not in failed
            else:
                needed, inputs = logic.graph.vote(literal)
                is_success = sum(each in self._successes for each in inputs) >= needed
            if is_success:
                self._successes.add(literal)

    def steps(self) -> list[PathStep]:
        root = self._target.root
        if not self._holds(root):
            return []
        steps = [PathStep(name=self._target.name, description="", kind="gate")]
        if root == TRUE:
            return steps
        is_own_gate = root & ~1 not in self._logic.variables and not self._is_named_success(root)
        first = self._inputs(root) if is_own_gate else [root]
        below, ends = self._explore(first)
        places: dict[int, int] = {}
        pending = [(steps[0], first)]
        for step, inputs in pending:
            for literal in inputs:
                if (end := ends[literal]) not in places:
                    places[end] = len(steps)
                    steps.append(self._step(end, self._names_between(literal, end, below)))
                    pending.append((steps[-1], below[end]))
                if places[end] not in step.inputs:
                    step.inputs.append(places[end])
        return steps

    def _explore(self, first: list[int]) -> tuple[dict[int, list[int]], dict[int, int]]:
        """For each literal on the path: its inputs there, and the one thing that it passes on, or else itself."""
        below: dict[int, list[int]] = {}
        pending = list(first)
        while pending:
            if (literal := pending.pop()) not in below:
                below[literal] = [] if self._is_end(literal) else self._inputs(literal)
                pending += below[literal]
        ends: dict[int, int] = {}
        for literal in sorted(below):  # inputs have lower numbers than their gates
            passed_on = {ends[each] for each in below[literal]}
            ends[literal] = passed_on.pop() if len(passed_on) == 1 else literal
        return below, ends

    def _names_between(self, literal: int, end: int, below: dict[int, list[int]]) -> list[str]:
        names = []
        while literal != end:
            names.append(self._logic.gate_names[literal])
            literal = below[literal][0]
        return names

    def _holds(self, literal: int) -> bool:
        return bool(self._states[literal >> 1] ^ (literal & 1))

    def _is_named_success(self, literal: int) -> bool:
        return literal in self._successes and (
            literal ^ 1 in self._logic.gate_names or literal ^ 1 in self._logic.variables
        )

    def _is_end(self, literal: int) -> bool:
        return literal in self._logic.variables or self._is_named_success(literal)

    def _chosen(self, gate: int) -> Iterator[int]:
        """Just enough of its inputs to make it hold."""
        needed, inputs = self._graph.vote(gate)
        holding = sorted(filter(self._holds, inputs), key=lambda literal: literal not in self._successes)
        return islice(holding, needed)

    def _inputs(self, gate: int) -> list[int]:
        """An unnamed gate, or one that only gathers successes, gives way to its inputs. The failures come first."""
        found, seen, pending = [], set(), list(self._chosen(gate))[::-1]
        while pending:
            if (literal := pending.pop()) in seen:
                continue
            seen.add(literal)
            if self._is_end(literal) or (literal in self._logic.gate_names and literal not in self._successes):
                found.append(literal)
            else:
                pending += list(self._chosen(literal))[::-1]
        return sorted(found, key=self._successes.__contains__)

    def _step(self, literal: int, through: list[str]) -> PathStep:
        if literal in self._successes:
            return PathStep(name=self._logic.name(literal ^ 1), description="", kind="success", through=through)
        is_event = literal in self._logic.variables
        return PathStep(
            name=self._logic.name(literal), description="", kind="event" if is_event else "gate", through=through
        )
