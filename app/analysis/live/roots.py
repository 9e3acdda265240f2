"""The values of many roots from one BDD, and their failure frequencies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from app.analysis.live.queries import LiveValue
from app.analysis.solving.exact_form import mean_values
from app.analysis.solving.frequency import Onsets, frequency_curves
from app.analysis.solving.measures import plain_measure, scale_of
from app.analysis.translation.logic import Logic
from app.engine.bdd.race import Exact
from app.engine.budget import Budget
from app.engine.circuit import Circuit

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
    exact = Exact(Circuit(logic.graph, roots, logic.initiators, every_gate=every_gate), budget)
    solved = SolvedRoots([None] * len(roots), None not in exact.roots)
    if not _affordable(logic, exact, budget):
        return SolvedRoots(solved.values, fitted=False)
    edges = {place: edge for place, edge in enumerate(exact.roots) if edge is not None}
    means = mean_values(exact, list(edges.values()), logic.curves(exact.variables))
    for (place, edge), mean in zip(edges.items(), means.tolist(), strict=True):
        with_initiator, without = exact.split_exclusive(edge)
        if with_initiator and without:
            solved.mixed.append(place)
        elif not math.isnan(mean):
            measure = "frequency" if with_initiator else plain_measure(logic)
            solved.values[place] = LiveValue(value=mean * scale_of(logic, None), measure=measure)
    if every_gate and not logic.timeline.flight_time:
        _add_frequencies(logic, roots, exact, solved, budget)
    return solved


def _affordable(logic: Logic, exact: Exact, budget: Budget) -> bool:
    moments = len(logic.timeline.moments.times)
    return len(exact.diagram.level) * (moments - 1) <= budget.steps * _PASS_STEPS


def _add_frequencies(logic: Logic, roots: Sequence[int], exact: Exact, solved: SolvedRoots, budget: Budget) -> None:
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
    curves = logic.curves(exact.variables, sweep)
    speeds = frequency_curves(logic, exact.variables.tolist(), sweep, onsets.events)
    edges, frequencies = [exact.roots[place] or 0 for place in values], np.zeros(len(values))
    for block in curves.blocks():
        matrix = curves.matrix(block)
        own_speeds = np.broadcast_to(
            speeds.matrix(block) if curves.vary else speeds.means[:, None], matrix.shape
        ).copy()
        frequencies += exact.diagram.derivatives(edges, matrix, own_speeds) @ curves.weights[block]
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
