"""Says in sentences how a value was found, how far to trust it, and why the MCUB beside it differs."""

import math
from collections.abc import Iterable

from app.analysis.figures import Interval, Method
from app.analysis.solving.cutoff_path import without_zeros
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic
from app.analysis.wording import figure, some

_LARGE_DIFFERENCE = 0.1


def explain_method(logic: Logic, top: Solved) -> None:
    """What any result that holds this top must say."""
    context = logic.context
    if top.method == "mcub":
        context.note(
            "An MCUB estimate is the minimal cut set upper bound of the sets that were kept, for each initiating "
            "event apart. It takes successes as certain, and leaves out what the cut-off left out."
        )
    if top.sampled is None:
        return
    context.note(
        f"A sampled value comes from random states of the whole logic, successes included (seed {logic.options.seed}). "
        "Its interval holds the true value 95 times in 100. The cut-off for listing cut sets does not affect it."
    )
    if not top.sampled.converged:
        context.warn(
            f"The sampled value of '{top.name}' has not converged: cut sets below "
            f"{figure((top.sampled.cutoff or 0) * top.scale, 2)} could not be made, and may add much. The interval is "
            "widened for them, but the true value can be above it.",
            first=True,
        )
    if not top.sampled.seen:
        context.warn(f"'{top.name}' came about in none of {top.sampled.draws:,} draws. Go by the top of its interval.")


def warn_of_method(logic: Logic, top: Solved) -> None:
    """For a result that is about one top."""
    if top.sampled:
        reason = "As asked" if logic.options.path == "sample" else "Because no exact method fits"
        logic.context.warn(
            f"{reason}, the value of '{top.name}' is sampled, from {top.sampled.draws:,} draws. "
            "Read it with its 95% interval."
        )
    elif top.method == "mcub" and logic.options.path == "cut-off":
        logic.context.warn(
            f"No exact method was tried, so the value of '{top.name}' is an estimate (MCUB) from its cut sets."
        )
    elif top.method == "mcub" and top.by_truncation:
        logic.context.warn(f"The value of '{top.name}' is an estimate (MCUB) from its cut sets.")


def warn_of_estimates(logic: Logic, tops: list[Solved]) -> None:
    """For a result that is about many tops."""
    for top in tops:
        explain_method(logic, top)
    if names := [top.name for top in tops if top.method == "mcub"]:
        logic.context.warn(
            f"These values are estimates (MCUB) from cut sets, with successes as certain: {some(names)}."
        )
    if names := [top.name for top in tops if top.sampled]:
        logic.context.warn(f"These values are sampled, and each has a 95% interval: {some(names)}.")


def least_sure(methods: Iterable[Method]) -> Method:
    """The method of a figure that is made of several values."""
    return max(methods, key=["exact", "sampled", "mcub", "rare-event"].index, default="exact")


def interval_of_sum(terms: list[tuple[Solved, float]]) -> Interval | None:
    """Of tops times weights, if some are sampled and the rest exact. Their bounds are summed, which errs wide."""
    if least_sure(top.method for top, _ in terms) != "sampled":
        return None
    bounds = [(top.interval or (top.value, top.value), weight) for top, weight in terms]
    return math.fsum(low * weight for (low, _), weight in bounds), math.fsum(
        high * weight for (_, high), weight in bounds
    )


def mcub_difference(logic: Logic, top: Solved) -> str | None:
    """A sentence, if the MCUB of the listed cut sets is far from a value that is better known."""
    if top.method == "mcub" or top.cut_sets is None or not (top.value and top.cut_sets.count):
        return None
    mcub, (low, high) = top.cut_sets.mcub, top.interval or (top.value, top.value)
    if low * (1 - _LARGE_DIFFERENCE) <= mcub <= high * (1 + _LARGE_DIFFERENCE):
        return None
    ratio = mcub / top.value
    if ratio < 1:
        cause = "it takes the cut sets as independent" if top.complete else "it lacks the cut sets that were left out"
        return f"The MCUB is only {figure(100 * ratio, 2)}% of the value, because {cause}."
    cause = "it takes " + "successes as certain and " * _has_successes(logic, top.root) + "cut sets as independent"
    if (top.cut_sets.values[~top.cut_sets.initiating] == 1).any():
        cause += ", even those that differ only in events of probability 1"
    return f"The MCUB is {figure(ratio, 3 if ratio >= 100 else 2)} times the value, because {cause}."


def _has_successes(logic: Logic, root: int) -> bool:
    """Whether some event occurs under a negation."""
    graph = logic.graph
    literals = without_zeros(logic, [root])
    seen = set(literals)
    for literal in literals:
        below = {child ^ (literal & 1) for child in graph.inputs[literal >> 1]} - seen
        literals += below
        seen |= below
    return any(literal & 1 and literal - 1 in logic.variables for literal in literals)
