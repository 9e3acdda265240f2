"""The cut-off path: cut sets made under a cut-off and an order limit, and the search for a cut-off that finishes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.analysis.context import IMPOSED_STEPS, REQUESTED_STEPS
from app.analysis.families.cut_sets import CUTOFF_TOLERANCE, CutSets
from app.analysis.translation.logic import Logic
from app.analysis.wording import figure
from app.engine.budget import TooLargeError
from app.engine.circuit import Circuit
from app.engine.graph import FALSE
from app.engine.zbdd import pruning
from app.engine.zbdd.truncation import Truncation
from app.errors import AnalysisError

_ENOUGH_IMPOSED = 1_000_000  # the search for a cut-off stops when it has this many cut sets
_CHEAP_STEPS = 200_000


class Kept(NamedTuple):
    families: list[CutSets]
    cutoff: float
    complete: bool
    imposed: bool = False


def without_zeros(logic: Logic, roots: Sequence[int]) -> list[int]:
    """No set that reaches a cut-off holds an event that counts for 0. An event of probability 1 stays in its sets."""
    zeros = {x: FALSE for x, variable in logic.variables.items() if variable.value == 0 and not variable.weight}
    return logic.graph.substitute(roots, zeros)


def within_limits(cut_sets: CutSets, logic: Logic, cutoff: float, max_order: int | None) -> CutSets:
    budget = logic.context.budget()
    if max_order is not None:
        cut_sets = cut_sets.of_order(max_order, budget)
    return cut_sets.above(cutoff, budget) if cutoff else cut_sets


class CutoffPath:
    def __init__(
        self, logic: Logic, roots: Sequence[int], scale: float, max_order: int | None, stage: str = "Making cut sets"
    ) -> None:
        self.logic, self.context, self.roots, self.scale, self.max_order = logic, logic.context, roots, scale, max_order
        self._circuits: dict[bool, Circuit] = {}
        self._positive_roots = without_zeros(logic, roots)
        self._stage = stage
        self.steps = 0
        """What the last run took."""

    def solve(self, cutoff: float, *, may_impose: bool = True) -> Kept:
        """At the cut-off given, or failing that at the lowest one that finishes."""
        try:
            return self.at(cutoff, REQUESTED_STEPS if cutoff or self.max_order is not None else IMPOSED_STEPS // 4)
        except TooLargeError:
            if not may_impose:
                raise
        found = self._search(cutoff)
        if not found.complete:
            wanted = f"at the cut-off of {figure(cutoff)}" if cutoff else "in full"
            self.context.warn(
                f"A cut-off of {figure(found.cutoff)} was imposed, because the cut sets could not be made {wanted} "
                "within the bounds on memory and work. Cut sets below it are missing; see how the value converges.",
                first=True,
            )
        return found._replace(imposed=True) if not found.complete else found._replace(cutoff=cutoff)

    def _search(self, floor: float) -> Kept:
        exponent, stride = self.highest_exponent(), 1
        best, previous_steps = None, 0
        while (cutoff := float(f"1e{exponent}")) > floor and exponent > -300:
            try:
                best = self.at(cutoff, IMPOSED_STEPS)
            except TooLargeError:
                if stride == 1:
                    break
                exponent, stride = exponent + stride - 1, 1
                continue
            count = sum(family.count for family in best.families)
            growth = self.steps / previous_steps if previous_steps > _CHEAP_STEPS else 1
            if best.complete or count >= _ENOUGH_IMPOSED or self.steps * growth > IMPOSED_STEPS:
                break
            stride = min(2 * stride, 16) if not count and self.steps < _CHEAP_STEPS and exponent < -15 else 1
            exponent, previous_steps = exponent - stride, self.steps
        if best is None:
            raise AnalysisError(
                "The cut sets cannot be made within the bounds on memory and work, at any cut-off. "
                "Give an order limit, treat events of probability 1 as house events, or analyse a lower gate"
            )
        return best

    def highest_exponent(self) -> int:
        """No cut set is above this power of ten."""
        return math.ceil(math.log10(self._largest_frequency() * (self.scale or 1)))

    def circuit(self, *, with_cutoff: bool) -> Circuit:
        if with_cutoff not in self._circuits:
            roots = self._positive_roots if with_cutoff else self.roots
            self._circuits[with_cutoff] = Circuit(self.logic.graph, roots, self.logic.initiators)
        return self._circuits[with_cutoff]

    def _largest_frequency(self) -> float:
        return max(map(self.logic.weight, self.logic.initiators), default=1.0) or 1.0

    def at(self, cutoff: float, steps: int) -> Kept:
        logic, roots = self.logic, self._positive_roots if cutoff else self.roots
        circuit = self.circuit(with_cutoff=bool(cutoff))
        if cutoff:
            # Weights may not be negative, so frequencies are taken relative to the largest, and the cut-off with them.
            largest = max(1.0, self._largest_frequency())
            values = np.array([logic.weight(literal) for literal in circuit.literals.tolist()])
            weights = np.maximum(pruning.to_weights(np.where(circuit.exclusive, values / largest, values)), 0)
            shift = pruning.to_limit((self.scale or 1) * (largest if circuit.exclusive.any() else 1))
            limit = pruning.to_limit(cutoff) - shift - pruning.to_limit(1 + 2 * CUTOFF_TOLERANCE)
        else:
            weights, limit = np.ones(len(circuit), np.int64), len(circuit) if self.max_order is None else self.max_order
        truncation = Truncation(circuit, weights, limit, self.max_order if cutoff else None, self.context.budget(steps))
        stage = f"{self._stage}, down to {figure(cutoff)}" if cutoff else self._stage
        made = [logic.cut_sets(family, self.scale) for family in truncation.solve(self.context.stage(stage, 0.4, 0.85))]
        self.steps = truncation.store.steps_spent
        kept = [within_limits(cut_sets, logic, cutoff, self.max_order) for cut_sets in made]
        lost = truncation.dropped or list(roots) != list(self.roots) or bool(cutoff and self.max_order is not None)
        return Kept(kept, cutoff, not lost and all(a.count == b.count for a, b in zip(made, kept, strict=True)))
