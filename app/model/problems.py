"""What is unfinished in a draft. A model with problems is saved; it is analysed only where it has none."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal

from pydantic import BaseModel, Field

from app.model.applying_cases import case_faults
from app.model.bow_tie.findings import awaiting_numbers
from app.model.bow_tie.lowering import with_lines_as_paths
from app.model.document import Collection, Model
from app.model.dynamic.parts import DynamicParts, used_by_event_trees
from app.model.dynamic.plain_gates import has_dynamic_gates
from app.model.event_tree import Branch, EventTree
from app.model.failure import FixedProbability
from app.model.fault_tree import CONSTRAINTS, Gate
from app.model.initiator_problems import gates_needing_two_initiators
from app.model.quantities import Evaluator, MissingValueError
from app.model.time_problems import basis_faults, early_overhaul
from app.model.unit_warnings import unit_warnings
from app.model.values.ccf import check_alike_over_time, check_group, has_own_total

_WITH_UNITS: tuple[Collection, ...] = ("events", "ccf_groups", "event_trees")


class Problem(BaseModel):
    collection: Collection | Literal["model"]
    element: str
    message: str
    blocking: bool = Field(default=True, description="False if an analysis goes on, with a warning")


def find_problems(model: Model) -> list[Problem]:
    waiting, model = awaiting_numbers(model), with_lines_as_paths(model)
    evaluator = Evaluator(model)
    return [
        *name_problems(model),
        *(
            Problem(collection="gates", element=key, message=f"Gate '{gate.name}' {fault}")
            for key, gate in model.gates.items()
            if (fault := gate_fault(gate)) and key not in waiting
        ),
        *_dynamic_problems(model),
        *(problem for problem in _event_problems(model, evaluator) if problem.element not in waiting),
        *(problem for key in model.event_trees for problem in event_tree_problems(model, key, evaluator)),
        *ccf_problems(model, evaluator, averaged=model.basis in ("average", "flight")),
        *rule_problems(model),
        *(
            Problem(collection="cases", element=key, message=f"Case '{case.name}' {fault}", blocking=False)
            for key, case in model.cases.items()
            for fault in case_faults(model, case)
        ),
        *(Problem(collection=name, element=key, message=message) for name, key, message in basis_faults(model)),
        *(
            Problem(collection="events", element=key, message=message, blocking=False)
            for key, event in model.events.items()
            if (message := early_overhaul(event, evaluator))
        ),
        *(
            Problem(collection="gates", element=key, message=message, blocking=False)
            for key, message in gates_needing_two_initiators(model, model.gates)
        ),
        *(
            Problem(collection="parameters", element=key, message=f"Parameter '{parameter.name}' has no value")
            for key, parameter in model.parameters.items()
            if parameter.value is None
        ),
        *(
            Problem(collection=name, element=key, message=message, blocking=False)
            for name in _WITH_UNITS
            for key, element in getattr(model, name).items()
            for message in unit_warnings(model, element)
        ),
    ]


def gate_fault(gate: Gate) -> str | None:
    count = len(gate.inputs)
    if count == 0:
        return "has no inputs"
    if gate.type == "not" and count > 1:
        return f"is a NOT, and has {count} inputs where it takes one"
    if gate.type == "atleast":
        if gate.k is None:
            return "does not say how many inputs must fail"
        if gate.k > count:
            return f"needs {gate.k} inputs to fail, but has only {count}"
        if len(set(gate.inputs)) < count:
            return "has the same input twice, which would give it two votes"
    return None


def _dynamic_problems(model: Model) -> Iterator[Problem]:
    if not has_dynamic_gates(model):
        return
    parts = DynamicParts(model)
    faults = {key: fault for key, gate in parts.plain.gates.items() if (fault := gate_fault(gate))} | parts.faults
    for key in used_by_event_trees(model):
        if key in model.gates and model.gates[key].type in CONSTRAINTS:
            faults[key] = "only acts on its inputs, and has no value for an event tree to ask for"
    for key, fault in faults.items():
        if not gate_fault(gate := model.gates[key]):  # `find_problems` lists those already
            yield Problem(collection="gates", element=key, message=f"Gate '{gate.name}' {fault}")


def name_problems(model: Model) -> Iterator[Problem]:
    """Results call things by name, so a name must say which one is meant."""
    groups: tuple[tuple[Collection, ...], ...] = (
        ("gates", "events"),
        ("end_states",),
        ("event_trees",),
        ("causes",),
        ("barriers",),
        ("cases",),
    )
    for group in groups:
        uses = Counter(element.name for name in group for element in getattr(model, name).values())
        if len(uses) == uses.total() and "" not in uses:
            continue
        for name in group:
            for key, element in getattr(model, name).items():
                if not element.name:
                    yield Problem(collection=name, element=key, message=f"One of the {_plural(name)} has no name")
                elif uses[element.name] > 1:
                    among = " and ".join(map(_plural, group))
                    message = f"The name '{element.name}' is used {uses[element.name]} times among the {among}"
                    yield Problem(collection=name, element=key, message=message)


def _plural(collection: Collection) -> str:
    return collection.replace("_", " ")


def _event_problems(model: Model, evaluator: Evaluator) -> Iterator[Problem]:
    valued_by_group = {key for group in model.ccf_groups.values() if has_own_total(group) for key in group.members}
    for key, event in model.events.items():
        failure = event.failure
        if (type(failure) is FixedProbability and type(failure.probability) is float) or key in valued_by_group:
            continue
        try:
            evaluator.event(event)
        except MissingValueError as error:
            yield Problem(
                collection="events", element=key, message=problem_sentence("Event", event.name, error.message)
            )


def problem_sentence(label: str, name: str, cause: str) -> str:
    return f"{label} '{name}' {cause[3:]}" if cause.startswith("it ") else f"{label} '{name}': {cause}"


def ccf_problems(model: Model, evaluator: Evaluator, *, averaged: bool = False) -> Iterator[Problem]:
    groups_of = Counter(key for group in model.ccf_groups.values() for key in set(group.members))
    for key, group in model.ccf_groups.items():
        try:
            for member in group.members:
                if groups_of[member] > 1:
                    raise MissingValueError(f"its member '{model.events[member].name}' is in another group too")
            check_group(group, evaluator)
            if averaged:
                check_alike_over_time(group, model)
        except MissingValueError as error:
            yield Problem(
                collection="ccf_groups", element=key, message=problem_sentence("CCF group", group.name, error.message)
            )


def rule_problems(model: Model) -> Iterator[Problem]:
    seen: set[frozenset[str]] = set()
    for key, dependency in model.dependencies.items():
        events, fault = frozenset(dependency.events), None
        if len(events) < max(2, len(dependency.events)):
            fault = "needs two or more different events"
        elif dependency.joint is None and len(dependency.levels) != len(events) - 1:
            fault = "needs a joint HEP, or a level for each action after the first"
        elif events in seen:
            fault = "is for the same combination as another"
        seen.add(events)
        if fault:
            yield Problem(collection="dependencies", element=key, message=f"Dependency '{dependency.name}' {fault}")
    for key, rule in model.substitutions.items():
        fault = None
        if not rule.events:
            fault = "names no events"
        elif rule.draft and not rule.target:
            fault = "does not say which event to add"
        elif (rule.minimum or 0) > len(set(rule.events)):
            fault = f"needs {rule.minimum} of its events, but names only {len(set(rule.events))}"
        elif rule.target and model.events[rule.target].type in ("house", "initiating"):
            fault = f"cannot add the {model.events[rule.target].type} event '{model.events[rule.target].name}'"
        if fault:
            yield Problem(collection="substitutions", element=key, message=f"Rule '{rule.name}' {fault}")


def event_tree_problems(model: Model, key: str, evaluator: Evaluator) -> Iterator[Problem]:
    tree = model.event_trees[key]
    faults = list(dict.fromkeys(_event_tree_faults(model, tree, evaluator)))
    if loop := _transfer_loop(model, key):
        faults.append(f"its transfers form a loop: {' -> '.join(model.event_trees[step].name for step in loop)}")
    for fault in faults:
        yield Problem(collection="event_trees", element=key, message=f"Event tree '{tree.name}': {fault}")


def _event_tree_faults(model: Model, tree: EventTree, evaluator: Evaluator) -> Iterator[str]:
    barriers = {barrier.id: barrier for barrier in tree.barriers}
    expressions = [barrier.probability for barrier in tree.barriers]
    if tree.initiator:
        expressions.insert(0, tree.initiator.frequency)
    pending: list[tuple[Branch, str]] = [(tree.root, "")]
    while pending:
        branch, route = pending.pop()
        expressions += branch.factors
        if not (branch.paths or branch.sequence or branch.transfer):
            yield f"the path{route and ' where' + route[1:]} has no end"
        for house in branch.houses:
            if model.events[house].type != "house":
                yield f"a path sets '{model.events[house].name}', which is not a house event"
        for path in reversed(branch.paths):
            barrier = barriers[branch.barrier or ""]
            if path.conditions is None and not path.factors:
                if barrier.gate is None and barrier.probability is None:
                    yield f"barrier '{barrier.name}' is linked to no gate and has no probability"
                elif path.state not in ("success", "failure"):
                    yield f"the '{path.state}' path of barrier '{barrier.name}' does not say what holds on it"
            verb = {"success": "works", "failure": "fails"}.get(path.state, f"is {path.state}")
            pending.append((path, f"{route}, '{barrier.name}' {verb}"))
    if any(not sequence.name for sequence in tree.sequences):
        yield "a sequence has no name"
    end_states: dict[str, str | None] = {}
    for sequence in tree.sequences:
        if end_states.setdefault(sequence.name, sequence.end_state) != sequence.end_state:
            yield f"the sequences named '{sequence.name}' have different end states"
    for expression in expressions:
        try:
            if expression is not None:
                evaluator.value(expression)
        except MissingValueError as error:
            yield error.message


def _transfer_loop(model: Model, start: str) -> list[str]:
    came_from: dict[str, str] = {}
    pending = [start]
    while pending:
        key = pending.pop()
        for branch in model.event_trees[key].root.walk():
            if branch.transfer == start:
                loop = [start, key]
                while loop[-1] != start:
                    loop.append(came_from[loop[-1]])
                return loop[::-1]
            if branch.transfer and branch.transfer not in came_from:
                came_from[branch.transfer] = key
                pending.append(branch.transfer)
    return []
