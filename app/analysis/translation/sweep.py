"""Evaluates variables at every moment of a timeline."""

import math
from collections.abc import Iterable

import numpy as np

from app.analysis.time.curves import Curves
from app.analysis.time.moments import Moments
from app.analysis.time.timeline import Timeline
from app.analysis.translation.variable import Variable
from app.engine.compiled import Floats
from app.errors import AnalysisError, LimitError
from app.model.values.operations import Number

MAX_CURVE_VALUES = 50_000_000
_ROUNDING = 1e-12


class Sweep:
    """A row is an array with a value for each moment, or one number if that holds throughout."""

    def __init__(self, timeline: Timeline, moments: Moments) -> None:
        self.moments = moments
        self.evaluator = timeline.at_moments if moments is timeline.moments else timeline.evaluator_over(moments)
        self._values: dict[Variable, Number] = {}
        self._distinct: dict[bytes, Floats] = {}

    def value(self, variable: Variable) -> Number:
        if variable not in self._values:
            source = None if math.isnan(variable.value) else variable.source
            row: Number = source(self.evaluator) if source else variable.value
            self._values[variable] = self._checked(variable, row) if np.ndim(row) else float(row)
        return self._values[variable]

    def frequency(self, variable: Variable) -> Number:
        """How often it fails, per hour: w = hazard x (1 - q)."""
        if variable.hazard is None or variable.enabler or math.isnan(variable.value):
            return 0.0
        row = variable.hazard(self.evaluator) * (1 - self.value(variable))
        return row if np.ndim(row) else float(row)

    def curves(self, rows: Iterable[Number]) -> Curves:
        return Curves.of(list(rows), self.moments.weights)

    def _checked(self, variable: Variable, row: Floats) -> Floats:
        most = math.inf if variable.initiating else 1.0
        if not (np.isfinite(row).all() and row.min() >= -_ROUNDING and row.max() <= most + _ROUNDING):
            what, end = "frequency" if variable.initiating else "probability", self.moments.times[-1]
            raise AnalysisError(
                f"The failure data of '{variable.name}' gives no {what} at some times up to {end:,g} hours",
                element=variable.element,
            )
        key = row.clip(0.0, most).tobytes()
        if key not in self._distinct:
            if (len(self._distinct) + 1) * len(row) > MAX_CURVE_VALUES:
                raise LimitError(
                    f"Events that vary x {len(row):,} moments is over the limit of {MAX_CURVE_VALUES:,}. "
                    "Give a shorter period, or fewer different test times"
                )
            self._distinct[key] = np.frombuffer(key)
        return self._distinct[key]
