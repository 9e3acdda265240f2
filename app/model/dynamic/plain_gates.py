"""A model's gates with the constraints taken out. The static bound and the exact solution both start from these."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from app.errors import InvalidInputError
from app.model.document import Model
from app.model.failure import FixedProbability
from app.model.fault_tree import CONSTRAINTS, DYNAMIC_GATES, Event, Gate, GateType
from app.model.logic import in_order


class Link(NamedTuple):
    """One dependent event of a functional dependency."""

    gate: str
    trigger: str
    dependent: str


def has_dynamic_gates(model: Model) -> bool:
    return any(gate.type in DYNAMIC_GATES for gate in model.gates.values())


@dataclass
class PlainGates:
    model: Model
    gates: dict[str, Gate] = field(default_factory=dict)
    """No gate has a constraint among its inputs. Functional dependencies are in `links` instead."""
    links: list[Link] = field(default_factory=list)
    chances: dict[str, Event] = field(default_factory=dict)
    """For each dependency that has a probability, a made-up event: that it takes effect."""
    _numbers: Iterator[int] = field(default_factory=count)

    def __post_init__(self) -> None:
        constraints = {key for key, gate in self.model.gates.items() if gate.type in CONSTRAINTS}
        for key, gate in self.model.gates.items():
            if not constraints.isdisjoint(gate.inputs):
                gate = gate.model_copy(update={"inputs": [child for child in gate.inputs if child not in constraints]})
            if gate.type != "functional-dependency":
                self.gates[key] = gate
            elif gate.inputs:
                trigger = self._with_chance(gate, gate.inputs[0])
                dependents = dict.fromkeys(child for child in gate.inputs[1:] if child in self.model.events)
                self.links += [Link(key, trigger, dependent) for dependent in dependents]

    def event(self, key: str) -> Event:
        return self.chances.get(key) or self.model.events[key]

    def add(self, gates: dict[str, Gate], name: str, kind: GateType, inputs: list[str], k: int | None = None) -> str:
        """Puts a made-up gate among `gates`, and returns its id."""
        key = self._new_id()
        gates[key] = Gate.model_construct(name=name, type=kind, inputs=inputs, k=k, inline=True)
        return key

    def with_triggers(self, gates: dict[str, Gate], links: list[Link]) -> tuple[dict[str, Gate], dict[str, str]]:
        """Each dependent event becomes an OR of itself and its triggers. Returns the gates, and each event's OR."""
        made: dict[str, Gate] = {}
        ors = self._ors(made, links, {})
        for key, gate in made.items():  # a trigger can be a dependent event itself
            made[key] = gate.model_copy(update={"inputs": [gate.inputs[0], *_redirected(gate, ors).inputs[1:]]})
        rewritten = {key: _redirected(gate, ors) for key, gate in gates.items()} | made
        try:
            in_order(rewritten, made)
        except InvalidInputError:
            made = {}
            ors = self._unrolled(gates, links, made)
            rewritten = {key: _redirected(gate, ors) for key, gate in gates.items()} | made
        return rewritten, ors

    def _unrolled(self, gates: dict[str, Gate], links: list[Link], made: dict[str, Gate]) -> dict[str, str]:
        """Where dependencies form a circle, each copy of the triggers sees the failures that the one before caused."""
        under_triggers = in_order(gates, [link.trigger for link in links])
        ors: dict[str, str] = {}
        for _ in {link.gate for link in links}:
            image = dict(ors)
            for key in under_triggers:
                gate = _redirected(gates[key], image)
                image[key] = self.add(made, gate.name, gate.type, gate.inputs, gate.k)
            ors = self._ors(made, links, image)
        return ors

    def _ors(self, made: dict[str, Gate], links: list[Link], image: dict[str, str]) -> dict[str, str]:
        causes: dict[str, list[str]] = {}
        for link in links:
            causes.setdefault(link.dependent, [link.dependent]).append(image.get(link.trigger, link.trigger))
        names = {key: f"{self.model.events[key].name[:450]} or its triggers" for key in causes}
        return {key: self.add(made, names[key], "or", inputs) for key, inputs in causes.items()}

    def _with_chance(self, gate: Gate, trigger: str) -> str:
        if gate.probability in (None, 1):
            return trigger
        key, failure = self._new_id(), FixedProbability(model="probability", probability=gate.probability)
        self.chances[key] = Event(name=f"{gate.name[:450]} [takes effect]", type="conditioning", failure=failure)
        return self.add(self.gates, f"{gate.name[:450]} [triggered]", "and", [trigger, key])

    def _new_id(self) -> str:
        keys = (f"made-up-{number}" for number in self._numbers)
        return next(key for key in keys if key not in self.model.gates and key not in self.model.events)


def _redirected(gate: Gate, image: dict[str, str]) -> Gate:
    if image.keys().isdisjoint(gate.inputs):
        return gate
    return gate.model_copy(update={"inputs": [image.get(child, child) for child in gate.inputs]})
