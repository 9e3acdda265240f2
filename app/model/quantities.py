"""Turns expressions and failure data into numbers."""

import math
from collections.abc import Callable

import numpy as np

from app.errors import AnalysisError, InvalidInputError, LimitError
from app.model import failure as data
from app.model.document import Model
from app.model.failure import Expression, Measured, Operation, Reference
from app.model.fault_tree import Event
from app.model.values.operations import OPERATIONS, Number
from app.model.values.units import HOURS, HOURS_PER_YEAR, PER_HOURS, is_per_hour

MAX_NESTING = 100


class MissingValueError(AnalysisError):
    """The draft does not give this value yet."""


class Evaluator:
    """Point values, or arrays of them when `mission_time` is an array or `draw` gives uniform samples.

    Errors name the cause; the caller, which knows the element, adds the place.
    """

    def __init__(self, model: Model, mission_time: Number = None, draw: Callable[[], Number] | None = None) -> None:
        self.model = model
        time = model.mission_time if mission_time is None else mission_time
        self.time = float(time) if isinstance(time, int) else time
        self.tests: set[tuple[float, float]] = set()  # first test and interval of each periodic test that was met
        self.shifts: set[float] = set()  # when each Weibull law that was met sets in
        self._draw = draw
        self._draws: dict[int, Number] = {}
        self._parameters: dict[str, Number] = {}
        self._open: list[str] = []

    def value(self, expression: Expression) -> Number:
        """In hours, or per hour."""
        return self._evaluate(expression, 0)

    def frequency(self, expression: Expression) -> Number:
        """Per year."""
        value = self.value(expression)
        if is_per_hour(expression, self.model.parameters):
            value = value * HOURS_PER_YEAR
        if isinstance(value, float) and value < 0:
            raise InvalidInputError(f"the frequency {value:g} is below 0")
        return value

    def probability(self, expression: Expression) -> Number:
        return _probability(expression if type(expression) is float else self.value(expression))

    def event(self, event: Event) -> Number:
        """Its probability; for an initiating event, its frequency."""
        if event.type == "house":
            return float(event.state)
        if event.type == "initiating" and not isinstance(event.failure, data.Frequency | data.FixedProbability):
            raise MissingValueError("it has no frequency")
        match event.failure:
            case data.FixedProbability(probability=probability):
                return self.probability(probability)
            case data.Frequency(frequency=frequency):
                return self.frequency(frequency)
            case data.FailureRate(rate=rate, time=time):
                exposure = self.time if time is None else self.value(time)
                return self._apply("exponential", self.value(rate), exposure)
            case data.Repairable(rate=rate, repair_time=repair_time):
                hours = self.value(repair_time)
                if isinstance(hours, float) and hours <= 0:
                    raise InvalidInputError(f"the repair time {hours:g} is not above 0")
                return self._apply("GLM", 0.0, self.value(rate), 1 / hours, self.time)
            case data.Tested(rate=rate, interval=interval, first_test=first):
                hours = self.value(interval)
                start = hours if first is None else self.value(first)
                return self._apply("periodic-test", self.value(rate), hours, start, self.time)
            case data.Weibull(scale=scale, shape=shape, shift=shift):
                return self._apply("Weibull", self.value(scale), self.value(shape), self.value(shift), self.time)
        raise MissingValueError("it has no probability")

    def _evaluate(self, expression: Expression, depth: int) -> Number:
        if depth > MAX_NESTING:
            raise LimitError(f"its expressions and parameters are nested more than {MAX_NESTING} deep")
        if isinstance(expression, Reference):
            return self._parameter(expression.parameter, depth)
        if isinstance(expression, Measured):
            value, unit = self._evaluate(expression.value, depth + 1), expression.unit
            return value * HOURS[unit] if unit in HOURS else value / PER_HOURS[unit]
        if not isinstance(expression, Operation):
            return float(expression)
        name = expression.operation
        arguments = [self._evaluate(argument, depth + 1) for argument in expression.arguments]
        if name == "system-mission-time":
            arguments.append(self.time)
        if self._draw and name in OPERATIONS and (quantile := OPERATIONS[name].quantile):
            if id(expression) not in self._draws:
                self._draws[id(expression)] = self._draw()
            with np.errstate(all="ignore"):
                return quantile(self._draws[id(expression)], *arguments)
        return self._apply(name, *arguments)

    def _parameter(self, key: str, depth: int) -> Number:
        if key in self._parameters:
            return self._parameters[key]
        parameter = self.model.parameters.get(key)
        if parameter is None:
            raise InvalidInputError(f"the parameter '{key}' is not defined")
        if key in self._open:
            loop = [self.model.parameters[step].name for step in (*self._open[self._open.index(key) :], key)]
            raise InvalidInputError(f"the parameters form a cycle: {' -> '.join(loop)}")
        if parameter.value is None:
            raise MissingValueError(f"the parameter '{parameter.name}' has no value")
        self._open.append(key)
        try:
            value = self._parameters[key] = self._evaluate(parameter.value, depth + 1)
        finally:
            self._open.pop()
        return value

    def _apply(self, name: str, *arguments: Number) -> Number:
        rule = OPERATIONS.get(name)
        if rule is None:
            raise InvalidInputError(f"the operation '{name}' is not supported")
        if not rule.least <= len(arguments) <= rule.most:
            raise InvalidInputError(f"'{name}' with {len(arguments)} arguments is not supported")
        if name == "periodic-test" and isinstance(arguments[-2], float) and isinstance(arguments[-3], float):
            self.tests.add((arguments[-2], arguments[-3]))
        if name == "Weibull" and isinstance(arguments[2], float):
            self.shifts.add(arguments[2])
        plain = all(isinstance(argument, float) for argument in arguments)
        if plain and rule.holds and not rule.holds(*arguments):
            raise InvalidInputError(f"{_call(name, arguments)} needs {rule.requirement}")
        with np.errstate(all="ignore"):
            result = rule.value(*(map(np.float64, arguments) if plain else arguments))
        if plain and not math.isfinite(result):
            raise InvalidInputError(f"{_call(name, arguments)} is not a finite number")
        return float(result) if plain else result


def _call(name: str, arguments: tuple[float, ...]) -> str:
    return f"{name}({', '.join(f'{argument:g}' for argument in arguments[:8])})"


def _probability(value: Number) -> Number:
    if isinstance(value, float) and not 0 <= value <= 1:
        raise InvalidInputError(f"the probability {value!r} is outside 0..1")
    return value
