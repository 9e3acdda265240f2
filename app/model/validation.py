"""Validation at the door: what no model may hold, even a draft. What is merely unfinished is in `problems`."""

from collections.abc import Callable, Container, Iterable
from typing import Any

from pydantic import ValidationError

from app.errors import InvalidInputError, LimitError
from app.model.bow_tie.barriers import DegradationFactor, SharedBarrier
from app.model.bow_tie.lowering import FAN
from app.model.bow_tie.risk_matrix import check_matrix
from app.model.case import Case
from app.model.dependence import Cause, CcfGroup, Dependency, Substitution
from app.model.document import COLLECTIONS, FORMAT_VERSION, Collection, Model
from app.model.event_tree import Barrier, ConsequenceLine, EventTree, Sequence
from app.model.failure import ComponentType, Expression, FixedProbability, Frequency, Measured, Operation, Reference
from app.model.fault_tree import Event, EventType, Gate
from app.model.logic import gates_under
from app.model.quantities import Evaluator, MissingValueError

MAX_ELEMENTS = 1_000_000
MAX_PATH_LENGTH = 100

LABELS: dict[Collection, str] = {
    "trees": "Fault tree",
    "gates": "Gate",
    "events": "Event",
    "parameters": "Parameter",
    "component_types": "Component type",
    "event_trees": "Event tree",
    "end_states": "End state",
    "causes": "Cause",
    "ccf_groups": "CCF group",
    "dependencies": "Dependency",
    "substitutions": "Substitution",
    "barriers": "Barrier",
    "risk_matrices": "Risk matrix",
    "cases": "Case",
}


def parse_model(data: object) -> Model:
    """A valid model from decoded JSON."""
    if not isinstance(data, dict):
        raise InvalidInputError("A model document is a JSON object, with keys such as 'name', 'gates' and 'events'")
    version = data.get("format_version", FORMAT_VERSION)
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InvalidInputError(
            f"This document has format version {version}, and this Treefall reads up to {FORMAT_VERSION}: upgrade it"
        )
    _check_size(len(part) for name in COLLECTIONS if isinstance(part := data.get(name), dict))
    try:
        model = Model.model_validate(data)
    except ValidationError as error:
        raise _explain(error, data) from None
    _fill_in_from_types(model)
    validate(model)
    return model


def _fill_in_from_types(model: Model) -> None:
    """An event repeats its component type's data, so that nothing which reads an event can overlook the type."""
    for event in model.events.values() if model.component_types else ():
        if event.failure is None and event.component_type in model.component_types:
            event.failure = model.component_types[event.component_type].failure


def validate(model: Model) -> None:
    _check_size(len(getattr(model, name)) for name in COLLECTIONS)
    for key in model.gates.keys() & model.events.keys():
        raise InvalidInputError(f"The id '{key}' belongs to both a gate and an event", element=key)
    logic = model.gates.keys() | model.events.keys()
    evaluator = Evaluator(model)
    for name, check in _CHECKS.items():
        for key, element in getattr(model, name).items():
            try:
                check(element, logic, evaluator)
            except (InvalidInputError, LimitError) as error:
                raise type(error)(f"{LABELS[name]} '{element.name}': {error.message}", element=key) from None
    gates_under(model, model.gates)


def _check_size(counts: Iterable[int]) -> None:
    if (count := sum(counts)) > MAX_ELEMENTS:
        raise LimitError(f"The model has {count:,} elements; the limit is {MAX_ELEMENTS:,}")


def _explain(error: ValidationError, data: dict[str, Any]) -> InvalidInputError | LimitError:
    fault = error.errors(include_url=False, include_input=False)[0]
    path, owner, key = list(fault["loc"]), "The model", None
    if len(path) >= 2 and path[0] in LABELS:
        collection, key, *path = path
        raw = data[str(collection)].get(key)
        name = raw.get("name") if isinstance(raw, dict) else None
        owner = f"{LABELS[collection]} {name if isinstance(name, str) else key!r:.200}"  # type: ignore[index]
    element = key if isinstance(key, str) and key.isascii() else None
    if fault["type"].startswith("recursion"):
        return LimitError(f"{owner} is nested too deeply", element=element)
    place = ".".join("its id" if step == "[key]" else str(step) for step in path)
    return InvalidInputError(f"{owner}{', ' if place else ''}{place:.200}: {fault['msg']}", element=element)


def _defined(keys: Iterable[str | None], among: Container[str], role: str) -> None:
    for key in keys:
        if key is not None and key not in among:
            raise InvalidInputError(f"its {role} '{key}' is not defined")


def _evaluates(evaluator: Evaluator, evaluate: Callable[[Any], object], subject: Any, *parts: Expression) -> None:
    try:
        if subject is not None:
            evaluate(subject)
    except MissingValueError:
        # Evaluation stopped at the unfinished part, and has not seen the references after it.
        pending = [subject, *parts]
        while pending:
            part = pending.pop()
            if isinstance(part, Reference):
                _defined([part.parameter], evaluator.model.parameters, "parameter")
            elif isinstance(part, Measured | Operation):
                pending += [part.value] if isinstance(part, Measured) else part.arguments


def _check_gate(gate: Gate, logic: set[str], _: Evaluator) -> None:
    if not logic.issuperset(gate.inputs):
        _defined(gate.inputs, logic, "input")
    if gate.type == "atleast" and gate.k is not None and gate.k > len(gate.inputs) and not gate.draft:
        raise InvalidInputError(f"k is {gate.k}, above its {len(gate.inputs)} inputs")


def _check_event(event: Event, _: set[str], evaluator: Evaluator) -> None:
    failure = event.failure
    if event.component_type is not None:
        _check_follows_type(event, event.component_type, evaluator.model)
    if failure is None:
        return
    if type(failure) is FixedProbability and type(failure.probability) is float and 0 <= failure.probability <= 1:
        return
    if isinstance(failure, Frequency) and event.type not in ("initiating", "house"):
        raise InvalidInputError("only an initiating event can have a frequency")
    basic = event.model_copy(update={"type": "basic"}) if event.type == "house" else event
    _evaluates(evaluator, evaluator.event, basic, *vars(failure).values())


def _check_follows_type(event: Event, key: str, model: Model) -> None:
    _defined([key], model.component_types, "component type")
    if event.failure != model.component_types[key].failure:
        raise InvalidInputError(
            f"its failure data differ from those of its component type '{model.component_types[key].name}'. "
            "Leave them out to follow the type, or take the event off the type"
        )


def _check_component_type(kind: ComponentType, logic: set[str], evaluator: Evaluator) -> None:
    event_type: EventType = "initiating" if isinstance(kind.failure, Frequency) else "basic"
    _check_event(Event(name=kind.name, type=event_type, failure=kind.failure), logic, evaluator)


def _check_event_tree(tree: EventTree, logic: set[str], evaluator: Evaluator) -> None:
    model = evaluator.model
    barriers, sequences = _unique_ids(tree.barriers, "barrier"), _unique_ids(tree.sequences, "sequence")
    if tree.initiator:
        if tree.initiator.centre and tree.initiator.frequency is not None:
            raise InvalidInputError("its initiating event has both a centre and a frequency")
        _defined([tree.initiator.centre], logic, "centre")
        _evaluates(evaluator, evaluator.frequency, tree.initiator.frequency)
    for barrier in tree.barriers:
        try:
            if barrier.gate and barrier.probability is not None:
                raise InvalidInputError("it has both a gate and a probability")
            _defined([barrier.gate], logic, "gate")
            _evaluates(evaluator, evaluator.probability, barrier.probability)
        except InvalidInputError as error:
            raise InvalidInputError(f"barrier '{barrier.name}': {error.message}") from None
    _defined((sequence.end_state for sequence in tree.sequences), model.end_states, "end state")
    _unique_ids([*tree.sequences, *tree.consequences], "line")
    for line in tree.consequences:
        _defined([line.consequence], model.end_states, "consequence")
        _defined(line.layers, model.barriers, "barrier")
    if FAN not in barriers and (clash := barriers & model.barriers.keys()):
        raise InvalidInputError(f"the barrier id '{min(clash)}' is both its own and in the register")
    pending = [(tree.root, 0)]
    while pending:
        branch, depth = pending.pop()
        if depth > MAX_PATH_LENGTH:
            raise LimitError(f"a path has more than {MAX_PATH_LENGTH} forks")
        if sum(end is not None for end in (branch.barrier, branch.sequence, branch.transfer)) > 1:
            raise InvalidInputError("a branch has more than one of a barrier, a sequence and a transfer")
        if branch.paths and branch.barrier is None:
            raise InvalidInputError("a branch has paths but no barrier")
        _defined([branch.barrier], barriers, "barrier")
        _defined([branch.sequence], sequences, "sequence")
        _defined([branch.transfer], model.event_trees, "transfer")
        _defined(branch.houses, model.events, "house event")
        _defined((condition.element for condition in branch.conditions or ()), logic, "condition")
        for factor in branch.factors:
            _evaluates(evaluator, evaluator.frequency, factor)
        pending += [(path, depth + 1) for path in branch.paths]


def _check_barrier(barrier: SharedBarrier, logic: set[str], evaluator: Evaluator) -> None:
    _defined([barrier.gate], logic, "gate")
    _unique_ids(barrier.degradations, "degradation factor")
    for factor in barrier.degradations:
        _defined(factor.controls, evaluator.model.barriers, "control")


def _unique_ids(parts: Iterable[Barrier | Sequence | ConsequenceLine | DegradationFactor], role: str) -> set[str]:
    seen: set[str] = set()
    for part in parts:
        if part.id in seen:
            raise InvalidInputError(f"the {role} id '{part.id}' is used twice")
        seen.add(part.id)
    return seen


def _check_ccf_group(group: CcfGroup, _: set[str], evaluator: Evaluator) -> None:
    _defined(group.members, evaluator.model.events, "member")
    for expression in (group.probability, group.detected_beta, *group.factors):
        _evaluates(evaluator, evaluator.probability, expression)


def _check_event_list(element: Cause | Dependency | Substitution, _: set[str], evaluator: Evaluator) -> None:
    named = (*element.events, *getattr(element, "source", ()), getattr(element, "target", None))
    _defined(named, evaluator.model.events, "event")


def _check_case(case: Case, logic: set[str], evaluator: Evaluator) -> None:
    """Each override is checked alone. What they come to together is checked when the case is applied."""
    _defined([*case.states, *case.failures], evaluator.model.events, "event")
    _defined(case.parameter_values, evaluator.model.parameters, "parameter")
    for failure in case.failures.values():
        _check_component_type(ComponentType(name=case.name, failure=failure), logic, evaluator)
    for value in case.parameter_values.values():
        _evaluates(evaluator, evaluator.value, value)


_CHECKS: dict[Collection, Callable[[Any, set[str], Evaluator], None]] = {
    "trees": lambda tree, _, evaluator: _defined([tree.top], evaluator.model.gates, "top gate"),
    "gates": _check_gate,
    "component_types": _check_component_type,
    "events": _check_event,
    "parameters": lambda parameter, _, evaluator: _evaluates(evaluator, evaluator.value, parameter.value),
    "event_trees": _check_event_tree,
    "causes": _check_event_list,
    "ccf_groups": _check_ccf_group,
    "dependencies": _check_event_list,
    "substitutions": _check_event_list,
    "barriers": _check_barrier,
    "risk_matrices": lambda matrix, *_: check_matrix(matrix),
    "cases": _check_case,
}
