"""What each barrier is worth, and the events that defeat the layers by being under more than one."""

import math
from collections import defaultdict

from app.analysis.context import some
from app.analysis.logic import Logic
from app.analysis.paths import BarrierKey, Outcome, Paths
from app.analysis.results import BarrierRow, SharedEvent
from app.analysis.solved import Solved
from app.analysis.solver import Solver

MOST_BARRIER_TOPS = 20_000


def _barrier_name(logic: Logic, key: BarrierKey) -> str:
    return next(barrier.name for barrier in logic.model.event_trees[key.tree].barriers if barrier.id == key.barrier)


def barrier_worth(
    solver: Solver, paths: Paths, centres: dict[str, Solved], end_states: dict[str, list[Outcome]], risk: float | None
) -> list[BarrierRow]:
    """Each outcome is solved again with the barrier's failure path taken for certain."""
    logic, model = solver.logic, solver.logic.model
    forks = {
        fork.barrier
        for outcome in paths.outcomes
        for _, forks in outcome.paths
        for fork in forks
        if fork.state == "failure"
    }
    barriers = [
        key
        for tree, body in model.event_trees.items()
        for b in body.barriers
        if (key := BarrierKey(tree, b.id)) in forks
    ]
    groups = [
        (model.end_states[key].name, model.end_states[key].severity, outcomes) for key, outcomes in end_states.items()
    ]
    for outcome in paths.outcomes:
        if not outcome.sequence.end_state:
            prefix = f"{model.event_trees[outcome.start].name}: " * (len(paths.centres) > 1)
            groups.append((prefix + outcome.sequence.name, None, [outcome]))
    unprompted = (outcome for outcome in paths.outcomes if centres[outcome.start].measure != "frequency")
    asked = {fork.literal for outcome in unprompted for _, forks in outcome.paths for fork in forks}
    if logic.initiators and logic.initiators.intersection(logic.graph.variables_under(asked)):
        logic.context.warn("The barriers' worth is left out: a barrier holds an initiating event, and so a frequency.")
        return []
    if len(barriers) * len(paths.outcomes) > MOST_BARRIER_TOPS:
        logic.context.warn("The barriers' worth is left out: there are too many. Analyse one event tree at a time.")
        return []
    tops = [
        (name, logic.graph.any_of([paths.root(outcome, barrier) for outcome in outcomes]))
        for barrier in barriers
        for name, _, outcomes in groups
    ]
    solved, rows = iter(solver.solve(tops, cut_sets=False)), []
    for barrier in barriers:
        own = [next(solved) for _ in groups]
        row = BarrierRow(
            name=_barrier_name(logic, barrier),
            event_tree=model.event_trees[barrier.tree].name,
            risk_without=None,
            risk_increase=None,
            risk_ratio=None,
            outcomes_without={top.name: top.value for top in own},
            method="exact" if all(top.method == "exact" for top in own) else "mcub",
        )
        if risk is not None:
            row.risk_without = math.fsum(top.value * (group[1] or 0) for top, group in zip(own, groups, strict=True))
            row.risk_increase = 0.0 if math.isclose(row.risk_without, risk, rel_tol=1e-13) else row.risk_without - risk
            row.risk_ratio = row.risk_without / risk if risk else math.inf if row.risk_without else None
        rows.append(row)
    return rows


def shared_events(logic: Logic, paths: Paths) -> list[SharedEvent]:
    rows = []
    for start, centre in paths.centres.items():
        tree = logic.model.event_trees[start]
        literals: defaultdict[BarrierKey, set[int]] = defaultdict(set)
        for outcome in paths.outcomes:
            for fork in (fork for _, forks in outcome.paths for fork in forks if outcome.start == start):
                literals[fork.barrier].add(fork.literal)
        layers = [(tree.initiator.name if tree.initiator else tree.name, {centre})]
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
