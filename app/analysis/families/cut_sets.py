"""A family of cut sets with its events' names and values: all that paging, filtering and summing need."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.analysis.figures import CutSet
from app.engine.budget import Budget
from app.engine.compiled import Flags, Floats
from app.engine.zbdd import counting, pruning
from app.engine.zbdd.family import Family
from app.engine.zbdd.ranking import Ranking

CUTOFF_TOLERANCE = 1e-9
_SORTED_BY_NAME = 2000  # in a family this small, sets of equal value come by order and then by name
_RANKING_STEPS = 1_000_000_000


@dataclass(frozen=True, eq=False)
class CutSets:
    """The arrays are by level. Every value is multiplied by `scale`, the frequency of an event tree's initiator."""

    family: Family
    names: list[str]
    values: Floats
    initiating: Flags
    recovery: Flags
    scale: float = 1.0

    @property
    def count(self) -> int:
        return self.family.count

    @cached_property
    def rare_event(self) -> float:
        return self.family.total(self.values) * self.scale

    @cached_property
    def mcub(self) -> float:
        family = self.family
        arrays = family.level, family.low, family.high
        return counting.upper_bound(*arrays, family.root, self.values, self.initiating) * self.scale

    def above(self, cutoff: float, budget: Budget) -> CutSets:
        if self.scale == 0:
            return self.of_order(-1, budget)
        limit = pruning.to_limit(cutoff) - pruning.to_limit(self.scale) - pruning.to_limit(1 + CUTOFF_TOLERANCE)
        return self.part(self.family.within(pruning.to_weights(self.values), limit, budget))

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
        if self.count <= _SORTED_BY_NAME:
            # Rounded, so that the last digit of a product does not decide between equal sets.
            rows = sorted(self.unranked(), key=lambda row: (len(row.events), row.events))
            rows = sorted(rows, key=lambda row: sign * float(f"{row.value:.11e}"))[offset : offset + limit]
        else:
            ranking = Ranking(self.family, -sign * pruning.to_weights(self.values), _RANKING_STEPS)
            rows = list(self._rows(ranking.page(offset, limit)))
        return sorted(rows, key=lambda row: sign * row.value)

    def unranked(self, batch: int = 20_000) -> Iterator[CutSet]:
        """All of them, in the diagram's order."""
        ranking = Ranking(self.family, np.zeros(len(self.names), np.int64), _RANKING_STEPS)
        for offset in range(0, self.count, batch):
            yield from self._rows(ranking.page(offset, batch))

    def _rows(self, sets: Iterator[list[int]]) -> Iterator[CutSet]:
        names, values = self.names, self.values.tolist()
        for levels in sets:
            value = math.prod(sorted((values[level] for level in levels), reverse=True), start=self.scale)
            yield CutSet(events=sorted(names[level] for level in levels), value=value)

    def part(self, family: Family) -> CutSets:
        """Some of these sets, with the events that they still hold."""
        kept = np.isin(self.family.variables, family.variables)
        return replace(
            self,
            family=family,
            names=[name for name, stays in zip(self.names, kept.tolist(), strict=True) if stays],
            values=self.values[kept],
            initiating=self.initiating[kept],
            recovery=self.recovery[kept],
        )
