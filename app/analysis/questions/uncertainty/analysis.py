"""Uncertainty by Latin hypercube sampling. Each distribution is one dimension, so a shared parameter is drawn once."""

from functools import partial
from itertools import count

import numpy as np

from app.analysis.context import Context
from app.analysis.describing.over_time import warn_of_instant
from app.analysis.questions.uncertainty.result import Histogram, UncertaintyResult
from app.analysis.solving.response import Response, Varied
from app.analysis.time.moments import one_moment
from app.engine.compiled import Floats
from app.engine.sampling.latin_hypercube import stratified
from app.errors import LimitError

_PERCENTILES = (1, 5, 25, 50, 75, 95, 99)
_BINS = 40
MAX_SAMPLED_VALUES = 20_000_000_000


def analyze_uncertainty(context: Context) -> UncertaintyResult:
    options, response = context.options, Response(context)
    varied = _sampled(context, response)
    warn_of_instant(response.solver, [response.top])
    if not varied.varying:
        context.warn(f"No event under '{response.top.name}' has a distribution, so every sample is the same.")
    if varied.clipped:
        context.warn(
            f"{varied.clipped:,} sampled values fell below 0, or above a probability of 1, and were set to that bound."
        )
    context.note("Samples are a seeded Latin hypercube. A parameter is drawn once for all the events that share it.")
    return UncertaintyResult(
        top=response.top.name,
        measure=response.top.measure,
        method=varied.method,
        value=response.point_value(varied.form),
        samples=options.samples,
        seed=options.seed,
        mean=float(varied.values.mean()),
        deviation=float(varied.values.std(ddof=1)) if np.ptp(varied.values) else 0.0,
        percentiles=dict(zip(_PERCENTILES, np.percentile(varied.values, _PERCENTILES).tolist(), strict=True)),
        histogram=_histogram(varied.values),
    )


def _sampled(context: Context, response: Response) -> Varied:
    """Each sample's value is its own mean over the moments of the basis."""
    options, logic, dimensions = context.options, response.logic, count()
    varies = any(variable.peak is not None for variable in logic.variables.values())
    times, weights = context.timeline.moments if varies else one_moment(logic.evaluator.time)
    times, weights = times[weights > 0], weights[weights > 0]
    if varies and len(times) * options.samples * len(logic.variables) > MAX_SAMPLED_VALUES:
        raise LimitError(
            f"{len(logic.variables):,} events x {len(times):,} moments x {options.samples:,} samples is over the limit "
            f"of {MAX_SAMPLED_VALUES:,}; ask for fewer samples, or a shorter period"
        )
    evaluator = context.timeline.evaluator(0.0, lambda: stratified(options.samples, options.seed, next(dimensions)))
    stage, means, clipped = context.stage("Evaluating", 0.5, 0.95), np.zeros(options.samples), 0

    def progress(moments_done: int, part: float) -> None:
        stage((moments_done + part) / len(times))

    for number, (time, weight) in enumerate(zip(times.tolist(), weights.tolist(), strict=True)):
        evaluator.move_to(time)
        varied = response.vary(evaluator, options.samples, partial(progress, number))
        means += weight * varied.values
        clipped = max(clipped, varied.clipped)
    if varies and evaluator.scales.sampled_tests:
        context.warn(
            "A test interval has a distribution. Averages are taken at the moments that suit its point value, so those "
            "of single samples are approximate."
        )
    return varied._replace(values=means, clipped=clipped)


def _histogram(values: Floats) -> Histogram:
    low, high = float(values.min()), float(values.max())
    if high - low <= 1e-12 * high:
        return Histogram(edges=[low, high], counts=[len(values)], logarithmic=False)
    logarithmic = low > 0 and high > 20 * low
    counts, edges = np.histogram(values, (np.geomspace if logarithmic else np.linspace)(low, high, _BINS + 1))
    return Histogram(edges=edges.tolist(), counts=counts.tolist(), logarithmic=logarithmic)
