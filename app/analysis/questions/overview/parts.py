"""Solves one part of an overview. What cannot be solved gets a reason, and spoils nothing else."""

from collections import defaultdict
from dataclasses import replace

from app.analysis.context import Context, figure
from app.analysis.describing.method import explain_method
from app.analysis.describing.over_time import figures_of, over_time, warn_of_instant
from app.analysis.describing.verdict import judge
from app.analysis.questions.overview.answers import Answer, SolvedPart, unanswered
from app.analysis.questions.overview.plan import Item, Part, Piece
from app.analysis.questions.overview.result import Contribution, TopValue
from app.analysis.solving.exact_form import mean_conditionals
from app.analysis.solving.measures import mixes_measures
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.solving.substitutions import needs_cut_sets, with_rules
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import Outcome, Paths
from app.engine.budget import TooLargeError
from app.engine.graph import Graph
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
        roots = {item: _root(solver, paths, item) for item in piece.items}
        if logic.rules_spoil_value and len(roots) > 1:
            raise AnalysisError("One item's rule would make estimates of all the others")
        wanted = {item: named for item, named in roots.items() if named}
        tops = dict(zip(wanted, solver.solve(list(wanted.values()), cut_sets=False), strict=True))
        figures = {item: _figure(solver, item, top) for item, top in tops.items()}
    except (TreefallError, TooLargeError, MemoryError) as error:
        if len(piece.items) == 1 or (piece.trees and not paths):
            reason = error.message if isinstance(error, TreefallError) else _TOO_LARGE
            solved.answers += [unanswered(item, reason) for item in piece.items]
        else:
            for item in piece.items:
                _solve_piece(context, piece.model_copy(update={"items": [item]}), solved)
        return
    solved.answers += [Answer(item=item, figure=figures.get(item)) for item in piece.items]
    for warning in own.warnings:
        context.warn(warning)
    for convention in own.conventions:
        context.note(convention)
    if not solved.warning_of_instant:
        own.warnings.clear()
        warn_of_instant(solver, list(tops.values()))
        solved.warning_of_instant = own.warnings[-1] if own.warnings else None


def _root(solver: Solver, paths: Paths | None, item: Item) -> tuple[str, int] | None:
    """With its name. None for an outcome that is the sum of its sequences."""
    logic, model = solver.logic, solver.logic.model
    if paths is None:
        logic.warn_of_initiators([item.key])
        return model.gates[item.key].name, with_rules(logic, [logic.literal(item.key)])[0]
    if item.kind == "initiator":
        tree = model.event_trees[item.tree]
        return tree.initiator.name if tree.initiator else tree.name, paths.centres[item.tree]
    outcomes = [each for each in paths.outcomes if (each.sequence.end_state or "") == item.end_state]
    if item.kind == "sequence":
        return item.key, logic.graph.any_of(paths.root(each) for each in outcomes if each.sequence.name == item.key)
    if item.kind == "outcome" and _exclude_each_other(logic.graph, outcomes):
        return None
    name, roots = model.end_states[item.end_state].name, [paths.root(each) for each in outcomes]
    # In their OR, a probability's cut sets could absorb those of a frequency.
    if paths.scale is None and logic.initiators and mixes_measures(solver.prepare([(name, root) for root in roots])):
        raise AnalysisError("Some of its sequences are frequencies and others probabilities, which cannot be added")
    return name, logic.graph.any_of(roots)


def _exclude_each_other(graph: Graph, outcomes: list[Outcome]) -> bool:
    """Whether it is plain that no two can occur together: on any two of their paths, something holds and does not."""
    holding_on: defaultdict[int, int] = defaultdict(int)  # a literal -> a bit for each path so far on which it holds
    count = 0
    for outcome in outcomes:
        earlier = (1 << count) - 1
        for rest, forks in outcome.paths:
            holding = _implied(graph, [rest, *(fork.literal for fork in forks)])
            if 0 in holding:
                continue  # it never occurs
            excluded = 0
            for literal in holding:
                excluded |= holding_on[literal ^ 1]
                holding_on[literal] |= 1 << count
            if earlier & ~excluded:
                return False
            count += 1
    return True


def _implied(graph: Graph, literals: list[int]) -> set[int]:
    found, pending = set(literals), list(literals)
    while pending:
        literal = pending.pop()
        if not literal & 1 and graph.is_and(literal >> 1):
            pending += [each for each in graph.inputs[literal >> 1] if each not in found]
            found.update(graph.inputs[literal >> 1])
    return found


def _figure(solver: Solver, item: Item, top: Solved) -> TopValue:
    explain_method(solver.logic, top)
    if top.method == "mcub" and not (top.value or top.complete):
        limit = f"the cut-off of {figure(top.cutoff)}" if top.cutoff else "the order limit"
        return TopValue(name=top.name, reason=f"It has no exact value, and no cut set within {limit} to estimate from")
    found = TopValue(name=top.name, value=top.value, measure=top.measure, method=top.method, interval=top.interval)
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
    how = whole.model_dump(include={"measure", "method", "interval"})
    rows = [
        Contribution(name=logic.variables[literal].name, value=value, share=min(1.0, value / top.value), **how)
        for literal, value in values.items()
        if value > 0
    ]
    return sorted(rows, key=lambda row: -(row.value or 0))
