"""Exact values for the editor, on a short budget. What is unfinished or does not fit is left out, never guessed."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from app.analysis.context import Context
from app.analysis.live.queries import LiveQuery, LiveSequence, LiveValue, LiveValues, WhatIf
from app.analysis.options import Options
from app.analysis.questions.sequences.analysis import conditional
from app.analysis.solving.substitutions import with_rules
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import Paths
from app.engine.bdd.race import Exact
from app.engine.budget import Budget, TooLargeError
from app.engine.circuit import Circuit
from app.engine.graph import FALSE
from app.engine.threads import with_deep_stack
from app.errors import TreefallError
from app.model.document import Model
from app.model.logic import gates_under
from app.model.problems import find_problems
from app.model.quantities import Evaluator
from app.model.values.ccf import check_group, subset_probabilities, total_probability
from app.model.values.operations import Number

_STEPS_PER_SECOND = 12_000_000
_GATES_PER_SECOND = 40_000
_MOST_SETS_HELD = 100


def live_values(model: Model, query: LiveQuery, seconds: float = 0.15) -> LiveValues:
    """`seconds` sets the budget, which is counted in steps and gates."""
    return with_deep_stack(lambda: _live_values(model, query, seconds))


def _live_values(model: Model, query: LiveQuery, seconds: float) -> LiveValues:
    steps, most_gates = int(seconds * _STEPS_PER_SECOND), int(seconds * _GATES_PER_SECOND)
    budget = Budget(steps, steps)
    live = _data_values(model)
    failed = [key for key in query.failed if key in model.events]
    states = {key: False for key in query.working if key in model.events}
    if any(model.events[key].type == "initiating" for key in failed):
        states |= {key: False for key, event in model.events.items() if event.type == "initiating"}
    states |= dict.fromkeys(failed, True)
    wanted = [key for key in (model.gates if query.gates is None else query.gates) if key in model.gates]
    gates = _affordable(model, wanted, most_gates)
    logic = Logic(Context(model, Options()), lenient=True, states=states)
    values, fitted = _values(logic, with_rules(logic, [logic.literal(key) for key in gates]), budget, every_gate=True)
    live.gates = {key: value for key, value in zip(gates, values, strict=True) if value}
    live.out_of_budget = not fitted or not set(gates).issuperset(wanted)
    if query.event_tree in model.event_trees:
        with suppress(TreefallError):
            _add_sequences(
                live,
                Logic(Context(model, Options()), lenient=True, states=states),
                query.event_tree,
                budget,
                most_gates,
            )
    if query.top in model.gates and (query.failed or query.working):
        live.what_if = _what_if(model, query.top, states, budget)
    return live


def _data_values(model: Model) -> LiveValues:
    evaluator = Evaluator(model)
    live = LiveValues(gates={}, events={}, parameters={}, ccf_groups={}, problems=find_problems(model))

    def attempt(evaluate: Callable[[], Number]) -> Number:
        try:
            return evaluate()
        except TreefallError:
            return None

    for key, event in model.events.items():
        if (value := attempt(partial(evaluator.event, event))) is not None:
            live.events[key] = LiveValue(
                value=value, measure="frequency" if event.type == "initiating" else "probability"
            )
    for key, parameter in model.parameters.items():
        if parameter.value is not None and (value := attempt(partial(evaluator.value, parameter.value))) is not None:
            live.parameters[key] = value
    for key, group in model.ccf_groups.items():
        with suppress(TreefallError):
            check_group(group, evaluator)
            live.ccf_groups[key] = [float(value) for value in subset_probabilities(group, evaluator)]
            live.events |= dict.fromkeys(group.members, LiveValue(value=total_probability(group, evaluator)))
    return live


def _affordable(model: Model, wanted: list[str], most: int) -> list[str]:
    """Low gates first, so that a hard gate near the top holds up none of them."""
    order = gates_under(model, wanted)
    sizes: dict[str, int] = {}
    for key in order:
        sizes[key] = min(most + 1, 1 + sum(sizes.get(child, 0) for child in model.gates[key].inputs))
    if len(order) > most:
        chosen, total = [], 0
        for key in wanted:
            if total + sizes[key] <= most:
                chosen.append(key)
                total += sizes[key]
        order = gates_under(model, chosen)
    return sorted(set(wanted).intersection(order), key=lambda key: (sizes[key], key))


def _values(
    logic: Logic, roots: Sequence[int], budget: Budget, *, every_gate: bool
) -> tuple[list[LiveValue | None], bool]:
    """None for a root that is unfinished, mixes units or does not fit; and whether all did fit."""
    roots = logic.graph.substitute(roots, logic.flags())
    exact = Exact(Circuit(logic.graph, roots, logic.initiators, every_gate=every_gate), budget)
    table = exact.diagram.edge_values(logic.values(exact.variables))
    values: list[LiveValue | None] = []
    for edge in exact.roots:
        prompted, unprompted = (True, True) if edge is None else exact.split_exclusive(edge)
        known = edge is not None and not (prompted and unprompted) and not math.isnan(table[edge])
        values.append(
            LiveValue(value=table[edge], measure="frequency" if prompted else "probability") if known else None
        )
    return values, None not in exact.roots


def _add_sequences(live: LiveValues, logic: Logic, key: str, budget: Budget, most_gates: int) -> None:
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
    (centre, *values), fitted = _values(logic, roots, budget, every_gate=False)
    live.out_of_budget |= not fitted
    live.barriers = {barrier.id: value.value for barrier, value in zip(tree.barriers, values, strict=False) if value}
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


def _what_if(model: Model, top: str, states: dict[str, bool], budget: Budget) -> WhatIf:
    """The failed events, and no others, occur. A house event that is switched is not part of the set."""
    houses = {key: state for key, state in states.items() if model.events[key].type == "house"}
    failed = {key for key, state in states.items() if state and key not in houses}
    neutral = {key: False for key, event in model.events.items() if key not in failed and event.type != "house"}
    logic = Logic(Context(model, Options(ccf=False)), lenient=True, states=neutral | houses)
    gates = gates_under(model, [top])
    literals = [logic.literal(key) for key in gates]
    drafts = {literal: FALSE for literal, variable in logic.variables.items() if variable.element is None}
    literals = logic.graph.substitute(literals, drafts)
    outcome = logic.graph.evaluate(literals, lambda _: True)
    tripped = [key for key, literal in zip(gates, literals, strict=True) if outcome[literal >> 1] ^ (literal & 1)]
    verdict = WhatIf(
        tripped=tripped, cut_set=top in tripped, minimal=None if top in tripped else False, holds=[], holds_count=None
    )
    with suppress(TooLargeError):
        exact = Exact(Circuit(logic.graph, literals[-1:], logic.initiators), budget)
        if exact.roots[0] is not None:
            (family,) = exact.minimal_solutions([exact.roots[0]], budget)
            ids = [logic.variables[literal].element or "" for literal in family.variables.tolist()]
            held = replace(logic.cut_sets(family), names=ids, values=np.full(len(ids), 0.5))
            verdict.holds, verdict.holds_count = [row.events for row in held.ranked(0, _MOST_SETS_HELD)], held.count
            verdict.minimal = verdict.cut_set and family.sizes == {len(failed): 1}
    return verdict
