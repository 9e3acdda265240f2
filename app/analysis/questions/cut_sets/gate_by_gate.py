"""Probabilities multiplied upward, as if each input were independent of the others. Wrong when events repeat."""

import math
from collections import Counter

import numpy as np

from app.analysis.questions.cut_sets.result import GateByGate
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic
from app.model.fault_tree import Gate
from app.model.logic import events_under, gates_under

Chance = tuple[float, float]  # of true and of false, so that neither is taken from 1


def gate_by_gate(logic: Logic, gate: str, top: Solved) -> GateByGate:
    model, graph = logic.model, logic.graph
    order = gates_under(model, [gate])
    uses = Counter(child for key in order for child in _inputs(model.gates[key]))
    chances: dict[str, Chance] = {}
    members: Counter[int] = Counter()  # a CCF event is under several of them
    for key in uses.keys() & model.events.keys():
        literal = logic.literal(key)
        causes = [literal] if literal in logic.variables else graph.variables_under([literal])
        members.update(causes)
        values = [logic.variables[cause].value for cause in causes]
        chances[key] = _all([(1 - p, p) for p in values])[::-1] if causes else (float(literal), 1.0 - literal)
    for key in order:
        chances[key] = _combine(model.gates[key], [chances[child] for child in _inputs(model.gates[key])])
    repeated = events_under(model, [key for key, count in uses.items() if count > 1])
    names = sorted(model.events[key].name for key in repeated if model.events[key].type != "house")
    names += sorted(logic.name(cause) for cause, count in members.items() if count > 1)
    value = chances[gate][0]
    wrong = not math.isclose(value, top.value, rel_tol=1e-9) if top.method == "exact" else bool(names)
    return GateByGate(value=value, wrong=wrong, repeated=names)


def _inputs(gate: Gate) -> list[str]:
    return gate.inputs if gate.type in ("xor", "atleast") else list(dict.fromkeys(gate.inputs))


def _all(chances: list[Chance]) -> Chance:
    true, false = 1.0, 0.0
    for p, q in chances:
        true, false = true * p, false + true * q
    return true, false


def _combine(gate: Gate, chances: list[Chance]) -> Chance:
    if gate.type == "xor":
        odd, even = 0.0, 1.0
        for p, q in chances:
            odd, even = odd * q + even * p, even * q + odd * p
        return odd, even
    if gate.type == "atleast":
        failed, enough = np.zeros(gate.k or 1), 0.0  # failed[j]: exactly j inputs so far
        failed[0] = 1.0
        for p, q in chances:
            enough += float(failed[-1]) * p
            failed[1:] = failed[1:] * q + failed[:-1] * p
            failed[0] *= q
        return enough, float(failed.sum())
    result = _all([(q, p) for p, q in chances])[::-1] if gate.type in ("or", "nor") else _all(chances)
    return result[::-1] if gate.type in ("nor", "nand", "not") else result
