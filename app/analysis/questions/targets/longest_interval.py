"""The longest test interval at which a gate still meets its target, by bisection."""

import math
from collections.abc import Callable

from app.analysis.context import Context
from app.analysis.figures import Verdict
from app.analysis.questions.targets.result import LongestInterval
from app.errors import AnalysisError, InvalidInputError, TreefallError
from app.model.document import Model
from app.model.failure import Tested
from app.model.quantities import Evaluator
from app.model.values.units import HOURS_PER_YEAR

_SHORTEST = 24.0
_LONGEST = 100 * HOURS_PER_YEAR


def retested_events(model: Model, names: list[str]) -> list[str]:
    """The ids of the named events, and of the others in their CCF groups, whose data must stay alike."""
    keys: dict[str, None] = {}
    for name in names:
        named = [key for key, event in model.events.items() if event.name == name]
        if len(named) != 1:
            raise InvalidInputError(f"{len(named) or 'No'} events are named '{name}'")
        failure = model.events[named[0]].failure
        if not isinstance(failure, Tested) or failure.interval is None:
            raise InvalidInputError(f"'{name}' is not a tested event with an interval", element=named[0])
        groups = [group.members for group in model.ccf_groups.values() if named[0] in group.members]
        keys |= dict.fromkeys([*named, *(member for members in groups for member in members)])
    return [key for key in keys if getattr(model.events[key].failure, "interval", None) is not None]


def longest_interval(context: Context, events: list[str], verdict_in: Callable[[Model], Verdict]) -> LongestInterval:
    """In whole hours, or whole flights. What is returned has been tried, and meets the target."""
    model, timeline = context.model, context.timeline
    if not timeline.is_mean:
        raise AnalysisError("At one instant a longer interval can look better. Choose the basis 'average' first")
    context.note(
        "The longest interval is found by bisection. Tests that fall together raise an average, so check the interval "
        "that you choose, even if it is shorter."
    )
    found = LongestInterval(events=[model.events[key].name for key in events], hours=None, value=None)
    step = timeline.flight_time or 1.0
    ceiling, reason = _ceiling(context, events)
    shortest, longest = 1 if timeline.flight_time else round(_SHORTEST), max(1, math.floor(ceiling / step + 1e-9))

    def meets(steps: int) -> bool:
        verdict = verdict_in(_with_interval(model, events, steps * step))
        if verdict.met:
            found.hours, found.value = steps * step, verdict.value
        found.note = verdict.reason and f"The target cannot be judged: {verdict.reason}"
        return bool(verdict.met)

    # From the present interval, halve until it is met or double until it is missed. Then bisect.
    present = Evaluator(model).value(_failure(model, events[0]).interval or 0.0)
    low = high = min(longest, max(shortest, round(present / step)))
    while not meets(low):
        if found.note or low <= shortest:
            found.note = found.note or f"Not even a test every {low * step:,g} hours meets the target"
            return found
        low, high = max(shortest, low // 2), low
    while low == high and low < longest:
        high = min(longest, 2 * low)
        low = high if meets(high) else low
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if meets(middle) else (low, middle)
    found.note = f"The target is still met at {reason}" if low == longest else None
    return found


def _ceiling(context: Context, events: list[str]) -> tuple[float, str]:
    evaluator, ceilings = Evaluator(context.model), [(_LONGEST, "100 years")]
    if period := context.timeline.chosen_period:
        ceilings.append((period, "the whole period"))
    for key in events:
        if (overhaul := _failure(context.model, key).overhaul) is not None:
            try:
                ceilings.append((evaluator.value(overhaul), "the overhaul interval"))
            except TreefallError:
                continue  # the gate's own verdict says what is unfinished
    return min(ceilings)


def _failure(model: Model, key: str) -> Tested:
    failure = model.events[key].failure
    assert isinstance(failure, Tested)
    return failure


def _with_interval(model: Model, events: list[str], hours: float) -> Model:
    """Staggered tests stay staggered by the same part of the interval."""
    evaluator, changed = Evaluator(model), {}
    for key in events:
        failure, first = _failure(model, key), None
        if failure.first_test is not None and failure.interval is not None:
            first = evaluator.value(failure.first_test) / evaluator.value(failure.interval) * hours
        retested = failure.model_copy(update={"interval": hours, "first_test": first})
        changed[key] = model.events[key].model_copy(update={"failure": retested})
    return model.model_copy(update={"events": model.events | changed})
