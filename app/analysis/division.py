"""Analyses that divide into parts, step by step, for a server that runs each part as a job.

Importing this loads no kernel, and neither does `put_together`.
"""

from collections.abc import Callable, Sequence

from pydantic import BaseModel

from app.analysis.cases import case_conventions, model_under
from app.analysis.options import Options
from app.analysis.questions.cases.side_by_side import side_by_side
from app.analysis.questions.overview.answers import SolvedPart
from app.analysis.questions.overview.gather import gather
from app.analysis.questions.overview.plan import Part, Plan
from app.analysis.results import Result
from app.model.document import Model


class Division(BaseModel):
    plans: list[Plan]
    """An overview has one. Cases have one for the base, and then one each."""

    @property
    def parts(self) -> list[Part]:
        return [part for plan in self.plans for part in plan.parts]


def divide(model: Model, options: Options) -> Division | None:
    """None for an analysis that is better done in one go."""
    from app.analysis.context import Context
    from app.analysis.questions.cases.analysis import plan_cases
    from app.analysis.questions.overview.analysis import plan_overview
    from app.analysis.questions.overview.plan import is_worth_dividing

    if options.kind == "cases":
        plans = plan_cases(Context(model, options))
    elif options.kind == "overview":
        context = Context(model_under(model, options.case), options, conventions=case_conventions(model, options.case))
        plans = [plan_overview(context)]
        plans[0].report.case = options.case
    else:
        return None
    division = Division(plans=plans)
    return division if is_worth_dividing(division.parts) else None


def solve(
    model: Model, options: Options, part: Part, memory_mb: int, progress: Callable[[float, str], None]
) -> SolvedPart:
    from app.analysis.questions.overview.analysis import solve_alone

    if options.kind == "overview":
        model = model_under(model, options.case)
    return solve_alone(model, options, memory_mb, part, progress)


def put_together(division: Division, parts: Sequence[SolvedPart]) -> Result:
    return side_by_side(division.plans, parts) if len(division.plans) > 1 else gather(division.plans[0], parts)
