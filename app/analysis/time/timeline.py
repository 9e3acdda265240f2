"""A model's basis with the options' overrides: what values mean, and the moments at which they are taken."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial

from app.analysis.figures import TimeBasis
from app.analysis.options import Options
from app.analysis.time.moments import Moments, flights_until, moments_until, one_moment
from app.errors import AnalysisError, TreefallError
from app.model.document import Basis, Model
from app.model.failure import Expression
from app.model.flights import FlightEvaluator
from app.model.quantities import Evaluator
from app.model.time_problems import NO_FLIGHT_TIME
from app.model.values.operations import Number
from app.model.values.time_scales import TimeScales

Draw = Callable[[], Number]


class Timeline:
    def __init__(self, model: Model, options: Options) -> None:
        self.model = model
        self.basis: Basis = options.basis or model.basis or "instant"
        self.mission_time = model.mission_time if options.mission_time is None else options.mission_time
        self.chosen_period = options.period or model.period
        self.flight_time = (options.flight_time or model.flight_time) if self.basis == "flight" else None
        if self.basis == "flight" and not self.flight_time:
            raise AnalysisError(NO_FLIGHT_TIME)

    @property
    def is_mean(self) -> bool:
        return self.basis != "instant"

    def described(self) -> TimeBasis:
        return TimeBasis(basis=self.basis, period=self.period if self.is_mean else None, flight_time=self.flight_time)

    def evaluator(self, time: Number, draw: Draw | None = None) -> Evaluator:
        if self.flight_time:
            return FlightEvaluator(self.model, self.flight_time, time, draw)
        return Evaluator(self.model, time, draw)

    def at_mission_time(self) -> Evaluator:
        """For the instant basis, and on any basis for checking the failure data."""
        return self.evaluator(max(self.mission_time, self.flight_time or 0.0))

    @cached_property
    def scales(self) -> TimeScales:
        """Of the whole model, so that all its tops are averaged over one period."""
        evaluator = self.at_mission_time()
        for evaluate in _quantities(self.model, evaluator):
            with suppress(TreefallError):  # whatever needs this quantity reports it
                evaluate()
        return evaluator.scales

    @cached_property
    def period(self) -> float:
        """The mission time, lengthened to whole test intervals, so that a rarer test never looks free."""
        if self.chosen_period:
            return self.chosen_period
        unit = self.scales.longest_interval or self.flight_time
        return unit * max(1, math.ceil(self.mission_time / unit - 1e-9)) if unit else self.mission_time

    @property
    def span(self) -> float:
        """The hours that a figure over time covers."""
        return self.period if self.is_mean else self.mission_time

    @cached_property
    def over_span(self) -> Moments:
        if self.flight_time:
            return flights_until(self.period, self.flight_time, self.scales)
        return moments_until(self.span, self.scales)

    @cached_property
    def moments(self) -> Moments:
        """Those whose mean is a top's value."""
        return self.over_span if self.is_mean else one_moment(self.mission_time)

    @cached_property
    def at_moments(self) -> Evaluator:
        """Shared, so that a law is evaluated once for all who ask."""
        return self.evaluator_over(self.moments)

    def evaluator_over(self, moments: Moments) -> Evaluator:
        return self.evaluator(moments.times if len(moments.times) > 1 else float(moments.times[0]))

    def short_period(self) -> str | None:
        """A sentence, if the period that the user chose ends before the rarest test."""
        if not self.is_mean or self.period >= self.scales.longest_interval * (1 - 1e-9):
            return None
        return (
            f"The period of {self.period:,g} hours is shorter than the longest test or overhaul interval, "
            f"{self.scales.longest_interval:,g} hours, so the average misses the worst of it"
        )


def _quantities(model: Model, evaluator: Evaluator) -> Iterator[Callable[[], Number]]:
    for event in model.events.values():
        if event.failure and type(getattr(event.failure, "probability", None)) is not float:
            yield partial(evaluator.event, event)
    expressions: list[Expression | None] = []
    for group in model.ccf_groups.values():
        expressions += [group.probability, *group.factors]
    for tree in model.event_trees.values():
        expressions += [tree.initiator.frequency] if tree.initiator else []
        expressions += [barrier.probability for barrier in tree.barriers]
        expressions += [factor for branch in tree.root.walk() for factor in branch.factors]
    yield from (partial(evaluator.value, each) for each in expressions if not isinstance(each, float | None))
