"""The top's value over the mission, and its mean.

Periodic tests make the curve a sawtooth, which evenly spaced points would misread. So the mean is a Gauss-Legendre sum
over pieces that end at each test, and that get shorter towards the start, where repairable events settle, and towards
each Weibull shift.
"""

import numpy as np

from app.analysis.context import Context
from app.analysis.questions.mission.result import MissionResult
from app.analysis.solving.response import Response
from app.engine.compiled import Floats
from app.errors import LimitError
from app.model.quantities import Evaluator

MAX_TESTS = 100_000
_MOST_TEETH_DRAWN = 1000
_MOST_SHIFTS_REFINED = 50
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def analyze_mission(context: Context) -> MissionResult:
    response = Response(context)
    end = float(response.logic.evaluator.time)
    tests = _test_times(response.logic.evaluator.tests, end)
    peaks, troughs = tests, tests + end * 1e-7
    times = np.linspace(0, end, context.options.points)
    if len(tests) <= _MOST_TEETH_DRAWN:
        times = np.unique(np.concatenate([times, peaks, troughs[troughs < end]]))
    else:
        context.warn("There are too many tests to draw each one. The mean and the peak allow for all of them.")
    edges = np.unique(np.concatenate([np.linspace(0, end, 65), _settling(response.logic.evaluator.shifts, end), tests]))
    halves = np.diff(edges)[:, None] / 2
    inner = (edges[:-1, None] + halves * (1 + _NODES)).ravel()
    everywhere = np.concatenate([times, inner, peaks])
    varied = response.vary(Evaluator(context.model, everywhere), len(everywhere))
    drawn, summed = varied.values[: len(times)], varied.values[len(times) : len(times) + len(inner)]
    if not varied.varying:
        context.warn(f"No event under '{response.top.name}' depends on time, so its value is constant.")
    return MissionResult(
        top=response.top.name,
        measure=response.top.measure,
        method=varied.method,
        times=times.tolist(),
        values=drawn.tolist(),
        mean=float(summed @ (halves * _WEIGHTS).ravel() / end) if end else float(drawn[0]),
        peak=float(varied.values.max()),
    )


def _settling(shifts: set[float], end: float) -> Floats:
    starts = np.array([0.0, *(shift for shift in shifts if 0 < shift < end)])
    refined = starts if len(starts) <= _MOST_SHIFTS_REFINED else starts[:1]
    return np.concatenate([starts, (refined[:, None] + end * 0.5 ** np.arange(7, 30)).clip(max=end).ravel()])


def _test_times(schedules: set[tuple[float, float]], end: float) -> Floats:
    if sum(max(0, end - first) / interval for first, interval in schedules) > MAX_TESTS:
        raise LimitError(f"The mission holds more than {MAX_TESTS:,} periodic tests; shorten it")
    return np.unique(np.concatenate([np.zeros(0), *(np.arange(first, end, interval) for first, interval in schedules)]))
