"""An overview of the base and of each case. Each is solved afresh, since sets that were cut off can return."""

from contextlib import suppress

from app.analysis.cases import case_conventions, model_under
from app.analysis.context import Context
from app.analysis.questions.cases.result import CasesResult
from app.analysis.questions.cases.side_by_side import side_by_side
from app.analysis.questions.overview.analysis import plan_overview, solve_parts
from app.analysis.questions.overview.plan import Plan
from app.errors import AnalysisError, LimitError, TreefallError
from app.model.applying_cases import find_case

MOST_CASES = 100


def analyze_cases(context: Context) -> CasesResult:
    plans = plan_cases(context)
    result = side_by_side(plans, solve_parts(context, [part for plan in plans for part in plan.parts]))
    context.warnings, context.conventions = result.warnings, result.conventions
    return result


def plan_cases(context: Context) -> list[Plan]:
    model, chosen = context.model, context.options.case
    names = [case.name for case in model.cases.values()] if chosen is None else [chosen]
    if not names:
        raise AnalysisError("The model has no cases")
    if len(names) > MOST_CASES:
        raise LimitError(f"The model has {len(names):,} cases, and {MOST_CASES} can be set side by side; choose one")
    return [plan_overview(context), *(_plan_case(context, name) for name in names)]


def _plan_case(context: Context, name: str) -> Plan:
    model = context.model
    find_case(model, name)
    with suppress(TreefallError):  # its parts then say why, and the other cases go on
        model = model_under(model, name)
    plan = plan_overview(Context(model, context.options, conventions=case_conventions(context.model, name)))
    plan.report.case = name
    for part in plan.parts:
        part.case = name
    return plan
