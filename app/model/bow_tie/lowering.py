"""Turns lines to consequences into ordinary paths, so that no analysis or export needs to know of them."""

from app.model.bow_tie.lines import bow_ties
from app.model.document import Model
from app.model.event_tree import Barrier, Branch, EventTree, Sequence

FAN = "consequences.fan"
"""The id of the fork that leads to every line. Its branches all hold, since consequences can happen together."""


def with_lines_as_paths(model: Model) -> Model:
    """The same object if it has no such lines. A line's sequence has the line's id and its consequence's name."""
    lowered = {key: _lowered(model, tree) for key, tree, _ in bow_ties(model) if tree.consequences or _is_bare(tree)}
    return model.model_copy(update={"event_trees": model.event_trees | lowered}) if lowered else model


def _is_bare(tree: EventTree) -> bool:
    return not (tree.barriers or tree.sequences) and tree.root == Branch()


def _lowered(model: Model, tree: EventTree) -> EventTree:
    if not tree.consequences:  # it ends at its top event
        end = Sequence(id="top", name=tree.initiator.name if tree.initiator else tree.name)
        return tree.model_copy(update={"sequences": [end], "root": Branch(sequence=end.id)})
    paths: list[Branch] = []
    sequences = list(tree.sequences)
    for line in tree.consequences:
        name = model.end_states[line.consequence].name
        sequences.append(Sequence(id=line.id, name=name, end_state=line.consequence))
        path = Branch(sequence=line.id)
        for layer in reversed(line.layers):
            path = Branch(barrier=layer, paths=[path.model_copy(update={"state": "failure"})])
        paths.append(path.model_copy(update={"state": f"line {len(paths) + 1}", "conditions": []}))
    if tree.root != Branch():
        paths.append(tree.root.model_copy(update={"state": "event tree", "conditions": tree.root.conditions or []}))
    used = {key: model.barriers[key] for line in tree.consequences for key in line.layers}
    barriers = [
        Barrier(id=FAN, name="Consequences"),
        *tree.barriers,
        *(Barrier(id=key, name=barrier.name, gate=barrier.gate) for key, barrier in used.items()),
    ]
    root = Branch(barrier=FAN, paths=paths)
    return tree.model_copy(update={"barriers": barriers, "sequences": sequences, "root": root, "consequences": []})
