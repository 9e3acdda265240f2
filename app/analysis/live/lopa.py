"""The live LOPA sheet. A figure that lacks a number, or does not fit the budget, is null."""

from app.analysis.live.queries import LiveValues
from app.analysis.live.roots import solve_roots
from app.analysis.questions.lopa.sheet import Figure, Sheet
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import Paths, starting_trees
from app.engine.budget import Budget
from app.model.bow_tie.lines import bow_ties, threat_lines
from app.model.logic import gates_under

_GATES_PER_SCENARIO = 10  # in the time that each takes


def add_lopa(live: LiveValues, logic: Logic, budget: Budget, most_gates: int) -> None:
    trees = logic.model.event_trees.values()
    linked = [tree.initiator.centre for tree in trees if tree.initiator]
    linked += [barrier.gate for tree in trees for barrier in tree.barriers]
    scenarios = sum(
        len(threat_lines(logic.model, centre)) * len(tree.sequences) for _, tree, centre in bow_ties(logic.model)
    )
    if max(len(gates_under(logic.model, filter(None, linked))), scenarios * _GATES_PER_SCENARIO) > most_gates:
        live.out_of_budget = True
        return

    def solve(tops: list[tuple[str, int]]) -> list[Figure | None]:
        solved = solve_roots(logic, [root for _, root in tops], budget, every_gate=False)
        live.out_of_budget |= not solved.fitted
        return [Figure(each.value, each.measure, "exact") if each else None for each in solved.values]

    live.lopa = Sheet(Paths(logic, starting_trees(logic))).solved(solve)
