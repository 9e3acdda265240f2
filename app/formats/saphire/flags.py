"""Flag sets, which make events true or false for some sequences, as house events that those sequences' paths set."""

from collections import defaultdict
from collections.abc import Iterable

from app.formats.common.builder import Builder
from app.formats.saphire.gates import free_name

FlagSet = dict[str, bool]  # by event id


class Flags:
    """A path can set only house events, so a flagged basic event X is used as (X AND NOT 'X false') OR 'X true'."""

    def __init__(self, builder: Builder, flag_sets: Iterable[FlagSet]) -> None:
        self.builder = builder
        self._switches: dict[tuple[str, bool], str] = {}
        self._under: dict[str, frozenset[str]] = {}
        states = defaultdict(set)
        for flag_set in flag_sets:
            for key, state in flag_set.items():
                if builder.events[key].get("type") != "house":
                    states[key].add(state)
        users = list(builder.gates.values())
        self._switched = {key: self._add_switches(key, sorted(wanted)) for key, wanted in states.items()}
        for gate in users:
            gate["inputs"] = [self.element(key) for key in gate["inputs"]]

    def _add_switches(self, event: str, states: list[bool]) -> str:
        builder, name, key = self.builder, self.builder.events[event]["name"], event
        for state in states:
            label = free_name(builder, f"{name} set {str(state).lower()}")
            switch = self._switches[event, state] = builder.key(label)
            builder.events[switch] = {"name": label, "type": "house", "description": "Set by a SAPHIRE flag set"}
            inputs = [key, switch if state else builder.negation(name, switch)]
            key = builder.inline(name, {"type": "or" if state else "and", "inputs": inputs})
        return key

    def element(self, key: str) -> str:
        """What stands for a gate or event in the logic."""
        return self._switched.get(key, key)

    def houses(self, flag_set: FlagSet) -> dict[str, bool]:
        """The house events that the flag set takes from their own state."""
        houses = {}
        for key, state in flag_set.items():
            if key in self._switched:
                houses[self._switches[key, state]] = True
            elif state != self.builder.events[key].get("state", False):
                houses[key] = state
        return houses

    def events_under(self, top: str) -> frozenset[str]:
        if top not in self._under:
            gates, seen, pending = self.builder.gates, {top}, [top]
            while pending:
                below = set(gates.get(pending.pop(), {}).get("inputs", ())) - seen
                seen |= below
                pending += below
            self._under[top] = frozenset(seen - gates.keys())
        return self._under[top]
