"""Writes gates and events as equations."""

import re
from collections import Counter

from app.formats.common.exporting import (
    flattened,
    one_line,
    point_values,
    text_names,
    warn_of_flattening,
    warn_of_losses,
)
from app.formats.common.outcomes import listed
from app.formats.common.text import is_number
from app.formats.equations.parser import BARE_NAME, FUNCTIONS, RESERVED
from app.model.document import Model
from app.model.logic import gates_under

_INFIX = {"and": " * ", "or": " + ", "xor": " ^ "}
_CALLS = {kind: word for word, kind in FUNCTIONS.items()}
_DEEPEST_NESTING = 6


def write_equations(model: Model, warnings: list[str]) -> bytes:
    warn_of_flattening(model, flattened(model), warnings)
    warn_of_losses(model, "the equations", warnings, ("inhibit and priority-AND gates, which become AND",))
    return _Writer(model, warnings).text().encode(errors="replace")


class _Writer:
    def __init__(self, model: Model, warnings: list[str]) -> None:
        self.model, self.warnings = model, warnings
        self.names = {key: _quoted(name) for key, name in text_names(model, warnings).items()}
        self.uses = Counter(child for gate in model.gates.values() for child in gate.inputs)
        self.uses.update(tree.top for tree in model.trees.values())
        self.nested: set[str] = set()

    def text(self) -> str:
        model = self.model
        lines = []
        unfinished: list[str] = []
        for key in reversed(gates_under(model, reversed(model.gates))):  # each gate before its inputs
            if key not in self.nested:
                lines.append(self._line(key, self._formula(key, 0, unfinished), model.gates[key].description))
        if unfinished:
            self.warnings.append(f"Unfinished gates are written as empty ones, without inputs: {listed(unfinished)}")
        lines.append("")
        values = point_values(model)
        for key, event in model.events.items():
            value = repr(values[key]) + " /year" * (event.type == "initiating") if key in values else "?"
            spelt = str(event.state).lower() if event.type == "house" else value
            lines.append(self._line(key, spelt, event.description))
        return "\n".join(lines).strip() + "\n"

    def _line(self, key: str, right: str, description: str) -> str:
        return f"{self.names[key]} = {right}" + (f"  # {one_line(description)}" if description.strip() else "")

    def _formula(self, key: str, depth: int, unfinished: list[str]) -> str:
        gate = self.model.gates[key]
        count = len(gate.inputs)
        if (gate.type == "not" and count != 1) or (gate.type == "atleast" and not 0 < (gate.k or 0) <= count):
            unfinished.append(gate.name)
            return "or()"
        parts = [self._operand(child, depth, unfinished) for child in gate.inputs]
        if gate.type == "not":
            return f"-{parts[0]}"
        if gate.type in _INFIX and count > 1:
            formula = _INFIX[gate.type].join(parts)
            return f"({formula})" if depth else formula
        return f"{_CALLS[gate.type]}({', '.join([str(gate.k), *parts] if gate.type == 'atleast' else parts)})"

    def _operand(self, key: str, depth: int, unfinished: list[str]) -> str:
        gate = self.model.gates.get(key)
        if gate and gate.inline and self.uses[key] == 1 and not gate.description and depth < _DEEPEST_NESTING:
            self.nested.add(key)
            return self._formula(key, depth + 1, unfinished)
        return self.names[key]


def _quoted(name: str) -> str:
    # A bare name must not read as a value, or as part of one such as `1e + 3`.
    bare = re.fullmatch(BARE_NAME, name) and name.lower() not in RESERVED and name[0] not in "<{"  # nor as XML or JSON
    if (
        bare
        and not is_number(name)
        and not re.match(r"[\d.]+(e|/|per|fit|x10|$)", name, re.IGNORECASE)
        and name.isprintable()
    ):
        return name
    return '"' + name.replace('"', '""') + '"'
