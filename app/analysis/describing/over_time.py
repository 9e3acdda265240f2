"""What a top does over time: its peak and its failure frequency, and what one instant hides."""

import math
from dataclasses import dataclass, field

from app.analysis.context import EXACT_STEPS, EXACT_STEPS_WITH_CUTOFF, Context
from app.analysis.describing.verdict import Figures
from app.analysis.solving import substitutions
from app.analysis.solving.by_dynamic import parts_under
from app.analysis.solving.exact_form import Bdd, ExactForm, RareEventSum, values_over
from app.analysis.solving.frequency import Onsets, frequency_terms
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.time.timeline import Timeline
from app.analysis.translation.logic import Logic
from app.analysis.translation.sweep import Sweep
from app.analysis.wording import figure
from app.engine.budget import TooLargeError
from app.engine.compiled import Floats
from app.engine.graph import FALSE
from app.errors import AnalysisError, LimitError

_EXTRA_WORK = 2_000_000_000  # multiplications, about two seconds, for figures that were not asked for
_MOST_TOPS_COMPARED = 100


@dataclass
class OverTime:
    varies: bool = False
    times: Floats | None = None
    values: Floats | None = None
    """At `times`; both are None if the top is constant, or if they would take too long."""
    failure_frequency: float | None = None
    expected_failures: float | None = None
    terms: dict[int, float] = field(default_factory=dict)
    """Each event's part of the failure frequency."""
    estimated: bool = False

    @property
    def peak(self) -> float | None:
        return None if self.values is None else float(self.values.max())


def over_time(solver: Solver, top: Solved, *, frequency: bool = True) -> OverTime:
    logic, timeline, found = solver.logic, solver.logic.timeline, OverTime()
    variables = [logic.variables[x] for x in logic.graph.variables_under([top.value_root])]
    found.varies = any(map(logic.varies, variables))
    if not found.varies:
        return found
    root, form = _form_over_time(solver, top)
    if form is None:
        return found
    found.estimated = isinstance(form, RareEventSum)
    frequency = frequency and top.measure == "probability" and any(each.has_frequency for each in variables)
    try:
        # Onsets need a BDD, which is unlikely to fit where the top's own did not.
        budget = logic.context.budget(EXACT_STEPS if isinstance(form, Bdd) else EXACT_STEPS_WITH_CUTOFF)
        onsets = Onsets(logic, [root], budget) if frequency and not found.estimated else None
        if frequency:
            found.terms = frequency_terms(logic, form, logic.sweep, onsets)
            found.failure_frequency = math.fsum(found.terms.values())
            _explain_frequency(logic, top, root, estimated=found.estimated)
    except TooLargeError:
        logic.context.warn(f"The failure frequency of '{top.name}' is left out: its negations make it too much work.")
        frequency = False
    try:
        sweep = logic.sweep if timeline.is_mean else _affordable_sweep(timeline, form)
        found.values = values_over(form, logic.curves(form.variables, sweep)) * top.scale
        found.times = sweep.moments.times if len(found.values) > 1 else sweep.moments.times[-1:]
        if frequency:
            terms = found.terms if timeline.is_mean else frequency_terms(logic, form, sweep, onsets)
            found.expected_failures = math.fsum(terms.values()) * timeline.span
    except (LimitError, AnalysisError) as error:
        logic.context.note(f"The peak and the expected number of failures are left out. {error.message}.")
    return found


def figures_of(logic: Logic, top: Solved, found: OverTime) -> Figures:
    estimated = top.method != "exact" or found.estimated
    bounds = top.interval if top.sampled and top.sampled.converged else None
    return Figures(
        logic.timeline.basis, top.value, top.measure, found.failure_frequency, found.varies, bounds, estimated
    )


def warn_of_instant(solver: Solver, tops: list[Solved]) -> None:
    """A tested event at one instant can be anywhere on its sawtooth. Of several tops, the most misled is named."""
    logic = solver.logic
    if logic.timeline.is_mean or not logic.evaluator.scales.tests:
        return
    tested = {x for x, variable in logic.variables.items() if logic.is_tested(variable)}
    tops = [top for top in tops if not tested.isdisjoint(logic.graph.variables_under([top.value_root]))]
    if not tops:
        return
    averaged = Timeline(logic.model, logic.options.model_copy(update={"basis": "average"}))
    try:
        figures = _most_misled(solver, tops[:_MOST_TOPS_COMPARED], averaged)
    except (LimitError, AnalysisError):
        figures = ""
    logic.context.warn(
        f"These values are for hour {logic.timeline.mission_time:,g} alone, and tested events rise and fall with their "
        f"tests.{figures} Choose the basis 'average' for the mean unavailability, or PFDavg."
    )


def explain_basis(context: Context) -> None:
    timeline = context.timeline
    if not timeline.is_mean:
        return
    if timeline.flight_time:
        context.note(
            f"A value is the mean, over the flights of {timeline.period:,g} flight hours, of the probability at the "
            f"end of a flight, divided by its {timeline.flight_time:,g} hours. Tested events are latent."
        )
    else:
        context.note(f"A value is the mean over {timeline.period:,g} hours of the top's own value at each moment.")
    if message := timeline.short_period():
        context.warn(f"{message}.")
    if timeline.scales.free_form and not timeline.flight_time:
        context.warn(
            "Some failure data does its own arithmetic on the mission time. It is averaged in 64 even pieces, "
            "which is accurate only if it has no jumps."
        )


def _form_over_time(solver: Solver, top: Solved) -> tuple[int, ExactForm | None]:
    logic = solver.logic
    (root,) = logic.graph.substitute([top.value_root], logic.steady_flags())
    may_be_exact = top.method == "exact" or not top.is_solved
    if may_be_exact and not substitutions.needs_cut_sets(logic, top.root) and (form := solver.exact_form(root)):
        return root, form
    if parts_under(logic, root):  # their cut sets are only a bound, and a simulation gives no frequency
        logic.context.note(f"'{top.name}' has no exact value, so its peak and failure frequency are left out.")
        return root, None
    return root, RareEventSum(top.cut_sets.family) if top.cut_sets and top.cut_sets.count else None


def _affordable_sweep(timeline: Timeline, form: ExactForm) -> Sweep:
    if form.cost * len(timeline.over_span.times) > _EXTRA_WORK:
        raise LimitError("They would take too long; the mission analysis gives the curve")
    return Sweep(timeline, timeline.over_span)


def _most_misled(solver: Solver, tops: list[Solved], averaged: Timeline) -> str:
    sweep, work, compared = Sweep(averaged, averaged.over_span), 0, []
    for top in tops:
        form = _form_over_time(solver, top)[1]
        work += form.cost * len(sweep.moments.times) if form else 0
        if form and work <= _EXTRA_WORK:
            curves = solver.logic.curves(form.variables, sweep)
            values = values_over(form, curves) * top.scale
            mean, now = float(values @ curves.weights), top.value if top.is_solved else 0.0
            compared.append((mean / max(now, 1e-300), mean, values.max(), top))
    if not compared:
        return ""
    _, mean, peak, top = max(compared, key=lambda row: row[0])
    return (
        f" Over {averaged.period:,g} hours, the average of '{top.name}' is {figure(mean, 3)} "
        f"and its peak {figure(peak, 3)}."
    )


def _explain_frequency(logic: Logic, top: Solved, root: int, *, estimated: bool) -> None:
    context = logic.context
    when = "its mean over the period" if logic.timeline.is_mean else "at the mission time"
    context.note(f"The failure frequency is how often an event's failure brings the top about, {when}.")
    if estimated:
        context.warn(f"The failure frequency and the peak of '{top.name}' are estimated from the cut sets kept.")
    working = {x: FALSE for x, variable in logic.variables.items() if variable.has_frequency}
    if logic.graph.substitute([root], working)[0] != FALSE:
        tell = context.warn if logic.timeline.is_mean else context.note
        tell(
            f"'{top.name}' can come about through fixed probabilities or enablers alone. Those have no rate, so such "
            "cut sets add to its probability but not to its failure frequency."
        )
