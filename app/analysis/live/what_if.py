"""Which gates trip when some events are taken as failed, and whether those are a cut set."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from app.analysis.context import Context
from app.analysis.live.play_out import play_out
from app.analysis.live.queries import WhatIf
from app.analysis.options import Options
from app.analysis.time.curves import Curves
from app.analysis.translation.logic import Logic
from app.engine.bdd.race import build_bdd
from app.engine.budget import Budget, TooLargeError
from app.engine.circuit import Circuit
from app.engine.graph import FALSE
from app.model.document import Model
from app.model.logic import gates_under

_MOST_SETS_HELD = 100


def what_if(model: Model, top: str, states: dict[str, bool], budget: Budget) -> WhatIf:
    """The failed events, and no others, occur. A house event that is switched is not part of the set.

    Over dynamic gates, the sets that are held, and whether the set is minimal, go by the static bound.
    """
    houses = {key: state for key, state in states.items() if model.events[key].type == "house"}
    failed = {key for key, state in states.items() if state and key not in houses}
    neutral = {key: False for key, event in model.events.items() if key not in failed and event.type != "house"}
    played = play_out(model, states)
    context = Context(model, Options(ccf=False, basis="instant"))
    logic = Logic(context, lenient=True, states=neutral | houses | played.chances, static=True)
    gates = gates_under(model, [top])
    triggers = [link.trigger for link in played.links]
    literals = [logic.literal(key, played.states) for key in (*triggers, *gates)] + [logic.literal(top)]
    drafts = {literal: FALSE for literal, variable in logic.variables.items() if variable.element is None}
    literals = logic.graph.substitute(literals, drafts)
    outcome = logic.graph.evaluate(literals, lambda _: True)
    true = {key for key, x in zip((*triggers, *gates), literals, strict=False) if outcome[x >> 1] ^ (x & 1)}
    tripped = [key for key in gates if key in true]
    verdict = WhatIf(
        tripped=tripped, cut_set=top in tripped, minimal=None if top in tripped else False, holds=[], holds_count=None
    )
    verdict.in_use, verdict.forbidden = played.in_use, played.forbidden
    dependents = (link.dependent for link in played.links if link.trigger in true and link.dependent not in failed)
    verdict.brought_down = [key for key in dict.fromkeys(dependents) if (key, False) not in played.states]
    with suppress(TooLargeError):
        bdd = build_bdd(Circuit(logic.graph, literals[-1:], logic.initiators), budget)
        if bdd.roots[0] is not None:
            (family,) = bdd.minimal_solutions([bdd.roots[0]], budget)
            ids = [logic.variables[literal].element or "" for literal in family.variables.tolist()]
            held = replace(logic.cut_sets(family), names=ids, curves=Curves.constant(np.full(len(ids), 0.5)))
            verdict.holds, verdict.holds_count = [row.events for row in held.ranked(0, _MOST_SETS_HELD)], held.count
            verdict.minimal = verdict.cut_set and family.sizes == {len(failed): 1}
    return verdict
