"""Random graphs, and their truth tables."""

import numpy as np

from app.engine.budget import Budget
from app.engine.graph import Graph

BUDGET = Budget(1 << 22, 10**8)


def random_graph(rng, variables, gates, negations=0.15):
    graph = Graph()
    literals = [graph.variable() for _ in range(variables)]
    for _ in range(gates):
        inputs = [literal ^ (rng.random() < negations) for literal in rng.sample(literals, rng.randint(2, 4))]
        literals.append(graph.at_least(rng.choice([1, 1, 2, len(inputs)]), inputs))
    return graph, graph.at_least(2, literals[-4:])


def truth_table(graph, root, variables):
    """The root's state in every row. In row r, the variable with the literal 2n + 2 is bit n of r."""
    rows = np.arange(2**variables)
    states = {0: rows * 0}
    for node in graph.under([root]):
        votes = sum(states[x >> 1] ^ (x & 1) for x in graph.inputs[node])
        states[node] = (votes >= graph.k[node]).astype(int) if graph.k[node] else rows >> (node - 1) & 1
    return states[root >> 1] ^ (root & 1)


def probability(table, chances):
    """`chances` are in the order of the variables."""
    rows = np.arange(len(table))
    return float(table @ np.prod([np.where(rows >> bit & 1, p, 1 - p) for bit, p in enumerate(chances)], axis=0))
