"""An order in which to sum the nodes out: always the one that links the fewest pairs not yet linked (Kjærulff 1990).

Each gate starts linked with its inputs. Summing a node out makes one table of all its neighbours, and so links them.
"""

import numpy as np

from app.engine.compiled import Floats, IntRows, Ints, Longs, inlined, kernel, wide
from app.engine.elimination.axes import MOST_AXES
from app.engine.elimination.network import GATE, KIND, NODE, WIRE
from app.engine.random_bits import uniform

_MOST_NEIGHBOURS = MOST_AXES - 2
_TARGET, _NEXT = range(2)  # a link's row; each node's links are a list
_FIRST_LINK, _DEGREE, _FILL, _DONE = range(4)  # a node's row


@inlined
def _slot(pairs: Longs, a: int, b: int) -> int:
    """Where a pair of nodes is in the hash table, or the empty slot where it would go."""
    key, mask = (wide(min(a, b)) << 32) | max(a, b), len(pairs) - 1
    slot = wide(np.uint64(key) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(36)) & mask
    while pairs[slot] and pairs[slot] != key:
        slot = (slot + 1) & mask
    return slot


@kernel
def _link(pairs: Longs, links: IntRows, nodes: IntRows, a: int, b: int, used: int) -> int:
    """Returns how many rows of `links` are then used."""
    pairs[_slot(pairs, a, b)] = (min(a, b) << 32) | max(a, b)
    for node, other in ((a, b), (b, a)):
        links[used, _TARGET], links[used, _NEXT] = other, nodes[node, _FIRST_LINK]
        nodes[node, _FIRST_LINK] = used
        nodes[node, _DEGREE] += 1
        used += 1
    return used


@kernel
def _neighbours(links: IntRows, nodes: IntRows, node: int, found: Longs) -> int:
    """Fills `found` and returns how many there are. Links to nodes that are done are dropped on the way."""
    count, link = 0, nodes[node, _FIRST_LINK]
    nodes[node, _FIRST_LINK] = 0
    while link:
        following = links[link, _NEXT]
        if not nodes[links[link, _TARGET], _DONE]:
            found[count] = links[link, _TARGET]
            count += 1
            links[link, _NEXT], nodes[node, _FIRST_LINK] = nodes[node, _FIRST_LINK], link
        link = following
    return count


@kernel
def _count_fill(pairs: Longs, links: IntRows, nodes: IntRows, node: int, found: Longs) -> None:
    nodes[node, _FILL] = 0
    for i in range(_neighbours(links, nodes, node, found) if nodes[node, _DEGREE] <= _MOST_NEIGHBOURS else 0):
        for j in range(i):
            nodes[node, _FILL] += not pairs[_slot(pairs, found[i], found[j])]


@kernel
def _rank(scores: Floats, nodes: IntRows, noise: Floats, node: int) -> None:
    """`scores` is a tournament: a leaf for each node, and above each pair the lesser."""
    place = len(scores) // 2 + node
    eligible = not nodes[node, _DONE] and nodes[node, _DEGREE] <= _MOST_NEIGHBOURS
    # Among nodes that link nothing, inputs go before their gates, so that a module is complete before it is used.
    score = nodes[node, _FILL] * noise[node] if nodes[node, _FILL] else node / len(scores)
    scores[place] = score if eligible else np.inf
    while place > 1:
        place >>= 1
        scores[place] = min(scores[2 * place], scores[2 * place + 1])


@kernel
def min_fill_positions(count: int, leaves: IntRows, spread: float, state: Longs) -> Ints:
    """Each node's place in the order; empty if a table would get too many axes. `spread` varies the order by chance."""
    room = 1 << 12
    while room < 8 * len(leaves):
        room *= 2
    pairs, links, nodes = (
        np.zeros(2 * room, np.int64),
        np.empty((2 * room, 2), np.int32),
        np.zeros((count, 4), np.int32),
    )
    around, others, used = np.empty(_MOST_NEIGHBOURS, np.int64), np.empty(count, np.int64), 1
    for leaf in range(len(leaves)):
        a, b = wide(leaves[leaf, NODE]), wide(leaves[leaf, GATE])
        if leaves[leaf, KIND] == WIRE and not pairs[_slot(pairs, a, b)]:
            used = _link(pairs, links, nodes, a, b, used)
    scores, noise, positions = np.empty(2 * count), np.empty(count), np.empty(count, np.int32)
    scores.fill(np.inf)
    for node in range(count):
        noise[node] = 1 + spread * uniform(state)
        _count_fill(pairs, links, nodes, node, others)
        _rank(scores, nodes, noise, node)
    for position in range(count):
        if scores[1] == np.inf or used + _MOST_NEIGHBOURS**2 > len(links):
            return positions[:0]
        place = 1
        while place < count:
            place = 2 * place + (scores[2 * place] != scores[place])
        chosen = place - count
        positions[chosen], nodes[chosen, _DONE] = position, 1
        _rank(scores, nodes, noise, chosen)
        degree = _neighbours(links, nodes, chosen, around)
        for i in range(degree):
            for j in range(i):
                a, b = around[i], around[j]
                if pairs[_slot(pairs, a, b)]:
                    continue
                a, b = (a, b) if nodes[a, _DEGREE] <= nodes[b, _DEGREE] else (b, a)
                # Every node beside both has one pair fewer to link.
                for at in range(_neighbours(links, nodes, a, others)):
                    if pairs[_slot(pairs, others[at], b)]:
                        nodes[others[at], _FILL] -= 1
                        _rank(scores, nodes, noise, others[at])
                used = _link(pairs, links, nodes, a, b, used)
        for i in range(degree):
            nodes[around[i], _DEGREE] -= 1
            _count_fill(pairs, links, nodes, around[i], others)
            _rank(scores, nodes, noise, around[i])
    return positions
