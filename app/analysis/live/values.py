"""Exact values for the editor, on a short budget. What is unfinished or does not fit is left out, never guessed."""

from contextlib import suppress

from app.analysis.context import Context
from app.analysis.describing.verdict import Figures, judge
from app.analysis.live.failure_data import add_failure_data
from app.analysis.live.lopa import add_lopa
from app.analysis.live.queries import LiveQuery, LiveValues
from app.analysis.live.roots import solve_roots
from app.analysis.live.sequences import add_sequences
from app.analysis.live.what_if import what_if
from app.analysis.options import Options
from app.analysis.solving.substitutions import with_rules
from app.analysis.translation.logic import Logic
from app.engine.budget import Budget
from app.engine.threads import with_deep_stack
from app.errors import AnalysisError, InvalidInputError, LimitError, TreefallError
from app.model.applying_cases import under_case, with_centres_unchanged
from app.model.bow_tie.findings import findings_of
from app.model.document import Model
from app.model.dynamic.parts import DynamicParts
from app.model.logic import gates_under
from app.model.problems import Problem, find_problems

_STEPS_PER_SECOND = 12_000_000
_GATES_PER_SECOND = 40_000
_CURVE_VALUES_PER_SECOND = 20_000_000
_MOST_MIXED_LISTED = 20


def live_values(model: Model, query: LiveQuery, seconds: float = 0.15) -> LiveValues:
    """`seconds` sets the budget, which is counted in steps and gates."""
    return with_deep_stack(lambda: _live_values(model, query, seconds))


def _live_values(model: Model, query: LiveQuery, seconds: float) -> LiveValues:
    live = LiveValues(gates={}, events={}, parameters={}, ccf_groups={}, problems=find_problems(model))
    if query.case is not None:
        try:
            model = under_case(model, _known_case(model, query.case))
        except AnalysisError as error:
            if all(problem.element != query.case for problem in live.problems):
                live.problems.append(Problem(collection="cases", element=query.case, message=error.message))
            return live
    if any(gate.type == "priority-and" for gate in model.gates.values()):
        live.as_and = DynamicParts(model).as_and
    steps, most_gates = int(seconds * _STEPS_PER_SECOND), int(seconds * _GATES_PER_SECOND)
    budget, states = Budget(steps, steps), _states(model, query)
    if query.top in model.gates and (query.failed or query.working):
        live.what_if = what_if(model, query.top, states, budget)
    if query.event_tree in model.event_trees:
        live.findings = findings_of(model, query.event_tree)
    context = Context(with_centres_unchanged(model, model, states), Options())
    try:
        _add_basis(live, context, seconds)
    except TreefallError as error:
        live.out_of_budget = isinstance(error, LimitError)  # the problems give any other cause
        return live
    add_failure_data(live, context.timeline)
    wanted = [key for key in (model.gates if query.gates is None else query.gates) if key in model.gates]
    gates = _affordable(model, wanted, most_gates)
    live.out_of_budget = not set(gates).issuperset(wanted)
    try:
        _add_gates(live, Logic(context, lenient=True, states=states), gates, budget)
    except LimitError:
        live.out_of_budget = True
    except AnalysisError as error:  # a dynamic part that cannot be solved as it is drawn
        live.problems.append(Problem(collection="model", element="model", message=error.message))
    if query.event_tree in model.event_trees:
        with suppress(TreefallError):
            add_sequences(live, Logic(context, lenient=True, states=states), query.event_tree, budget, most_gates)
    if query.lopa:
        with suppress(TreefallError):
            add_lopa(live, Logic(Context(model, Options()) if states else context, lenient=True), budget, most_gates)
    return live


def _known_case(model: Model, key: str) -> str:
    if key not in model.cases:
        raise InvalidInputError(f"No case has the id '{key}'.")
    return key


def _states(model: Model, query: LiveQuery) -> dict[str, bool]:
    """What the what-if settles. An initiating event that occurs rules out the others."""
    failed = [key for key in query.failed if key in model.events]
    states = {key: False for key in query.working if key in model.events}
    if any(model.events[key].type == "initiating" for key in failed):
        states |= {key: False for key, event in model.events.items() if event.type == "initiating"}
    return states | dict.fromkeys(failed, True)


def _add_basis(live: LiveValues, context: Context, seconds: float) -> None:
    """Raises LimitError if averaging the model's events would take longer than the editor can wait."""
    live.basis = context.model.basis or "instant"
    timeline = context.timeline
    live.has_tests = bool(timeline.scales.tests)
    if not timeline.is_mean:
        return
    live.period, live.flight_time = timeline.period, timeline.flight_time
    if message := timeline.short_period():
        live.problems.append(Problem(collection="model", element="model", message=message, blocking=False))
    if len(timeline.moments.times) * len(timeline.scales.laws) > seconds * _CURVE_VALUES_PER_SECOND:
        raise LimitError("Too many moments")


def _add_gates(live: LiveValues, logic: Logic, gates: list[str], budget: Budget) -> None:
    roots = with_rules(logic, [logic.literal(key) for key in gates])
    solved = solve_roots(logic, roots, budget, every_gate=True)
    live.out_of_budget |= not solved.fitted or bool(logic.dynamic and logic.dynamic.out_of_budget)
    live.gates = {key: value for key, value in zip(gates, solved.values, strict=True) if value}
    _list_mixed(live, logic.model, [gates[number] for number in solved.mixed])
    for key, root in zip(gates, roots, strict=True):
        if key in live.gates and logic.model.gates[key].target:
            _add_verdict(live, logic, key, root)


def _list_mixed(live: LiveValues, model: Model, mixed: list[str]) -> None:
    """Only the lowest, since the gates above them are blank for their sake."""
    blank = set(mixed)
    for key in [key for key in mixed if blank.isdisjoint(model.gates[key].inputs)][:_MOST_MIXED_LISTED]:
        message = (
            f"Gate '{model.gates[key].name}' has no value of its own: it would add a frequency to a probability. "
            "Put all its inputs under an initiating event, or give the initiating events rates and repair times instead"
        )
        live.problems.append(Problem(collection="gates", element=key, message=message, blocking=False))


def _add_verdict(live: LiveValues, logic: Logic, key: str, root: int) -> None:
    gate, own = logic.model.gates[key], live.gates[key]
    assert gate.target
    varies = any(logic.varies(logic.variables[x]) for x in logic.graph.variables_under([root]))
    figures = Figures(live.basis, own.value, own.measure, own.failure_frequency, varies)
    verdict = live.verdicts[key] = judge(gate.target, figures)
    if verdict.reason and not live.out_of_budget and not live.what_if:
        message = f"The target of '{gate.name}' cannot be judged: {verdict.reason}"
        live.problems.append(Problem(collection="gates", element=key, message=message, blocking=False))


def _affordable(model: Model, wanted: list[str], most: int) -> list[str]:
    """Low gates first, so that a hard gate near the top holds up none of them."""
    order = gates_under(model, wanted)
    sizes: dict[str, int] = {}
    for key in order:
        sizes[key] = min(most + 1, 1 + sum(sizes.get(child, 0) for child in model.gates[key].inputs))
    if len(order) > most:
        chosen, total = [], 0
        for key in wanted:
            if total + sizes[key] <= most:
                chosen.append(key)
                total += sizes[key]
        order = gates_under(model, chosen)
    return sorted(set(wanted).intersection(order), key=lambda key: (sizes[key], key))
