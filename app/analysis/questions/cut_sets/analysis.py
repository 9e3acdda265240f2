"""One top: its value, its minimal cut sets and its events' importance."""

import math
from dataclasses import replace

from app.analysis.context import Context
from app.analysis.describing.left_out import all_single_points, largest_left_out
from app.analysis.describing.over_time import figures_of, over_time, warn_of_instant
from app.analysis.describing.solution import describe, prime_implicants, warn_of_limits
from app.analysis.describing.verdict import judge
from app.analysis.figures import Difference
from app.analysis.questions.cut_sets.gate_by_gate import gate_by_gate
from app.analysis.questions.cut_sets.latent import one_active_and_latent
from app.analysis.questions.cut_sets.result import CutSetsResult
from app.analysis.questions.explanation.analysis import explain_ranked
from app.analysis.questions.working.analysis import listed_cut_sets
from app.analysis.solving.by_dynamic import parts_under
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.solving.substitutions import exchanges
from app.analysis.solving.target import find_target
from app.analysis.translation.logic import Logic
from app.analysis.wording import figure
from app.errors import AnalysisError


def analyze_cut_sets(context: Context) -> CutSetsResult:
    options, logic = context.options, Logic(context)
    target = find_target(logic)
    by_rows = options.algorithm in ("mocus", "micsup") and options.cut_sets
    solver = Solver(logic, target.scale, listed_cut_sets if by_rows else None)
    (top,) = solver.solve([(target.name, target.root)], cut_sets=options.cut_sets, skip_zero=not target.gate)
    context.progress(0.85, "Ranking the cut sets")
    events = list(logic.variables) if target.gate else logic.graph.variables_under([top.root])
    result = CutSetsResult(
        top=target.name,
        algorithm=options.algorithm if by_rows else "truncated-zbdd" if top.by_truncation else "zbdd",
        **describe(logic, top, "top", events),
    )
    warn_of_limits(logic, top)
    if options.cut_sets and not top.complete and not exchanges(logic, top.root):
        result.single_points = all_single_points(logic, top) or result.single_points
        result.largest_left_out = largest_left_out(logic, top) if top.cutoff and not result.count else None
    _add_time(result, solver, top, target.gate)
    if options.explain:
        result.explanation = explain_ranked(logic, target, top, options.explain)
    if options.prime_implicants:
        result.prime_implicants = prime_implicants(logic, top)
    if (
        options.cut_sets
        and target.gate
        and top.root == target.root
        and (logic.dynamic is None or logic.dynamic.parts.is_static)
        and not (logic.ruled or exchanges(logic, top.root))
        and top.measure == "probability"
        and not any(variable.peak is not None for variable in logic.variables.values())
    ):
        result.gate_by_gate = gate_by_gate(logic, target.gate, top)
    if context.ccf_events:
        result.value_without_ccf = _value_without_ccf(context)
    if context.model.dependencies or context.model.hep_floor:
        context.note("Recovery events are taken as independent here; the recovery analysis applies their dependence.")
    return result


def _add_time(result: CutSetsResult, solver: Solver, top: Solved, gate: str | None) -> None:
    logic, context = solver.logic, solver.context
    found = over_time(solver, top, frequency=gate is not None)
    result.peak = top.value if found.peak is None and logic.timeline.is_mean and not found.varies else found.peak
    result.frequency_estimated = found.estimated
    result.failure_frequency, result.expected_failures = found.failure_frequency, found.expected_failures
    if (frequency := found.failure_frequency) and math.isfinite(1 / frequency):
        if logic.any_repaired(logic.variables[x] for x in logic.graph.variables_under([top.value_root])):
            result.mean_down_time, result.mean_time_between_failures = top.value / frequency, 1 / frequency
        shares = {logic.variables[x].name: term / frequency for x, term in found.terms.items()}
        parts = parts_under(logic, top.value_root)
        unknown = {event.name for part in parts for event in part.solved.layout.events.values()}
        for row in result.importance:
            row.frequency_share = None if row.event in unknown else shares.get(row.event, 0.0)
    if gate and (target := logic.model.gates[gate].target):
        result.verdict = judge(target, figures_of(logic, top, found))
    if logic.timeline.flight_time and top.cut_sets and context.options.cut_sets:
        latent = one_active_and_latent(logic, top.cut_sets)
        listed = latent.ranked(0, context.options.limit)
        result.latent_cut_sets = Difference(count=latent.count, cut_sets=listed, family=context.keep("latent", latent))
    warn_of_instant(solver, [top])


def _value_without_ccf(context: Context) -> float | None:
    options = context.options.model_copy(update={"ccf": False})
    logic = Logic(replace(context, options=options, progress=lambda *_: None, warnings=[], conventions=[]))
    try:
        target = find_target(logic)
        (top,) = Solver(logic, target.scale).solve([(target.name, target.root)], cut_sets=False)
    except AnalysisError as error:
        context.warn(f"There is no value without CCF groups. {error.message}.")
        return None
    if top.interval:
        low, high = (figure(bound, 4) for bound in top.interval)
        context.note(f"The value without CCF groups is sampled. Its 95% interval is {low} to {high}.")
    elif top.method != "exact":
        context.note(f"The value without CCF groups is an estimate (MCUB) at a cut-off of {figure(top.cutoff)}.")
    return top.value
