"""Failure data on the `flight` basis: the probability of being failed at the end of a flight."""

from collections.abc import Callable

import numpy as np

from app.model.document import Model
from app.model.quantities import Evaluator, MissingValueError
from app.model.values.operations import Number
from app.model.values.periodic_tests import exponential, schedule_of


def whole_flights(hours: Number, flight_time: float) -> Number:
    """Rounded up, since a test waits for the end of a flight."""
    flights = np.ceil(hours / flight_time - 1e-9)
    return flights if np.ndim(flights) else float(flights)


class FlightEvaluator(Evaluator):
    """Its `time` is the flight hours flown by the end of a flight.

    An active failure is mended before the next flight, so it is exposed for one. A latent one stays until its test.
    """

    def __init__(
        self, model: Model, flight_time: float, flown: Number, draw: Callable[[], Number] | None = None
    ) -> None:
        super().__init__(model, flown, draw)
        self.flight_time = flight_time

    def law(self, name: str, *arguments: Number) -> Number:
        if name == "exponential":
            return self.apply(name, *arguments, self.flight_time)
        if name == "GLM":  # nothing is repaired in the air
            on_demand, rate, _ = arguments
            return self.apply(name, on_demand, rate, 0.0, self.flight_time)
        if name == "Weibull":
            return self._at_its_age(*arguments)
        return self._latent(*arguments, self.time)

    def _own_time(self) -> Number:
        return self.flight_time

    def _at_its_age(self, scale: Number, shape: Number, shift: Number) -> Number:
        self.scales.note("Weibull", (scale, shape, shift, self.time))
        before, after = (
            (np.maximum(hours - shift, 0.0) / scale) ** shape for hours in (self.time - self.flight_time, self.time)
        )
        return exponential(1.0, after - before)

    def _latent(self, *arguments: Number) -> Number:
        if len(arguments) == 11:
            raise MissingValueError("its test has a duration and faults of its own, which mean nothing per flight")
        rate, (interval, first) = arguments[0], schedule_of(arguments)
        interval, first = (whole_flights(hours, self.flight_time) * self.flight_time for hours in (interval, first))
        return super().law("periodic-test", rate, interval, first)
