"""The moments at which a top is valued, and the weights that make its mean.

Tests make the curve a sawtooth, which evenly spaced points would misread. So the mean is a Gauss-Legendre sum over
pieces that end at each test. Where the curve bends quickly, after the start and while repairs follow a test, the pieces
are cut at 1, 3, 9, 27... hours, so that none is long beside the time in which the curve changes.
"""

import math
from typing import NamedTuple

import numpy as np

from app.engine.compiled import Floats
from app.errors import LimitError
from app.model.values.time_scales import Schedule, TimeScales

MAX_TESTS = 100_000
MAX_FLIGHTS = 1_000_000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_LADDER: Floats = np.power(3.0, np.arange(-24, 20))
_FIRST_RUNG = 2  # time constants: a shorter first piece adds moments but no digits
_LAST_RUNG = 40  # time constants, after which a repair is over
_JUST_AFTER = 1e-8  # of an interval
_MOST_SHIFTS_REFINED = 50


class Moments(NamedTuple):
    times: Floats
    """Hours, rising."""
    weights: Floats
    """They sum to 1. A moment just before or after a test has the weight 0: it is there for the peak."""


def one_moment(time: float) -> Moments:
    return Moments(np.array([time]), np.ones(1))


def moments_until(end: float, scales: TimeScales) -> Moments:
    """For a mean over the time from 0 to `end`."""
    if not end:
        return one_moment(0.0)
    before, after = test_times(scales, end)
    edges = np.unique(np.concatenate([[0, end], before, _after_start(scales, end), *_after_tests(scales, end)]))
    edges = edges[edges <= end]
    halves = np.diff(edges)[:, None] / 2
    inner = (edges[:-1, None] + halves * (1 + _NODES)).ravel()
    extremes = np.unique(np.concatenate([[0, end], before, after]))
    times = np.concatenate([inner, extremes])
    weights = np.concatenate([(halves * _WEIGHTS).ravel() / end, np.zeros(len(extremes))])
    order = np.argsort(times, kind="stable")
    return Moments(times[order], weights[order])


def flights_until(end: float, flight_time: float, scales: TimeScales) -> Moments:
    """The end of each flight. Where the flights repeat, one cycle stands for all."""
    count = max(1, math.ceil(end / flight_time - 1e-9))
    if not scales.shifts and all(first <= interval for first, interval in scales.tests):
        in_step = all(first in (0, interval) for first, interval in scales.tests)
        cycle = math.lcm(*(round(interval / flight_time) for _, interval in scales.tests))
        count = cycle if in_step and count % cycle == 0 else count
    if count > MAX_FLIGHTS:
        raise LimitError(f"The period holds {count:,} flights, and the limit is {MAX_FLIGHTS:,}; shorten it")
    return Moments(np.arange(1, count + 1, dtype=float) * flight_time, np.full(count, 1 / count))


def test_times(scales: TimeScales, end: float) -> tuple[Floats, Floats]:
    """The moments of the tests before `end`, when the curve peaks, and those just after them."""
    if sum(max(0, end - first) / interval for first, interval in scales.tests) > MAX_TESTS:
        raise LimitError(f"{end:,g} hours hold more than {MAX_TESTS:,} periodic tests; shorten the time")
    before = [_tests(schedule, end) for schedule in scales.tests]
    after = [times + _JUST_AFTER * schedule.interval for times, schedule in zip(before, scales.tests, strict=True)]
    before_all, after_all = (np.concatenate([np.zeros(0), *times]) for times in (before, after))
    # Schedules that meet need one moment after the meeting: the latest, which is after them all.
    order = np.lexsort((-after_all, before_all))
    distinct, first = np.unique(before_all[order], return_index=True)
    return distinct, after_all[order][first].clip(max=end)


def _tests(schedule: Schedule, end: float) -> Floats:
    count = math.ceil((end - schedule.first) / schedule.interval - 1e-9)
    return schedule.first + schedule.interval * np.arange(max(0, count), dtype=float)


def _rungs(repair_rates: set[float], failure_rate: float) -> Floats:
    """Any subset of the events can set the pace of failures, so those rungs have no upper end."""
    wanted = _LADDER * failure_rate >= _FIRST_RUNG
    for rate in repair_rates:
        wanted |= (_LADDER * rate >= _FIRST_RUNG) & (_LADDER * rate <= _LAST_RUNG)
    return _LADDER[wanted]


def _after_start(scales: TimeScales, end: float) -> Floats:
    edges = [_rungs(scales.repair_rates, scales.failure_rate)]
    if scales.shifts or scales.free_form:
        # A Weibull hazard can be infinite where it sets in, and steep anywhere.
        starts = np.array([0.0, *(shift for shift in sorted(scales.shifts) if 0 < shift < end)])
        refined = starts if len(starts) <= _MOST_SHIFTS_REFINED else starts[:1]
        edges += [np.linspace(0, end, 65), starts, (refined[:, None] + end * _LADDER[_LADDER < 1 / 64]).ravel()]
    return np.concatenate(edges)


def _after_tests(scales: TimeScales, end: float) -> list[Floats]:
    edges = []
    for schedule, repair_rates in scales.tests.items():
        rungs = _rungs(repair_rates, scales.failure_rate)
        edges.append((_tests(schedule, end)[:, None] + rungs[rungs < schedule.interval]).ravel())
    return edges
