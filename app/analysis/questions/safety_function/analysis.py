"""A safety function's PFDavg, PFH and SIL. Its subsystems are the inputs of its top, if that is an OR."""

import math
from dataclasses import replace

import numpy as np

from app.analysis.context import Context
from app.analysis.describing.over_time import OverTime, figures_of, over_time
from app.analysis.describing.verdict import judge
from app.analysis.questions.safety_function.annex_b import vote_of, voted_group
from app.analysis.questions.safety_function.bands import high_demand_sil, low_demand_sil, time_in_bands
from app.analysis.questions.safety_function.result import SafetyFunctionResult, Subsystem
from app.analysis.solving.solved_top import Solved
from app.analysis.solving.solver import Solver
from app.analysis.solving.substitutions import with_rules
from app.analysis.solving.target import find_gate, gate_target
from app.analysis.translation.logic import Logic
from app.analysis.wording import some
from app.engine.compiled import Floats
from app.errors import AnalysisError, InvalidInputError
from app.model.logic import driving_inputs

_MOST_POINTS = 2000
_MOST_SUBSYSTEMS = 50


def analyze_safety_function(context: Context) -> SafetyFunctionResult:
    model, options = context.model, context.options
    if options.sequence or options.end_state:
        raise InvalidInputError("A safety function is a gate, not a sequence or an end state")
    if options.basis not in (None, "average"):
        raise InvalidInputError(f"PFDavg and PFH are averages, so they cannot be given on the basis '{options.basis}'")
    context.options = options.model_copy(update={"basis": "average"})
    marked = [key for key, gate in model.gates.items() if gate.demand]
    key = marked[0] if options.top is None and len(marked) == 1 else find_gate(model, options.top)
    gate, logic = model.gates[key], Logic(context)
    target, solver = gate_target(logic, key), Solver(logic)
    (top,) = solver.solve([(target.name, target.root)], cut_sets=False)
    if top.measure == "frequency":
        raise AnalysisError(f"'{gate.name}' holds its own demands as initiating events. Analyse the function's gate")
    found = over_time(solver, top)
    inputs = list(dict.fromkeys(driving_inputs(model, gate)))
    parts = inputs if gate.type == "or" and len(inputs) <= _MOST_SUBSYSTEMS else [key]
    tolerances = _fault_tolerances(context, [key, *parts])
    subsystems = _subsystems(solver, parts, tolerances[1:])
    times, values = _curve(context, top, found)
    exact, pfh = top.method == "exact" and not found.estimated, found.failure_frequency
    low, high = low_demand_sil(top.value) if exact else None, high_demand_sil(pfh) if exact and pfh else None
    _explain(context, subsystems, exact=exact)
    drawn = _thinned(values)
    return SafetyFunctionResult(
        top=gate.name,
        demand=gate.demand or "low",
        sil=high if gate.demand == "high" else low,
        low_demand_sil=low,
        high_demand_sil=high,
        pfd_avg=top.value,
        risk_reduction=1 / top.value if top.value else math.inf,
        pfh=pfh,
        method=top.method,
        peak=float(values.max()) if len(values) else None,
        fault_tolerance=tolerances[0],
        formula_pfd=_sum([each.formula_pfd for each in subsystems]),
        formula_pfh=_sum([each.formula_pfh for each in subsystems]),
        verdict=judge(gate.target, figures_of(logic, top, found)) if gate.target else None,
        subsystems=subsystems,
        bands=time_in_bands(times, values) if len(times) else [],
        times=times[drawn].tolist(),
        values=values[drawn].tolist(),
    )


def _subsystems(solver: Solver, parts: list[str], tolerances: list[int | None]) -> list[Subsystem]:
    logic, model = solver.logic, solver.logic.model
    warnings, roots = list(logic.context.warnings), with_rules(logic, [logic.literal(part) for part in parts])
    tops = solver.solve(list(zip(map(model.name_of, parts), roots, strict=True)), cut_sets=False)
    rows = []
    for part, top, tolerance in zip(parts, tops, tolerances, strict=True):
        pfh = over_time(solver, top).failure_frequency
        row = Subsystem(name=top.name, pfd_avg=top.value, pfh=pfh, method=top.method, fault_tolerance=tolerance)
        if vote := vote_of(model, part):
            row.vote = f"{vote[0]}oo{len(vote[1])}"
            if group := voted_group(logic.evaluator, *vote, ccf=logic.options.ccf):
                row.formula_pfd, row.formula_pfh = group.pfd(), group.pfh()
        rows.append(row)
    logic.context.warnings[:] = warnings  # the top's own warnings say it all
    pfd_sum, pfh_sum = math.fsum(row.pfd_avg for row in rows), math.fsum(row.pfh or 0 for row in rows)
    for row in rows:
        row.pfd_share = row.pfd_avg / pfd_sum if pfd_sum else None
        row.pfh_share = (row.pfh or 0) / pfh_sum if pfh_sum else None
    return rows


def _fault_tolerances(context: Context, elements: list[str]) -> list[int | None]:
    """One less than the order of the smallest cut set, with every event failing on its own."""
    plain = {"ccf": False, "cutoff": 0, "max_order": None, "basis": "instant", "substitutions": False, "path": "auto"}
    logic = Logic(
        replace(context, options=context.options.model_copy(update=plain), warnings=[], conventions=[]), static=True
    )
    tops = [Solved("", logic.literal(key), "probability", 1.0) for key in elements]
    Solver(logic).find_cut_sets(tops, [True] * len(tops))
    orders = [list(top.cut_sets.family.sizes) if top.cut_sets and top.complete else [] for top in tops]
    return [max(0, min(sizes) - 1) if sizes else None for sizes in orders]


def _curve(context: Context, top: Solved, found: OverTime) -> tuple[Floats, Floats]:
    if found.times is not None and found.values is not None and len(found.times) > 1:
        return found.times, found.values
    if found.varies and found.values is None:
        return np.zeros(0), np.zeros(0)
    times = np.unique([0.0, context.timeline.period])
    return times, np.full(len(times), top.value)


def _thinned(values: Floats) -> list[int]:
    """The points to draw: of a long curve, the highest and the lowest of each stretch."""
    if len(values) <= _MOST_POINTS:
        return list(range(len(values)))
    stretches = np.array_split(np.arange(len(values)), _MOST_POINTS // 2)
    extremes = (int(stretch[pick(values[stretch])]) for stretch in stretches for pick in (np.argmin, np.argmax))
    return sorted({0, *extremes, len(values) - 1})


def _sum(terms: list[float | None]) -> float | None:
    return None if None in terms else math.fsum(term or 0 for term in terms)


def _explain(context: Context, subsystems: list[Subsystem], *, exact: bool) -> None:
    context.note(
        "The SIL is the band reached by random hardware failures alone. The standard also asks for systematic "
        "capability and for a hardware fault tolerance that suits the components."
    )
    if not exact:
        context.warn("No SIL is given, because the figures are estimates.")
    if any(row.formula_pfd is not None for row in subsystems):
        context.note("The formulas of IEC 61508-6 Annex B are linearised, and so come out a little higher.")
    if others := [row.name for row in subsystems if row.formula_pfd is None]:
        context.note(
            f"Annex B has no formula for {some(others)}: it needs identical tested channels, tested together, "
            "with one beta factor."
        )
