"""Rewrites that keep a graph's function and shrink its decision diagrams.

Gates are merged into their only parent, inputs that a sibling settles are removed, shared inputs are factored out,
and inputs that always occur together become one gate, which is often a module. The rules follow Niemelä, "On
simplification of large fault trees" (1994), and Reay and Andrews, "A fault tree analysis strategy using BDDs" (2002).
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import chain

from app.engine.graph import Graph

_ROUNDS = 6
_WIDEST_FACTORED = 2000
_DEEPEST_FACTORING = 50


def simplify(graph: Graph, roots: Sequence[int], apart: Collection[int] = ()) -> list[int]:
    """Equivalent roots. The variables in `apart` are never grouped with others."""
    roots = list(roots)
    for _ in range(_ROUNDS):
        previous, roots = roots, _rewrite(graph, roots, factor=True)
        if roots == previous:
            break
    else:
        roots = _rewrite(graph, roots, factor=False)
    return _group(graph, roots, apart)


def _rewrite(graph: Graph, roots: list[int], factor: bool) -> list[int]:
    inputs, k = graph.inputs, graph.k
    gates = [node for node in graph.under(roots) if inputs[node]]
    uses = Counter(chain(roots, chain.from_iterable(inputs[node] for node in gates)))
    merged = {
        literal
        for node in gates
        if k[node] == len(inputs[node])
        for literal in inputs[node]
        if not literal & 1 and uses[literal] == 1 and literal + 1 not in uses and graph.is_and(literal >> 1)
    }
    image: dict[int, int] = {}
    changed, irreducible = image.keys(), graph.irreducible
    for node in gates:
        if 2 * node in merged:
            continue
        literals: Sequence[int] = inputs[node]
        if not merged.isdisjoint(literals):
            literals = _flatten(graph, literals, merged)
        elif node in irreducible and changed.isdisjoint(literals):
            continue
        literals = [image.get(literal, literal) for literal in literals]
        if k[node] < len(inputs[node]):
            new = graph.at_least(k[node], literals)
        else:
            new = _conjoin(graph, literals, 0) if factor else graph.all_of(literals)
        if new != 2 * node:
            image[2 * node], image[2 * node + 1] = new, new ^ 1
        elif factor:
            irreducible.add(node)
    return [image.get(root, root) for root in roots]


def _flatten(graph: Graph, literals: Sequence[int], merged: set[int]) -> list[int]:
    flat: list[int] = []
    pending = list(reversed(literals))
    while pending:
        literal = pending.pop()
        if literal in merged:
            pending.extend(reversed(graph.inputs[literal >> 1]))
        else:
            flat.append(literal)
    return flat


def _conjoin(graph: Graph, literals: list[int], depth: int) -> int:
    """The AND of `literals`, by x(x + y) = x, x(-x + y) = xy and (x + y)(x + z) = x + yz."""
    inputs, k = graph.inputs, graph.k
    # A clause is an OR among the inputs; it is kept as the inputs of the AND that it negates.
    clauses = {x: inputs[x >> 1] for x in literals if x & 1 and k[x >> 1] == len(inputs[x >> 1]) > 0}
    if not clauses:
        return graph.all_of(literals)
    holds = set(literals)
    for x in literals:
        if not x & 1 and k[x >> 1] == len(inputs[x >> 1]) <= _WIDEST_FACTORED:
            holds.update(y for y in inputs[x >> 1] if y not in clauses)
    fails = {x ^ 1 for x in holds}
    replaced: dict[int, int] = {}
    for clause, terms in list(clauses.items()):
        if not fails.isdisjoint(terms):
            replaced[clause] = 1
        elif not holds.isdisjoint(terms):
            replaced[clause] = graph.all_of([term for term in terms if term not in holds]) ^ 1
        else:
            continue
        del clauses[clause]
    while 1 < len(clauses) <= _WIDEST_FACTORED and depth < _DEEPEST_FACTORING:
        term, count = Counter(chain.from_iterable(clauses.values())).most_common(1)[0]
        if count < 2:
            break
        sharing = {clause: terms for clause, terms in clauses.items() if term in terms}
        first = next(iter(sharing))
        common = set(sharing[first]).intersection(*sharing.values())
        rests = [graph.all_of([x for x in terms if x not in common]) ^ 1 for terms in sharing.values()]
        for clause in sharing:
            replaced[clause] = 1
            del clauses[clause]
        rest = _conjoin(graph, rests, depth + 1)
        replaced[first] = graph.all_of([*(x for x in sharing[first] if x in common), rest ^ 1]) ^ 1
    return graph.all_of([replaced.get(literal, literal) for literal in literals])


def _group(graph: Graph, roots: list[int], apart: Collection[int]) -> list[int]:
    """Gives a gate of their own to variables, and trees of variables, that are inputs of just the same ANDs."""
    inputs, k = graph.inputs, graph.k
    nodes = graph.under(roots)
    parents: defaultdict[int, list[int]] = defaultdict(list)
    for node in nodes:
        for literal in inputs[node]:
            parents[literal].append(node)
    for root in roots:
        parents[root].append(0)
    alone: set[int] = set()  # nodes with nothing shared below them
    groups: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
    for node in nodes:
        below = inputs[node]
        if not below and 2 * node in apart:
            continue
        if not below or all(x >> 1 in alone and len(parents[x]) == 1 and x ^ 1 not in parents for x in below):
            alone.add(node)
            plain, negated = 2 * node in parents, 2 * node + 1 in parents
            if plain != negated:
                groups[tuple(parents[2 * node + negated])].append(2 * node + negated)
    image: dict[int, int] = {}
    joined: dict[int, list[int]] = {}
    for shared_by, members in groups.items():
        if len(members) > 1 and all(k[parent] == len(inputs[parent]) > 0 for parent in shared_by):
            joined.update(dict.fromkeys(members, members))
    for node in nodes:
        if below := inputs[node]:
            for literal in below:
                if together := joined.get(literal):
                    group = graph.all_of([image.get(member, member) for member in together])
                    for member in together:
                        image[member] = group
                        del joined[member]
            if not image.keys().isdisjoint(below):
                new = graph.like(node, [image.get(literal, literal) for literal in below])
                if new != 2 * node:
                    image[2 * node], image[2 * node + 1] = new, new ^ 1
    return [image.get(root, root) for root in roots]
