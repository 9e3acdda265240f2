"""Accident sequences and end states. Each is solved as one formula, so that shared events count once."""

from collections import defaultdict

from app.analysis.context import Context
from app.analysis.describing.method import warn_of_estimates
from app.analysis.describing.over_time import warn_of_instant
from app.analysis.describing.solution import describe, prime_implicants
from app.analysis.questions.sequences.barriers import Risk, barrier_worth, risk_of, shared_events
from app.analysis.questions.sequences.result import CentreRow, EndStateRow, SequenceRow, SequencesResult
from app.analysis.questions.working.analysis import listed_cut_sets
from app.analysis.solving.measures import mixes_measures
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.translation.logic import Logic
from app.analysis.translation.paths import Outcome, Paths, starting_trees
from app.analysis.wording import some


def analyze_sequences(context: Context) -> SequencesResult:
    model, options, logic = context.model, context.options, Logic(context)
    if (name := options.top or options.sequence or options.end_state) is not None:
        context.warn(f"Every sequence is analysed, not just '{name}'. The cut-sets analysis takes one alone.")
    paths = Paths(logic, starting_trees(logic))
    solver = Solver(logic, paths.scale, listed_cut_sets if options.algorithm in ("mocus", "micsup") else None)
    tops = [(outcome.sequence.name, paths.root(outcome)) for outcome in paths.outcomes]
    members = _end_states(context, paths, solver.prepare(tops))
    for key, outcomes in members.items():
        tops.append((model.end_states[key].name, logic.graph.any_of(map(paths.root, outcomes))))
    solved = solver.solve(tops, cut_sets=options.cut_sets, skip_zero=True)
    centre_tops = [(_centre_name(context, key), root) for key, root in paths.centres.items()]
    centres = dict(zip(paths.centres, solver.solve(centre_tops, cut_sets=False), strict=True))
    context.progress(0.85, "Ranking the cut sets")
    sequences = [
        _sequence_row(logic, outcome, top, centres[outcome.start], f"sequence-{number}")
        for number, (outcome, top) in enumerate(zip(paths.outcomes, solved, strict=False))
    ]
    end_states = [
        EndStateRow(
            name=top.name,
            severity=model.end_states[key].severity,
            sequences=[outcome.sequence.name for outcome in outcomes],
            **describe(logic, top, f"end-state-{number}", logic.graph.variables_under([top.root])),
        )
        for number, ((key, outcomes), top) in enumerate(zip(members.items(), solved[len(sequences) :], strict=True))
    ]
    for row, top in zip([*sequences, *end_states], solved, strict=True):
        row.impossible |= top.is_zero
    _explain(context, solved)
    warn_of_estimates(logic, [*solved, *centres.values()])
    warn_of_instant(solver, solved)
    risk = _risk(context, paths, dict(zip(members, solved[len(sequences) :], strict=True)))
    context.progress(0.9, "Weighing the barriers")
    return SequencesResult(
        centres=[
            CentreRow(
                event_tree=model.event_trees[key].name,
                name=top.name,
                value=top.value,
                measure=top.measure,
                method=top.method,
                interval=top.interval,
            )
            for key, top in centres.items()
        ],
        sequences=sequences,
        end_states=end_states,
        risk=risk.value if risk else None,
        risk_interval=risk.interval if risk else None,
        barriers=barrier_worth(solver, paths, centres, members, risk),
        shared_events=shared_events(logic, paths),
    )


def conditional(value: float | None, centre: float | None) -> float | None:
    return min(1.0, value / centre) if value is not None and centre else None


def _centre_name(context: Context, key: str) -> str:
    tree = context.model.event_trees[key]
    return tree.initiator.name if tree.initiator else tree.name


def _end_states(context: Context, paths: Paths, prepared: list[Solved]) -> dict[str, list[Outcome]]:
    members: defaultdict[str, list[Outcome]] = defaultdict(list)
    parts: defaultdict[str, list[Solved]] = defaultdict(list)
    for outcome, top in zip(paths.outcomes, prepared, strict=True):
        if key := outcome.sequence.end_state:
            members[key].append(outcome)
            parts[key].append(top)
    for key in [key for key, tops in parts.items() if mixes_measures(tops)]:
        context.warn(
            f"The end state '{context.model.end_states[key].name}' is left out: some of its sequences are frequencies "
            "and others probabilities. Analyse one event tree at a time."
        )
        del members[key]
    return members


def _risk(context: Context, paths: Paths, end_states: dict[str, Solved]) -> Risk | None:
    severities = {key: state.severity for key, state in context.model.end_states.items()}
    rated = [(top, severities[key]) for key, top in end_states.items() if severities[key] is not None]
    if mixes_measures(top for top, _ in rated):
        context.warn("Some end states are frequencies and others probabilities, so their risk is not summed.")
        return None
    if not rated or any(outcome.sequence.end_state not in (None, *end_states) for outcome in paths.outcomes):
        return None
    if (risk := risk_of(rated)) is None:
        context.warn("No cut set of an end state with a severity is kept, so there is no estimate of the risk.")
    else:
        context.note("Risk is the sum, over the end states, of value x severity.")
    return risk


def _sequence_row(logic: Logic, outcome: Outcome, top: Solved, centre: Solved, key: str) -> SequenceRow:
    model, end_state = logic.model, outcome.sequence.end_state
    exact = top.probability is not None and centre.probability is not None
    row = SequenceRow(
        name=top.name,
        event_tree=model.event_trees[outcome.start].name,
        end_state=model.end_states[end_state].name if end_state else None,
        conditional=conditional(top.probability, centre.probability) if exact else conditional(top.value, centre.value),
        **describe(logic, top, key),
    )
    if not top.root:
        row.measure = centre.measure
    if centre.sampled:
        logic.context.note("The centre's value is sampled, so the probabilities given the centre are estimates.")
    if centre.method == "mcub":
        row.method = centre.method
    elif centre.measure != top.measure and top.root:
        row.conditional = None  # the barriers' own initiating events make the sequence a frequency
    if logic.options.prime_implicants and not (row.impossible or top.is_zero):
        row.prime_implicants = prime_implicants(logic, top)
    return row


def _explain(context: Context, solved: list[Solved]) -> None:
    context.note("A sequence is the centre AND its failed barriers AND NOT those that worked, solved as one formula.")
    context.note("A sequence whose exact value is 0 is marked impossible and lists no cut sets.")
    if any(top.zero and top.root for top in solved):
        context.note(
            "A sequence can be impossible just because events have probability 0 or 1. Check that they are meant to."
        )
    if lost := [top.name for top in solved if top.cut_sets and not top.complete and not top.cut_sets.count]:
        context.warn(f"Any cut sets of these fall below the cut-off or above the order limit: {some(lost)}.")
