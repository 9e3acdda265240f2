"""The moment at which a top comes about, as logic.

Each event that can fail gets a second variable: "it is failing just now". Those exclude each other, as initiating
events do, and their values are frequencies. The onset is true if the top is false without that failure and true with
it, so its value is the top's failure frequency, negations included.
"""

from collections.abc import Container, Iterable, Mapping

from app.engine.graph import Graph


def onset(graph: Graph, top: int, outcome: int, failing_now: Mapping[int, int]) -> int:
    """`top` comes about and `outcome`, which implies it, then holds. `failing_now` has each event's second variable."""
    (after,) = graph.substitute([outcome], {x: graph.any_of([x, now]) for x, now in failing_now.items()})
    (before,) = graph.substitute([top], {x: graph.all_of([x, now ^ 1]) for x, now in failing_now.items()})
    return graph.all_of([graph.any_of(failing_now.values()), after, before ^ 1])


def negated_variables(graph: Graph, roots: Iterable[int], opaque: Container[int] = ()) -> set[int]:
    """Those whose failure may make one of the roots false. The `opaque` literals count as variables."""
    seen = set(roots)
    pending = list(seen)
    while pending:
        literal = pending.pop()
        for child in () if literal in opaque or literal ^ 1 in opaque else graph.inputs[literal >> 1]:
            if (signed := child ^ (literal & 1)) not in seen:
                seen.add(signed)
                pending.append(signed)
    plain = {literal ^ 1 for literal in seen if literal > 1}
    return {x for x in plain if x in opaque or not (x & 1 or graph.k[x >> 1])}
