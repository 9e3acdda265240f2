"""The engine alone: every function of three variables, and the paths that only large diagrams take."""

import itertools
import math
import random

import numpy as np
import pytest

from app.engine import threads
from app.engine.bdd import build, race
from app.engine.bdd.circuit_bdd import CircuitBdd
from app.engine.bdd.race import build_bdd
from app.engine.budget import Budget
from app.engine.circuit import Circuit
from app.engine.diagrams import ordering
from app.engine.graph import Graph
from app.engine.simplify import simplify
from app.engine.zbdd import pruning, truncation
from app.engine.zbdd.ranking import Ranking
from tests.engine.graphs import BUDGET, random_graph


def listed(family):
    pages = Ranking(family, np.zeros(len(family.variables), np.int64), BUDGET.steps).page(0, 10**6)
    return {frozenset(family.variables[levels].tolist()) for levels in pages}


def both_ways(graph, root):
    circuit = Circuit(graph, [root])
    bdd = build_bdd(circuit, BUDGET)
    made = truncation.Truncation(circuit, np.ones(len(circuit), np.int64), pruning.NEVER, None, BUDGET).solve(
        lambda _: None
    )
    return bdd, listed(bdd.minimal_solutions(bdd.roots, BUDGET)[0]), listed(made[0])


def test_every_function_of_three_variables():
    for function in range(256):
        graph = Graph()
        chances = {graph.variable(): chance for chance in (0.1, 0.3, 0.8)}
        states = [frozenset(itertools.compress(chances, bits)) for bits in itertools.product((0, 1), repeat=3)]
        true = [state for row, state in enumerate(states) if function >> row & 1]
        root = graph.any_of([graph.all_of([x ^ (x not in state) for x in chances]) for state in true])
        bdd, by_bdd, by_truncation = both_ways(graph, root)
        assert by_bdd == by_truncation == {state for state in true if not any(other < state for other in true)}
        value = bdd.diagram.edge_values(np.array([chances.get(x, 0.0) for x in bdd.variables.tolist()]))[bdd.roots[0]]
        assert value == pytest.approx(
            sum(math.prod(p if x in state else 1 - p for x, p in chances.items()) for state in true)
        )


def test_simplifying_keeps_the_function():
    for seed in range(150):
        graph, root = random_graph(random.Random(seed), 6, 18)
        roots = [root, *simplify(graph, [root])]
        for bits in range(64):
            states = graph.evaluate(roots, lambda literal, bits=bits: bits >> (literal // 2 - 1) & 1)
            assert len({states[each >> 1] ^ (each & 1) for each in roots}) == 1, seed


def test_growing_and_collecting_lose_nothing(monkeypatch):
    cases = [random_graph(random.Random(seed), 45, 250, 0.02) for seed in range(12)]
    expected = [both_ways(*case)[1] for case in cases]
    monkeypatch.setattr(build, "_COLLECT_FROM", 0)
    monkeypatch.setattr(truncation, "_COLLECT_FROM", 0)
    assert [both_ways(*case)[1:] for case in cases] == [(sets, sets) for sets in expected]
    assert max(map(len, expected)) > 50


def test_a_wide_or_is_minimised_in_one_step_an_input():
    graph = Graph()
    bdd = build_bdd(Circuit(graph, [graph.any_of([graph.variable() for _ in range(3000)])]), BUDGET)
    assert bdd.minimal_solutions(bdd.roots, Budget(BUDGET.nodes, 3100))[0].count == 3000


def test_every_order_gives_the_same_values_and_sets():
    for seed in range(40):
        rng = random.Random(seed)
        graph, first = random_graph(rng, 14, 16)
        module = graph.any_of([graph.all_of([graph.variable(), graph.variable()]), graph.variable()])
        roots = [graph.all_of([first, module]), 2 * len(graph.k) - 4, graph.any_of([first ^ 1, 6]), 0][: 1 + seed % 4]
        circuit, chances = Circuit(graph, roots, {2, 4} if seed % 3 else ()), np.linspace(0.1, 0.9, len(graph.k))
        found = []
        for heuristic in (ordering.FIRST, *ordering.rivals(circuit)):
            made = build.Build(circuit, ordering.find_order(circuit, heuristic), BUDGET)
            assert made.advance(BUDGET.steps)
            bdd = CircuitBdd(made)
            matrix = np.where(np.isin(bdd.variables, [2, 4]), 0.0, chances[bdd.variables // 2])[:, None]
            sets = [listed(family) for family in bdd.minimal_solutions(bdd.roots, BUDGET)]
            found.append((bdd.diagram.many_values(bdd.roots, matrix).ravel().tolist(), sets))
        assert all(other == (pytest.approx(found[0][0]), found[0][1]) for other in found[1:]), seed


def test_a_race_has_the_same_winner_on_one_thread_and_on_two(monkeypatch):
    graph, root = random_graph(random.Random(1), 45, 330, 0.02)
    circuit, outcomes = Circuit(graph, [root]), []
    for count in (1, 2, 2):
        monkeypatch.setattr(threads, "THREADS", count)
        running = race.Race(circuit, BUDGET.nodes)
        assert not running.run(30_000)
        assert running.run(BUDGET.steps)
        outcomes.append(running.result().variables.tolist())
    assert outcomes[0] == outcomes[1] == outcomes[2]
