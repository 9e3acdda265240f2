"""Variable elimination against truth tables and the BDD."""

import math
import random

import numpy as np
import pytest

from app.engine.bdd.race import build_bdd
from app.engine.budget import Budget
from app.engine.circuit import Circuit
from app.engine.conditions import conditions, disjoint_inputs
from app.engine.elimination.plan import find_plan
from app.engine.graph import Graph
from tests.engine.graphs import BUDGET, probability, random_graph, truth_table


def sequence_like(rng, variables, gates):
    """An AND of a root and of a few nodes under it, in either sense."""
    graph, root = random_graph(rng, variables, gates)
    under = graph.under([root])
    others = [2 * node + rng.randint(0, 1) for node in rng.sample(under, min(len(under), rng.randint(0, 3)))]
    return graph, graph.all_of([root ^ rng.randint(0, 1), *others])


def test_conditions_keep_the_function():
    for seed in range(300):
        graph, root = sequence_like(random.Random(seed), 7, 20)
        rewritten = graph.all_of(conditions(graph, root))
        assert (truth_table(graph, rewritten, 7) == truth_table(graph, root, 7)).all(), seed


def test_only_inputs_that_exclude_each_other_are_called_disjoint():
    graph = Graph()
    a, b, c = (graph.variable() for _ in range(3))
    paths = [graph.all_of([a, b]), graph.all_of([a, b ^ 1, c]), a ^ 1]
    assert disjoint_inputs(graph, graph.any_of(paths)) == paths
    assert disjoint_inputs(graph, graph.any_of([*paths, graph.all_of([b ^ 1, a])])) is None
    assert disjoint_inputs(graph, paths[0]) is None


def test_values_and_importance_agree_with_truth_tables():
    solved = 0
    for seed in range(120):
        rng = random.Random(seed)
        graph, root = sequence_like(rng, 8, 22)
        circuit = Circuit(graph, conditions(graph, root))
        if circuit.roots.min() < 2:
            continue
        solved += 1
        plan, table = find_plan(circuit, BUDGET), truth_table(graph, root, 8)
        columns = np.array([[rng.choice([1e-9, 1e-3, 0.3, 0.9]) for _ in range(1 + seed % 3)] for _ in range(8)])
        matrix = columns[plan.variables // 2 - 1]
        given_true, given_false, slopes = plan.conditionals(matrix)
        for column, chances in enumerate(columns.T):
            assert plan.values(matrix)[column] == pytest.approx(probability(table, chances), rel=1e-12, abs=0)
            for row, bit in enumerate(plan.variables // 2 - 1):
                true, false = (probability(table, np.where(np.arange(8) == bit, state, chances)) for state in (1, 0))
                assert (given_true[row, column], given_false[row, column]) == pytest.approx((true, false), 1e-12, 0)
                assert slopes[row, column] == pytest.approx(true - false, abs=1e-12 * max(true, false))
    assert solved > 60


@pytest.mark.slow
def test_large_tables_agree_with_the_bdd():
    largest = 0
    for seed in range(8):
        rng = random.Random(seed)
        graph, root = random_graph(rng, 22, 120)
        circuit = Circuit(graph, [root])
        plan, bdd = find_plan(circuit, BUDGET), build_bdd(circuit, BUDGET)
        chances = np.array([rng.uniform(0.01, 0.5) for _ in range(23)])
        expected = bdd.diagram.edge_values(chances[bdd.variables // 2])[bdd.roots[0]]
        matrix = chances[plan.variables // 2, None]
        given_true, given_false, _ = plan.conditionals(matrix)
        assert plan.values(matrix)[0] == pytest.approx(expected, rel=1e-12)
        assert matrix * given_true + (1 - matrix) * given_false == pytest.approx(expected, rel=1e-12)
        largest = max(largest, plan.terms)
    assert largest > 200_000


@pytest.mark.parametrize("k", [2, 13, 39])
def test_a_wide_vote_is_binomial(k):
    graph = Graph()
    plan = find_plan(Circuit(graph, [graph.at_least(k, [graph.variable() for _ in range(40)])]), BUDGET)
    expected = sum(math.comb(40, n) * 0.1**n * 0.9 ** (40 - n) for n in range(k, 41))
    assert plan.values(np.full((40, 1), 0.1))[0] == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_birnbaum_measure_far_below_the_value_keeps_its_digits():
    graph = Graph()
    likely, *rare = (graph.variable() for _ in range(5))
    plan = find_plan(Circuit(graph, [graph.any_of([likely, graph.all_of(rare)])]), BUDGET)
    _, _, slopes = plan.conditionals(np.array([[0.5], *[[1e-9]] * 4]))
    assert slopes[1:, 0] == pytest.approx(0.5e-27, rel=1e-12, abs=0)


def test_a_plan_past_the_memory_or_the_steps_is_refused():
    graph = Graph()
    rows = [[graph.variable() for _ in range(9)] for _ in range(9)]
    lines = [graph.any_of(line) for line in [*rows, *zip(*rows, strict=True)]]
    circuit = Circuit(graph, [graph.at_least(17, lines)])
    assert find_plan(circuit, BUDGET)
    assert find_plan(circuit, Budget(100, 10**6)) is None
    assert find_plan(circuit, Budget(BUDGET.nodes, 10**5), columns=10**6) is None


def test_the_search_for_a_plan_ends_when_another_method_overtakes_it():
    graph = Graph()
    rows = [[graph.variable() for _ in range(9)] for _ in range(9)]
    circuit = Circuit(graph, [graph.at_least(17, [graph.any_of(line) for line in [*rows, *zip(*rows, strict=True)]])])
    rounds, cut_short = [], []
    searched = find_plan(circuit, BUDGET, 1000, lambda steps: bool(rounds.append(steps)))
    first = find_plan(circuit, BUDGET, 1000, lambda steps: not cut_short.append(steps))
    assert len(rounds) > 1 and cut_short == rounds[:1]
    assert first is None or searched.terms < first.terms
