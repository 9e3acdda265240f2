"""The simplified formulas of IEC 61508-6 Annex B, by which assessors check a voted group. They are linearised."""

import math
from typing import NamedTuple

from app.model.document import Model
from app.model.failure import Tested
from app.model.quantities import Evaluator
from app.model.values.ccf import has_own_total, rate_shares


class Channel(NamedTuple):
    undetected: float
    """λDU"""
    detected: float
    """λDD"""
    interval: float
    """T, with the overhaul weighed in by the proof test's coverage."""
    repair_time: float
    """MRT"""
    detected_repair_time: float
    """MTTR"""


class VotedGroup(NamedTuple):
    must_work: int
    channels: int
    channel: Channel
    beta: float = 0.0
    detected_beta: float = 0.0

    def pfd(self) -> float:
        channel = self.channel
        if self.must_work == self.channels:
            return self.channels * (channel.undetected + channel.detected) * self._down_time(1)
        common = self.beta * channel.undetected * (channel.interval / 2 + channel.repair_time)
        common += self.detected_beta * channel.detected * channel.detected_repair_time
        return self._all_but_the_last() * self._independent_rate() * self._down_time(self._must_fail()) + common

    def pfh(self) -> float:
        undetected = self.channel.undetected
        if self.must_work == self.channels:
            return self.channels * undetected
        return self._all_but_the_last() * (1 - self.beta) * undetected + self.beta * undetected

    def _must_fail(self) -> int:
        return self.channels - self.must_work + 1

    def _independent_rate(self) -> float:
        return (1 - self.beta) * self.channel.undetected + (1 - self.detected_beta) * self.channel.detected

    def _down_time(self, failures: int) -> float:
        """The equivalent mean down time of the first, second... failure: tCE, tGE, tG2E."""
        undetected, detected, interval, repair_time, detected_repair_time = self.channel
        down = undetected * (interval / (failures + 1) + repair_time) + detected * detected_repair_time
        return down / (undetected + detected) if down else 0.0

    def _all_but_the_last(self) -> float:
        """n! / (k - 1)! orders of failure, times the chance that the earlier failures are in place."""
        earlier = range(1, self._must_fail())
        # The factorial is taken factor by factor, since it overflows long before the whole does.
        terms = ((self.channels - j + 1) * self._independent_rate() * self._down_time(j) for j in earlier)
        return math.prod(terms, start=float(self.must_work))


def vote_of(model: Model, element: str) -> tuple[int, list[str]] | None:
    """How many channels must work, and the channels, if the element is one event or a vote over events."""
    while (gate := model.gates.get(element)) and len(gate.inputs) == 1 and gate.type in ("and", "or", "atleast"):
        element = gate.inputs[0]
    if gate is None:
        return 1, [element]
    must_fail = {"or": 1, "and": len(gate.inputs), "atleast": gate.k}.get(gate.type)
    distinct_events = len(model.events.keys() & gate.inputs) == len(gate.inputs)
    return (len(gate.inputs) - must_fail + 1, gate.inputs) if must_fail and distinct_events else None


def voted_group(evaluator: Evaluator, must_work: int, events: list[str], *, ccf: bool) -> VotedGroup | None:
    """None unless the channels are alike, are tested together, and share at most one beta factor."""
    model = evaluator.model
    channels = {_channel(evaluator, key) for key in events}
    groups = [group for group in model.ccf_groups.values() if not set(group.members).isdisjoint(events)]
    if len(channels) > 1 or (channel := channels.pop()) is None or any(map(has_own_total, groups)):
        return None
    if not (groups and ccf) or must_work == len(events):
        return VotedGroup(must_work, len(events), channel)
    if len(groups) > 1 or groups[0].model != "beta" or not set(groups[0].members).issuperset(events):
        return None
    beta, detected_beta = rate_shares(groups[0], evaluator)[1]
    return VotedGroup(must_work, len(events), channel, beta, detected_beta if groups[0].on_rates else beta)


def _channel(evaluator: Evaluator, key: str) -> Channel | None:
    event = evaluator.model.events[key]
    if event.type == "house" or not isinstance(failure := event.failure, Tested):
        return None
    fields = {name: evaluator.value(value) for name, value in failure if name != "model" and value is not None}
    interval, coverage, repair_time = fields["interval"], fields["coverage"], fields.get("repair_time", 0.0)
    if fields.get("first_test", interval) not in (0, interval):
        return None
    interval = coverage * interval + (1 - coverage) * fields.get("overhaul", 0.0)
    detected_repair_time = fields.get("detected_repair_time", repair_time)
    return Channel(fields["rate"], fields["detected_rate"], interval, repair_time, detected_repair_time)
