"""Recovery event combinations: the sets of operator actions that fail together in some minimal cut set.

HEPs count as 1 while searching, so that a cut-off does not hide a combination. That is only a weight: a recovery event
is never folded to true, since it can also sit under a success branch.
"""

import math
from collections import defaultdict
from collections.abc import Iterable

from app.analysis.context import Context
from app.analysis.describing.over_time import warn_of_instant
from app.analysis.families.cut_sets import CutSets
from app.analysis.questions.recovery.cut_set_initiators import solve_by_initiators
from app.analysis.questions.recovery.result import Combination, InitiatorWorking, RecoveryResult
from app.analysis.solving import substitutions
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.solving.target import find_target
from app.analysis.translation.logic import Logic
from app.analysis.wording import figure, some
from app.engine.budget import TooLargeError
from app.engine.zbdd.projection import Group, project
from app.errors import AnalysisError
from app.model.dependence import DependenceLevel
from app.model.problems import rule_problems

MAX_COMBINATIONS = 1_000_000

# THERP (NUREG/CR-1278): the conditional HEP is (1 + (n - 1) p) / n.
_THERP: dict[DependenceLevel, int] = {"low": 20, "moderate": 7, "high": 2, "complete": 1}


def conditional_hep(hep: float, level: DependenceLevel) -> float:
    return hep if level == "zero" else (1 + (_THERP[level] - 1) * hep) / _THERP[level]


def analyze_recovery(context: Context) -> RecoveryResult:
    options, logic = context.options, Logic(context)
    target = find_target(logic)
    solver = Solver(logic, target.scale)
    (top,) = solver.prepare([(target.name, target.root)])
    actions = [logic.variables[x] for x in logic.graph.variables_under([top.root]) if logic.variables[x].recovery]
    if not actions:
        context.warn(
            f"No event under '{target.name}' is marked as a recovery event. Mark some, singly or by a pattern."
        )
    working = None
    if options.method == "initiators":
        working = solve_by_initiators(solver, top)
    else:
        solver.find_cut_sets([top], [not context.cutoff or options.path == "exact"])
    assert top.cut_sets is not None
    top.cut_sets = substitutions.exchanged(logic, top.root, top.cut_sets, complete=top.complete)
    context.progress(0.85, "Finding the combinations")
    rows = _combinations(logic, top.cut_sets, working)
    combinations = sorted((row for row in rows if len(row.events) > 1), key=lambda row: (-row.value, row.events))
    _explain(context, top, working)
    if top.cut_sets.curves.vary:
        context.warn(
            "The values here multiply the events' averages, which understates events that are tested together. "
            "The cut-sets analysis gives the true average."
        )
    warn_of_instant(solver, [top])
    return RecoveryResult(
        top=target.name,
        method=options.method,
        measure=top.measure,
        recovery_events=sorted(action.name for action in actions),
        cutoff=top.cutoff or None,
        cutoff_imposed=top.imposed,
        max_order=options.max_order,
        complete=top.complete and working is None,
        count=top.cut_sets.count,
        combination_count=len(combinations),
        combinations=combinations,
        family=context.keep("top", top.cut_sets),
        value_before=None if working else math.fsum(row.nominal_value for row in rows),
        value_after=None if working else math.fsum(row.dependent_value for row in rows),
        working=working,
    )


def _combinations(logic: Logic, cut_sets: CutSets, working: InitiatorWorking | None) -> list[Combination]:
    """One row for each recovery part, those of one event or none included."""
    chosen = cut_sets.recovery | (cut_sets.initiating if working else False)
    try:
        groups = project(cut_sets.family, cut_sets.values, chosen, logic.context.budget(), MAX_COMBINATIONS)
    except TooLargeError:
        raise AnalysisError(
            f"The cut sets are too many to group, or make over {MAX_COMBINATIONS:,} combinations. Give a higher cut-off"
        ) from None
    variables = [logic.variables[literal] for literal in cut_sets.family.variables.tolist()]
    parts: defaultdict[tuple[int, ...], list[Group]] = defaultdict(list)
    for group in groups:
        parts[tuple(level for level in group.levels if variables[level].recovery)].append(group)
    initiators = {row.name: row for row in working.initiators if row.on} if working else {}
    ranks = {name: rank for rank, name in enumerate(initiators)}
    joint_heps, floor, rows = _joint_heps(logic), logic.model.hep_floor or 0.0, []
    for levels, members in parts.items():
        total = math.fsum(group.total for group in members) * cut_sets.scale
        independent = math.prod(variables[level].value for level in levels)
        joint = joint_heps.pop(frozenset(variables[level].element for level in levels), independent)
        joint = max(joint, floor) if len(levels) > 1 else independent
        revealed = {variables[group.levels[0]].name: group.sets for group in members if group.levels}
        revealed = {name: count for name, count in revealed.items() if name in initiators}
        for name, count in revealed.items():
            initiators[name].count = (initiators[name].count or 0) + count
            initiators[name].combination_count = (initiators[name].combination_count or 0) + (len(levels) > 1)
        rows.append(
            Combination(
                events=sorted(variables[level].name for level in levels),
                count=sum(group.sets for group in members),
                value=total,
                nominal_value=total * independent,
                independent_hep=independent,
                joint_hep=joint,
                dependent_value=total * joint,
                initiators=sorted(revealed, key=ranks.__getitem__),
            )
        )
    if unused := [each.name for each in logic.model.dependencies.values() if frozenset(each.events) in joint_heps]:
        logic.context.warn(
            f"These dependencies are not the whole of any combination, and change nothing: {some(unused)}."
        )
    return rows


def _joint_heps(logic: Logic) -> dict[frozenset[str | None], float]:
    for problem in rule_problems(logic.model):
        if problem.collection == "dependencies":
            raise AnalysisError(problem.message, element=problem.element)
    heps = {variable.element: variable.value for variable in logic.variables.values()}
    joint: dict[frozenset[str | None], float] = {}
    for dependency in logic.model.dependencies.values():
        if all(key in heps for key in dependency.events):
            first, *later = (heps[key] for key in dependency.events)
            chain: Iterable[float] = map(conditional_hep, later, dependency.levels)
            joint[frozenset(dependency.events)] = (
                first * math.prod(chain) if dependency.joint is None else dependency.joint
            )
    return joint


def _explain(context: Context, top: Solved, working: InitiatorWorking | None) -> None:
    context.note("Cut sets are found, cut off and ranked with every HEP counted as 1.")
    if top.cutoff:
        context.note(f"Cut sets below {figure(top.cutoff)} are left out, and any combination that only they hold.")
    if working and working.applies:
        context.warn(
            "The cut set initiator method can miss combinations, so this may be incomplete. Use the direct one."
        )
        context.note("Counts and values are those of step 4, where a cut set can stand under several initiators.")
    elif not working:
        context.note("The values before and after dependence are rare-event sums of those cut sets.")
    if top.cut_sets and not top.cut_sets.count and not working:
        context.warn(f"'{top.name}' has no cut sets" + " within the cut-off and order limit" * (not top.complete) + ".")
