"""Solves one part of an overview. What cannot be solved gets a reason, and spoils nothing else."""

from dataclasses import replace

from app.analysis.context import Context
from app.analysis.describing.method import explain_method
from app.analysis.describing.over_time import figures_of, over_time, warn_of_instant
from app.analysis.describing.verdict import judge
from app.analysis.questions.overview.answers import MIXED, Answer, SolvedPart, unanswered
from app.analysis.questions.overview.overlaps import possible_overlaps
from app.analysis.questions.overview.plan import Item, Part, Piece
from app.analysis.questions.overview.result import Contribution, TopValue
from app.analysis.solving.exact_form import mean_conditionals
from app.analysis.solving.measures import mixes_measures
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.solving.substitutions import needs_cut_sets
from app.analysis.solving.target import gate_target
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import Paths
from app.analysis.wording import figure
from app.engine.budget import TooLargeError
from app.errors import AnalysisError, TreefallError

_TOO_LARGE = "It does not fit the bounds on memory and work"


def solve_part(context: Context, part: Part) -> SolvedPart:
    """Its warnings and conventions are left in the context."""
    solved, total = SolvedPart(answers=[]), sum(piece.work + 1 for piece in part.pieces)
    done = 0
    for piece in part.pieces:
        context.progress(done / total, "Solving")
        _solve_piece(context, piece, solved)
        done += piece.work + 1
    return solved


def _solve_piece(context: Context, piece: Piece, solved: SolvedPart) -> None:
    own = replace(context, progress=lambda *_: None, warnings=[], conventions=[])
    own.timeline = context.timeline
    logic, paths = Logic(own), None
    try:
        paths = Paths(logic, piece.trees) if piece.trees else None
        solver = Solver(logic, paths.scale if paths else None)
        roots = [(item, named) for item in piece.items for named in _roots(solver, paths, item)]
        if logic.rules_spoil_value and len(piece.items) > 1:
            raise AnalysisError("One item's rule would make estimates of all the others")
        tops = solver.solve([named for _, named in roots], cut_sets=False)
        answers = {item: Answer(item=item) for item in piece.items}
        for (item, _), top in zip(roots, tops, strict=True):
            if item.kind == "outcome":
                answers[item].remainders.append(_figure(solver, item, top))
            else:
                answers[item].figure = _figure(solver, item, top)
    except (TreefallError, TooLargeError, MemoryError) as error:
        if len(piece.items) == 1 or (piece.trees and not paths):
            reason = error.message if isinstance(error, TreefallError) else _TOO_LARGE
            solved.answers += [unanswered(item, reason) for item in piece.items]
        else:
            for item in piece.items:
                _solve_piece(context, piece.model_copy(update={"items": [item]}), solved)
        return
    solved.answers += answers.values()
    for warning in own.warnings:
        context.warn(warning)
    for convention in own.conventions:
        context.note(convention)
    if not solved.warning_of_instant:
        own.warnings.clear()
        warn_of_instant(solver, tops)
        solved.warning_of_instant = own.warnings[-1] if own.warnings else None


def _roots(solver: Solver, paths: Paths | None, item: Item) -> list[tuple[str, int]]:
    """Each with its name. There is one, except for an outcome."""
    logic, model = solver.logic, solver.logic.model
    if paths is None:
        target = gate_target(logic, item.key)
        return [(target.name, target.root)]
    if item.kind == "initiator":
        tree = model.event_trees[item.tree]
        return [(tree.initiator.name if tree.initiator else tree.name, paths.centres[item.tree])]
    outcomes = [each for each in paths.outcomes if (each.sequence.end_state or "") == item.end_state]
    if item.kind == "sequence":
        return [(item.key, logic.graph.any_of(paths.root(each) for each in outcomes if each.sequence.name == item.key))]
    if item.kind == "outcome":
        return [
            (outcome.sequence.name, logic.graph.all_of([paths.root(outcome), *(paths.root(x) ^ 1 for x in earlier)]))
            for outcome, earlier in possible_overlaps(logic.graph, outcomes)
        ]
    name, roots = model.end_states[item.end_state].name, [paths.root(each) for each in outcomes]
    # In their OR, a probability's cut sets could absorb those of a frequency.
    if logic.initiators and mixes_measures(solver.prepare([(name, root) for root in roots])):
        raise AnalysisError(MIXED)
    return [(name, logic.graph.any_of(roots))]


def _figure(solver: Solver, item: Item, top: Solved) -> TopValue:
    explain_method(solver.logic, top)
    if top.method == "mcub" and not (top.value or top.complete):
        limit = f"the cut-off of {figure(top.cutoff)}" if top.cutoff else "the order limit"
        return TopValue(name=top.name, reason=f"It has no exact value, and no cut set within {limit} to estimate from")
    found = TopValue(name=top.name, value=top.value, measure=top.measure, method=top.method, interval=top.interval)
    found.converged = top.sampled is None or top.sampled.converged
    if item.kind == "top":
        if target := solver.logic.model.gates[item.key].target:
            found.verdict = judge(target, figures_of(solver.logic, top, over_time(solver, top)))
        if top.measure == "frequency" and top.value:
            found.initiating_events = _by_initiating_event(solver, top, found)
    return found


def _by_initiating_event(solver: Solver, top: Solved, whole: TopValue) -> list[Contribution]:
    """Empty for an estimate with several, which cannot be divided among them."""
    logic = solver.logic
    (root,) = logic.graph.substitute([top.root], logic.flags())
    initiators = sorted(logic.initiators.intersection(logic.graph.variables_under([root])))
    values = dict.fromkeys(initiators, top.value)
    if len(initiators) > 1:
        form = solver.exact_form(root) if top.method == "exact" and not needs_cut_sets(logic, top.root) else None
        if form is None:
            return []
        curves = logic.curves(form.variables)
        terms = dict(zip(form.variables.tolist(), mean_conditionals(form, curves, curves).weighted, strict=True))
        values = {literal: float(terms.get(literal, 0.0)) * top.scale for literal in initiators}
    how = whole.model_dump(include={"measure", "method", "interval", "converged"})
    rows = [
        Contribution(name=logic.variables[literal].name, value=value, share=min(1.0, value / top.value), **how)
        for literal, value in values.items()
        if value > 0
    ]
    return sorted(rows, key=lambda row: -(row.value or 0))
