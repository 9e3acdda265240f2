"""The top's value over the mission, or over the period where the basis has one, and its mean."""

import numpy as np

from app.analysis.context import Context
from app.analysis.questions.mission.mean_time import mean_time_to_failure
from app.analysis.questions.mission.result import MissionResult
from app.analysis.solving.response import Response
from app.analysis.time.moments import test_times
from app.engine.compiled import Floats
from app.model.flights import whole_flights

_MOST_TEETH_DRAWN = 1000


def analyze_mission(context: Context) -> MissionResult:
    response, timeline = Response(context), context.timeline
    times, moments = _drawn_times(context, response), timeline.over_span
    everywhere = np.concatenate([times, moments.times])
    varied = response.vary(timeline.evaluator(everywhere), len(everywhere), context.stage("Evaluating", 0.5, 0.95))
    if not varied.varying:
        context.warn(f"No event under '{response.top.name}' depends on time, so its value is constant.")
    mttf, mttf_interval = mean_time_to_failure(response)
    return MissionResult(
        top=response.top.name,
        measure=response.top.measure,
        method=varied.method,
        times=times.tolist(),
        values=varied.values[: len(times)].tolist(),
        mean=float(varied.values[len(times) :] @ moments.weights),
        peak=float(varied.values.max()),
        mttf=mttf,
        mttf_interval=mttf_interval,
    )


def _drawn_times(context: Context, response: Response) -> Floats:
    """Evenly spaced, and on both sides of each test under the top."""
    end, flight = context.timeline.span, context.timeline.flight_time
    times = np.linspace(0, end, context.options.points)
    before, after = test_times(response.logic.evaluator.scales, end)
    if len(before) <= _MOST_TEETH_DRAWN:
        times = np.concatenate([times, before, before + flight if flight else after])
    else:
        context.warn("There are too many tests to draw each one. The mean and the peak allow for all of them.")
    return np.unique(whole_flights(times, flight).clip(min=1) * flight if flight else times)
