"""The cut set initiator method (Jung and Riley, "A new method to detect recovery event combinations in MCSs")."""

from collections import defaultdict

from app.analysis.figures import CutSet
from app.analysis.questions.recovery.result import CutSetInitiator, InitiatorWorking
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.translation.variable import Variable
from app.analysis.wording import some
from app.engine.zbdd.family import Family
from app.errors import AnalysisError, InvalidInputError

MAX_INITIATORS = 100_000
MAX_ONE_BY_ONE = 5_000
DUMMY = "N"


def solve_by_initiators(solver: Solver, top: Solved) -> InitiatorWorking:
    """Leaves the cut sets of step 4 in `top`."""
    logic, graph, options = solver.logic, solver.logic.graph, solver.options
    actions = {literal for literal, variable in logic.variables.items() if variable.recovery}
    first = Solved(top.name, graph.satisfy(top.root, actions), top.measure, top.scale)
    solver.find_cut_sets([first], [not solver.cutoff])
    assert first.cut_sets is not None
    if first.cut_sets.family.root < 2:
        reason = (
            "has no cut set within the cut-off"
            if not (first.complete or first.cut_sets.count)
            else "becomes a constant"
        )
        step = f"With its recovery events set true, '{top.name}' {reason}, so the method does not apply."
        logic.context.warn(f"{step} Use the direct method.", first=True)
        top.cut_sets = logic.cut_sets(Family.minimal([], [], logic.context.budget()))
        return InitiatorWorking(applies=False, steps=[step], initiators=[], mapping={})
    if first.cut_sets.count > MAX_INITIATORS:
        raise AnalysisError(
            f"Step 1 gives {first.cut_sets.count:,} cut sets, and the method takes at most {MAX_INITIATORS:,} "
            "initiators. Give a higher cut-off, or use the direct method"
        )
    ranked = sorted(first.cut_sets.unranked(), key=lambda row: (-float(f"{row.value:.11e}"), row.events))
    rows = {f"M{number}": row for number, row in enumerate(ranked, 1)} | {
        DUMMY: CutSet(events=[], value=ranked[0].value)
    }
    switched_on = set(rows if options.initiators is None else options.initiators)
    if unknown := sorted(switched_on - rows.keys()):
        raise InvalidInputError(f"There is no initiator {some(unknown)}. They are M1 to M{len(ranked)}, and {DUMMY}")
    mapping: defaultdict[str, list[str]] = defaultdict(list)
    for name, row in rows.items():
        for event in row.events or list(mapping):
            mapping[event].append(name)
    events = dict(zip(first.cut_sets.names, first.cut_sets.family.variables.tolist(), strict=True))
    literals = {name: graph.variable() for name in rows if name in switched_on}
    for name, literal in literals.items():
        logic.variables[literal] = Variable(name, rows[name].value / (top.scale or 1), initiating=True)

    def solved(chosen: dict[str, int]) -> Solved:
        replacements = {
            events[event]: graph.any_of([chosen[name] for name in names if name in chosen])
            for event, names in mapping.items()
        }
        part = Solved(top.name, graph.substitute([top.root], replacements)[0], top.measure, top.scale)
        solver.find_cut_sets([part], [not solver.cutoff])
        return part

    if options.one_by_one and len(literals) > MAX_ONE_BY_ONE:
        raise AnalysisError(f"At most {MAX_ONE_BY_ONE:,} initiators are solved one after another; switch some off")
    parts = (
        [solved({name: x}) for name, x in literals.items()] if options.one_by_one and literals else [solved(literals)]
    )
    family = Family.union(
        [part.cut_sets.family for part in parts if part.cut_sets], sorted(logic.initiators), logic.context.budget()
    )
    top.cut_sets = logic.cut_sets(family, top.scale)
    top.cutoff, top.imposed = (
        max(part.cutoff for part in (first, *parts)),
        any(part.imposed for part in (first, *parts)),
    )
    how = "one after another" if options.one_by_one else "together"
    return InitiatorWorking(
        applies=True,
        steps=[
            f"With the recovery events true (false under a negation), the top has {len(ranked):,} cut sets: "
            f"{'M1' if len(ranked) == 1 else f'M1 to M{len(ranked)}'}, by falling value.",
            f"Each M takes its cut set's value. The dummy initiator {DUMMY} takes the largest, {ranked[0].value:.3g}.",
            f"Each of the {len(mapping):,} events in those cut sets becomes an OR of {DUMMY} and the Ms that hold it.",
            f"With HEPs at 1, {len(literals):,} of the {len(rows):,} initiators are solved {how}, and give "
            f"{top.cut_sets.count:,} cut sets. A cut set holds only one initiator.",
        ],
        initiators=[
            CutSetInitiator(
                name=name,
                events=row.events,
                value=row.value,
                on=name in literals,
                count=0 if name in literals else None,
                combination_count=0 if name in literals else None,
            )
            for name, row in rows.items()
        ],
        mapping=dict(sorted(mapping.items())),
    )
