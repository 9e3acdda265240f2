"""What a truncated result must still say about the cut sets that it left out."""

from app.analysis.families.cut_sets import CutSets
from app.analysis.solving.cutoff_path import CutoffPath
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic
from app.analysis.wording import figure
from app.engine.budget import TooLargeError

_STEPS = 10_000_000


def single_points_of(cut_sets: CutSets, logic: Logic) -> list[str]:
    order = 1 + bool(cut_sets.initiating.any())
    alone = cut_sets.of_order(order, logic.context.budget(), exactly=True)
    return sorted(name for name, initiating in zip(alone.names, alone.initiating, strict=True) if not initiating)


def all_single_points(logic: Logic, top: Solved) -> list[str] | None:
    """However unlikely they are: an analyst must not learn from a cut-off that there are none."""
    order = 1 + bool(logic.initiators.intersection(logic.graph.variables_under([top.root])))
    try:
        return single_points_of(CutoffPath(logic, [top.root], top.scale, order).at(0, _STEPS).families[0], logic)
    except TooLargeError:
        logic.context.warn("Single points of failure are only those among the cut sets that were kept.")
        return None


def largest_left_out(logic: Logic, top: Solved) -> float | None:
    """For a top that kept nothing. None if a short search under the cut-off finds nothing either."""
    path = CutoffPath(logic, [top.root], top.scale, logic.options.max_order)
    for decades in (1, 2, 4, 8, 16):
        try:
            kept = path.at(top.cutoff * 10.0**-decades, _STEPS)
        except TooLargeError:
            break
        for row in kept.families[0].ranked(0, 1):
            logic.context.warn(
                f"The largest cut set of '{top.name}' is {figure(float(f'{row.value:.3g}'))}. Give a lower cut-off."
            )
            return row.value
    return None
