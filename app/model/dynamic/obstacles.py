"""What a dynamic gate cannot take. Its Markov chain needs events that fail once, and logic with no negation."""

from contextlib import suppress
from typing import NamedTuple

from app.errors import TreefallError
from app.model.dynamic.plain_gates import PlainGates
from app.model.failure import FailureRate, Repairable, Tested, Weibull
from app.model.fault_tree import CONSTRAINTS, Event, Gate
from app.model.logic import in_order
from app.model.quantities import Evaluator

MOST_SPARES = 200


class Obstacles(NamedTuple):
    """For a gate or event, the first thing of each kind at or under it, in words."""

    to_any: str | None = None
    """No dynamic gate can take it."""
    to_chain: str | None = None
    """A functional dependency can, as long as the order of failures does not matter."""
    to_order: str | None = None
    """It has no time of failure for a priority-AND to put in order."""


def find_obstacles(plain: PlainGates) -> dict[str, Obstacles]:
    model, found = plain.model, {}
    tied = {key: "a member of a CCF group" for group in model.ccf_groups.values() for key in group.members}
    tied |= {key: "named in a rule" for rule in model.substitutions.values() for key in rule.events}
    branches = (branch for tree in model.event_trees.values() for branch in tree.root.walk())
    tied |= {key: "set by a path of an event tree" for branch in branches for key in branch.houses}
    for key, event in (model.events | plain.chances).items():
        reason = f"'{event.name}', which is {tied[key]}" if key in tied else None
        found[key] = _of_event(plain, event)._replace(to_chain=reason)
    for key in in_order(plain.gates, plain.gates):
        gate, below = plain.gates[key], (found[child] for child in plain.gates[key].inputs)
        negation = f"the {gate.type.upper()} gate '{gate.name}'" if gate.type in ("not", "nand", "nor", "xor") else None
        found[key] = Obstacles(
            *(next(filter(None, kind), None) for kind in zip(Obstacles(negation), *below, strict=True))
        )
    return found


def _of_event(plain: PlainGates, event: Event) -> Obstacles:
    failure = event.failure
    has_rate = isinstance(failure, Weibull) or (isinstance(failure, FailureRate) and failure.time is None)
    if event.type == "house":
        # A case makes house events of others. Only one that had a rate can be said to have failed at the start.
        is_condition = not has_rate and (event.state or failure is not None)
        return Obstacles(to_order=f"'{event.name}', which is set as a house event" if is_condition else None)
    if event.type == "initiating":
        return Obstacles(f"the initiating event '{event.name}'")
    if isinstance(failure, Repairable | Tested):
        return Obstacles(f"'{event.name}', which is repaired")
    if type(getattr(failure, "probability", None)) is not float:
        evaluator = Evaluator(plain.model)
        with suppress(TreefallError):  # the event has a problem of its own
            evaluator.event(event)
        if evaluator.scales.free_form or len(evaluator.scales.laws) > has_rate:
            return Obstacles(f"'{event.name}', whose failure data is an expression of time")
    return Obstacles(to_order=None if has_rate else f"'{event.name}', which has no failure rate")


def shape_fault(plain: PlainGates, gate: Gate) -> str | None:
    """What is wrong with a dynamic gate's own inputs. `gate` is as it was drawn."""
    model = plain.model
    inputs = [child for child in gate.inputs if child in model.events or model.gates[child].type not in CONSTRAINTS]
    if len(set(inputs)) < len(inputs) and gate.type != "functional-dependency":
        return "has the same input twice"
    if gate.type == "spare" and len(inputs) > MOST_SPARES + 1:
        return f"has more than {MOST_SPARES} spares"
    if gate.type in ("sequence", "mutual-exclusion") and len(inputs) < 2:
        return "needs two or more inputs"
    if gate.type != "functional-dependency":
        return None
    if len(inputs) < 2:
        return "needs a trigger, and then at least one dependent event"
    for child in inputs[1:]:
        if child not in model.events:
            return f"can fail only events, and '{model.name_of(child)}' is a gate"
    return None


def sharing_fault(plain: PlainGates, key: str, users: dict[str, list[str]]) -> str | None:
    """If one failure could make two gates claim a spare at once, nothing would say which gets it."""
    gate, name_of = plain.gates[key], plain.model.name_of
    for other in dict.fromkeys(other for child in gate.inputs for other in users[child] if other != key):
        rival = plain.gates[other]
        if gate.inputs[0] in rival.inputs:
            return f"starts with '{name_of(gate.inputs[0])}', which the spare gate '{rival.name}' also uses"
        seen: set[str] = set()
        for child in dict.fromkeys([*gate.inputs, *rival.inputs]):
            under = {x for inner in in_order(plain.gates, [child]) for x in plain.gates[inner].inputs} | {child}
            if common := sorted(seen & under):
                return (
                    f"shares a spare with '{rival.name}', and two of their inputs both hold '{name_of(common[0])}'. "
                    "Make that the trigger of a functional dependency instead"
                )
            seen |= under
    return None
