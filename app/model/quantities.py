"""Turns an event's failure data into its probability, and into the rate at which it fails."""

from typing import NamedTuple

import numpy as np

from app.errors import InvalidInputError
from app.model import failure as data
from app.model.failure import Expression, Operation
from app.model.fault_tree import Event
from app.model.values.expressions import Expressions, MissingValueError
from app.model.values.operations import Number

__all__ = ["WHOLE", "Evaluator", "MissingValueError", "RateShare"]


class RateShare(NamedTuple):
    """The part of an event's rates that is counted, where a beta group splits them."""

    undetected: Number
    detected: Number


WHOLE = RateShare(1.0, 1.0)


class Evaluator(Expressions):
    def event(self, event: Event, share: RateShare = WHOLE) -> Number:
        """Its probability; for an initiating event, its frequency."""
        if event.type == "house":
            return float(event.state)
        if event.type == "initiating" and not isinstance(event.failure, data.Frequency | data.FixedProbability):
            raise MissingValueError("it has no frequency")
        match failure := self._failure_of(event):
            case data.FixedProbability():
                return self.probability(failure.probability)
            case data.Frequency():
                return self.frequency(failure.frequency)
            case data.FailureRate(time=None):
                return self.law("exponential", self.needed(failure.rate, "failure rate") * share.undetected)
            case data.FailureRate():
                hours = self.needed(failure.time, "exposure time")
                return self.apply("exponential", self.needed(failure.rate, "failure rate") * share.undetected, hours)
            case data.Repairable():
                hours = self.duration(failure.repair_time, "repair time")
                rate = self.needed(failure.rate, "failure rate") * share.undetected
                return self.law("GLM", 0.0, rate, 1 / _given(hours, "repair time"))
            case data.Tested():
                return self._tested(failure, share)
            case data.Weibull():
                scale, shape = self.needed(failure.scale, "scale"), self.needed(failure.shape, "shape")
                return self.law("Weibull", scale, shape, self.value(failure.shift))
        raise MissingValueError("it has no probability")

    def hazard(self, event: Event, share: RateShare = WHOLE) -> Number:
        """The rate per hour at which the event fails while it works, or None if it has no such rate.

        A detected failure does not count, since it trips the plant (IEC 61508).
        """
        match failure := self._failure_of(event):
            case _ if event.type in ("house", "initiating"):
                return None
            case data.FailureRate(time=None) | data.Repairable() | data.Tested():
                return self.needed(failure.rate, "failure rate") * share.undetected
            case data.Weibull():
                return self._weibull_hazard(failure.scale, failure.shape, failure.shift)
            case data.FixedProbability():
                return self.hazard_of(failure.probability)
        return None

    def hazard_of(self, probability: Expression | None) -> Number:
        """Imported failure data can be a law written as an expression. It fails at that law's rate."""
        probability = self.resolved(probability)
        if not (isinstance(probability, Operation) and self.is_law_of_time(probability)):
            return None
        if probability.operation == "Weibull":
            return self._weibull_hazard(*probability.arguments[:3])
        return self.value(probability.arguments[1 if probability.operation == "GLM" else 0])

    def needed(self, expression: Expression | None, what: str) -> Number:
        value = self.value(_given(expression, what))
        if isinstance(value, float) and value < 0:
            raise InvalidInputError(f"the {what} is {value:g}, and must be at least 0")
        return value

    def duration(self, expression: Expression | None, what: str) -> Number:
        """Hours, above 0. None if it is not given."""
        hours = None if expression is None else self.value(expression)
        if isinstance(hours, float) and hours <= 0:
            raise InvalidInputError(f"the {what} {hours:g} is not above 0")
        return hours

    def _failure_of(self, event: Event) -> data.Failure | None:
        """Samples are kept for each distribution object, so events share a draw by using their type's own."""
        kind = self.model.component_types.get(event.component_type) if self._draw and event.component_type else None
        return kind.failure if kind and kind.failure == event.failure else event.failure

    def _tested(self, failure: data.Tested, share: RateShare) -> Number:
        """Down when any of three independent parts is: found by the test, missed by it, or detected at once."""
        # What is wrong is refused before what is missing is listed, so that a draft holds nothing wrong.
        interval = self.duration(failure.interval, "test interval")
        overhaul = self.duration(failure.overhaul, "overhaul interval")
        repair_time = self.duration(failure.repair_time, "repair time")
        detected_repair_time = self.duration(failure.detected_repair_time, "repair time of detected failures")
        coverage = self.probability(failure.coverage, "proof test coverage")
        detected_rate = self.needed(failure.detected_rate, "detected rate") * share.detected
        first = interval if failure.first_test is None else self.needed(failure.first_test, "time of the first test")
        rate = self.needed(failure.rate, "failure rate") * share.undetected

        repair = [] if repair_time is None else [1 / repair_time]
        down = self.law("periodic-test", rate * coverage, *repair, _given(interval, "test interval"), first)
        if np.any(coverage != 1):
            if overhaul is None:
                raise MissingValueError("it has a proof test coverage below 100%, but no overhaul to find the rest")
            down = _either(down, self.law("periodic-test", rate * (1 - coverage), *repair, overhaul, overhaul))
        if np.any(detected_rate):
            hours = repair_time if detected_repair_time is None else detected_repair_time
            hours = _given(hours, "repair time for its detected failures")
            down = _either(down, self.law("GLM", 0.0, detected_rate, 1 / hours))
        return down

    def _weibull_hazard(self, scale: Expression | None, shape: Expression | None, shift: Expression) -> Number:
        hours, power, age = self.needed(scale, "scale"), self.needed(shape, "shape"), self.time - self.value(shift)
        with np.errstate(all="ignore"):
            return np.where(age > 0, power / hours * np.abs(age / np.asarray(hours)) ** (power - 1), 0.0)[()]


def _given(value: Number, what: str) -> Number:
    if value is None:
        raise MissingValueError(f"it has no {what}")
    return value


def _either(first: Number, second: Number) -> Number:
    return first + second * (1 - first)
