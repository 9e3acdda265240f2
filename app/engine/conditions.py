"""What a root's being true says of the nodes under it. A sequence, with its successes, settles much of its logic."""

from collections import defaultdict
from collections.abc import Collection

from app.engine.graph import FALSE, TRUE, Graph

_ROUNDS = 8


def forced_literals(graph: Graph, root: int) -> list[int]:
    """The literals that are true whenever `root` is, as far as its ANDs show: itself, its inputs, and so on down."""
    forced, seen = [root], {root}
    for literal in forced:
        if not literal & 1 and graph.is_and(literal >> 1):
            forced += [child for child in graph.inputs[literal >> 1] if child not in seen]
            seen.update(graph.inputs[literal >> 1])
    return forced


def conditions(graph: Graph, root: int) -> list[int]:
    """Literals whose AND is `root`. Each is simplified by taking the others as true, so that they share less."""
    for _ in range(_ROUNDS):
        forced = forced_literals(graph, root)
        parts = [literal for literal in forced if literal & 1 or not graph.is_and(literal >> 1)]
        constants = {literal ^ sign: TRUE ^ sign for literal in forced for sign in (0, 1)}
        if len(constants) < 2 * len(forced):
            return [FALSE]  # a node is forced both ways
        rewritten = _with_constant_inputs(graph, parts, constants) if len(parts) > 1 else parts
        if rewritten == parts:
            break
        root = graph.all_of(rewritten)
    return rewritten


def _with_constant_inputs(graph: Graph, roots: list[int], constants: dict[int, int]) -> list[int]:
    """A literal is replaced where it is an input, but not where it is one of `roots`."""
    images: dict[int, int] = {}
    changed = set(constants)
    for node in graph.under(roots):
        if not changed.isdisjoint(inputs := graph.inputs[node]):
            new = graph.like(node, [constants[x] if x in constants else images.get(x, x) for x in inputs])
            images[2 * node], images[2 * node + 1] = new, new ^ 1
            changed.update((2 * node, 2 * node + 1))
    return [images.get(root, root) for root in roots]


def disjoint_inputs(graph: Graph, root: int, exclusive: Collection[int] = ()) -> list[int] | None:
    """The inputs of an OR, if it is plain that no two can be true together: one forces what the other rules out.

    So it is for the sequences of an end state, and its value is then the sum of theirs. A sequence that has several
    paths is such an OR itself, and is then given as its paths.
    """
    inputs = _inputs_of_or(graph, root)
    if len(inputs) < 2:
        return None
    if _are_disjoint(graph, inputs, exclusive):
        return inputs
    paths = []
    for literal in inputs:
        own = _inputs_of_or(graph, literal)
        paths += own if _are_disjoint(graph, own, exclusive) else [literal]
    return paths if _are_disjoint(graph, paths, exclusive) else None


def _inputs_of_or(graph: Graph, literal: int) -> list[int]:
    return list(graph.vote(literal)[1]) if literal & 1 and graph.is_and(literal >> 1) else [literal]


def _are_disjoint(graph: Graph, literals: list[int], exclusive: Collection[int]) -> bool:
    """Sets of the literals are kept as bits."""
    forced_by: defaultdict[int, int] = defaultdict(int)
    with_exclusive = 0
    for number, literal in enumerate(literals):
        ruled_out = 0
        for forced in forced_literals(graph, literal):
            ruled_out |= forced_by[forced ^ 1]
            if forced in exclusive:
                ruled_out |= with_exclusive & ~forced_by[forced]
                with_exclusive |= 1 << number
            forced_by[forced] |= 1 << number
        if ~ruled_out & ((1 << number) - 1):
            return False
    return True
