"""The events that a CCF group expands to: one for each subset of its members that can fail together."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from app.analysis.translation.variable import Source, Variable
from app.model.dependence import CcfGroup
from app.model.fault_tree import Event
from app.model.quantities import Evaluator
from app.model.values.ccf import has_own_total, rate_shares, split, subset_probabilities, total_probability
from app.model.values.operations import Number

_MOST_MEMBERS_NAMED = 6


def subset_events(group: CcfGroup, evaluator: Evaluator) -> Iterator[tuple[tuple[str, ...], Variable]]:
    """Each with the ids of the members that it fails."""
    events, subsets = evaluator.model.events, _Subsets(group)
    has_hazard = group.on_rates or total_hazard(group, evaluator) is not None
    for size, value in enumerate(subsets.probabilities(evaluator), 1):
        # A share of a total that is 0 now can be above 0 at other times.
        possible = value > 0 or size == 1 or (has_hazard and _can_occur(group, size, evaluator))
        for members in combinations(group.members, size) if possible else ():
            own = [events[member] for member in members]
            source: Source = partial(subsets.probability, size)
            hazard: Source = partial(subsets.hazard, size)
            if group.on_rates:
                source, hazard = (partial(_on_rates, group, own, of) for of in (Evaluator.event, Evaluator.hazard))
            variable = Variable(_name(group, own), float(source(evaluator)), source)
            variable.element = members[0] if size == 1 else None
            variable.enabler = all(event.enabler for event in own)
            variable.hazard = hazard if has_hazard and hazard(evaluator) is not None else None
            yield members, variable


def total_hazard(group: CcfGroup, evaluator: Evaluator) -> Number:
    """That of one member, from any cause; None if it has none."""
    if has_own_total(group):
        return evaluator.hazard_of(group.probability) if group.model != "basic-parameter" else None
    return evaluator.hazard(evaluator.model.events[group.members[0]])


def _can_occur(group: CcfGroup, size: int, evaluator: Evaluator) -> bool:
    if group.on_rates:
        return size == len(group.members) and any(share > 0 for share in rate_shares(group, evaluator)[1])
    return bool(split(group, 1.0, evaluator)[size - 1] > 0)


def _name(group: CcfGroup, members: list[Event]) -> str:
    if len(members) == 1:
        return f"{members[0].name} [independent]"
    if len(members) == len(group.members) > _MOST_MEMBERS_NAMED:
        return f"{group.name} [all {len(members)}]"
    return f"{group.name} [{', '.join(event.name for event in members)}]"


def _on_rates(group: CcfGroup, members: list[Event], quantity: Number, evaluator: Evaluator) -> Number:
    """The common event has the first member's rates and schedule."""
    own, common = rate_shares(group, evaluator)
    return quantity(evaluator, members[0], own if len(members) == 1 else common)


class _Subsets:
    """A group that splits probabilities. Its thousands of events share the work of one evaluation."""

    def __init__(self, group: CcfGroup) -> None:
        self._group = group
        self._last: tuple[Evaluator, Number, list[Number]] | None = None

    def probabilities(self, evaluator: Evaluator) -> list[Number]:
        if not (self._last and self._last[0] is evaluator and self._last[1] is evaluator.time):
            self._last = evaluator, evaluator.time, subset_probabilities(self._group, evaluator)
        return self._last[2]

    def probability(self, size: int, evaluator: Evaluator) -> Number:
        return self.probabilities(evaluator)[size - 1]

    def hazard(self, size: int, evaluator: Evaluator) -> Number:
        """The subset takes the same share of a member's failure frequency as of its probability."""
        group = self._group
        frequency = total_hazard(group, evaluator) * (1 - total_probability(group, evaluator))
        return split(group, frequency, evaluator)[size - 1] / np.maximum(1 - self.probability(size, evaluator), 1e-300)
