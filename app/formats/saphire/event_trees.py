"""Draws an event tree from its sequences, each a list of the fault trees that fail or succeed on it.

Sequences share a path for as long as they ask the same fault trees under the same flags. Each sequence keeps
exactly its own logic, whatever the drawing.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from app.errors import LimitError
from app.formats.common.builder import Raw, id_for
from app.formats.saphire.flags import Flags, FlagSet
from app.model.validation import MAX_PATH_LENGTH


class Step(NamedTuple):
    column: str
    element: str
    success: bool


@dataclass
class Sequence:
    name: str
    steps: list[Step]
    flags: FlagSet
    end_state: str | None = None  # its id
    description: str = ""


def draw(name: str, sequences: list[Sequence], flags: Flags, columns: dict[str, Raw]) -> Raw:
    """An event tree's barriers, sequences and root. `columns` are the barriers that the file itself describes."""
    for sequence in sequences:
        if len(sequence.steps) >= MAX_PATH_LENGTH:
            raise LimitError(f"Sequence '{sequence.name}' of '{name}' has more than {MAX_PATH_LENGTH - 1} top events")
    drawing = _Drawing(sequences, flags, columns)
    root = drawing.branch(list(range(len(sequences))), 0, {}, None)
    listed = [
        {"id": _id(each), "name": each.name, "description": each.description, "end_state": each.end_state}
        for each in sequences
    ]
    return {"barriers": [each for each in drawing.barriers if "id" in each], "sequences": listed, "root": root}


def _id(sequence: Sequence) -> str:
    return id_for(sequence.name, "s")


class _Drawing:
    def __init__(self, sequences: list[Sequence], flags: Flags, columns: dict[str, Raw]) -> None:
        self.sequences, self.flags, self.columns = sequences, flags, columns
        self.houses = [flags.houses(each.flags) for each in sequences]
        self.barriers: list[Raw] = [self._barrier(name) for name in _column_order(sequences)]
        self._used = 0

    def _barrier(self, name: str) -> Raw:
        return {"name": name} | self.columns.get(name, {})

    def branch(self, members: list[int], depth: int, already: dict[str, bool], after: Raw | None) -> Raw:
        """The path that these sequences share after `depth` steps, on which `already` house events are set."""
        first, *others = (self.houses[member] for member in members)
        shared = {key: state for key, state in first.items() if all(key in other for other in others)}
        branch: Raw = {"houses": {key: state for key, state in shared.items() if key not in already}}
        if len(members) == 1 and len(self.sequences[members[0]].steps) <= depth:
            return branch | {"sequence": _id(self.sequences[members[0]])}
        groups = self._split(members, depth)
        steps = [step for step, _ in groups if step]
        barrier = self._column_after(after, steps[0].column if steps else "Sequence")
        if steps:
            barrier.setdefault("gate", self.flags.element(steps[0].element))
        paths: list[Raw] = []
        for step, group in sorted(groups, key=lambda pair: not (pair[0] and pair[0].success)):
            answer = self._answer(step, barrier, {path["state"] for path in paths})
            paths.append(answer | self.branch(group, depth + 1, shared, barrier))
        return branch | {"barrier": barrier["id"], "paths": paths}

    def _split(self, members: list[int], depth: int) -> list[tuple[Step | None, list[int]]]:
        """The next steps, each with the sequences that take it. A sequence that has ended takes none."""
        groups: dict[tuple[Step | None, object], list[int]] = defaultdict(list)
        for member in members:
            if depth >= len(steps := self.sequences[member].steps):
                groups[None, member].append(member)
                continue
            step, houses = steps[depth], self.houses[member]
            felt = self.flags.events_under(self.flags.element(step.element)).intersection(houses) if houses else ()
            groups[step, frozenset(felt)].append(member)
        return [(step, group) for (step, _), group in groups.items()]

    def _answer(self, step: Step | None, barrier: Raw, taken: set[str]) -> Raw:
        if step is None:
            return {"state": "not asked", "conditions": []}
        state, element = "success" if step.success else "failure", self.flags.element(step.element)
        if element == barrier["gate"]:
            return {"state": state}
        if state in taken:  # one of several ways to fail, each with a fault tree of its own
            builder = self.flags.builder
            state = "/" * step.success + (builder.gates.get(step.element) or builder.events[step.element])["name"]
        return {"state": state, "conditions": [{"element": element, "negated": step.success}]}

    def _column_after(self, after: Raw | None, name: str) -> Raw:
        """A path goes from left to right, so a fault tree that is asked out of turn gets a second column."""
        start = next((at + 1 for at, each in enumerate(self.barriers) if each is after), 0)
        barrier = next((each for each in self.barriers[start:] if each["name"] == name), None)
        if barrier is None:
            self.barriers.insert(start, barrier := self._barrier(name))
        if "id" not in barrier:
            self._used += 1
            barrier["id"] = f"b{self._used}"
        return barrier


def _column_order(sequences: list[Sequence]) -> list[str]:
    """Each column after those that come before it on some sequence, as far as the sequences agree."""
    before: dict[str, set[str]] = {}
    for sequence in sequences:
        for at, step in enumerate(sequence.steps):
            before.setdefault(step.column, set()).update(earlier.column for earlier in sequence.steps[:at])
    order = []
    while before:
        order.append(name := min(before, key=lambda column: len(before[column])))
        del before[name]
        for earlier in before.values():
            earlier.discard(name)
    return order
