"""What the dynamic gates do when some events fail one after another."""

from dataclasses import dataclass, field

from app.analysis.dynamic.layout import Layout
from app.analysis.translation.readings import Houses
from app.model.document import Model
from app.model.dynamic.parts import DynamicParts, Part
from app.model.dynamic.plain_gates import Link, has_dynamic_gates
from app.model.problems import gate_fault


@dataclass
class Played:
    states: Houses = frozenset()
    """Whether each gate and event of the dynamic parts has failed."""
    in_use: dict[str, str] = field(default_factory=dict)
    forbidden: list[str] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    chances: dict[str, bool] = field(default_factory=dict)
    """A dependency that has a probability is taken to take effect."""


def play_out(model: Model, states: dict[str, bool]) -> Played:
    """The failures come in the order of `states`. Dependents whose order is open fail as they are listed."""
    if not has_dynamic_gates(model):
        return Played()
    parts = DynamicParts(model)
    played = Played(links=parts.plain.links, chances=dict.fromkeys(parts.plain.chances, True))
    for part in parts.parts:
        unfinished = any(key in parts.faults or gate_fault(gate) for key, gate in part.gates.items())
        if not unfinished:
            _play_part(played, parts, part, played.chances | states)
    return played


def _play_part(played: Played, parts: DynamicParts, part: Part, states: dict[str, bool]) -> None:
    others = (key for key in part.events if key not in states and parts.plain.event(key).type != "house")
    layout = Layout(parts.plain, part, [], states | dict.fromkeys(others, False))
    failed, in_use = layout.standing()
    played.states |= {(key, key in failed) for key in layout.node_of}
    played.in_use |= in_use
    played.forbidden += layout.forbidden
