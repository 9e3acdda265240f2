"""Writes FTREX text (`.ftp`), which has only OR, AND and voting gates, over inputs that may be negated."""

import json
import re
from collections import Counter

from app.formats.common.exporting import UniqueNames, flattened, point_values, warn_of_flattening, warn_of_losses
from app.formats.common.outcomes import listed
from app.formats.ftp.reader import NOTE
from app.model.base import Element
from app.model.document import Model
from app.model.fault_tree import Gate
from app.model.logic import tops
from app.model.problems import gate_fault

_WIDTH = 200


def write_ftp(model: Model, warnings: list[str]) -> bytes:
    elements: dict[str, Element] = {**model.gates, **model.events}
    unique = UniqueNames(_clean)
    names = unique.assign(elements)
    heads = tops(model)
    uses = Counter(child for gate in model.gates.values() for child in gate.inputs)
    negations = {
        key: f"-{names[gate.inputs[0]]}"
        for key, gate in model.gates.items()
        if gate.inline and gate.type == "not" and len(gate.inputs) == 1 and uses[key] and key not in heads
        if not getattr(model.gates.get(gate.inputs[0]), "inline", False) and not gate.description
    }
    lines = ["**CHAR32"] if all(len(name) <= 32 for name in names.values()) else []
    for key, gate in model.gates.items():
        if key not in negations:
            inputs = [negations.get(child) or names[child] for child in gate.inputs]
            lines += [_wrapped(words) for words in _gate(names[key], gate, inputs, unique)]
    lines += ["ENDTREE", *([_wrapped(["PROCESS", *(names[top] for top in heads)])] if heads else []), "IMPORT"]
    values = point_values(model)
    for key, value in values.items():
        lines.append(f"  {value!r:>24} {names[key]}{' I' * (model.events[key].type == 'initiating')}")
    if model.cutoff is not None:
        lines.append(f"LIMIT {model.cutoff!r}")
    for key, element in elements.items():
        written = (key in model.gates and key not in negations) or key in values or (key in model.events and uses[key])
        if written and (note := _note(element, names[key])):
            lines.append(f"{NOTE}{names[key]} {json.dumps(note)}")
    _warn(model, [element.name for key, element in elements.items() if names[key] != element.name], values, warnings)
    return "\n".join([*lines, "*XEQ", ""]).encode()


def _clean(name: str) -> str:
    name = re.sub(r"[^!-~]", "_", name)
    reserved = name.upper() in ("", "+", "ENDTREE", "PROCESS", "IMPORT", "LIMIT") or name[0] in "-*<{["
    return f"_{name}" if reserved else name


def _note(element: Element, written: str) -> dict[str, str]:
    note = {"name": element.name} if element.name != written else {}
    note |= {"description": element.description} if element.description else {}
    return note | ({"type": "house"} if getattr(element, "type", "") == "house" else {})


def _gate(name: str, gate: Gate, inputs: list[str], unique: UniqueNames) -> list[list[str]]:
    if gate_fault(gate):
        return [[name, "+"]]
    if gate.type == "xor" and len(inputs) > 1:
        lines, parity = [], inputs[0]
        for number, word in enumerate(inputs[1:], 2):
            first, second = unique.make(name), unique.make(name)
            lines += [[first, "*", parity, _negated(word)], [second, "*", _negated(parity), word]]
            parity = name if number == len(inputs) else unique.make(name)
            lines.append([parity, "+", first, second])
        return lines
    if gate.type in ("not", "nand", "nor"):
        return [[name, "*" if gate.type == "nor" else "+", *map(_negated, inputs)]]
    return [[name, {"atleast": str(gate.k), "or": "+", "xor": "+"}.get(gate.type, "*"), *inputs]]


def _negated(word: str) -> str:
    return word[1:] if word[0] == "-" else f"-{word}"


def _wrapped(words: list[str]) -> str:
    lines = [" ".join(words[:3])]
    for word in words[3:]:
        if len(lines[-1]) + len(word) >= _WIDTH:
            lines.append("   ")
        lines[-1] += f" {word}"
    return "\n".join(lines)


def _warn(model: Model, renamed: list[str], values: dict[str, float], warnings: list[str]) -> None:
    lists = {
        "Names that FTREX cannot take are changed; Treefall restores them from comments": renamed,
        "House events are written as events of probability 0 or 1; Treefall restores them from comments": [
            event.name for event in model.events.values() if event.type == "house"
        ],
        "Unfinished gates are written with no inputs": [gate.name for gate in model.gates.values() if gate_fault(gate)],
        "Events with no value": [event.name for key, event in model.events.items() if key not in values],
    }
    warnings += [f"{text}: {listed(names)}" for text, names in lists.items() if names]
    warn_of_flattening(model, flattened(model), warnings)
    warn_of_losses(model, "the .ftp file", warnings, ("the default cut-off",))
