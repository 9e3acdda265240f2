"""Whether a top is a probability or a frequency. The two are never added, and this is where that is decided."""

from collections.abc import Callable, Iterable, Sequence

from app.analysis.figures import Measure
from app.analysis.solving.cutoff_path import without_zeros
from app.analysis.solving.solved_top import Solved
from app.analysis.translation.logic import Logic
from app.analysis.wording import some
from app.engine.graph import FALSE
from app.errors import AnalysisError

FindCutSets = Callable[[Solved], None]
"""Gives a top all its cut sets, whatever the user's limits."""


def mixes_measures(tops: Iterable[Solved]) -> bool:
    """Whether some are frequencies and others are not. A top that is impossible can be added to either."""
    return len({top.measure for top in tops if top.root != FALSE and not top.is_zero}) > 1


def settle_measures(
    logic: Logic, tops: Sequence[tuple[str, int]], frequency: float | None, find_cut_sets: FindCutSets
) -> list[Solved]:
    """From names and roots. `frequency` is an event tree's own, which they all have. Refuses a top that mixes."""
    context, roots = logic.context, [root for _, root in tops]
    without_initiators = logic.graph.substitute(roots, dict.fromkeys(logic.initiators, FALSE))
    scale, plain = scale_of(logic, frequency), plain_measure(logic)
    solved = []
    for (name, root), rest in zip(tops, without_initiators, strict=True):
        if frequency is not None:
            if root != rest:
                context.warn("The event tree has its own frequency, so other initiating events are taken not to occur.")
            solved.append(Solved(name, rest, "frequency", scale))
        elif root == rest:
            solved.append(Solved(name, root, plain, scale))
        elif rest == FALSE or _needs_initiator(logic, name, root, rest, find_cut_sets):
            context.note("Initiating events exclude each other: the value sums frequency x probability for each.")
            solved.append(Solved(name, root, "frequency", scale))
        else:
            context.warn(f"No cut set of '{name}' holds an initiating event, so they are taken not to occur.")
            _warn_if_flags_hide_initiators(logic, name, root, rest)
            solved.append(Solved(name, rest, plain, scale))
    return solved


def plain_measure(logic: Logic) -> Measure:
    """That of a top with no initiating event."""
    return "per-flight-hour" if logic.timeline.flight_time else "probability"


def scale_of(logic: Logic, frequency: float | None) -> float:
    """What a root's probability is multiplied by to give its value."""
    return 1 / (logic.timeline.flight_time or 1.0) if frequency is None else frequency


def _warn_if_flags_hide_initiators(logic: Logic, name: str, root: int, rest: int) -> None:
    """A cut set that needs a flag to be off can absorb those that would give the top a frequency."""
    folded, folded_rest = logic.graph.substitute([root, rest], logic.flags())
    if folded not in (root, folded_rest):
        logic.context.warn(
            f"With its events of probability 0 and 1 as constants, '{name}' may be a frequency, which this value "
            "leaves out. Analyse it with those treated as house events."
        )


def _needs_initiator(logic: Logic, name: str, root: int, rest: int, find_cut_sets: FindCutSets) -> bool:
    """True if every cut set holds an initiating event, and False if none does. `rest` is `root` without them."""
    warnings = list(logic.context.warnings)
    if logic.context.cutoff:
        root, rest = without_zeros(logic, [root, rest])
    plain, whole = Solved(name, rest, "probability", 1.0), Solved(name, root, "frequency", 1.0)
    find_cut_sets(plain)
    assert plain.cut_sets is not None
    if plain.cut_sets.count:
        find_cut_sets(whole)
    logic.context.warnings[:] = warnings  # those were about the trial
    if whole.cut_sets is None and plain.complete:
        return True
    if whole.cut_sets and whole.complete and not whole.cut_sets.initiating.any():
        return False
    example = "".join(f", such as {{{some(row.events, 20)}}}" for row in plain.cut_sets.ranked(0, 1))
    raise AnalysisError(
        f"'{name}' mixes frequencies and probabilities: some cut sets hold an initiating event, and others hold "
        f"none{example}. Put every path to the top under an initiating event"
    )
