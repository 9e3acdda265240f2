"""Uncertainty by Latin hypercube sampling. Each distribution is one dimension, so a shared parameter is drawn once."""

from itertools import count

import numpy as np

from app.analysis.context import Context
from app.analysis.questions.uncertainty.result import Histogram, UncertaintyResult
from app.analysis.solving.response import Response
from app.engine.compiled import Floats
from app.engine.sampling.latin_hypercube import stratified
from app.model.quantities import Evaluator

_PERCENTILES = (1, 5, 25, 50, 75, 95, 99)
_BINS = 40


def analyze_uncertainty(context: Context) -> UncertaintyResult:
    options, response, dimensions = context.options, Response(context), count()
    evaluator = Evaluator(
        context.model, options.mission_time, lambda: stratified(options.samples, options.seed, next(dimensions))
    )
    varied = response.vary(evaluator, options.samples)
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
        value=varied.point,
        samples=options.samples,
        seed=options.seed,
        mean=float(varied.values.mean()),
        deviation=float(varied.values.std(ddof=1)) if np.ptp(varied.values) else 0.0,
        percentiles=dict(zip(_PERCENTILES, np.percentile(varied.values, _PERCENTILES).tolist(), strict=True)),
        histogram=_histogram(varied.values),
    )


def _histogram(values: Floats) -> Histogram:
    low, high = float(values.min()), float(values.max())
    if high - low <= 1e-12 * high:
        return Histogram(edges=[low, high], counts=[len(values)], logarithmic=False)
    logarithmic = low > 0 and high > 20 * low
    counts, edges = np.histogram(values, (np.geomspace if logarithmic else np.linspace)(low, high, _BINS + 1))
    return Histogram(edges=edges.tolist(), counts=counts.tolist(), logarithmic=logarithmic)
