"""The importance of groups. A group's measures are not sums of its members', so each solves the top again."""

import math

from app.analysis.cases import SETTLED_MEMBERS
from app.analysis.context import Context
from app.analysis.describing.method import explain_method
from app.analysis.describing.over_time import warn_of_instant
from app.analysis.describing.solution import warn_of_limits
from app.analysis.families.cut_sets import CutSets
from app.analysis.questions.groups.members import Members, find_groups
from app.analysis.questions.groups.result import GroupImportance, GroupsResult
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.solving.target import find_target
from app.analysis.translation.logic import Logic
from app.analysis.wording import figure
from app.engine.budget import TooLargeError
from app.errors import AnalysisError
from app.model.applying_cases import with_states

_SMALL_SHARE = 1e-6  # below it, 1 less the others' share has lost its digits


def analyze_groups(context: Context) -> GroupsResult:
    groups, logic = find_groups(context.model, context.options.groups), Logic(context)
    target = find_target(logic)
    solver = Solver(logic, target.scale)
    (top,) = solver.solve([(target.name, target.root)], skip_zero=not target.gate)
    assert top.cut_sets is not None
    rows = []
    for number, group in enumerate(groups):
        context.progress(0.5 + number / len(groups) / 2, "Solving again for each group")
        row = GroupImportance(name=group.name, events=[context.model.events[key].name for key in group.events])
        row.fussell_vesely = (
            _share(context, top.cut_sets, _names_in_cut_sets(context, row.events)) if top.value else None
        )
        _add_worths(row, logic, top, group)
        rows.append(row)
    explain_method(logic, top)
    warn_of_limits(logic, top)
    warn_of_instant(solver, [top])
    _explain(context, top, rows)
    return GroupsResult(
        top=target.name,
        value=top.value,
        measure=top.measure,
        method=top.method,
        interval=top.interval,
        cutoff=top.cutoff or None,
        complete=top.complete,
        groups=sorted(rows, key=lambda row: -(row.fussell_vesely or 0)),
    )


def _names_in_cut_sets(context: Context, members: list[str]) -> set[str]:
    """A CCF member is there as its own failure and the common ones, and an event can be marked as failing last."""
    names = {*members, *(name for name, failed in context.ccf_events.items() if not set(failed).isdisjoint(members))}
    return names | {f"{name} [initiating]" for name in names}


def _share(context: Context, cut_sets: CutSets, names: set[str]) -> float | None:
    whole, held = cut_sets.rare_event, [name for name in cut_sets.names if name in names]
    if not 0 < whole < math.inf:
        return None
    share = 1 - cut_sets.select((), held, context.budget()).rare_event / whole
    if share < _SMALL_SHARE:
        parts = (cut_sets.select([name], held[:number], context.budget()) for number, name in enumerate(held))
        share = math.fsum(part.rare_event for part in parts) / whole
    return share


def _add_worths(row: GroupImportance, logic: Logic, top: Solved, group: Members) -> None:
    if not top.value:
        row.reason = "The value is 0, so there is no ratio to it"
        return
    if _feels_none(logic, group):
        row.raw = row.rrw = 1.0
        row.all_failed = row.none_failed = top.value
        return
    row.estimated = top.method != "exact"
    if working := _solve_with(row, logic.context, top, dict.fromkeys(group.events, False)):
        row.none_failed, row.none_failed_interval = working.value, working.interval
        row.rrw = top.value / working.value if working.value else math.inf
    if any(logic.model.events[key].type == "initiating" for key in group.events):
        row.reason = "It has no RAW, since an initiating event has a frequency and cannot be made certain"
    elif failed := _solve_with(row, logic.context, top, dict.fromkeys(group.events, True)):
        row.all_failed, row.all_failed_interval = failed.value, failed.interval
        row.raw = failed.value / top.value


def _feels_none(logic: Logic, group: Members) -> bool:
    return not logic.dynamic and not any(map(logic.translated, group.events))


def _solve_with(row: GroupImportance, context: Context, base: Solved, states: dict[str, bool]) -> Solved | None:
    """None if there is no value that can be set against the base; the row then says why."""
    own = Context(with_states(context.model, states), context.options, memory_mb=context.memory_mb)
    own.timeline.chosen_period = context.timeline.period if context.timeline.is_mean else None
    given = "all of them failed" if any(states.values()) else "none of them failed"
    try:
        logic = Logic(own)
        target = find_target(logic)
        (top,) = Solver(logic, target.scale).solve([(target.name, target.root)], cut_sets=False)
    except (AnalysisError, TooLargeError) as error:
        row.reason = f"With {given}: {getattr(error, 'message', 'it does not fit the bounds on memory and work')}"
        return None
    if top.value and top.measure != base.measure:
        row.reason = f"With {given}, the top is a {top.measure}, and cannot be set against a {base.measure}"
        return None
    if top.method == "mcub" and not (top.value or top.complete):
        row.reason = f"With {given}, no cut set is kept to estimate from"
        return None
    row.estimated |= top.method != "exact"
    for warning in own.warnings if logic.dynamic else ():  # settling events can leave an order open
        if warning not in context.warnings:
            context.warn(f"For '{row.name}' with {given}: {warning}")
    if top.sampled and not top.sampled.converged:
        context.warn(
            f"For '{row.name}' with {given}, sampling has not converged: the true value can be above its interval."
        )
    return top


def _explain(context: Context, top: Solved, rows: list[GroupImportance]) -> None:
    context.note(
        "A group's RAW is the value with all its events failed, over the value. Its RRW is the value over that with "
        "none failed. Its Fussell-Vesely is the share of the cut sets' sum that is in sets with any of them."
    )
    if not top.complete:
        kept = f" at the cut-off of {figure(top.cutoff)}" if top.cutoff else ""
        context.warn(f"Fussell-Vesely counts only the cut sets that were kept{kept}. RAW and RRW are solved afresh.")
    grouped = {name for row in rows for name in row.events}
    if any(not grouped.isdisjoint(members) for members in context.ccf_events.values()):
        context.note(f"{SETTLED_MEMBERS} Fussell-Vesely counts every common failure that includes a member.")
    model = context.model
    ruled = {model.events[key].name for rule in model.substitutions.values() for key in rule.events}
    if context.options.substitutions and not grouped.isdisjoint(ruled):
        context.warn("Rules do not see events that are taken as failed, so RAW keeps cut sets that they would delete.")
