"""MOCUS and MICSUP: as ways to the cut sets, and step by step."""

from collections import deque
from collections.abc import Iterator

from app.analysis.context import Context
from app.analysis.families.cut_sets import CutSets
from app.analysis.questions.working.result import Step, WorkingResult
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.solving.substitutions import exchanges
from app.analysis.solving.target import find_target
from app.analysis.translation.logic import Logic
from app.engine.budget import TooLargeError
from app.engine.textbook import rows
from app.engine.textbook.micsup import micsup
from app.engine.textbook.mocus import mocus
from app.engine.zbdd.family import Family
from app.errors import AnalysisError

MOST_SHOWN = 100_000  # entries, over all the steps


def _steps(logic: Logic, name: str, root: int, algorithm: str) -> Iterator[rows.Step]:
    try:
        yield from (mocus if algorithm == "mocus" else micsup)(rows.Tree(logic.graph, root, logic.initiators))
    except TooLargeError:
        raise AnalysisError(
            f"'{name}' is too large for {algorithm.upper()}, which stops at {rows.MOST_ROWS:,} rows "
            "or about ten seconds' work. Use the algorithm 'auto', which gives the same cut sets"
        ) from None


def _as_cut_sets(logic: Logic, top: Solved, last: rows.Step) -> CutSets:
    order = sorted({x for row in last.rows for x in row}, key=lambda x: (not logic.variables[x].initiating, x))
    return logic.cut_sets(Family.minimal(last.rows, order, logic.context.budget()), top.scale)


def listed_cut_sets(logic: Logic, top: Solved) -> CutSets:
    logic.context.progress(0.05, f"Running {logic.options.algorithm.upper()}")
    return _as_cut_sets(logic, top, deque(_steps(logic, top.name, top.root, logic.options.algorithm), maxlen=1)[0])


def analyze_working(context: Context) -> WorkingResult:
    logic = Logic(context)
    target = find_target(logic)
    (top,) = Solver(logic, target.scale).prepare([(target.name, target.root)])
    algorithm = context.options.algorithm if context.options.algorithm in ("mocus", "micsup") else "mocus"
    if logic.graph.k[top.root >> 1]:
        logic.gate_names[top.root] = target.name
    gates, steps, shown = {gate.name for gate in context.model.gates.values()}, [], 0
    for step in _steps(logic, target.name, top.root, algorithm):
        shown += sum(map(len, step.rows)) + sum(map(len, step.removed))
        if shown > MOST_SHOWN:
            raise AnalysisError(
                f"The working of '{target.name}' is too long to show: it passes {MOST_SHOWN:,} entries. "
                "Choose a lower gate, or analyse the cut sets without the working"
            )
        name = None if step.gate is None else logic.name(step.gate)
        in_hand = next((each for each in (name, name and name.removeprefix("-")) if each in gates), None)
        named = [[[logic.name(literal) for literal in row] for row in table] for table in (step.rows, step.removed)]
        note = _note(logic, step, name)
        steps.append(
            Step(
                action=step.action, gate=in_hand, note=note, rows=named[0], changed=list(step.changed), removed=named[1]
            )
        )
    context.note("Other gates are first rewritten as AND and OR, and negations are pushed down to the events.")
    context.note("A gate with one input passes it through, equal gates are one gate, and no cut-off applies.")
    if exchanges(logic, top.root):
        context.warn("Exchanges are not part of the working, and have not been made in these cut sets.")
    cut_sets = _as_cut_sets(logic, top, step)
    return WorkingResult(top=target.name, algorithm=algorithm, steps=steps, cut_sets=cut_sets.ranked(0, cut_sets.count))


def _note(logic: Logic, step: rows.Step, name: str | None) -> str:
    if step.gate is None:
        return "Negations, repeated events and rows that hold another row go. What is left are the minimal cut sets."
    if step.action == "start":
        return f"Start with the top, {name}."
    if step.action == "reduce":
        return "Repeated events, impossible rows and rows that hold another row go."
    k, inputs = logic.graph.vote(step.gate)
    listed = ", ".join(map(logic.name, inputs))
    if k == 1:
        kind, taken = "an OR", "all their sets"
    elif k == len(inputs):
        kind, taken = "an AND", "one set of each, in every combination"
    else:
        kind, taken = f"{k} out", "the sets of each choice"
    if step.action == "substitute":
        return f"{name} is {kind} of {listed}: take {taken}."
    how = "it widens its row" if step.action == "widen" else "it splits its row"
    return f"{name} is {kind} of {listed}: {how}." + " Impossible rows go." * bool(step.removed)
