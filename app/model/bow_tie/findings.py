"""What a reviewer of a bow-tie would point out. These need no numbers, and are not problems: the model is finished."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Literal

from pydantic import BaseModel, Field

from app.model.bow_tie.lines import ThreatLine, bow_ties, label_of, threat_lines
from app.model.document import Model
from app.model.logic import events_under

_MOST_NAMED = 3


class Finding(BaseModel):
    kind: Literal["no-barrier", "defeated", "shared-event", "out-of-service"]
    line: str | None = Field(default=None, description="A threat line's gate, or the id of a line to a consequence")
    barriers: list[str] = Field(default_factory=list, description="Their ids")
    message: str


def awaiting_numbers(model: Model) -> set[str]:
    """The gates and events that are blank only because their bow-tie has no numbers, or no threats, yet."""
    waiting: set[str] = set()
    needed: set[str] = set()
    for _, tree, centre in bow_ties(model):
        lines = threat_lines(model, centre)
        barriers = [key for line in lines for key in line.barriers]
        barriers += [key for line in tree.consequences for key in line.layers]
        own = {line.threat for line in lines} | {gate for key in barriers if (gate := model.barriers[key].gate)}
        has_numbers = any(model.events[key].failure for key in events_under(model, own))
        (needed if has_numbers else waiting).update(own & model.events.keys())
        if not lines:
            waiting.add(centre)
    # A barrier that stands on no line needs no number either.
    waiting.update(each.gate for each in model.barriers.values() if each.gate and each.gate in model.events)
    return waiting - needed


def findings_of(model: Model, key: str) -> list[Finding]:
    tree = model.event_trees[key]
    if not (tree.initiator and tree.initiator.centre):
        return []
    review = _Review(model)
    threats = threat_lines(model, tree.initiator.centre)
    found = [finding for line in threats for finding in review.of_threat(line)]
    for line in tree.consequences:
        found += review.unprotected(line.id, model.end_states[line.consequence].name, line.layers)
        found += (finding for threat in threats for finding in review.defeated(threat, line.layers, line.id))
    # Barriers matter together where one scenario relies on them all.
    for before in [line.barriers for line in threats] or [[]]:
        for after in [line.layers for line in tree.consequences] or [[]]:
            found += review.of_scenario(before, after)
    return list({finding.message: finding for finding in found}.values())


class _Review:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.events = cache(self._events)
        self.group_of = {member: group.name for group in model.ccf_groups.values() for member in group.members}

    def _events(self, element: str | None) -> set[str]:
        under = events_under(self.model, [element]) if element else set()
        return {key for key in under if self.model.events[key].type != "house"}

    def of_threat(self, line: ThreatLine) -> Iterator[Finding]:
        yield from self.unprotected(line.gate, label_of(self.model, line.threat), line.barriers)
        yield from self.defeated(line, line.barriers, line.gate)

    def unprotected(self, line: str, name: str, barriers: list[str]) -> Iterator[Finding]:
        if all(self.model.barriers[key].modifier for key in barriers):
            yield Finding(kind="no-barrier", line=line, message=f"'{name}' has no barrier")

    def defeated(self, threat: ThreatLine, barriers: list[str], line: str) -> Iterator[Finding]:
        """The threat is in the barrier's fault tree, or is named as one of its degradation factors."""
        name = label_of(self.model, threat.threat)
        for key in barriers:
            barrier = self.model.barriers[key]
            shared = self.events(threat.threat) & self.events(barrier.gate)
            if shared or any(factor.name.casefold() == name.casefold() for factor in barrier.degradations):
                others = [self.model.events[event].name for event in shared - {threat.threat}]
                through = f", through {_listed(sorted(others))}" if others else ""
                message = f"The threat '{name}' itself defeats '{barrier.name}'{through}"
                yield Finding(kind="defeated", line=line, barriers=[key], message=message)

    def of_scenario(self, before: list[str], after: list[str]) -> Iterator[Finding]:
        users: defaultdict[str, dict[str, None]] = defaultdict(dict)
        for key in dict.fromkeys([*before, *after]):
            barrier = self.model.barriers[key]
            for event in self.events(barrier.gate):
                group = self.group_of.get(event)
                users[f"the CCF group '{group}'" if group else f"'{self.model.events[event].name}'"][key] = None
            if key in before and key in after:
                message = f"'{barrier.name}' stands on both sides of the top event, and counts once"
                yield Finding(kind="shared-event", barriers=[key], message=message)
            if barrier.condition == "out-of-service":
                message = f"'{barrier.name}' is out of service, but is still credited"
                yield Finding(kind="out-of-service", barriers=[key], message=message)
        shared: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
        for what, keys in sorted(users.items()):
            if len(keys) > 1:
                shared[tuple(sorted(keys, key=lambda key: self.model.barriers[key].name))].append(what)
        for together, things in shared.items():
            names = _listed([self.model.barriers[key].name for key in together])
            yield Finding(kind="shared-event", barriers=list(together), message=f"{names} share {_listed(things, '')}")


def _listed(names: list[str], quote: str = "'") -> str:
    shown = [f"{quote}{name}{quote}" for name in names[:_MOST_NAMED]]
    shown += [f"{len(names) - _MOST_NAMED:,} more"] if len(names) > _MOST_NAMED else []
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else shown[0]
