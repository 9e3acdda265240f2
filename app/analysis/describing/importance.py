"""Birnbaum, criticality, Fussell-Vesely, risk achievement worth and risk reduction worth.

Where the basis is a mean, each comes from the means of the top's value, and of that with the event failed or working.
"""

import math
from collections.abc import Iterable

from app.analysis.figures import Importance
from app.analysis.solving.by_dynamic import failed_and_working
from app.analysis.solving.exact_form import ExactForm, RareEventSum, mean_conditionals, mean_value
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic

_SOLVED_AGAIN = (
    "The importance of an event under a dynamic gate compares its failing at the start with its never failing by "
    "itself. Its Fussell-Vesely comes from the static cut sets, and its share of the frequency is not known."
)
_LEFT_OUT = (
    "Some events under dynamic gates have no importance: they cannot fail at the start, or it would take too long."
)


def importance(logic: Logic, top: Solved, form: ExactForm | None, others: Iterable[int] = ()) -> list[Importance]:
    """From the exact form if there is one, or else from the rare-event sum. The top may not feel some `others`."""
    assert top.cut_sets is not None
    rare_event, curves = RareEventSum(top.cut_sets.family), top.cut_sets.curves
    total, found = mean_value(rare_event, curves), mean_conditionals(rare_event, curves, curves)
    literals, value = rare_event.variables.tolist(), total
    in_cut_sets = dict(zip(literals, found.weighted.tolist(), strict=True))
    if form:
        curves = logic.curves(form.variables)
        literals, value = form.variables.tolist(), mean_value(form, curves)
        found = mean_conditionals(form, curves, curves)
    elif top.measure != "frequency":  # the sum is no probability, and can pass 1
        birnbaum = found.birnbaum.clip(max=1.0)
        weighted = found.weighted.clip(max=curves.means)
        found = found._replace(if_true=found.if_true.clip(max=max(1.0, total)), birnbaum=birnbaum, weighted=weighted)
    figures = dict(zip(literals, zip(*(column.tolist() for column in found), strict=True), strict=True))
    in_parts = failed_and_working(logic, top, form) if form and top.dynamic_root is not None else {}
    rows, value = [], value if top.scale else 0.0
    for literal in others if form else literals:
        variable = logic.variables[literal]
        if (top.cutoff and variable.value == 0) or not logic.is_event(literal):
            continue
        if_true, if_false, slope, owed_to_it = figures.get(literal, (value, value, 0.0, 0.0))
        if variable.element in in_parts:
            if (solved_again := in_parts[variable.element]) is None:
                logic.context.note(_LEFT_OUT)
                continue
            logic.context.note(_SOLVED_AGAIN)
            if_true, if_false = solved_again
            slope, owed_to_it = if_true - if_false, value - if_false
        share = min(1.0, in_cut_sets.get(literal, 0.0) / total) if 0 < total < math.inf and value else None
        rows.append(
            Importance(
                event=variable.name,
                probability=variable.value,
                birnbaum=slope * top.scale,
                criticality=owed_to_it / value if value else None,
                fussell_vesely=share,
                raw=if_true / value if value else None,
                rrw=(value / if_false if if_false else math.inf) if value else None,
            )
        )
    return sorted(rows, key=lambda row: (-(row.fussell_vesely or 0), -row.birnbaum, row.event))
