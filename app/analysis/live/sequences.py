"""The live values of one event tree: its centre, its barriers and its sequences."""

import math

from app.analysis.live.queries import LiveSequence, LiveValue, LiveValues
from app.analysis.live.roots import solve_roots
from app.analysis.questions.sequences.analysis import conditional
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import Paths
from app.engine.budget import Budget
from app.engine.graph import FALSE
from app.model.logic import gates_under


def add_sequences(live: LiveValues, logic: Logic, key: str, budget: Budget, most_gates: int) -> None:
    tree = logic.model.event_trees[key]
    linked = [tree.initiator and tree.initiator.centre, *(barrier.gate for barrier in tree.barriers)]
    if len(gates_under(logic.model, [gate for gate in linked if isinstance(gate, str)])) > most_gates:
        live.out_of_budget = True
        return
    paths = Paths(logic, [key])
    roots = [
        paths.centres[key],
        *(paths.failure(key, barrier) for barrier in tree.barriers),
        *map(paths.root, paths.outcomes),
    ]
    if paths.scale is not None:
        roots = logic.graph.substitute(roots, dict.fromkeys(logic.initiators, FALSE))
    solved = solve_roots(logic, roots, budget, every_gate=False)
    centre, *values = solved.values
    live.out_of_budget |= not solved.fitted
    flight = logic.timeline.flight_time or 1.0  # a barrier's own figure is a probability on any basis
    own = zip(tree.barriers, values, strict=False)
    live.barriers = {barrier.id: value.value * flight for barrier, value in own if value}
    if centre is None or math.isnan(scale := 1.0 if paths.scale is None else paths.scale):
        return
    live.centre = LiveValue(value=centre.value * scale, measure=centre.measure if paths.scale is None else "frequency")
    for outcome, value in zip(paths.outcomes, values[len(tree.barriers) :], strict=True):
        same_unit = value and (value.measure == centre.measure or not value.value)
        for tree_id, sequence_id in outcome.ends:
            if value:
                live.sequences.append(
                    LiveSequence(
                        event_tree=tree_id,
                        sequence=sequence_id,
                        value=value.value * scale,
                        measure=live.centre.measure if same_unit else value.measure,
                        conditional=conditional(value.value, centre.value) if same_unit else None,
                    )
                )
