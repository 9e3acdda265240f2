"""The mean time to failure: the integral, over all time, of the probability that the top has not yet come about."""

import math

import numpy as np

from app.analysis.figures import Interval
from app.analysis.solving import substitutions
from app.analysis.solving.by_dynamic import batch_rows, half_width, parts_under, value_with
from app.analysis.solving.exact_form import values_over
from app.analysis.solving.response import Response
from app.analysis.time.moments import Moments
from app.analysis.translation.logic import Logic
from app.analysis.translation.onset import negated_variables
from app.analysis.translation.sweep import Sweep
from app.engine.compiled import Floats
from app.errors import AnalysisError, LimitError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_FOREVER = 1e150
_DOUBLINGS: Floats = np.power(2.0, np.arange(-40, 100))
_NEGLIGIBLE = 1e-12
_MOST_WORK = 2_000_000_000


def mean_time_to_failure(response: Response) -> tuple[float | None, Interval | None]:
    """Hours, and an interval if a part is simulated. None unless the top, once true, stays true."""
    logic, top = response.logic, response.top
    (root,) = logic.graph.substitute([top.root], logic.steady_flags())
    if top.measure != "probability" or substitutions.needs_cut_sets(logic, root) or not _only_rises(logic, root):
        return None, None
    try:
        return _integral(response, root ^ 1)
    except (LimitError, AnalysisError):
        logic.context.note("The mean time to failure is left out: it would take too long.")
        return None, None


def _only_rises(logic: Logic, root: int) -> bool:
    """Whether something under it changes with time, and nothing that does is repaired or negated."""
    varying = {x for x in logic.graph.variables_under([root]) if logic.varies(logic.variables[x])}
    repaired = logic.any_repaired(logic.variables[x] for x in varying)
    negated = negated_variables(logic.graph, [root], logic.joint_outputs) & (varying | logic.joint_outputs)
    return bool(varying and not repaired and not negated)


def _integral(response: Response, survives: int) -> tuple[float | None, Interval | None]:
    logic = response.logic
    form = response.solver.exact_form(survives, 100 * len(_NODES))
    if form is None:
        raise LimitError("No exact method fits")
    # A first look finds between which doublings of the time the top comes about.
    times = np.append(_DOUBLINGS, _FOREVER)
    glance = Sweep(logic.timeline, Moments(times, np.zeros(len(times))))
    surviving = np.broadcast_to(values_over(form, logic.curves(form.variables, glance)), times.shape)
    if surviving[-1] > 0:
        return math.inf, None
    mattering = np.flatnonzero(surviving[:-1] * _DOUBLINGS > _NEGLIGIBLE * (surviving[:-1] * _DOUBLINGS).max())
    if not len(mattering):
        return 0.0, None
    end = 2 * _DOUBLINGS[mattering[-1]]
    shifts = [0.0, *(shift for shift in logic.evaluator.scales.shifts if shift < end)]
    steps = end * np.power(2.0, -np.arange(0, 4 * min(len(mattering), 40)) / 4)
    edges = np.unique(np.concatenate([shifts, (np.array(shifts[:20])[:, None] + steps).ravel()]))
    halves = np.diff(edges)[:, None] / 2
    moments = Moments((edges[:-1, None] + halves * (1 + _NODES)).ravel(), (halves * _WEIGHTS).ravel())
    if form.cost * len(moments.times) > _MOST_WORK:
        raise LimitError("Too much work")
    sweep, parts = Sweep(logic.timeline, moments), parts_under(logic, survives)
    hours = value_with(logic, form, sweep, {})
    if not any(part.solved.simulation for part in parts):
        return hours, None
    half = half_width([value_with(logic, form, sweep, rows) for rows in batch_rows(parts, sweep)])
    return hours, (max(0.0, hours - half), hours + half)
