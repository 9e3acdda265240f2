"""Every gate that has a target, against it."""

from dataclasses import replace

from app.analysis.context import Context
from app.analysis.describing.over_time import figures_of, over_time, warn_of_instant
from app.analysis.describing.verdict import judge
from app.analysis.figures import Verdict
from app.analysis.questions.targets.longest_interval import longest_interval, retested_events
from app.analysis.questions.targets.result import TargetRow, TargetsResult
from app.analysis.solving.solver import Solver
from app.analysis.solving.target import find_gate, gate_target
from app.analysis.translation.logic import Logic
from app.errors import AnalysisError
from app.model.document import Model
from app.model.logic import events_under


def analyze_targets(context: Context) -> TargetsResult:
    model, options = context.model, context.options
    asked = list(model.gates) if options.top is None else [find_gate(model, options.top)]
    gates = [key for key in asked if model.gates[key].target]
    if not gates:
        raise AnalysisError("No gate has a target" if options.top is None else f"'{options.top}' has no target")
    retested = retested_events(model, options.longest_interval or [])
    progress, rows = context.stage("Checking the targets", 0.0, 1.0), []
    for number, key in enumerate(gates):
        rows.append(row := _row(replace(context, progress=lambda *_: None), key))
        if not events_under(model, [key]).isdisjoint(retested):

            def verdict_in(trial: Model, key: str = key, done: float = number / len(gates)) -> Verdict:
                progress(done)
                return _row(Context(trial, options, memory_mb=context.memory_mb), key)

            row.longest_interval = longest_interval(context, retested, verdict_in)
        progress((number + 1) / len(gates))
    if retested and not any(row.longest_interval for row in rows):
        raise AnalysisError("None of those events is under a gate that has a target")
    context.note("A target is met by a figure below its limit. The margin is the limit over the figure.")
    rows.sort(key=lambda row: ({False: 0, None: 1, True: 2}[row.met], row.margin or 0))
    return TargetsResult(targets=rows, all_met=all(row.met for row in rows))


def _row(context: Context, key: str) -> TargetRow:
    """A gate that cannot be solved is not judged, and holds up no other."""
    gate = context.model.gates[key]
    assert gate.target
    logic = Logic(context)
    try:
        target, solver = gate_target(logic, key), Solver(logic)
        (top,) = solver.solve([(target.name, target.root)], cut_sets=False)
        found = over_time(solver, top, frequency=gate.target.quantity == "frequency")
    except AnalysisError as error:
        return TargetRow(gate=gate.name, target=gate.target, method=None, reason=error.message)
    warn_of_instant(solver, [top])
    return TargetRow(gate=gate.name, method=top.method, **dict(judge(gate.target, figures_of(logic, top, found))))
