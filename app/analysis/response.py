"""A top's value as a function of its events' values: solved once, then evaluated at many times or for many samples."""

from typing import NamedTuple

import numpy as np

from app.analysis import substitutions
from app.analysis.context import Context, figure
from app.analysis.logic import Logic
from app.analysis.results import Method
from app.analysis.solver import Solver
from app.analysis.target import find_target
from app.engine.compiled import Floats
from app.errors import AnalysisError, LimitError
from app.model.operations import Number
from app.model.quantities import Evaluator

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
        self.target = find_target(self.logic)
        self._solver = Solver(self.logic, self.target.scale)
        (self.top,) = self._solver.prepare([(self.target.name, self.target.root)])
        for rule in substitutions.exchanges(self.logic, self.top.root):
            if rule.target:
                self.logic.literal(rule.target)  # so that its periodic tests are known before the times are chosen

    def vary(self, evaluator: Evaluator, count: int) -> Varied:
        """`evaluator` gives each event `count` values, or one that holds throughout."""
        logic, top, clipped, varying = self.logic, self.top, 0, 0
        values: dict[int, Number] = {0: 0.0}
        for literal in logic.graph.variables_under([top.root]):
            variable = logic.variables[literal]
            value = self._checked(variable.name, variable.source(evaluator) if variable.source else variable.value)
            values[literal] = np.clip(value, 0, None if variable.initiating else 1)
            clipped += int(np.count_nonzero(values[literal] != value))
            varying += np.ndim(value)
            if varying * count > MAX_VALUES:
                raise LimitError(
                    f"Events that vary x {count:,} points is over the limit of {MAX_VALUES:,}; ask for fewer"
                )
        flags = {
            x: int(v)
            for x, v in values.items()
            if x and not np.ndim(v) and (v == 0 or (v == 1 and not logic.variables[x].initiating))
        }
        substituted = substitutions.needs_cut_sets(logic, top.root)
        (bdd,) = [None] if substituted else self._solver.bdds(logic.graph.substitute([top.root], flags))
        if bdd:
            diagram, root, literals = bdd.exact.diagram, bdd.root, bdd.exact.variables
        else:
            self._solver.find_cut_sets([top], [not self.context.cutoff and substituted])
            assert top.cut_sets is not None
            family = substitutions.exchanged(logic, top.root, top.cut_sets, complete=top.complete).family
            diagram, root, literals = family.diagram, family.root, family.variables
            kept = f" at a cut-off of {figure(top.cutoff)}" * bool(top.cutoff)
            self.context.warn(
                f"The values are estimates: rare-event sums of the cut sets found{kept} with point values."
            )
        rows = [values[x] if x in values else logic.variables[x].source(evaluator) for x in literals.tolist()]  # type: ignore[misc]
        results, width = np.empty(count), max(32, _BLOCK_VALUES // max(1, len(rows)))
        progress = self.context.stage("Evaluating", 0.5, 0.95)
        for start in range(0, count, width):
            block = np.empty((len(rows), min(width, count - start)))
            for level, row in enumerate(rows):
                block[level] = row[start : start + width] if np.ndim(row) else row
            results[start : start + width] = diagram.many_values(root, block)
            progress(start / count)
        if self.target.frequency is not None:
            frequency = self._checked(self.target.name, evaluator.frequency(self.target.frequency))
            results, varying = results * np.maximum(frequency, 0), varying + np.ndim(frequency)
            clipped += int(np.count_nonzero(frequency < 0))
        point = float(diagram.edge_values(logic.values(literals))[root]) * top.scale
        return Varied(results, "exact" if bdd else "rare-event", point, varying, clipped)

    @staticmethod
    def _checked(name: str, value: Number) -> Number:
        if not np.all(np.isfinite(value)):
            raise AnalysisError(f"The failure data of '{name}' gives no number for some of the samples or times")
        return value
