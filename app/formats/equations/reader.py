"""Turns equations into gates and events, in a new model or in one that exists."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from app.errors import InvalidInputError, LimitError
from app.formats.common.builder import Builder, Raw, frequency, line_finder, probability, stem
from app.formats.common.outcomes import Updated, counted, listed, warn_of_overridden
from app.formats.common.text import at_line, is_number, parse_number
from app.formats.common.votes import warn_of_architecture
from app.formats.equations.parser import Formula, Statement, parse_formula, statements
from app.model.document import Model

_WITH_UNIT = re.compile(r"(.*?)((?:/|per)(?:y|yr|year|h|hr|hour)|fit)", re.IGNORECASE)
_KEPT = ("name", "description", "attributes")


def read_equations(name: str, text: str, warnings: list[str]) -> Model:
    return _define(Builder(stem(name)), name, text, warnings)


def apply_equations(model: Model, text: str) -> Updated:
    """Names that the model has are reused or defined anew. Each new top gets a fault tree."""
    warnings: list[str] = []
    updated = _define(Builder("", model), "Equations", text.replace("\r", ""), warnings)
    valued = {key for key, event in model.events.items() if updated.events.get(key, event).failure != event.failure}
    warn_of_overridden(updated, valued, warnings)
    return Updated(updated, warnings)


def _define(builder: Builder, source: str, text: str, warnings: list[str]) -> Model:
    old_roots = set(builder.roots())
    lines: dict[str, int] = {}
    formulas: dict[str, Formula] = {}
    written = list(statements(source, text))
    for statement in written:
        key = builder.key(statement.name)
        if key in lines:
            raise at_line(source, statement.line, f"'{statement.name}' is already defined on line {lines[key]}")
        lines[key] = statement.line
        try:
            if formula := _read(builder, key, statement):
                formulas[key] = formula
                for token, following in pairwise(statement.tokens):
                    if following == "(":
                        warn_of_architecture(statement.name, token.lower(), warnings)
        except (InvalidInputError, LimitError) as error:
            raise type(error)(f"{source}, line {statement.line}, '{statement.name}': {error.message}") from None
    if not lines:
        raise at_line(source, None, "there is no equation, such as G1 = A * B + C")
    used = dict.fromkeys(name for formula in formulas.values() for name in _names(formula))
    _check_bare_digits(source, written, used.keys() | builder.ids.keys())
    _drop_nested(builder, list(formulas), {builder.ids.get(name) for name in used} | lines.keys())
    if new := [name for name in used if name not in builder.ids]:
        builder.events |= {builder.key(name): {"name": name} for name in new}
        warnings.append(f"{counted(len(new), 'new event')} with no probability yet: {listed(new)}")
    for key, formula in formulas.items():
        gate = builder.gates[key]
        gate |= _gate(builder, gate["name"], formula)
    builder.add_trees(root for root in builder.roots() if root not in old_roots)
    return builder.finish(line_finder(source, lines))


def _read(builder: Builder, key: str, statement: Statement) -> Formula | None:
    """Stores an event at once. A gate's formula is returned, to be built when all names are known."""
    described = {} if statement.description is None else {"description": statement.description}
    event = builder.events.get(key, {"name": statement.name})
    if (fields := _value(statement.tokens, event)) is not None:
        if key in builder.gates:
            raise InvalidInputError("it is a gate, and cannot be given a value")
        builder.events[key] = event | fields | described
        return None
    formula = parse_formula(statement.tokens)
    gate = builder.gates.setdefault(key, {field: event[field] for field in _KEPT if field in event})
    builder.events.pop(key, None)  # an event is being developed into a gate
    gate |= described | {"draft": False}
    return formula if isinstance(formula, Formula) else Formula("or", [formula])


def _value(tokens: list[str], event: Raw) -> Raw | None:
    text = "".join(tokens) if len(tokens) < 8 else ""
    if text == "?":
        return {}
    if text.lower() in ("true", "false"):
        return {"type": "house", "state": text.lower() == "true"}
    number, unit = match.groups() if (match := _WITH_UNIT.fullmatch(text)) else (text, "")
    if not _is_value(number) or re.search(r"[\d.] [\d.]", " ".join(tokens)):
        return None
    value, unit = parse_number(number), unit.lower().removeprefix("per").removeprefix("/")
    if unit.startswith("y"):
        return {"type": "initiating", "failure": frequency(value)}
    rate = {"value": value, "unit": "fit" if unit == "fit" else "per-hour"}
    if event.get("type") == "initiating":
        return {"failure": frequency(rate if unit else value)}
    fields = {"type": "basic"} if event.get("type") == "house" else {}
    if not unit:
        return fields | {"failure": probability(value)}
    old = event.get("failure", {})  # a new rate keeps the event's test interval or repair time
    kept = old if old.get("model") in ("rate", "repairable", "tested") else {"model": "rate"}
    return fields | {"failure": kept | {"rate": rate if unit == "fit" else value}}


def _is_value(text: str) -> bool:
    """Stricter than `parse_number`, since `1D3` is a name here."""
    return all(map(is_number, re.split(r"/|[x×*·]10\^", text, maxsplit=1)))


def _check_bare_digits(source: str, written: list[Statement], names: set[str]) -> None:
    """Textbooks number their events, and `G = 1` then has two meanings."""
    for statement in written:
        match statement.tokens:
            case ["0" | "1" as digit] if digit in names and not statement.name.isdecimal():
                cause = f'write {digit}.0 for a probability, or "{digit}" for the event of that name'
                raise at_line(source, statement.line, f"'{statement.name}' = {digit} has two meanings; {cause}")


def _names(formula: Formula) -> Iterator[str]:
    for part in formula.inputs:
        yield from (part,) if isinstance(part, str) else _names(part)


def _gate(builder: Builder, owner: str, formula: Formula) -> Raw:
    inputs = [
        builder.ids[part] if isinstance(part, str) else builder.inline(owner, _gate(builder, owner, part))
        for part in formula.inputs
    ]
    return {"type": formula.type, "inputs": inputs, "k": formula.k}


def _drop_nested(builder: Builder, redefined: list[str], named: set[str | None]) -> None:
    """Removes the inline gates that served only the old formulas."""
    gates = builder.gates
    uses = Counter(child for gate in gates.values() for child in gate.get("inputs", ()))
    uses.update(tree["top"] for tree in builder.document["trees"].values())
    pending = [child for key in redefined for child in gates[key].pop("inputs", ())]
    while pending:
        key = pending.pop()
        uses[key] -= 1
        if not uses[key] and key not in named and gates.get(key, {}).get("inline"):
            gate = gates.pop(key)
            builder.ids.pop(gate["name"], None)
            pending += gate.get("inputs", ())
