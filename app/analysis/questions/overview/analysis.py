"""The overview from start to end, in this process or in several. A server takes the same steps as jobs."""

from collections.abc import Callable
from functools import partial

from app.analysis.cases import model_under
from app.analysis.context import Context
from app.analysis.describing.over_time import explain_basis
from app.analysis.figures import Report
from app.analysis.options import Options
from app.analysis.questions.overview.answers import SolvedPart, lost_part
from app.analysis.questions.overview.gather import gather
from app.analysis.questions.overview.parts import solve_part
from app.analysis.questions.overview.plan import Part, Plan, is_worth_dividing, make_plan
from app.analysis.questions.overview.processes import in_processes
from app.analysis.questions.overview.result import OverviewResult
from app.analysis.solving.target import find_gate
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import starting_trees
from app.engine.threads import with_deep_stack
from app.errors import AnalysisError, TreefallError
from app.model.document import Model
from app.model.logic import tops

_LOST = "Its process ended three times, most likely for want of memory. Lower --memory-mb, so that it plans for less"


def analyze_overview(context: Context) -> OverviewResult:
    plan = plan_overview(context)
    result = gather(plan, solve_parts(context, plan.parts))
    context.warnings, context.conventions = result.warnings, result.conventions
    return result


def plan_overview(context: Context) -> Plan:
    gates, starts = _subjects(context)
    return make_plan(context.model, gates, starts, _report(context))


def solve_alone(
    model: Model, options: Options, memory_mb: int, part: Part, progress: Callable[[float, str], None] = lambda *_: None
) -> SolvedPart:
    """It needs nothing of the other parts, and leaves nothing for them."""
    try:
        context = Context(model_under(model, part.case), options, progress, memory_mb)
    except TreefallError as error:
        return lost_part(part, error.message)
    solved = with_deep_stack(lambda: solve_part(context, part))
    solved.warnings, solved.conventions = context.warnings, context.conventions
    return solved


def solve_parts(context: Context, parts: list[Part]) -> list[SolvedPart]:
    solve = partial(_solve_numbered, context.model, context.options, context.memory_mb, parts)

    def on_solved(count: int) -> None:
        context.progress(count / len(parts), f"Solved {count} of {len(parts)} parts" if count else "Solving")

    on_solved(0)
    if context.processes > 1 and is_worth_dividing(parts):
        solved = in_processes(solve, len(parts), context.processes, on_solved)
    else:
        solved = {}
        for number in range(len(parts)):
            solved[number] = solve(number)
            on_solved(number + 1)
    return [solved.get(number) or lost_part(part, _LOST) for number, part in enumerate(parts)]


def _solve_numbered(model: Model, options: Options, memory_mb: int, parts: list[Part], number: int) -> SolvedPart:
    return solve_alone(model, options, memory_mb, parts[number])


def _subjects(context: Context) -> tuple[list[str], list[str]]:
    """The gates, and the event trees that start: all of them, unless the options name some."""
    model, options = context.model, context.options
    if (name := options.sequence or options.end_state) is not None:
        context.warn(f"Every sequence is analysed, not just '{name}'. The cut-sets analysis takes one alone.")
    if options.top is None and options.event_tree is None:
        judged = [key for key, gate in model.gates.items() if gate.target or gate.demand]
        gates = list(dict.fromkeys([*tops(model), *judged]))
        if not (gates or model.event_trees):
            raise AnalysisError("The model has no fault tree and no event tree")
        return gates, starting_trees(Logic(context)) if model.event_trees else []
    gates = [] if options.top is None else [find_gate(model, options.top)]
    if options.event_tree is None:
        return gates, []
    if len(model.event_trees) > 1:
        context.warn(f"End states hold only the sequences that start in '{options.event_tree}'.")
    return gates, starting_trees(Logic(context))


def _report(context: Context) -> Report:
    explain_basis(context)
    notes = {"warnings": context.warnings, "conventions": context.conventions}
    return Report(**dict(context.timeline.described()) | notes, mission_time=context.timeline.mission_time)
