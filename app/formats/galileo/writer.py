"""Writes Galileo's text format, as Storm and DFTCalc read it."""

import re

from app.errors import InvalidInputError
from app.formats.common.exporting import (
    UniqueNames,
    overridden_members,
    point_values,
    warn_of_flattening,
    warn_of_losses,
)
from app.formats.common.outcomes import listed
from app.model.document import Model
from app.model.failure import FailureRate, FixedProbability, Repairable, Weibull
from app.model.fault_tree import Event, Gate
from app.model.logic import tops
from app.model.quantities import Evaluator

_WORDS = {
    "inhibit": "and",
    "priority-and": "pand",
    "priority-or": "por",
    "spare": "wsp",
    "functional-dependency": "fdep",
    "sequence": "seq",
    "mutual-exclusion": "mutex",
}
_KEPT = ("inhibit and priority-AND gates, which become AND",)


def write_galileo(model: Model, warnings: list[str]) -> bytes:
    elements = {**model.gates, **model.events}
    names = UniqueNames(lambda name: re.sub(r'[\s";=]|/(?=[/*])', "_", name) or "Unnamed").assign(elements)
    if changed := [name for key, name in names.items() if name != elements[key].name]:
        warnings.append(f"Names that Galileo does not allow are written as {listed(changed)}")
    roots = tops(model)
    if not roots:
        raise InvalidInputError("The model has no fault tree, and Galileo's format holds nothing else")
    if len(roots) > 1:
        warnings.append(f"Galileo's format has one top, so only '{names[roots[0]]}' is marked as one")
    lines = [f'toplevel "{names[roots[0]]}";']
    lines += [f'"{names[key]}" {_gate(gate, names)};' for key, gate in model.gates.items()]
    values, evaluator, flattened = point_values(model), Evaluator(model), []
    overridden = overridden_members(model)
    for key, event in model.events.items():
        if event.type == "initiating":
            raise InvalidInputError(f"'{event.name}' is an initiating event, and Galileo's format has no frequencies")
        settings: str | None = ""
        if key in values:
            settings = None if key in overridden else _law(event, evaluator)
        if settings is None:
            settings = f"prob={values[key]!r}"
            plain = isinstance(event.failure, FixedProbability) and isinstance(event.failure.probability, float)
            flattened += [] if plain or event.type == "house" else [event.name]
        lines.append(f'"{names[key]}" {settings}{f" dorm={event.dormancy!r}" if settings else ""};')
    warn_of_flattening(model, flattened, warnings)
    _warn_of_conventions(model, warnings)
    warn_of_losses(model, "the Galileo file", warnings, _KEPT)
    return "".join(f"{line}\n" for line in lines).encode()


def _gate(gate: Gate, names: dict[str, str]) -> str:
    word = _WORDS.get(gate.type, gate.type)
    if gate.type == "atleast":
        if gate.k is None or gate.k > len(gate.inputs):
            raise InvalidInputError(f"Gate '{gate.name}' is an unfinished vote, which Galileo's format cannot hold")
        word = f"{gate.k}of{len(gate.inputs)}"
    elif word == "fdep" and gate.probability is not None:
        word = f"pdep={gate.probability!r}"
    return " ".join([word, *(f'"{names[child]}"' for child in gate.inputs)])


def _law(event: Event, evaluator: Evaluator) -> str | None:
    """None if Galileo has no law for it."""
    match None if event.type == "house" else event.failure:
        case FailureRate(rate=rate, time=None):
            return f"lambda={evaluator.needed(rate, 'rate')!r}"
        case Repairable(rate=rate, repair_time=hours):
            return f"lambda={evaluator.needed(rate, 'rate')!r} repair={1 / evaluator.needed(hours, 'time')!r}"
        case Weibull(scale=scale, shape=shape, shift=0):
            return f"rate={evaluator.needed(scale, 'scale')!r} shape={evaluator.needed(shape, 'shape')!r}"
    return None


def _warn_of_conventions(model: Model, warnings: list[str]) -> None:
    laws = {event.failure.model for event in model.events.values() if event.failure}
    if laws & {"rate", "repairable", "weibull"}:
        warnings.append(
            f"The file has no mission time. Its rates are per hour: ask for the time {model.mission_time:g}"
        )
    if "weibull" in laws:
        warnings.append("A Weibull event's scale is written as its `rate`, which is how Storm reads it")
    if any(element.description for element in (model.gates | model.events).values()):
        warnings.append("Left out of the Galileo file: descriptions")
