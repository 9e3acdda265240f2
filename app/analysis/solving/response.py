"""A top's value as a function of its events' values: solved once, then evaluated at many times or for many samples."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.analysis.context import Context
from app.analysis.describing.solution import NO_ESTIMATE, limits_of
from app.analysis.figures import Method
from app.analysis.solving import substitutions
from app.analysis.solving.by_dynamic import parts_under
from app.analysis.solving.exact_form import ExactForm, RareEventSum, mean_value
from app.analysis.solving.solver import Solver
from app.analysis.solving.target import find_target
from app.analysis.translation.logic import Logic
from app.engine.compiled import Floats
from app.errors import AnalysisError, LimitError
from app.model.quantities import Evaluator
from app.model.values.operations import Number

MAX_VALUES = 100_000_000  # events that vary x samples or times
_BLOCK_VALUES = 1 << 20


class Varied(NamedTuple):
    values: Floats
    method: Method
    form: ExactForm
    varying: int
    clipped: int


class Response:
    def __init__(self, context: Context) -> None:
        self.context, self.logic = context, Logic(context)
        self._over_time = context.options.kind == "mission"
        self.target = find_target(self.logic)
        self.solver = Solver(self.logic, self.target.scale)
        self._forms: dict[frozenset[tuple[int, int]], tuple[ExactForm, Method]] = {}
        (self.top,) = self.solver.prepare([(self.target.name, self.target.root)])
        for rule in substitutions.exchanges(self.logic, self.top.root):
            if rule.target:
                self.logic.literal(rule.target)  # so that its periodic tests are known before the times are chosen

    def vary(self, evaluator: Evaluator, count: int, progress: Callable[[float], None]) -> Varied:
        """`evaluator` gives each event `count` values, or one that holds throughout."""
        logic, values = self.logic, _Values(self.logic, evaluator, count)
        flags = {}
        for literal in self._under_top:
            variable, value = logic.variables[literal], values.of(literal)
            if not np.ndim(value) and variable.is_flag_at(value) and variable.peak is None:
                flags[literal] = int(value)
            elif np.ndim(value) and self._over_time:
                variable.weight = float(value.max())  # a set that is small at the end may be the largest before it
        if (key := frozenset(flags.items())) not in self._forms:
            self._forms[key] = self._solve(flags, count)
        form, method = self._forms[key]
        rows = [values.of(literal) for literal in form.variables.tolist()]
        results, width = np.empty(count), max(32, _BLOCK_VALUES // max(1, len(rows)))
        for start in range(0, count, width):
            block = np.empty((len(rows), min(width, count - start)))
            for level, row in enumerate(rows):
                block[level] = row[start : start + width] if np.ndim(row) else row
            results[start : start + width] = form.values(block)
            progress(start / count)
        if self.target.frequency is None:
            results *= self.top.scale
        else:
            results *= values.bounded(self.target.name, evaluator.frequency(self.target.frequency), None)
        return Varied(results, method, form, values.varying, values.clipped)

    def point_value(self, form: ExactForm) -> float:
        """By the same method as the varied values, with each event at its own point value."""
        return mean_value(form, self.logic.curves(form.variables)) * self.top.scale

    @cached_property
    def _under_top(self) -> list[int]:
        return self.logic.graph.variables_under([self.top.root])

    def _solve(self, flags: dict[int, int], count: int) -> tuple[ExactForm, Method]:
        """An exact form, or failing that the cut sets."""
        logic, top = self.logic, replace(self.top)
        substituted = substitutions.needs_cut_sets(logic, top.root)
        if not substituted:
            top = replace(top, root=logic.graph.substitute([top.root], flags)[0])
            # An uncertainty analysis asks for all its samples again at each moment.
            columns = count * (1 if self._over_time else len(logic.timeline.moments.times))
            if form := self.solver.exact_form(top.root, columns):
                return form, self._method_of_dynamic_parts(top.root)
        self.solver.find_cut_sets([top], [not self.context.cutoff and substituted])
        assert top.cut_sets is not None
        family = substitutions.exchanged(logic, top.root, top.cut_sets, complete=top.complete).family
        limits = " and ".join(limits_of(logic, top))
        at = "each event at its peak" if self._over_time or logic.timeline.is_mean else "point values"
        kept = f" that are within {limits}, with {at}" if limits else ""
        self.context.warn(f"The values are estimates: rare-event sums of the cut sets{kept}.")
        if not (family.count or top.complete):
            self.context.warn(NO_ESTIMATE)
        return RareEventSum(family), "rare-event"

    def _method_of_dynamic_parts(self, root: int) -> Method:
        parts = [part.solved for part in parts_under(self.logic, root)]
        for part in (part for part in parts if part.order_matters):
            self.context.warn(
                f"A dependency may leave the order of some failures open under '{part.layout.part.name}'. The order "
                "that is worse for that gate is taken; the cut-sets analysis gives the value for both."
            )
        return "sampled" if any(part.simulation for part in parts) else "exact"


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
