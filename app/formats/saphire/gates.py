"""Merges SAPHIRE's fault trees, each of which repeats the gates under it, into one graph with each gate once."""

import re
from collections.abc import Callable, Hashable
from typing import NamedTuple

from app.errors import InvalidInputError
from app.formats.common.builder import Builder, Raw

CONSTANTS = {"<TRUE>": True, "<FALSE>": False}
PASS = "<PASS>"  # an input that is ignored
_VOTE = re.compile(r"(\d{1,6})/\d{1,6}")


class Input(NamedTuple):
    is_gate: bool
    source: Hashable
    """Where to look a gate up; or an event's id in the model, which is None if the event is ignored."""
    negated: bool


class GateRow(NamedTuple):
    name: str
    type: str
    inputs: list[Input]
    place: str


def gate_type(spelt: str) -> Raw | None:
    if vote := _VOTE.fullmatch(spelt):
        return {"type": "atleast", "k": int(vote[1])}
    return {"type": spelt.lower()} if spelt.lower() in ("and", "or", "nand", "nor", "xor", "not") else None


def free_name(builder: Builder, wanted: str) -> str:
    name, number = wanted, 1
    while name in builder.ids:
        name = f"{wanted} ({(number := number + 1)})"
    return name


class Gates:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.places: dict[str | None, str] = {}
        self.variants: list[str] = []  # gates whose name other logic already had
        self._known: dict[tuple[str, str, tuple[str, ...]], str] = {}
        self._negations: dict[str, str] = {}

    def add(
        self, top: Hashable, look_up: Callable[[Hashable], GateRow], done: dict[Hashable, str | None]
    ) -> str | None:
        """The id of a gate, added with all that is under it; None if it is ignored. `done` remembers across calls."""
        pending = [top]
        opened: dict[Hashable, GateRow] = {}  # the path from the top to the gate in hand
        while pending:
            source = pending[-1]
            if source in done:
                pending.pop()
            elif source in opened:
                done[source] = self._store(opened.pop(source), done)
            else:
                row = opened[source] = look_up(source)
                below = [each.source for each in row.inputs if each.is_gate and each.source not in done]
                if loop := next((opened[each] for each in below if each in opened), None):
                    raise InvalidInputError(f"{row.place}: the gate '{loop.name}' is an input of itself, in a loop")
                pending += reversed(below)
        return done[top]

    def _store(self, row: GateRow, done: dict[Hashable, str | None]) -> str | None:
        inputs = []
        for is_gate, source, negated in row.inputs:
            if (key := done[source] if is_gate else source) is not None:
                inputs.append(self._negation(str(key)) if negated else str(key))
        if row.inputs and not inputs:
            return None
        if (signature := (row.name, row.type, tuple(inputs))) not in self._known:
            if (kind := gate_type(row.type)) is None:
                raise InvalidInputError(f"{row.place}: the gate '{row.name}' has the unknown type '{row.type:.40}'")
            if (name := free_name(self.builder, row.name)) != row.name:
                self.variants.append(name)
            key = self._known[signature] = self.builder.key(name)
            self.builder.gates[key] = {"name": name, **kind, "inputs": inputs}
            self.places[key] = row.place
        return self._known[signature]

    def _negation(self, key: str) -> str:
        if key not in self._negations:
            name = (self.builder.gates.get(key) or self.builder.events[key])["name"]
            self._negations[key] = self.builder.negation(f"/{name}", key)
        return self._negations[key]
