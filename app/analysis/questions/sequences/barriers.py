"""What each barrier is worth, and the events that defeat the layers by being under more than one."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from app.analysis.describing.method import explain_method, interval_of_sum, least_sure
from app.analysis.figures import Interval, Method
from app.analysis.questions.sequences.result import BarrierRow, SharedEvent
from app.analysis.solving.measures import mixes_measures
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import BarrierKey, Outcome, Paths
from app.analysis.wording import some
from app.model.bow_tie.lines import placements, threat_lines

MOST_BARRIER_TOPS = 20_000


class Risk(NamedTuple):
    value: float
    method: Method
    interval: Interval | None


class _Group(NamedTuple):
    """An end state, or a sequence that has none."""

    name: str
    severity: float | None
    outcomes: list[Outcome]


def risk_of(rated: list[tuple[Solved, float | None]]) -> Risk | None:
    """From tops and their severities. None for an estimate of 0, which says only that no cut set was kept."""
    terms = [(top, severity) for top, severity in rated if severity]
    value = math.fsum(top.value * severity for top, severity in terms)
    known = value or all(top.method == "exact" or top.complete for top, _ in terms)
    return Risk(value, least_sure(top.method for top, _ in terms), interval_of_sum(terms)) if known else None


def _is_shared(logic: Logic, key: BarrierKey) -> bool:
    """Whether it is a barrier of the register, and not one of an event tree's own."""
    return key.barrier in logic.model.barriers


def _barrier_name(logic: Logic, key: BarrierKey) -> str:
    if _is_shared(logic, key):
        return logic.model.barriers[key.barrier].name
    return next(barrier.name for barrier in logic.model.event_trees[key.tree].barriers if barrier.id == key.barrier)


def barrier_worth(
    solver: Solver, paths: Paths, centres: dict[str, Solved], end_states: dict[str, list[Outcome]], risk: Risk | None
) -> list[BarrierRow]:
    """Each outcome is solved again with the barrier's failure path taken for certain."""
    logic, barriers, groups = solver.logic, _barriers_that_fail(paths), _groups(paths, end_states)
    unprompted = (outcome for outcome in paths.outcomes if centres[outcome.start].measure != "frequency")
    asked = {fork.literal for outcome in unprompted for fork in outcome.forks()}
    if logic.initiators and logic.initiators.intersection(logic.graph.variables_under(asked)):
        logic.context.warn("The barriers' worth is left out: a barrier holds an initiating event, and so a frequency.")
        return []
    for group in groups:
        if mixes_measures(centres[outcome.start] for outcome in group.outcomes):
            logic.context.warn(
                f"The barriers' worth is left out: '{group.name}' would mix frequencies and probabilities. "
                "Analyse one event tree at a time."
            )
            return []
    if len(barriers) * len(paths.outcomes) > MOST_BARRIER_TOPS:
        logic.context.warn("The barriers' worth is left out: there are too many. Analyse one event tree at a time.")
        return []
    tops = [
        (group.name, logic.graph.any_of([_root_without(paths, outcome, barrier) for outcome in group.outcomes]))
        for barrier in barriers
        for group in groups
    ]
    solved = iter(solver.solve(tops, cut_sets=False))
    return [_row(logic, barrier, [(next(solved), group.severity) for group in groups], risk) for barrier in barriers]


def _root_without(paths: Paths, outcome: Outcome, key: BarrierKey) -> int:
    return paths.root_without(outcome, {key.barrier}) if _is_shared(paths.logic, key) else paths.root(outcome, key)


def _barriers_that_fail(paths: Paths) -> list[BarrierKey]:
    """One of the register is listed once, under the first bow-tie that it stands on."""
    shared: dict[str, BarrierKey] = {}
    for tree, _, barriers in placements(paths.logic.context.stored_model):
        for barrier in barriers if tree in paths.centres else ():
            shared.setdefault(barrier, BarrierKey(tree, barrier))
    failing = {fork.barrier for outcome in paths.outcomes for fork in outcome.forks() if fork.state == "failure"}
    trees = paths.model.event_trees.items()
    own = [key for name, tree in trees for each in tree.barriers if (key := BarrierKey(name, each.id)) in failing]
    return [*shared.values(), *(key for key in own if not _is_shared(paths.logic, key))]


def _groups(paths: Paths, end_states: dict[str, list[Outcome]]) -> list[_Group]:
    states = paths.model.end_states
    groups = [_Group(states[key].name, states[key].severity, outcomes) for key, outcomes in end_states.items()]
    taken = {group.name for group in groups}
    for outcome in paths.outcomes:
        if not outcome.sequence.end_state:
            name = outcome.sequence.name
            if len(paths.centres) > 1 or name in taken:
                name = f"{paths.model.event_trees[outcome.start].name}: {name}"
            groups.append(_Group(name, None, [outcome]))
    return groups


def _row(logic: Logic, barrier: BarrierKey, rated: list[tuple[Solved, float | None]], risk: Risk | None) -> BarrierRow:
    name = _barrier_name(logic, barrier)
    for top, _ in rated:
        if top.method != "exact":  # an exact one needs no word, and there can be thousands to copy
            explain_method(logic, replace(top, name=f"{top.name} without {name}"))
    row = BarrierRow(
        name=name,
        event_tree=logic.model.event_trees[barrier.tree].name,
        risk_without=None,
        risk_increase=None,
        risk_ratio=None,
        outcomes_without={top.name: top.value for top, _ in rated},
        method=least_sure([*(top.method for top, _ in rated), risk.method if risk else "exact"]),
        outcome_intervals={top.name: top.interval for top, _ in rated if top.interval},
    )
    if risk is not None and (without := risk_of(rated)) is not None:
        before, after = risk.value, without.value
        row.risk_without, row.interval = after, without.interval
        row.risk_increase = 0.0 if math.isclose(after, before, rel_tol=1e-13) else after - before
        row.risk_ratio = after / before if before else math.inf if after else None
    return row


def _before_centre(
    logic: Logic, start: str, centre: int, literals: dict[BarrierKey, set[int]]
) -> list[tuple[str, set[int]]]:
    """The centre as one layer. Its preventive barriers are layers of their own, and are added to `literals`."""
    tree, register = logic.model.event_trees[start], logic.model.barriers
    lines = threat_lines(logic.model, tree.initiator.centre) if tree.initiator and tree.initiator.centre else []
    preventive = dict.fromkeys(key for line in lines for key in line.barriers)
    for key in preventive:
        literals[BarrierKey(start, key)] = {logic.literal(register[key].gate or "")}
    causes = {logic.literal(line.threat) for line in lines} if preventive else {centre}
    return [(tree.initiator.name if tree.initiator else tree.name, causes)]


def shared_events(logic: Logic, paths: Paths) -> list[SharedEvent]:
    rows = []
    for start, centre in paths.centres.items():
        tree = logic.model.event_trees[start]
        literals: defaultdict[BarrierKey, set[int]] = defaultdict(set)
        for outcome in paths.outcomes:
            for fork in outcome.forks() if outcome.start == start else ():
                literals[fork.barrier].add(fork.literal)
        layers = _before_centre(logic, start, centre, literals)
        layers += [(_barrier_name(logic, key), roots) for key, roots in literals.items()]
        under: defaultdict[int, list[str]] = defaultdict(list)
        for name, roots in layers:
            for literal in logic.graph.variables_under(roots):
                under[literal].append(name)
        shared = sorted((logic.name(literal), names) for literal, names in under.items() if len(names) > 1)
        rows += [SharedEvent(event=event, event_tree=tree.name, layers=names) for event, names in shared]
        if shared:
            listed = some([f"{event} ({some(names, 4)})" for event, names in shared], 3)
            logic.context.warn(
                f"In '{tree.name}', events are shared between layers, and can defeat them together: {listed}."
            )
    return rows
