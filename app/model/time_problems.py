"""What does not suit the model's basis, or a centre that is taken as a frequency."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Literal

from app.errors import TreefallError
from app.model.document import Collection, Model
from app.model.event_tree import EventTree
from app.model.failure import Tested
from app.model.fault_tree import Event
from app.model.flights import FlightEvaluator
from app.model.logic import events_under
from app.model.quantities import Evaluator, MissingValueError

NO_FLIGHT_TIME = "A value per flight hour needs the length of a flight: give the flight time"
Fault = tuple[Collection | Literal["model"], str, str]
"""The collection, the element's id and a sentence."""


def no_frequency_in_flight(name: str) -> str:
    return f"'{name}' is a frequency, and the basis gives values per flight hour. Use a basic event with a rate"


def no_centre_frequency(tree: EventTree) -> str:
    return (
        f"Event tree '{tree.name}': its centre is taken as a frequency, but no event under it has a failure rate. "
        "Give one a rate, and do not mark it as an enabler"
    )


def basis_faults(model: Model) -> Iterator[Fault]:
    in_flight = model.basis == "flight"
    if in_flight:
        yield from _in_flight(model)
    for key, tree in model.event_trees.items():
        if not (initiator := tree.initiator):
            continue
        centre = initiator.centre if initiator.measure == "frequency" else None
        if in_flight and (centre or initiator.frequency is not None):
            yield "event_trees", key, no_frequency_in_flight(initiator.name)
        elif centre and not _may_have_frequency(model, centre):
            yield "event_trees", key, no_centre_frequency(tree)


def early_overhaul(event: Event, evaluator: Evaluator) -> str | None:
    """Most likely the two were swapped, or one lacks its unit."""
    failure = event.failure
    if isinstance(failure, Tested) and failure.overhaul is not None and failure.interval is not None:
        with suppress(TreefallError):
            if (overhaul := evaluator.value(failure.overhaul)) < (interval := evaluator.value(failure.interval)):
                return (
                    f"Event '{event.name}' is overhauled every {overhaul:,g} hours, more often than it is tested "
                    f"({interval:,g} hours)"
                )
    return None


def _in_flight(model: Model) -> Iterator[Fault]:
    if not model.flight_time:
        yield "model", "model", NO_FLIGHT_TIME
        return
    on_ground, in_air = Evaluator(model), FlightEvaluator(model, model.flight_time, model.flight_time)
    for key, event in model.events.items():
        if event.type == "initiating":
            yield "events", key, no_frequency_in_flight(event.name)
            continue
        with suppress(TreefallError):  # a draft has its own problem
            on_ground.event(event)
            try:
                in_air.event(event)
            except MissingValueError as error:
                yield "events", key, f"Event '{event.name}': {error.message}"


def _may_have_frequency(model: Model, centre: str) -> bool:
    """True also while a draft leaves it open."""
    evaluator = Evaluator(model)
    events = events_under(model, [centre])
    try:
        for group in model.ccf_groups.values():
            if not events.isdisjoint(group.members) and evaluator.hazard_of(group.probability) is not None:
                return True
        return any(
            event.type == "initiating" or (evaluator.hazard(event) is not None and not event.enabler)
            for event in (model.events[key] for key in events)
        )
    except TreefallError:
        return True
