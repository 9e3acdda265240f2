"""Birnbaum, criticality, Fussell-Vesely, risk achievement worth and risk reduction worth."""

import math
from collections.abc import Iterable

from app.analysis.figures import Importance
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic


def importance(logic: Logic, top: Solved, others: Iterable[int] = ()) -> list[Importance]:
    """From the BDD if there is one, or else from the rare-event sum. `others` are events that the top may not feel."""
    cut_sets = top.cut_sets
    assert cut_sets is not None
    family = cut_sets.family
    total = family.total(cut_sets.values)
    given_true, given_false, slope = family.diagram.conditionals(family.root, cut_sets.values)
    literals, value = family.variables.tolist(), total
    shares = dict(zip(literals, (slope * cut_sets.values).tolist(), strict=True))
    if top.bdd:
        exact, root = top.bdd
        values = logic.values(exact.variables)
        given_true, given_false, slope = exact.diagram.conditionals(root, values)
        literals, value = exact.variables.tolist(), float(exact.diagram.edge_values(values)[root])
    elif top.measure == "probability":
        given_true, slope = given_true.clip(max=max(1.0, total)), slope.clip(max=1.0)
    figures = dict(
        zip(literals, zip(given_true.tolist(), given_false.tolist(), slope.tolist(), strict=True), strict=True)
    )
    rows, value = [], value if top.scale else 0.0
    for literal in others if top.bdd else literals:
        variable = logic.variables[literal]
        if top.cutoff and variable.value == 0:
            continue
        if_true, if_false, birnbaum = figures.get(literal, (value, value, 0.0))
        rows.append(
            Importance(
                event=variable.name,
                probability=variable.value,
                birnbaum=birnbaum * top.scale,
                criticality=birnbaum * variable.value / value if value else None,
                fussell_vesely=min(1.0, shares.get(literal, 0.0) / total) if 0 < total < math.inf and value else None,
                raw=if_true / value if value else None,
                rrw=(value / if_false if if_false else math.inf) if value else None,
            )
        )
    return sorted(rows, key=lambda row: (-(row.fussell_vesely or 0), -row.birnbaum, row.event))
