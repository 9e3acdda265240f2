"""What a model means, by truth table, and short ways to read one. The tables use no reader, writer or engine code."""

import itertools
import math
from collections import defaultdict
from pathlib import Path

from app.formats.registry import read_model
from app.model.quantities import Evaluator

DATA = Path(__file__).parent / "data"


def read(text, name="model.txt"):
    return read_model([(name, text.encode() if isinstance(text, str) else text)])


def read_mef(body):
    return read(f"<opsa-mef>{body}</opsa-mef>", "model.xml")


def named(model, name):
    """The id of a gate or event."""
    [key] = [key for key, element in (model.gates | model.events).items() if element.name == name]
    return key


def event(model, name):
    return model.events[named(model, name)]


def holds(model, key, failed, houses=None):
    if key in model.events:
        own = model.events[key]
        return (houses or {}).get(key, own.state) if own.type == "house" else key in failed
    gate = model.gates[key]
    count = sum(holds(model, child, failed, houses) for child in gate.inputs)
    everything = count == len(gate.inputs)
    by_type = {"or": count > 0, "xor": count % 2 == 1, "not": count == 0, "nor": count == 0, "nand": not everything}
    return count >= gate.k if gate.type == "atleast" else by_type.get(gate.type, everything)


def states(model):
    """Each set of failed events, with its probability."""
    evaluator = Evaluator(model)
    values = {key: evaluator.event(each) for key, each in model.events.items() if each.type != "house"}
    for bits in itertools.product((False, True), repeat=len(values)):
        failed = set(itertools.compress(values, bits))
        yield failed, math.prod(value if key in failed else 1 - value for key, value in values.items())


def probability(model, name):
    key = named(model, name)
    return math.fsum(weight for failed, weight in states(model) if holds(model, key, failed))


def cut_sets(model, name):
    key = named(model, name)
    sets = [failed for failed, _ in states(model) if holds(model, key, failed)]
    return sorted(sorted(map(model.name_of, each)) for each in sets if not any(other < each for other in sets))


def sequence_values(model):
    """Each sequence's probability, by name, over the trees that have an initiating event."""
    evaluator = Evaluator(model)
    values = defaultdict(float)

    def follow(tree, branch, barrier, weight, failed, houses):
        houses = houses | branch.houses
        if branch.conditions is not None:
            weight *= all(holds(model, each.element, failed, houses) != each.negated for each in branch.conditions)
        elif barrier and not branch.factors:
            fails = holds(model, barrier.gate, failed, houses) if barrier.gate else evaluator.value(barrier.probability)
            weight *= fails if branch.state == "failure" else 1 - fails
        weight *= math.prod(map(evaluator.value, branch.factors))
        if branch.sequence:
            values[next(each.name for each in tree.sequences if each.id == branch.sequence)] += weight
        elif branch.transfer:
            target = model.event_trees[branch.transfer]
            follow(target, target.root, None, weight, failed, houses)
        for path in branch.paths:
            follow(
                tree, path, next(each for each in tree.barriers if each.id == branch.barrier), weight, failed, houses
            )

    for failed, weight in states(model):
        for tree in model.event_trees.values():
            if tree.initiator:
                follow(tree, tree.root, None, weight, failed, {})
    return dict(values)
