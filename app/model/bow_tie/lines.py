"""Reads a bow-tie's left side from its gates. static/src/model/bow-ties.ts does the same in the browser.

The centre is an OR of lines. A line is an AND of one threat and the failures of its barriers. Any other input of the
centre is a threat with no barriers, and so is a centre that is not an OR.
"""

from collections.abc import Iterator
from typing import NamedTuple

from app.model.document import Model
from app.model.event_tree import EventTree
from app.model.logic import driving_inputs


class ThreatLine(NamedTuple):
    gate: str
    """The gate or event that is true when the threat gets through."""
    threat: str
    barriers: list[str]


def bow_ties(model: Model) -> Iterator[tuple[str, EventTree, str]]:
    """Each one's id, tree and centre."""
    for key, tree in model.event_trees.items():
        if tree.initiator and tree.initiator.centre:
            yield key, tree, tree.initiator.centre


def threat_lines(model: Model, centre: str) -> list[ThreatLine]:
    barrier_of = {barrier.gate: key for key, barrier in model.barriers.items() if barrier.gate}
    top = model.gates.get(centre)
    lines = driving_inputs(model, top) if top and top.type == "or" else [centre]
    return [_line(model, key, barrier_of) for key in dict.fromkeys(lines)]


def _line(model: Model, key: str, barrier_of: dict[str, str]) -> ThreatLine:
    gate = model.gates.get(key)
    inputs = driving_inputs(model, gate) if gate and gate.type == "and" else []
    causes = [each for each in inputs if each not in barrier_of]
    if not inputs or len(causes) > 1:
        return ThreatLine(key, key, [])
    threat = (causes or inputs)[0]
    inputs.remove(threat)
    return ThreatLine(key, threat, [barrier_of[each] for each in dict.fromkeys(inputs)])


def label_of(model: Model, key: str) -> str:
    """What a threat is called in the picture."""
    element = model.gates.get(key) or model.events[key]
    return element.description or element.name


def placements(model: Model) -> Iterator[tuple[str, str, list[str]]]:
    """Every line of every bow-tie: the bow-tie's id, the threat's or consequence's name, and the line's barriers."""
    for key, tree, centre in bow_ties(model):
        for line in threat_lines(model, centre):
            yield key, label_of(model, line.threat), line.barriers
        for each in tree.consequences:
            yield key, model.end_states[each.consequence].name, each.layers
