"""Units of the wrong kind, as when a parameter's is changed after it was linked. Analyses go on, with a warning."""

from collections.abc import Container, Iterator

from app.model.dependence import CcfGroup
from app.model.document import Model
from app.model.event_tree import EventTree
from app.model.failure import Measured, Operation, Reference, Unit
from app.model.fault_tree import Event
from app.model.values.operations import OPERATIONS
from app.model.values.units import HOURS, PER_HOURS

_SUITED: dict[str, Container[Unit]] = {
    **dict.fromkeys(("probability", "factor", "shape", "coverage"), ()),
    **dict.fromkeys(("time", "repair_time", "interval", "first_test", "scale", "shift"), HOURS),
    **dict.fromkeys(("overhaul", "detected_repair_time"), HOURS),
    **dict.fromkeys(("rate", "detected_rate"), PER_HOURS),
}


def unit_warnings(model: Model, element: Event | CcfGroup | EventTree) -> Iterator[str]:
    if type(element) is Event and type(getattr(element.failure, "probability", None)) is float:
        return  # nearly every event of a large model
    for owner, field, expression in _quantities(element):
        if field in _SUITED and (fault := _fault(model, field, expression)):
            yield f"{owner}: its {field.replace('_', ' ')} {fault}"


def _quantities(element: Event | CcfGroup | EventTree) -> Iterator[tuple[str, str, object]]:
    if isinstance(element, EventTree):
        for barrier in element.barriers:
            yield f"Event tree '{element.name}', barrier '{barrier.name}'", "probability", barrier.probability
    elif isinstance(element, CcfGroup):
        yield f"CCF group '{element.name}'", "probability", element.probability
        yield from (
            (f"CCF group '{element.name}'", "factor", factor) for factor in (*element.factors, element.detected_beta)
        )
    elif element.failure and element.type != "house":
        yield from ((f"Event '{element.name}'", *field) for field in vars(element.failure).items())


def _fault(model: Model, field: str, expression: object) -> str | None:
    """Parameters and distributions keep their unit. Arithmetic may change it, and is not looked into."""
    pending, seen = [(expression, False)], set()
    while pending:
        part, has_unit = pending.pop()
        if isinstance(part, Reference) and (part.parameter, has_unit) not in seen:
            seen.add((part.parameter, has_unit))
            pending.append((model.parameters[part.parameter].value, has_unit))
        elif isinstance(part, Operation) and (rule := OPERATIONS.get(part.operation)) and rule.quantile:
            pending += [(argument, has_unit) for argument in part.arguments]
        elif isinstance(part, Measured):
            if has_unit:
                return "is given a unit twice, and so is converted twice"
            if part.unit not in _SUITED[field]:
                taken = "in hours" if part.unit in HOURS else "per hour"
                return f"has the unit '{part.unit}', which does not suit it; the number is taken {taken}"
            pending.append((part.value, True))
    return None
