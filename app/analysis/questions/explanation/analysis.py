"""Explains any set of events, with no solving. It takes as long as reading the logic under the top."""

from dataclasses import replace

from app.analysis.cases import model_under
from app.analysis.context import Context
from app.analysis.options import Options
from app.analysis.questions.explanation.failed_path import explain
from app.analysis.questions.explanation.result import Explanation
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.target import Target, find_target
from app.analysis.translation.logic import Logic
from app.engine.threads import with_deep_stack
from app.model.document import Model


def explain_events(model: Model, options: Options, events: list[str]) -> Explanation:
    """`options` say what the top is, as they do for its cut sets."""
    logic = Logic(Context(model_under(model, options.case), options), static=True)
    return with_deep_stack(lambda: explain(logic, find_target(logic), events))


def explain_ranked(logic: Logic, target: Target, top: Solved, rank: int) -> Explanation | None:
    found = top.cut_sets.ranked(rank - 1, 1) if top.cut_sets and logic.options.cut_sets else []
    if not found:
        logic.context.warn(f"There is no cut set of rank {rank:,} to explain.")
        return None
    if logic.dynamic:  # its cut sets are those of the static logic that bounds it
        logic = Logic(replace(logic.context, warnings=[], conventions=[]), static=True)
        target = find_target(logic)
    return explain(logic, target, found[0].events)
