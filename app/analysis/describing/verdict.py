"""Whether a gate meets its target. A figure of another kind than the target's is never compared with it."""

import math
from typing import NamedTuple

from app.analysis.figures import Measure, Verdict
from app.model.document import Basis
from app.model.target import Target
from app.model.values.units import HOURS_PER_YEAR, PER_HOURS

EDGE = 1e-9
"""A figure this close to a limit, relative, is on it."""


class Figures(NamedTuple):
    """What is known of a gate."""

    basis: Basis
    value: float
    measure: Measure
    failure_frequency: float | None = None
    varies: bool = True
    """Whether anything under it changes with time."""
    bounds: tuple[float, float] | None = None
    """Between which `value` truly lies, if it is an estimate."""
    estimated: bool = False


def is_below(value: float, limit: float) -> bool:
    return value < limit * (1 - EDGE)


def judge(target: Target, figures: Figures) -> Verdict:
    verdict = Verdict(target=target, reason=_mismatch(target, figures))
    if verdict.reason:
        return verdict
    bounds, to_unit = figures.bounds, 1.0
    if target.quantity == "frequency" and figures.measure == "frequency":
        value, to_unit = figures.value, PER_HOURS[target.unit] / HOURS_PER_YEAR
    elif target.quantity == "frequency":
        value, to_unit, bounds = figures.failure_frequency or 0.0, PER_HOURS[target.unit], None
    else:
        value = figures.value
    verdict.value = value * to_unit
    verdict.margin = target.limit / verdict.value if verdict.value else math.inf
    if not figures.estimated:
        verdict.met = is_below(verdict.value, target.limit)
    elif bounds is None:
        verdict.reason = "its figure is an estimate with no interval"
    elif len(sides := {is_below(bound * to_unit, target.limit) for bound in bounds}) == 1:
        verdict.met = sides.pop()
    else:
        verdict.reason = "the limit lies within the interval of its estimate"
    return verdict


def _mismatch(target: Target, figures: Figures) -> str | None:
    if target.quantity == "per-flight-hour":
        return None if figures.basis == "flight" else "it is per flight hour, and the basis is not 'flight'"
    if figures.basis == "flight":
        return f"it is a {target.quantity}, and the basis gives values per flight hour"
    if target.average and figures.basis == "instant" and figures.varies:
        return "it is for an average, and the basis is 'instant'"
    if target.quantity == "probability" and figures.measure == "frequency":
        return "it is a probability, and the gate is a frequency"
    if target.quantity == "frequency" and figures.measure != "frequency" and figures.failure_frequency is None:
        return "it is a frequency, and the gate has none: that needs an event with a rate, which is no enabler"
    return None
