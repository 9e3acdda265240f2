"""What an overview must solve, divided into parts of about equal work. Importing this loads no kernel."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from pydantic import BaseModel, Field

from app.analysis.figures import Report
from app.model.document import Model
from app.model.event_tree import EventTree
from app.model.logic import gates_under

MOST_PARTS = 64
"""About as many as this, however large the model, since each part translates its share of the logic again."""
LEAST_WORK = 10_000
"""In gates solved. Below this, starting a process or a job costs more than it saves."""
_MOST_SOLVED_TOGETHER = 32  # a generic PWR sequence takes 9 ms alone, and 4 ms in a group of 8 or of 80


class Item(NamedTuple):
    """One value to find. `key` is a gate's id or a sequence's name; `tree` and `end_state` are ids.

    An `outcome` is an end state in one event tree. A `joint` is one over event trees that can occur together.
    """

    kind: Literal["top", "initiator", "sequence", "outcome", "joint"]
    tree: str = ""
    key: str = ""
    end_state: str = ""


class Piece(BaseModel):
    """Items that are translated and solved together, so that they share the work."""

    trees: list[str] = Field(default_factory=list)
    items: list[Item]
    work: int


class Part(BaseModel):
    """What one process or job takes on."""

    pieces: list[Piece]
    case: str | None = None


class TreeLayout(BaseModel):
    name: str
    initiating_event: str
    sequences: list[Item]
    exclusive: bool
    """Its initiating event excludes those of the other trees, so what it contributes can be added to theirs."""


class EndStateLayout(BaseModel):
    name: str
    severity: float | None
    tolerable: float | None
    trees: list[str]


class Layout(BaseModel):
    """The rows of the result, by id. With this, the answers can be put together without the model."""

    tops: dict[str, str]
    trees: dict[str, TreeLayout]
    end_states: dict[str, EndStateLayout]

    def overlapping_trees(self, end_state: str) -> list[str]:
        """Those that reach the end state and can occur together: none, or several."""
        trees = [key for key in self.end_states[end_state].trees if not self.trees[key].exclusive]
        return trees if len(trees) > 1 else []


class Plan(BaseModel):
    report: Report
    """The basis, and what the planning had to say."""
    layout: Layout
    parts: list[Part]


def make_plan(model: Model, gates: list[str], starts: list[str], report: Report) -> Plan:
    """For these gates, and the event trees that start at these."""
    layout = _layout(model, gates, starts)
    sizes = _Sizes(model)
    groups = list(_groups(model, layout, sizes))
    allowance = max(LEAST_WORK, sum(work for _, items in groups for _, work in items) // MOST_PARTS)
    pieces = [piece for trees, items in groups for piece in _pieces(trees, items, allowance)]
    return Plan(report=report, layout=layout, parts=_parts(pieces, allowance))


def is_worth_dividing(parts: list[Part]) -> bool:
    return len(parts) > 1 and sum(piece.work for part in parts for piece in part.pieces) > LEAST_WORK


def _layout(model: Model, gates: list[str], starts: list[str]) -> Layout:
    exclusive = _exclusive_trees(model, starts)
    trees = {}
    for key in starts:
        tree = model.event_trees[key]
        initiating_event = tree.initiator.name if tree.initiator else tree.name
        sequences = _sequences(model, key)
        trees[key] = TreeLayout(
            name=tree.name, initiating_event=initiating_event, sequences=sequences, exclusive=key in exclusive
        )
    reached = {key: {item.end_state for item in tree.sequences} for key, tree in trees.items()}
    end_states = {
        key: EndStateLayout(name=state.name, severity=state.severity, tolerable=state.tolerable, trees=reaching)
        for key, state in model.end_states.items()
        if (reaching := [tree for tree in starts if key in reached[tree]])
    }
    return Layout(tops={key: model.gates[key].name for key in gates}, trees=trees, end_states=end_states)


def _exclusive_trees(model: Model, starts: list[str]) -> set[str]:
    """Those with a frequency of their own; or all, if each of the others starts from another initiating event."""
    initiators = {key: model.event_trees[key].initiator for key in starts}
    own = {key for key, initiator in initiators.items() if initiator and initiator.frequency is not None}
    centres = [initiator and initiator.centre for key, initiator in initiators.items() if key not in own]
    initiating = {key for key in centres if key in model.events and model.events[key].type == "initiating"}
    return set(starts) if len(initiating) == len(centres) else own


def _reached_trees(model: Model, start: str) -> list[EventTree]:
    keys = [start]
    for key in keys:
        transfers = dict.fromkeys(branch.transfer for branch in model.event_trees[key].root.walk())
        keys += [other for other in transfers if other and other not in keys]
    return [model.event_trees[key] for key in keys]


def _sequences(model: Model, start: str) -> list[Item]:
    items = []
    for tree in _reached_trees(model, start):
        by_id = {sequence.id: sequence for sequence in tree.sequences}
        ends = [by_id[branch.sequence] for branch in tree.root.walk() if branch.sequence]
        items += [Item("sequence", start, end.name, end.end_state or "") for end in ends]
    return list(dict.fromkeys(items))


class _Sizes:
    """Roughly how many gates lie under an element. A shared gate counts each time, up to the number in the model."""

    def __init__(self, model: Model) -> None:
        self._model, self._most = model, max(1, len(model.gates))
        self._under: dict[str, int] = {}
        for key in gates_under(model, model.gates):
            self._under[key] = self.of(model.gates[key].inputs)

    def of(self, elements: list[str]) -> int:
        return min(self._most, 1 + sum(self._under.get(key, 0) for key in elements))

    def of_event_tree(self, start: str) -> int:
        asked: set[str | None] = set()
        for tree in _reached_trees(self._model, start):
            asked.add(tree.initiator.centre if tree.initiator else None)
            asked.update(barrier.gate for barrier in tree.barriers)
            asked.update(condition.element for branch in tree.root.walk() for condition in branch.conditions or ())
        return self.of([key for key in asked if key])


Weighed = list[tuple[Item, int]]


def _groups(model: Model, layout: Layout, sizes: _Sizes) -> Iterator[tuple[list[str], Weighed]]:
    """Items that could share a translation, after the event trees that it needs."""
    yield [], [(Item("top", key=key), sizes.of([key])) for key in layout.tops]
    tree_sizes = {key: sizes.of_event_tree(key) for key in layout.trees}
    for key, tree in layout.trees.items():
        end_states = dict.fromkeys(item.end_state for item in tree.sequences if item.end_state)
        # An outcome takes work only if its sequences overlap, which is rare.
        whole_tree = [Item("initiator", key), *(Item("outcome", key, end_state=state) for state in end_states)]
        yield [key], [*((item, 0) for item in whole_tree), *((item, tree_sizes[key]) for item in tree.sequences)]
    for state in layout.end_states:
        if trees := layout.overlapping_trees(state):
            yield trees, [(Item("joint", end_state=state), sum(tree_sizes[key] for key in trees))]


def _pieces(trees: list[str], items: Weighed, allowance: int) -> Iterator[Piece]:
    """Neighbours stay together, since they tend to share most of their logic."""
    works = [work for _, work in items if work]
    count = max(math.ceil(sum(works) / allowance), math.ceil(len(works) / _MOST_SOLVED_TOGETHER), 1)
    size = max(1, math.ceil(len(items) / count))
    for start in range(0, len(items), size):
        chosen = items[start : start + size]
        yield Piece(trees=trees, items=[item for item, _ in chosen], work=sum(work for _, work in chosen))


def _parts(pieces: list[Piece], allowance: int) -> list[Part]:
    parts: list[Part] = []
    taken = 0
    for piece in pieces:
        if not parts or taken + piece.work > allowance:
            parts.append(Part(pieces=[]))
            taken = 0
        parts[-1].pieces.append(piece)
        taken += piece.work
    return parts
