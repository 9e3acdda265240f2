"""The values and failure frequencies of many roots, from one BDD; and by elimination, the values of a few more."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from app.analysis.live.kept_diagrams import bdd_of
from app.analysis.live.queries import LiveValue
from app.analysis.solving.by_elimination import plan_elimination
from app.analysis.solving.exact_form import mean_value, mean_values
from app.analysis.solving.frequency import Onsets, frequency_curves
from app.analysis.solving.measures import plain_measure, scale_of
from app.analysis.translation.logic import Logic
from app.engine.bdd.circuit_bdd import CircuitBdd
from app.engine.budget import STEPS_TO_SIMPLIFY_A_NODE, Budget
from app.engine.graph import FALSE

_PASS_STEPS = 30  # a node's value at this many moments takes as long as one step of building it


@dataclass
class SolvedRoots:
    values: list[LiveValue | None]
    """None for a root that is unfinished, mixes frequencies and probabilities, or does not fit."""
    fitted: bool
    mixed: list[int] = field(default_factory=list)
    """The places of those that mix."""


def solve_roots(logic: Logic, roots: Sequence[int], budget: Budget, *, every_gate: bool) -> SolvedRoots:
    """With `every_gate` they are the gates of fault trees, and get their failure frequencies too."""
    roots = logic.graph.substitute(roots, logic.steady_flags())
    bdd = bdd_of(logic.graph, roots, logic.initiators, budget, every_gate=every_gate)
    solved = SolvedRoots([None] * len(roots), fitted=True)
    if not _affordable(logic, bdd, budget):
        return SolvedRoots(solved.values, fitted=False)
    edges = {place: edge for place, edge in enumerate(bdd.roots) if edge is not None}
    means = mean_values(bdd, list(edges.values()), logic.curves(bdd.variables))
    for (place, edge), mean in zip(edges.items(), means.tolist(), strict=True):
        with_initiator, without = bdd.split_exclusive(edge)
        if with_initiator and without:
            solved.mixed.append(place)
        elif not math.isnan(mean):
            measure = "frequency" if with_initiator else plain_measure(logic)
            solved.values[place] = LiveValue(value=mean * scale_of(logic, None), measure=measure)
    if every_gate and not logic.timeline.flight_time:
        _add_frequencies(logic, roots, bdd, solved, budget)
    left = {place: roots[place] for place, edge in enumerate(bdd.roots) if edge is None}
    if left:
        _add_by_elimination(logic, left, solved, budget)
    return solved


def _add_by_elimination(logic: Logic, left: dict[int, int], solved: SolvedRoots, budget: Budget) -> None:
    """For roots that the BDD did not reach, as far as the steps go. The last go first: they are the highest gates."""
    graph, initiators, steps = logic.graph, logic.initiators, budget.steps
    for place, root in reversed(left.items()):
        nodes = graph.under([root])
        steps -= STEPS_TO_SIMPLIFY_A_NODE * len(nodes)
        if steps <= 0:
            break
        (rest,) = graph.substitute([root], dict.fromkeys(initiators, FALSE))
        columns = len(logic.timeline.moments.times)
        planned = (
            plan_elimination(graph, root, initiators, Budget(budget.nodes, steps), columns)
            if rest in (root, FALSE)
            else None
        )
        if planned and not math.isnan(mean := mean_value(planned.form, logic.curves(planned.form.variables))):
            measure = plain_measure(logic) if rest == root else "frequency"
            solved.values[place] = LiveValue(value=mean * scale_of(logic, None), measure=measure)
        steps -= planned.steps if planned else steps // 2
    # Elimination gives no failure frequencies here.
    solved.fitted &= all(solved.values[place] for place in left) and not _over_a_rate(logic, list(left.values()))


def _affordable(logic: Logic, bdd: CircuitBdd, budget: Budget) -> bool:
    moments = len(logic.timeline.moments.times)
    return len(bdd.diagram.level) * (moments - 1) <= budget.steps * _PASS_STEPS


def _add_frequencies(logic: Logic, roots: Sequence[int], bdd: CircuitBdd, solved: SolvedRoots, budget: Budget) -> None:
    """One pass gives every gate's sum over the events that are never negated. Onsets give the rest."""
    failing = _over_a_rate(logic, roots)
    values = {
        place: value
        for place, value in enumerate(solved.values)
        if value and value.measure == "probability" and roots[place] >> 1 in failing
    }
    if not values:
        return
    sweep, onsets = logic.sweep, Onsets(logic, [roots[place] for place in values], budget)
    curves = logic.curves(bdd.variables, sweep)
    speeds = frequency_curves(logic, bdd.variables.tolist(), sweep, onsets.events)
    edges, frequencies = [bdd.roots[place] or 0 for place in values], np.zeros(len(values))
    for block in curves.blocks():
        matrix = curves.matrix(block)
        own_speeds = np.broadcast_to(
            speeds.matrix(block) if curves.vary else speeds.means[:, None], matrix.shape
        ).copy()
        frequencies += bdd.diagram.derivatives(edges, matrix, own_speeds) @ curves.weights[block]
    if onsets.events:
        frequencies += onsets.means(sweep)
    for value, frequency in zip(values.values(), frequencies.tolist(), strict=True):
        value.failure_frequency = None if math.isnan(frequency) else max(0.0, frequency)
    solved.fitted &= not np.isnan(frequencies).any()


def _over_a_rate(logic: Logic, roots: Sequence[int]) -> set[int]:
    """The nodes that have an event with a failure frequency under them."""
    nodes = {x >> 1 for x, variable in logic.variables.items() if variable.has_frequency}
    for node in logic.graph.under(roots) if nodes else ():
        if any(literal >> 1 in nodes for literal in logic.graph.inputs[node]):
            nodes.add(node)
    return nodes
