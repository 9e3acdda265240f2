"""Tops over dynamic gates: the value from the exact reading, and the cut sets from the static bound."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from app.analysis.dynamic.simulation import BATCHES
from app.analysis.dynamic.translation import Encoded
from app.analysis.solving.exact_form import ExactForm, mean_value
from app.analysis.solving.solved_top import Sampled, Solved
from app.analysis.translation.logic import Logic
from app.analysis.translation.sweep import Sweep
from app.analysis.wording import figure
from app.engine.budget import TooLargeError
from app.errors import AnalysisError
from app.model.dynamic.static_bound import STATIC_BOUND
from app.model.values.operations import Number

Solve = Callable[[Sequence[tuple[str, int]], bool], list[Solved]]
"""Solves static tops, with their cut sets or without."""

_STUDENT_T = 2.093  # for 95%, with the 20 batches of a simulation
_FEW_FAILURES = 30
_MOST_TOPS_WARNED = 5
_IMPORTANCE_STEPS = 400_000_000


def solve_dynamic(
    logic: Logic,
    tops: Sequence[tuple[str, int]],
    solve: Solve,
    exact_form: Callable[[int], ExactForm | None],
    *,
    cut_sets: bool,
) -> list[Solved]:
    names, roots = [name for name, _ in tops], [root for _, root in tops]
    assert logic.dynamic
    exact, static = logic.dynamic.exact_roots(roots), logic.dynamic.static_roots(roots)
    if exact == static and not any(parts_under(logic, root) for root in exact):
        return solve(list(zip(names, exact, strict=True)), cut_sets)
    solved, warned = solve(list(zip(names, exact, strict=True)), False), 0
    for top in solved:
        parts = parts_under(logic, top.root)
        top.dynamic_root = top.root
        if any(part.solved.simulation or part.solved.order_matters for part in parts):
            form = exact_form(logic.graph.substitute([top.root], logic.flags())[0]) if top.method == "exact" else None
            warned += warned < _MOST_TOPS_WARNED and _warn_of_open_order(logic, top, form, parts)
            _add_interval(logic, top, form, parts)
    if cut_sets:
        for top, listed in zip(solved, solve(list(zip(names, static, strict=True)), True), strict=True):
            top.take_cut_sets(listed)
        logic.context.warn("Cut sets lose the order of failures, and can add up to far more than the value.")
        logic.context.note(f"In the cut sets, {STATIC_BOUND}.")
    return solved


def parts_under(logic: Logic, root: int) -> list[Encoded]:
    if not (logic.dynamic and logic.dynamic.solved):
        return []
    variables = set(logic.graph.variables_under([root]))
    return [each for each in logic.dynamic.solved.encoded.values() if each and not variables.isdisjoint(each.variables)]


def value_with(logic: Logic, form: ExactForm, sweep: Sweep, rows: Mapping[int, Number]) -> float:
    """The form's mean, with other values for some variables."""
    literals = form.variables.tolist()
    own = (rows[x] if x in rows else sweep.value(logic.variables[x]) if x else 0.0 for x in literals)
    return mean_value(form, sweep.curves(row if np.ndim(row) else float(row) for row in own))


def batch_rows(parts: Iterable[Encoded], sweep: Sweep) -> list[dict[int, Number]]:
    """For each batch of the simulations, the values that it alone gives their variables."""
    simulated = [part for part in parts if part.solved.simulation]
    return [
        {x: row for part in simulated for x, row in part.rows(part.solved.at(sweep.evaluator, batch=batch)).items()}
        for batch in range(BATCHES)
    ]


def half_width(batches: Sequence[float]) -> float:
    return _STUDENT_T * float(np.std(batches, ddof=1)) / math.sqrt(len(batches))


def failed_and_working(logic: Logic, top: Solved, form: ExactForm) -> dict[str, tuple[float, float] | None]:
    """For each event in the top's dynamic parts: the top's probability if it has failed from the start, and if it
    never fails by itself. None where that is not allowed, or would take too long.
    """
    found: dict[str, tuple[float, float] | None] = {}
    parts = parts_under(logic, top.value_root)
    affordable = sum(2 * part.solved.steps * len(part.solved.layout.events) for part in parts) <= _IMPORTANCE_STEPS
    for part in parts:
        for key in part.solved.layout.events:
            values = [_with_event(logic, form, part, key, state) for state in (True, False)] if affordable else [None]
            found[key] = None if values[0] is None or values[1] is None else (values[0], values[1])
    return found


def _with_event(logic: Logic, form: ExactForm, part: Encoded, key: str, failed: bool) -> float | None:
    assert logic.dynamic and logic.dynamic.solved
    if part.solved.simulation:
        return None
    try:
        settled = {**logic.dynamic.solved.settled, key: failed}
        changed = logic.dynamic.solved.solve(part.solved.layout.part, part.outputs, settled, _IMPORTANCE_STEPS)
    except (TooLargeError, AnalysisError):
        return None
    patterns = changed.at(logic.sweep.evaluator)
    if (
        changed.simulation
        or key in changed.layout.forbidden
        or not part.patterns.issuperset(patterns.patterns.tolist())
    ):
        return None
    return value_with(logic, form, logic.sweep, part.rows(patterns))


def _warn_of_open_order(logic: Logic, top: Solved, form: ExactForm | None, parts: list[Encoded]) -> bool:
    open_parts = [part for part in parts if part.solved.order_matters]
    if not open_parts:
        return False
    other = ""
    if form:
        best = [part.rows(part.solved.at(logic.sweep.evaluator, worst=False)) for part in open_parts]
        value = value_with(logic, form, logic.sweep, {x: row for rows in best for x, row in rows.items()}) * top.scale
        if math.isclose(value, top.value, rel_tol=1e-9):
            return False
        other = f" With the other order it is {figure(value)}."
    logic.context.warn(
        f"A dependency leaves the order of some failures open under '{open_parts[0].solved.layout.part.name}'. "
        f"With the order that is worse for that gate, '{top.name}' is {figure(top.value)}.{other}"
    )
    return True


def _add_interval(logic: Logic, top: Solved, form: ExactForm | None, parts: list[Encoded]) -> None:
    """From the spread of the top's value over the batches of the simulations under it."""
    simulations = [part.solved.simulation for part in parts if part.solved.simulation]
    if not simulations or top.method == "mcub":
        return
    batches, draws = batch_rows(parts, logic.sweep), min(each.histories for each in simulations)
    value = top.value / top.scale if top.scale else 0.0
    if form:
        half = half_width([value_with(logic, form, logic.sweep, rows) for rows in batches])
        low, high = value - half, value + half
    else:  # the static logic is sampled too, so the parts' relative errors are added to its interval
        means = {x: [float(np.mean(rows[x])) for rows in batches] for x in batches[0]}
        spread = math.fsum(half_width(each) / float(np.mean(each)) for each in means.values() if any(each))
        low, high = (top.sampled.low, top.sampled.high) if top.sampled else (value, value)
        low, high = low * (1 - spread), high * (1 + spread)
    seen = min(each.failures_seen(each.horizon) for each in simulations)
    if seen < _FEW_FAILURES:
        high = max(high, value + 3 / draws)
        logic.context.warn(f"A simulated gate under '{top.name}' failed in only {seen} histories. Go by the interval.")
    most = math.inf if top.measure == "frequency" else 1.0
    converged = top.sampled.converged if top.sampled else True
    cutoff = top.sampled.cutoff if top.sampled else None
    top.sampled = Sampled(value, max(0.0, low), min(most, high), draws, seen > 0, cutoff, converged)
    top.probability = top.find_form = None
