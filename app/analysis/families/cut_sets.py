"""A family of cut sets with its events' names and values: all that paging, filtering and summing need."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.analysis.figures import CutSet
from app.analysis.solving.exact_form import RareEventSum, mean_value
from app.analysis.time.curves import Curves
from app.engine.budget import Budget
from app.engine.compiled import Flags, Floats
from app.engine.zbdd import counting, pruning
from app.engine.zbdd.family import Family
from app.engine.zbdd.ranking import Ranking

CUTOFF_TOLERANCE = 1e-9
_SORTED_BY_NAME = 2000  # in a family this small, sets of equal value come by order and then by name
_SORTING_WORK = 50_000_000  # a family whose events vary is sorted by its true values within about 0.2 s
_WORK_A_SET = 4000  # listing a set takes as long as this many moments
_RANKING_STEPS = 1_000_000_000


@dataclass(frozen=True, eq=False)
class CutSets:
    """The arrays are by level. Every value is multiplied by `scale`, the frequency of an event tree's initiator."""

    family: Family
    names: list[str]
    curves: Curves
    initiating: Flags
    recovery: Flags
    scale: float = 1.0

    @property
    def values(self) -> Floats:
        """Each event's mean, where it varies."""
        return self.curves.means

    @property
    def ranked_by_means(self) -> bool:
        """True if there are too many sets to sort by their own values. Each value is still the mean of its product."""
        return self.curves.vary and not self._is_sorted_whole

    @property
    def _is_sorted_whole(self) -> bool:
        affordable = self.curves.vary and self.count * (len(self.curves.weights) + _WORK_A_SET) <= _SORTING_WORK
        return self.count <= _SORTED_BY_NAME or affordable

    @property
    def count(self) -> int:
        return self.family.count

    @cached_property
    def rare_event(self) -> float:
        if not self.curves.vary:
            return self.family.total(self.values) * self.scale
        return mean_value(RareEventSum(self.family), self.curves) * self.scale

    @cached_property
    def mcub(self) -> float:
        family = self.family
        arrays = family.level, family.low, family.high
        bounds = [
            counting.upper_bound(*arrays, family.root, column.copy(), self.initiating)
            for block in self.curves.blocks()
            for column in self.curves.matrix(block).T
        ]
        return float(self.curves.weights @ bounds) * self.scale

    def above(self, cutoff: float, budget: Budget) -> CutSets:
        if self.scale == 0:
            return self.of_order(-1, budget)
        limit = pruning.to_limit(cutoff) - pruning.to_limit(self.scale) - pruning.to_limit(1 + CUTOFF_TOLERANCE)
        return self.part(self.family.within(pruning.to_weights(self.curves.peaks), limit, budget))

    def of_order(self, order: int, budget: Budget, *, exactly: bool = False) -> CutSets:
        return self.part(self.family.of_size(order, budget, exactly=exactly))

    def select(self, required: Collection[str], forbidden: Collection[str], budget: Budget) -> CutSets:
        levels = {name: level for level, name in enumerate(self.names)}
        if any(name not in levels or name in forbidden for name in required):
            return self.of_order(-1, budget)
        unwanted = {levels[name] for name in forbidden if name in levels}
        return self.part(self.family.select({levels[name] for name in required}, unwanted, budget))

    def ranked(self, offset: int, limit: int, *, smallest_first: bool = False) -> list[CutSet]:
        if limit == 0 or offset >= self.count:
            return []
        sign = 1 if smallest_first else -1
        if self._is_sorted_whole:
            # Rounded, so that the last digit of a product does not decide between equal sets.
            rows = sorted(self.unranked(), key=lambda row: (len(row.events), row.events))
            rows = sorted(rows, key=lambda row: sign * float(f"{row.value:.11e}"))[offset : offset + limit]
        else:
            rows = self._ranked_in_diagram(offset, limit, sign)
        return sorted(rows, key=lambda row: sign * row.value)

    def largest_value(self) -> float:
        """There must be a set. Unless values vary over time, the diagram finds it without listing the others."""
        (largest,) = self.ranked(0, 1) if self.curves.vary else self._ranked_in_diagram(0, 1, sign=-1)
        return largest.value

    def _ranked_in_diagram(self, offset: int, limit: int, sign: int) -> list[CutSet]:
        ranking = Ranking(self.family, -sign * pruning.to_weights(self.values), _RANKING_STEPS)
        return list(self._rows(ranking.page(offset, limit)))

    def unranked(self, batch: int = 20_000) -> Iterator[CutSet]:
        """All of them, in the diagram's order."""
        ranking = Ranking(self.family, np.zeros(len(self.names), np.int64), _RANKING_STEPS)
        for offset in range(0, self.count, batch):
            yield from self._rows(ranking.page(offset, batch))

    def _rows(self, sets: Iterator[list[int]]) -> Iterator[CutSet]:
        names, values = self.names, self.values.tolist()
        for levels in sets:
            if self.curves.vary:
                value = self.curves.mean_of_product(levels) * self.scale
            else:
                value = math.prod(sorted((values[level] for level in levels), reverse=True), start=self.scale)
            yield CutSet(events=sorted(names[level] for level in levels), value=value)

    def part(self, family: Family) -> CutSets:
        """Some of these sets, with the events that they still hold."""
        level_of = {variable: level for level, variable in enumerate(self.family.variables.tolist())}
        kept = np.array([level_of[variable] for variable in family.variables.tolist()], np.int32)
        return replace(
            self,
            family=family,
            names=[self.names[level] for level in kept.tolist()],
            curves=self.curves.take(kept),
            initiating=self.initiating[kept],
            recovery=self.recovery[kept],
        )
