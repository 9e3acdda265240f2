"""The model as it is under a case. It is an ordinary model, so no analysis needs to know of cases."""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from app.errors import AnalysisError, InvalidInputError, LimitError
from app.model.case import Case
from app.model.document import Model
from app.model.failure import FixedProbability
from app.model.logic import events_under
from app.model.validation import validate
from app.model.values.ccf import has_own_total


def find_case(model: Model, name: str) -> str:
    named = [key for key, case in model.cases.items() if case.name == name]
    if len(named) > 1:
        raise AnalysisError(f"{len(named)} cases are named '{name}'; rename all but one", element=named[0])
    if not named:
        known = ", ".join(case.name for case in model.cases.values())
        raise InvalidInputError(
            f"No case is named '{name}'. " + (f"The cases are: {known}" if known else "There are none")
        )
    return named[0]


def under_case(model: Model, key: str) -> Model:
    case = model.cases[key]
    for fault in case_faults(model, case):
        raise AnalysisError(f"Case '{case.name}' {fault}", element=key)
    changed = model.model_copy(update={"cases": {}})
    if case.failures or case.parameter_values:
        changed.events = _updated(model.events, {x: {"failure": own} for x, own in case.failures.items()})
        changed.parameters = _updated(model.parameters, {x: {"value": own} for x, own in case.parameter_values.items()})
        for event in case.failures:
            changed.events[event].component_type = None  # it no longer has its type's data
        try:
            validate(changed)
        except (InvalidInputError, LimitError) as error:
            raise AnalysisError(f"Under the case '{case.name}': {error.message}", element=key) from None
    return with_states(changed, case.states)


def with_states(model: Model, states: Mapping[str, bool]) -> Model:
    """With these events certain to have occurred, or not to. An initiating event that occurs rules out the others.

    The other members of a CCF group keep their probabilities, common failures included.
    """
    if any(state and model.events[key].type == "initiating" for key, state in states.items()):
        states = {key: False for key, event in model.events.items() if event.type == "initiating"} | dict(states)
    # A rule cannot add a house event to a cut set.
    added_by_rules = {rule.target for rule in model.substitutions.values()}
    updates: dict[str, dict[str, Any]] = {
        key: {"failure": FixedProbability(model="probability", probability=float(state)), "component_type": None}
        if key in added_by_rules and model.events[key].type not in ("house", "initiating")
        else {"type": "house", "state": state}
        for key, state in states.items()
    }
    changed = model.model_copy(update={"events": _updated(model.events, updates), "ccf_groups": {**model.ccf_groups}})
    # A copy that no gate uses takes a member's place, so that its group splits as before.
    free_ids = (key for key in map("stand-in-{}".format, count()) if key not in model.events and key not in model.gates)
    for key, group in model.ccf_groups.items():
        if stand_ins := {member: next(free_ids) for member in group.members if member in states}:
            changed.events |= {stand_in: model.events[member] for member, stand_in in stand_ins.items()}
            changed.ccf_groups[key] = group.model_copy(update={"members": [stand_ins.get(x, x) for x in group.members]})
    for key in (key for key in states if type(getattr(model.events[key].failure, "probability", None)) is not float):
        changed.events[next(free_ids)] = model.events[key]  # so that its tests still set the period
    return with_centres_unchanged(changed, model, states)


def with_centres_unchanged(changed: Model, original: Model, states: Mapping[str, bool]) -> Model:
    """A centre that has its frequency from initiating events must not get another once those are settled."""
    initiators = {key for key in states if original.events[key].type == "initiating"}
    trees = {
        key: tree.model_copy(update={"initiator": start.model_copy(update={"measure": "probability"})})
        for key, tree in (changed.event_trees.items() if initiators else ())
        if (start := tree.initiator)
        and start.centre
        and not initiators.isdisjoint(events_under(original, [start.centre]))
    }
    return changed.model_copy(update={"event_trees": changed.event_trees | trees}) if trees else changed


def _updated(elements: dict[str, Any], updates: Mapping[str, dict[str, Any]]) -> dict[str, Any]:
    return elements | {key: elements[key].model_copy(update=update) for key, update in updates.items()}


def case_faults(model: Model, case: Case) -> Iterator[str]:
    """What would make an override be ignored, or mean nothing."""
    events = model.events
    occurring = [events[key].name for key, state in case.states.items() if state and events[key].type == "initiating"]
    if len(occurring) > 1:
        yield f"has both '{occurring[0]}' and '{occurring[1]}' occur, but initiating events exclude each other"
    for key in case.failures:
        if events[key].type == "house":
            yield f"gives failure data to the house event '{events[key].name}'"
    for group in model.ccf_groups.values() if case.failures else ():
        changed = [events[key].name for key in group.members if key in case.failures]
        data = [case.failures.get(key, events[key].failure) for key in group.members]
        if changed and has_own_total(group):
            yield (
                f"changes the failure data of '{changed[0]}', which its CCF group '{group.name}' does not use. "
                "Make the group's probability a parameter, and change that"
            )
        elif changed and not group.on_rates and any(each != data[0] for each in data):
            yield (
                f"changes the failure data of '{changed[0]}', but the members of the CCF group '{group.name}' "
                "must agree. Give them all the same"
            )
