"""The cut sets that one active failure completes once latent ones are in place, which certification asks for."""

import numpy as np

from app.analysis.families.cut_sets import CutSets
from app.analysis.translation.logic import Logic
from app.analysis.translation.variable import Variable
from app.model.failure import FailureRate

_LATENT, _ACTIVE, _NEITHER = 0, 1, 2


def one_active_and_latent(logic: Logic, cut_sets: CutSets) -> CutSets:
    """With these weights, they are the sets that weigh exactly 1, less the active events on their own."""
    family, budget = cut_sets.family, logic.context.budget()
    weights = np.array([_kind(logic, logic.variables[x]) for x in family.variables.tolist()], np.int64)
    found = family.within(weights, _ACTIVE, budget).difference(family.within(weights, _LATENT, budget), budget)
    return cut_sets.part(found.difference(found.of_size(1, budget), budget))


def _kind(logic: Logic, variable: Variable) -> int:
    if logic.is_tested(variable):
        return _LATENT
    event = logic.model.events.get(variable.element or "")
    return _ACTIVE if variable.hazard or (event and isinstance(event.failure, FailureRate)) else _NEITHER
