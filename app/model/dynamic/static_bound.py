"""Static logic that is true whenever the dynamic logic is, for cut sets and for formats that know no order."""

from collections import defaultdict

from app.model.document import Model
from app.model.dynamic.obstacles import sharing_fault
from app.model.dynamic.parts import used_by_event_trees
from app.model.dynamic.plain_gates import PlainGates
from app.model.event_tree import EventTree
from app.model.fault_tree import CONSTRAINTS, Gate

STATIC_BOUND = (
    "a priority-AND or a spare gate is taken as an AND, a priority-OR as its first input, and a dependent event as an "
    "OR with its triggers. A shared spare is also lost if another of its gates needs it. Sequences and mutual "
    "exclusions are left out"
)


def bounding_gates(plain: PlainGates) -> tuple[dict[str, Gate], dict[str, str]]:
    """The gates by their own ids, and for each dependent event the gate that stands for it."""
    gates = {key: gate for key, gate in plain.gates.items() if gate.type not in CONSTRAINTS}
    users: defaultdict[str, list[str]] = defaultdict(list)
    for key, gate in gates.items():
        for child in gate.inputs if gate.type == "spare" else ():
            users[child].append(key)
    for key, gate in list(gates.items()):
        if gate.type == "priority-or":
            gates[key] = gate.model_copy(update={"type": "or", "inputs": gate.inputs[:1]})
        elif gate.type == "spare":
            unfinished = not gate.inputs or sharing_fault(plain, key, users)
            inputs = gate.inputs if unfinished else _spares_lost(plain, gates, key, users)
            gates[key] = gate.model_copy(update={"type": "and", "inputs": inputs})
    return plain.with_triggers(gates, plain.links)


def static_bound(model: Model) -> Model:
    """A model with no dynamic gate but the priority-AND, which static formats write as an AND."""
    plain = PlainGates(model)
    gates, ors = bounding_gates(plain)
    names = {element.name for element in (model.gates | model.events).values()}
    for key in [key for key in gates if key not in model.gates]:
        name = gates[key].name
        gates[key] = gates[key].model_copy(update={"name": f"{name} ({key})" if name in names else name})
        names.add(name)
    for key in (key for key in used_by_event_trees(model) if key in model.gates and key not in gates):
        gates[key] = model.gates[key].model_copy(update={"type": "or", "inputs": []})  # a constraint has no value
    parts = {
        "gates": gates,
        "events": model.events | plain.chances,
        "trees": {key: tree for key, tree in model.trees.items() if tree.top in gates},
        "event_trees": {key: _with_ors(tree, ors) for key, tree in model.event_trees.items()},
    }
    return model.model_copy(update=parts)


def _spares_lost(plain: PlainGates, gates: dict[str, Gate], key: str, users: dict[str, list[str]]) -> list[str]:
    """All of these hold once the gate has failed. Another gate takes a spare only if its own first input has failed."""
    gate = plain.gates[key]
    conditions, shared = gate.inputs[:1], []
    rivals: dict[str, None] = {}
    for spare in gate.inputs[1:]:
        others = {plain.gates[other].inputs[0]: None for other in users[spare] if other != key}
        if others:
            shared.append(spare)
            rivals |= others
        lost = f"{gate.name[:200]} has lost {plain.model.name_of(spare)[:200]}"
        conditions.append(plain.add(gates, lost, "or", [spare, *others]) if others else spare)
    if len(shared) > 1:  # each of the others holds one spare at most
        name = f"{gate.name[:450]} has no shared spare"
        conditions.append(plain.add(gates, name, "atleast", list(dict.fromkeys([*shared, *rivals])), len(shared)))
    return conditions


def _with_ors(tree: EventTree, ors: dict[str, str]) -> EventTree:
    tree = tree.model_copy(deep=True)
    if tree.initiator and tree.initiator.centre:
        tree.initiator.centre = ors.get(tree.initiator.centre, tree.initiator.centre)
    for barrier in tree.barriers:
        barrier.gate = barrier.gate and ors.get(barrier.gate, barrier.gate)
    for condition in (condition for branch in tree.root.walk() for condition in branch.conditions or ()):
        condition.element = ors.get(condition.element, condition.element)
    return tree
