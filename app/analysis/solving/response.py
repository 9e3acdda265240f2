"""A top's value as a function of its events' values: solved once, then evaluated at many times or for many samples."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.analysis.context import Context
from app.analysis.describing.solution import NO_ESTIMATE, limits_of
from app.analysis.figures import Method
from app.analysis.solving import substitutions
from app.analysis.solving.solver import Solver
from app.analysis.solving.target import find_target
from app.analysis.translation.logic import Logic
from app.engine.compiled import Floats, Ints
from app.engine.diagrams.probability import Diagram
from app.errors import AnalysisError, LimitError
from app.model.quantities import Evaluator
from app.model.values.operations import Number

MAX_VALUES = 100_000_000  # events that vary x samples or times
_BLOCK_VALUES = 1 << 20


class Varied(NamedTuple):
    values: Floats
    method: Method
    point: float
    """By the same method, at the events' point values."""
    varying: int
    clipped: int


class Response:
    def __init__(self, context: Context) -> None:
        self.context, self.logic = context, Logic(context)
        self._over_time = context.options.kind == "mission"
        self.target = find_target(self.logic)
        self._solver = Solver(self.logic, self.target.scale)
        (self.top,) = self._solver.prepare([(self.target.name, self.target.root)])
        for rule in substitutions.exchanges(self.logic, self.top.root):
            if rule.target:
                self.logic.literal(rule.target)  # so that its periodic tests are known before the times are chosen

    def vary(self, evaluator: Evaluator, count: int) -> Varied:
        """`evaluator` gives each event `count` values, or one that holds throughout."""
        logic, values = self.logic, _Values(self.logic, evaluator, count)
        flags = {}
        for literal in logic.graph.variables_under([self.top.root]):
            variable, value = logic.variables[literal], values.of(literal)
            if not np.ndim(value) and variable.is_flag_at(value):
                flags[literal] = int(value)
            elif np.ndim(value) and self._over_time:
                variable.weight = float(value.max())  # a set that is small at the end may be the largest before it
        diagram, root, literals, method = self._solve(flags)
        rows = [values.of(literal) for literal in literals.tolist()]
        results, width = np.empty(count), max(32, _BLOCK_VALUES // max(1, len(rows)))
        progress = self.context.stage("Evaluating", 0.5, 0.95)
        for start in range(0, count, width):
            block = np.empty((len(rows), min(width, count - start)))
            for level, row in enumerate(rows):
                block[level] = row[start : start + width] if np.ndim(row) else row
            results[start : start + width] = diagram.many_values(root, block)
            progress(start / count)
        if self.target.frequency is not None:
            results *= values.bounded(self.target.name, evaluator.frequency(self.target.frequency), None)
        point = float(diagram.edge_values(logic.values(literals))[root]) * self.top.scale
        return Varied(results, method, point, values.varying, values.clipped)

    def _solve(self, flags: dict[int, int]) -> tuple[Diagram, int, Ints, Method]:
        """The BDD, or failing that the cut sets: a diagram, its root, and its levels' literals."""
        logic, top = self.logic, self.top
        substituted = substitutions.needs_cut_sets(logic, top.root)
        if not substituted:
            top = replace(top, root=logic.graph.substitute([top.root], flags)[0])
            if bdd := self._solver.bdds([top.root])[0]:
                return bdd.exact.diagram, bdd.root, bdd.exact.variables, "exact"
        self._solver.find_cut_sets([top], [not self.context.cutoff and substituted])
        assert top.cut_sets is not None
        family = substitutions.exchanged(logic, top.root, top.cut_sets, complete=top.complete).family
        limits = " and ".join(limits_of(logic, top))
        at = "each event at its peak" if self._over_time else "point values"
        kept = f" that are within {limits}, with {at}" if limits else ""
        self.context.warn(f"The values are estimates: rare-event sums of the cut sets{kept}.")
        if not (family.count or top.complete):
            self.context.warn(NO_ESTIMATE)
        return family.diagram, family.root, family.variables, "rare-event"


class _Values:
    """The events' values at all the points, held within their range."""

    def __init__(self, logic: Logic, evaluator: Evaluator, count: int) -> None:
        self._variables, self._evaluator, self._count = logic.variables, evaluator, count
        self._known: dict[int, Number] = {0: 0.0}  # a module's level has the literal 0
        self.varying = self.clipped = 0

    def of(self, literal: int) -> Number:
        if literal not in self._known:
            variable = self._variables[literal]
            value = variable.source(self._evaluator) if variable.source else variable.value
            self._known[literal] = self.bounded(variable.name, value, None if variable.initiating else 1)
        return self._known[literal]

    def bounded(self, name: str, value: Number, most: float | None) -> Number:
        if not np.all(np.isfinite(value)):
            raise AnalysisError(f"The failure data of '{name}' gives no number for some of the samples or times")
        within = np.clip(value, 0, most)
        self.clipped += int(np.count_nonzero(within != value))
        self.varying += np.ndim(value)
        if self.varying * self._count > MAX_VALUES:
            raise LimitError(
                f"Events that vary x {self._count:,} points is over the limit of {MAX_VALUES:,}; ask for fewer"
            )
        return within
