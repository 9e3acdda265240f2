"""Writes expressions. Open-PSA's units convert nothing, so ours are multiplied out."""

from app.formats.mef.writing.bounds import Bounds
from app.formats.mef.writing.output import child, identifiers, operation
from app.formats.mef.xml import Node
from app.model import failure as data
from app.model.failure import Expression, Measured, Operation, Reference
from app.model.quantities import Evaluator, MissingValueError
from app.model.values.units import HOURS, HOURS_PER_YEAR, PER_HOURS, is_per_hour

_MISSION_TIME = Operation(operation="system-mission-time")
# The arguments of each distribution that are in the unit of its value.
_SCALES = {
    ("lognormal-deviate", 3): (0,),
    ("normal-deviate", 2): (0, 1),
    ("uniform-deviate", 2): (0, 1),
    ("gamma-deviate", 2): (1,),
}


class ExpressionWriter:
    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator, self.model = evaluator, evaluator.model
        self.parameters = identifiers().assign(self.model.parameters)
        self.bounds = Bounds(self.model, lambda key: self._as_written(self.model.parameters[key].value or 0.0))

    def is_known(self, expression: Expression | None) -> bool:
        try:
            return expression is not None and self.evaluator.value(expression) is not None
        except MissingValueError:
            return False

    def value(self, parent: Node, expression: Expression) -> None:
        self._write(parent, self._as_written(expression))

    def probability(self, parent: Node, expression: Expression) -> None:
        self._write(parent, self.bounds.probability(_in_hours(expression)))

    def per_year(self, frequency: Expression) -> Expression:
        """An expression whose plain value is the frequency."""
        if not is_per_hour(frequency, self.model.parameters):
            return frequency
        if isinstance(frequency, Measured) and frequency.unit in PER_HOURS:  # not by way of hours, which would round it
            return _scaled(_in_hours(frequency.value), HOURS_PER_YEAR / PER_HOURS[frequency.unit])
        return _scaled(_in_hours(frequency), HOURS_PER_YEAR)

    def of_failure(self, failure: data.Failure) -> Expression:
        """Of failure data that are complete."""
        match failure:
            case data.FixedProbability(probability=probability):
                return probability
            case data.Frequency(frequency=frequency):
                return self.per_year(frequency)
            case data.FailureRate(rate=rate, time=time):
                return operation("exponential", _given(rate), _MISSION_TIME if time is None else time)
            case data.Repairable(rate=rate, repair_time=hours):
                return _repairable(_given(rate), _given(hours))
            case data.Tested():
                return _tested(failure)
            case data.Weibull(scale=scale, shape=shape, shift=shift):
                return operation("Weibull", _given(scale), _given(shape), shift, _MISSION_TIME)

    def _as_written(self, expression: Expression) -> Expression:
        return self.bounds.guarded(_in_hours(expression))

    def _write(self, parent: Node, expression: Expression) -> None:
        if isinstance(expression, Reference):
            child(parent, "parameter", name=self.parameters[expression.parameter])
        elif not isinstance(expression, Operation):
            child(parent, "float", value=repr(self.evaluator.value(expression)))
        elif _is_first_argument(expression):
            self._write(parent, expression.arguments[0])
        else:
            name, count = expression.operation, len(expression.arguments)
            node = holder = child(parent, name)
            pairs = {"switch": range(0, count - 1, 2), "histogram": range(1, count, 2)}.get(name, ())
            for index, argument in enumerate(expression.arguments):
                if index in pairs:
                    holder = child(node, "case" if name == "switch" else "bin")
                elif index - 1 not in pairs:
                    holder = node
                self._write(holder, argument)


def _given(expression: Expression | None) -> Expression:
    assert expression is not None
    return expression


def _repairable(rate: Expression, repair_time: Expression) -> Expression:
    return operation("GLM", 0.0, rate, operation("div", 1.0, repair_time), _MISSION_TIME)


def _tested(failure: data.Tested) -> Expression:
    """Down when any of three independent parts is: found by the test, missed by it, or detected at once."""
    rate, interval = _given(failure.rate), _given(failure.interval)
    repair = [] if failure.repair_time is None else [operation("div", 1.0, failure.repair_time)]

    def found_every(hours: Expression, first: Expression | None, share: Expression) -> Expression:
        hidden = rate if share == 1 else operation("mul", share, rate)
        return operation("periodic-test", hidden, *repair, hours, hours if first is None else first, _MISSION_TIME)

    parts = [found_every(interval, failure.first_test, failure.coverage)]
    if failure.coverage != 1 and failure.overhaul is not None:
        parts.append(found_every(failure.overhaul, None, operation("sub", 1.0, failure.coverage)))
    hours = failure.repair_time if failure.detected_repair_time is None else failure.detected_repair_time
    if failure.detected_rate != 0 and hours is not None:
        parts.append(_repairable(failure.detected_rate, hours))
    if len(parts) == 1:
        return parts[0]
    return operation("sub", 1.0, operation("mul", *(operation("sub", 1.0, part) for part in parts)))


def _in_hours(expression: Expression) -> Expression:
    if isinstance(expression, Measured):
        unit = expression.unit
        return _scaled(_in_hours(expression.value), HOURS[unit] if unit in HOURS else 1 / PER_HOURS[unit])
    if isinstance(expression, Operation):
        return operation(expression.operation, *map(_in_hours, expression.arguments))
    return expression


def _scaled(expression: Expression, factor: float) -> Expression:
    """A distribution takes the factor into its own arguments where it can, as a person would write it."""
    if factor == 1 or isinstance(expression, float):
        return expression * factor if isinstance(expression, float) else expression
    if isinstance(expression, Operation) and (scales := _SCALES.get((expression.operation, len(expression.arguments)))):
        arguments = (_scaled(each, factor if index in scales else 1) for index, each in enumerate(expression.arguments))
        return operation(expression.operation, *arguments)
    return operation("mul", expression, factor)


def _is_first_argument(expression: Operation) -> bool:
    """SCRAM refuses arithmetic on one number, and a distribution with no spread."""
    match expression.operation, expression.arguments:
        case ("add" | "sub" | "mul" | "div" | "min" | "max" | "mean", [_]) | ("normal-deviate", [_, 0]):
            return True
        case ("lognormal-deviate", [0, _, _] | [_, 1, _]):
            return True
        case "uniform-deviate", [float(low), high]:
            return low == high
    return False
