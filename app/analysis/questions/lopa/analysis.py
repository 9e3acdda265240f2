"""Layer of protection analysis: every consequence against its tolerable frequency."""

from app.analysis.context import Context
from app.analysis.describing.method import warn_of_estimates
from app.analysis.describing.over_time import warn_of_instant
from app.analysis.questions.lopa.result import Consequence, LopaResult
from app.analysis.questions.lopa.sheet import Figure, Sheet
from app.analysis.solving.solver import Solver
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import Paths, starting_trees
from app.analysis.wording import figure, some
from app.errors import AnalysisError
from app.model.bow_tie.findings import findings_of


def analyze_lopa(context: Context) -> LopaResult:
    if not context.model.event_trees:
        raise AnalysisError("The model has no bow-tie or event tree, and so no consequences")
    logic = Logic(context)
    starts, solver = starting_trees(logic), Solver(logic)
    paths = Paths(logic, starts)
    if not any(outcome.sequence.end_state for outcome in paths.outcomes):
        raise AnalysisError("No line or sequence leads to a consequence. Add one, or give a sequence an end state")

    def solve(tops: list[tuple[str, int]]) -> list[Figure | None]:
        solved = solver.solve(tops, cut_sets=False)
        warn_of_instant(solver, [top for top in solved if top.measure == "frequency"] or solved)
        warn_of_estimates(logic, solved)
        return [Figure(top.value, top.measure, top.method, top.interval) for top in solved]

    sheet = Sheet(paths).solved(solve)
    context.note("A consequence is solved as one formula, so what its causes and layers share counts once.")
    context.note("SIL n is required when the risk reduction is above 10^n and up to 10^(n+1), in low demand.")
    if context.options.event_tree is not None and len(context.model.event_trees) > 1:
        context.warn(f"Only '{context.options.event_tree}' is counted. Others may lead to the same consequences.")
    for consequence in sheet.consequences:
        _explain(context, consequence)
    findings = [finding.message for key in starts for finding in findings_of(context.stored_model, key)]
    return LopaResult(**dict(sheet), findings=list(dict.fromkeys(findings)))


def _explain(context: Context, row: Consequence) -> None:
    if row.measure != "frequency":
        context.warn(
            f"'{row.name}' is a probability, and cannot be held against a frequency. Give its threats frequencies, "
            "or take its top event as a frequency."
        )
    if row.redesign:
        context.warn(f"'{row.name}' needs more risk reduction than SIL 4 gives: redesign the process.")
    if row.value is None or row.product is None or row.value <= row.product * (1 + 1e-6):
        return
    shared = list(dict.fromkeys(name for each in row.scenarios for name in each.shared_events))
    tested = list(dict.fromkeys(name for each in row.scenarios for name in each.tested_together))
    reasons = [f" Its layers share {some(shared)}."] * bool(shared)
    reasons += [f" These have common test dates, or age together: {some(tested)}."] * bool(tested)
    context.warn(
        f"The plain product for '{row.name}', {figure(row.product, 3)}, is below its true value of "
        f"{figure(row.value, 3)}.{''.join(reasons)}"
    )
