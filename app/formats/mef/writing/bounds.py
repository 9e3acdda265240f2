"""SCRAM refuses an expression if any sample of it could leave its domain. Treefall clips such samples.

So an export writes that clipping out, as `min` and `max`. SCRAM judges by interval arithmetic, which is far wider than
the true range. The expressions here have no units.
"""

import math
from collections.abc import Callable
from functools import reduce
from itertools import product
from operator import add, mul, sub, truediv

from app.errors import TreefallError
from app.formats.mef.writing.output import operation
from app.model.document import Model
from app.model.failure import Expression, Operation, Reference
from app.model.quantities import Evaluator
from app.model.values.operations import OPERATIONS

Span = tuple[float, float]

_TINY = 1e-300
_ANYTHING = (-math.inf, math.inf)
_FRACTION, _FROM_ZERO, _POSITIVE = (0.0, 1.0), (0.0, math.inf), (_TINY, math.inf)
_FAILURE_MODELS = {
    ("exponential", 2): (_FROM_ZERO, _FROM_ZERO),
    ("GLM", 4): (_FRACTION, _POSITIVE, _FROM_ZERO, _FROM_ZERO),
    ("Weibull", 4): (_POSITIVE, _POSITIVE, _FROM_ZERO, _FROM_ZERO),
    ("periodic-test", 4): (_POSITIVE, _POSITIVE, _FROM_ZERO, _FROM_ZERO),
    ("periodic-test", 5): (_POSITIVE, _FROM_ZERO, _POSITIVE, _FROM_ZERO, _FROM_ZERO),
    ("periodic-test", 11): (
        *(_POSITIVE, _FROM_ZERO, _FROM_ZERO, _POSITIVE, _FROM_ZERO),  # three rates, the interval and the first test
        *(_FRACTION, _FROM_ZERO, _ANYTHING, _FRACTION, _FRACTION, _FROM_ZERO),
    ),
}
_DOMAINS = _FAILURE_MODELS | {("sqrt", 1): (_FROM_ZERO,), ("log", 1): (_POSITIVE,), ("log10", 1): (_POSITIVE,)}
_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "add": add,
    "sub": sub,
    "mul": mul,
    "div": truediv,
    "min": min,
    "max": max,
}
_SCRAMS_MISSION_TIME = 8760.0


class Bounds:
    def __init__(self, model: Model, parameter: Callable[[str], Expression]) -> None:
        """`parameter` gives a parameter's value, by id, as it is written."""
        self.model, self.parameter = model, parameter
        self.evaluator = Evaluator(model)
        self._parameters: dict[str, Span] = {}

    def probability(self, expression: Expression) -> Expression:
        return self._clipped(self.guarded(expression), _FRACTION)

    def guarded(self, expression: Expression) -> Expression:
        """The expression with each argument kept within what its operation takes."""
        if not isinstance(expression, Operation):
            return expression
        name, arguments = expression.operation, list(map(self.guarded, expression.arguments))
        domains = _DOMAINS.get((name, len(arguments)))
        if name == "div":
            signs = (_POSITIVE if self.evaluator.value(each) > 0 else (-math.inf, -_TINY) for each in arguments[1:])
            domains = (_ANYTHING, *signs)
        return operation(name, *(map(self._clipped, arguments, domains) if domains else arguments))

    def _clipped(self, expression: Expression, domain: Span) -> Expression:
        low, high = self._span(expression)
        if low < domain[0]:
            expression = operation("max", domain[0], expression)
        return operation("min", domain[1], expression) if high > domain[1] else expression

    def _span(self, expression: Expression) -> Span:
        if isinstance(expression, Reference):
            if (key := expression.parameter) not in self._parameters:
                self._parameters[key] = self._span(self.parameter(key))
            return self._parameters[key]
        if not isinstance(expression, Operation):
            return (value := self.evaluator.value(expression)), value
        name = expression.operation
        if (name, len(expression.arguments)) in _FAILURE_MODELS:
            return _FRACTION
        if name == "system-mission-time":
            return 0.0, max(self.model.mission_time, _SCRAMS_MISSION_TIME)
        spans = list(map(self._span, expression.arguments))
        fixed = all(low == high for low, high in spans)
        if OPERATIONS[name].quantile:
            return self._tails(expression) if fixed else _ANYTHING
        if fixed:
            return (value := self.evaluator.value(expression)), value
        if name not in _ARITHMETIC:
            return _ANYTHING
        low, high = reduce(lambda left, right: _corners(_ARITHMETIC[name], left, right), spans)
        return low if low > math.sqrt(_TINY) else min(low, 0.0), high  # after arithmetic, an open end at 0 is closed

    def _tails(self, distribution: Operation) -> Span:
        name = distribution.operation
        if name == "lognormal-deviate":
            return _TINY if self.evaluator.value(distribution) else 0.0, self._quantile(distribution, 1 - 1e-5)
        if name == "normal-deviate":
            return self._quantile(distribution, 1e-10), self._quantile(distribution, 1 - 1e-10)
        low, high = self._quantile(distribution, 0.0), self._quantile(distribution, 1 - 1e-16)
        if name == "beta-deviate":  # SCRAM puts its top at 1, or above if any of it lies above 0.99
            return _FROM_ZERO if high > 0.9 else _FRACTION
        return _TINY if name == "gamma-deviate" else low, high

    def _quantile(self, distribution: Operation, share: float) -> float:
        try:
            return float(Evaluator(self.model, draw=lambda: share).value(distribution))
        except TreefallError:
            return math.copysign(math.inf, share - 0.5)


def _corners(function: Callable[[float, float], float], left: Span, right: Span) -> Span:
    if function is truediv and (right[0] <= 0 <= right[1] or max(left[0], right[0]) <= _TINY):
        return _ANYTHING
    values = [function(*pair) for pair in product(left, right)]
    return _ANYTHING if any(map(math.isnan, values)) else (min(values), max(values))
