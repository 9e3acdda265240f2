"""Which sequences of one event tree may occur together. Drawn here they never can, but imported ones sometimes do."""

from collections import defaultdict
from collections.abc import Iterator

from app.analysis.translation.paths import Outcome
from app.engine.conditions import forced_literals
from app.engine.graph import FALSE, Graph


def possible_overlaps(graph: Graph, outcomes: list[Outcome]) -> Iterator[tuple[Outcome, list[Outcome]]]:
    """Each with the earlier ones that it does not plainly exclude, if there are any.

    Two paths exclude each other if something holds on one and does not on the other.
    """
    holding_on: defaultdict[int, int] = defaultdict(int)  # a literal -> a bit for each path so far on which it holds
    owners: list[int] = []
    for number, outcome in enumerate(outcomes):
        earlier, overlapping = (1 << len(owners)) - 1, 0
        for rest, forks in outcome.paths:
            path = graph.all_of([rest, *(fork.literal for fork in forks)])
            if path == FALSE:
                continue
            excluded = 0
            for literal in forced_literals(graph, path):
                excluded |= holding_on[literal ^ 1]
                holding_on[literal] |= 1 << len(owners)
            overlapping |= earlier & ~excluded
            owners.append(number)
        if overlapping:
            others = dict.fromkeys(owner for bit, owner in enumerate(owners) if overlapping >> bit & 1)
            yield outcome, [outcomes[owner] for owner in others]
