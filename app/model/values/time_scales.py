"""How failure data changes with time, noted as it is evaluated, so that an average can be taken at the right times."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from app.model.values.periodic_tests import Number, schedule_of


class Schedule(NamedTuple):
    first: float
    interval: float


@dataclass
class TimeScales:
    tests: dict[Schedule, set[float]] = field(default_factory=dict)
    """Each schedule of tests or overhauls, with the rates of the repairs that follow them."""
    failure_rate: float = 0.0
    """The sum of all constant rates: no top changes faster than this between tests."""
    repair_rates: set[float] = field(default_factory=set)
    """Of the repairs that begin as soon as a component fails."""
    shifts: set[float] = field(default_factory=set)
    """When each Weibull law sets in."""
    free_form: bool = False
    """An expression does its own arithmetic on the mission time."""
    laws: set[tuple[Number, ...]] = field(default_factory=set)
    """The different laws that were met, with their arguments: each is a curve to evaluate."""
    sampled_tests: bool = False
    """A schedule differs from sample to sample, and so is not among `tests`."""

    @property
    def longest_interval(self) -> float:
        return max((schedule.interval for schedule in self.tests), default=0.0)

    def note(self, law: str, arguments: tuple[Number, ...]) -> None:
        """The arguments are those of the Open-PSA operation `law`. The last is the time."""
        if not all(isinstance(argument, float) for argument in arguments[:-1]):
            self.sampled_tests |= law == "periodic-test" and any(map(np.ndim, schedule_of(arguments)))
            return
        self.laws.add((law, *arguments[:-1]))
        if law == "Weibull":
            self.shifts.add(arguments[2])
        elif law == "GLM":
            self.failure_rate += arguments[1]
            self.repair_rates.add(arguments[2])
        else:
            self.failure_rate += arguments[0]
        if law == "periodic-test":
            self._note_tests(arguments)

    def _note_tests(self, arguments: tuple[Number, ...]) -> None:
        interval, first = schedule_of(arguments)
        repair_rates = {4: (), 5: arguments[1:2], 11: arguments[1:3]}[len(arguments)]
        starts = [first, first + arguments[6]] if len(arguments) == 11 else [first]  # such a test also ends
        for start in starts:
            self.tests.setdefault(Schedule(start, interval), set()).update(rate for rate in repair_rates if rate)
