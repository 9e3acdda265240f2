"""Describes a solved top, and says how the answer was made."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from app.analysis.context import EXACT_STEPS
from app.analysis.describing.importance import importance
from app.analysis.describing.left_out import single_points_of
from app.analysis.describing.method import explain_method, mcub_difference, warn_of_method
from app.analysis.families.cut_sets import CutSets
from app.analysis.figures import Decade, Product, Products
from app.analysis.solving.cutoff_path import without_zeros
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic
from app.analysis.wording import figure
from app.engine.bdd.race import build_bdd
from app.engine.budget import TooLargeError
from app.engine.circuit import Circuit

NO_ESTIMATE = "With no cut sets there is no estimate: the value of 0 says only that nothing was kept."
_MOST_DECADES = 24
_PRIME_IMPLICANT_STEPS = EXACT_STEPS // 5


def describe(logic: Logic, top: Solved, key: str, importance_of: Iterable[int] | None = None) -> dict[str, Any]:
    """The fields of a Solution. Its family is kept under `key`."""
    context, options, cut_sets = logic.context, logic.options, top.cut_sets
    fields: dict[str, Any] = {"value": top.value, "measure": top.measure, "method": top.method}
    fields["interval"] = top.interval
    explain_method(logic, top)
    if cut_sets is None:
        return fields
    fields |= {"cutoff": top.cutoff or None, "cutoff_imposed": top.imposed, "max_order": options.max_order}
    fields["complete"] = top.complete
    if top.cutoff:
        at_peak = ", with each event at its peak," if cut_sets.curves.vary else ","
        context.note(f"A cut set is kept if its value{at_peak} frequency included, is at least the cut-off.")
    if cut_sets.ranked_by_means:
        context.note(
            "There are too many cut sets to sort by their own averages, so they are ranked by the product of their "
            "events' averages. The value of each is still its own average."
        )
    if not options.cut_sets:
        return fields
    if not (summable := math.isfinite(cut_sets.rare_event)):
        context.warn(f"The rare-event sum of '{top.name}' is past the largest number, and is left out.")
    fields |= {
        "rare_event": cut_sets.rare_event if summable else None,
        "mcub": cut_sets.mcub,
        "mcub_difference": mcub_difference(logic, top),
        "count": cut_sets.count,
        "orders": cut_sets.family.sizes,
        "impossible": top.complete and not cut_sets.count,
        "cut_sets": cut_sets.ranked(0, options.limit),
        "family": context.keep(key, cut_sets),
        "single_points": single_points_of(cut_sets, logic),
        "convergence": [] if top.complete or not summable else _convergence(logic, cut_sets, top.cutoff),
    }
    if importance_of is not None:
        form = top.form_for_importance()
        fields |= {"importance": importance(logic, top, form, importance_of), "importance_estimated": form is None}
        if form is None:
            context.note("Estimated importance comes from the rare-event sum of the cut sets that were kept.")
    return fields


def _convergence(logic: Logic, cut_sets: CutSets, cutoff: float) -> list[Decade]:
    """From the decade of the largest cut set down to the cut-off."""
    if not (cutoff and cut_sets.count):
        return []
    highest = math.floor(math.log10(cut_sets.largest_value()) + 1e-9)
    lowest = math.floor(math.log10(cutoff) + 1e-9) + 1
    stride = max(1, math.ceil((highest - lowest + 1) / _MOST_DECADES))
    study = [Decade(cutoff=cutoff, count=cut_sets.count, value=cut_sets.rare_event)]
    for exponent in range(lowest, highest + 1, stride):
        try:
            cut_sets = cut_sets.above(float(f"1e{exponent}"), logic.context.budget())
        except TooLargeError:
            continue
        study.append(Decade(cutoff=float(f"1e{exponent}"), count=cut_sets.count, value=cut_sets.rare_event))
    return study[::-1]


def prime_implicants(logic: Logic, top: Solved) -> Products | None:
    """The products with their successes. No cut-off applies to them."""
    context = logic.context
    budget = context.budget(_PRIME_IMPLICANT_STEPS)
    roots = without_zeros(logic, [top.root]) if top.cutoff else [top.root]
    try:
        bdd = build_bdd(Circuit(logic.graph, roots, logic.initiators, modules=False), budget)
        if bdd.roots[0] is None:
            raise TooLargeError
        family = bdd.prime_implicants(bdd.roots[0], budget)
        literals = family.variables.tolist()
        rows_by_level = [logic.sweep.value(logic.variables[x & ~1]) for x in literals]
        values = logic.sweep.curves(1 - row if x & 1 else row for x, row in zip(literals, rows_by_level, strict=True))
        unmarked = np.zeros(len(literals), bool)
        products = CutSets(
            family, ["+-"[x & 1] + logic.name(x & ~1) for x in literals], values, unmarked, unmarked, top.scale
        )
        rows = products.ranked(0, logic.options.limit)
    except TooLargeError:
        context.warn(f"The products with successes of '{top.name}' are too many to make, and are left out.")
        return None
    context.note("Products with successes can overlap, so their sum can exceed the exact value. No cut-off applies.")
    listed = [
        Product(
            events=[event[1:] for event in row.events if event[0] == "+"],
            successes=[event[1:] for event in row.events if event[0] == "-"],
            value=row.value,
        )
        for row in rows
    ]
    return Products(count=products.count, total=products.rare_event, products=listed)


def limits_of(logic: Logic, top: Solved) -> list[str]:
    limits = [f"the cut-off of {figure(top.cutoff)}"] if top.cutoff else []
    if logic.options.max_order is not None:
        limits.append(f"the order limit of {logic.options.max_order}")
    return limits


def warn_of_limits(logic: Logic, top: Solved) -> None:
    """For a result that is about one top."""
    context, cut_sets = logic.context, top.cut_sets
    warn_of_method(logic, top)
    if cut_sets is None:
        return
    limits = limits_of(logic, top)
    if top.zero:
        context.warn(f"'{top.name}' is impossible: its exact value is 0, and no cut sets are listed.")
    elif cut_sets.family.root == 1:
        context.warn(f"'{top.name}' holds when nothing has failed: its one cut set is the empty one.")
    elif top.complete and not cut_sets.count:
        context.warn(f"'{top.name}' is impossible: it has no cut sets.")
    elif not cut_sets.count:
        bounds = " or ".join(("below " if "cut-off" in limit else "above ") + limit for limit in limits)
        context.warn(f"No cut set of '{top.name}' is kept: any that it has fall {bounds}.")
        if top.method == "mcub" and not top.value:
            context.warn(NO_ESTIMATE)
    elif not top.complete:
        context.note(f"The cut sets are truncated by {' and '.join(limits)}.")
    else:
        context.note("The cut sets are complete.")
