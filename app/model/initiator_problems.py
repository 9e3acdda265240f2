"""Gates that need two initiating events at once. Those exclude each other, so such cut sets never occur."""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import combinations
from operator import and_, or_

from app.model.document import Model
from app.model.fault_tree import Gate
from app.model.logic import gates_under

_ALWAYS = -1  # every bit: under any initiating event, and under none


def gates_needing_two_initiators(model: Model, roots: Iterable[str]) -> Iterator[tuple[str, str]]:
    """The id of each such gate under `roots`, and a sentence about it."""
    initiators = [key for key, event in model.events.items() if event.type == "initiating"]
    if len(initiators) < 2:
        return
    # For each gate or event, a bit for each initiating event under which it can be true.
    possible = {key: 1 << bit for bit, key in enumerate(initiators)}
    for key in gates_under(model, roots):
        gate = model.gates[key]
        inputs = [possible.get(child, _ALWAYS) for child in gate.inputs]
        needed = _inputs_needed(gate)
        possible[key] = _ALWAYS if needed is None else _at_least(needed, inputs)
        if needed and needed > 1 and (fault := _fault(needed, inputs, possible[key])):
            yield (
                key,
                f"Gate '{gate.name}' {fault}: initiating events exclude each other. If these failures can overlap, "
                "make them basic events, and give them rates and repair times",
            )


def _inputs_needed(gate: Gate) -> int | None:
    """None for a gate that can be true with its inputs false, or that is unfinished."""
    if gate.type in ("not", "nand", "nor") or not gate.inputs:
        return None
    if gate.type == "atleast":
        return gate.k if gate.k and gate.k <= len(gate.inputs) else None
    return len(gate.inputs) if gate.type in ("and", "inhibit", "priority-and") else 1


def _at_least(count: int, inputs: list[int]) -> int:
    if count in (1, len(inputs)):
        return reduce(or_ if count == 1 else and_, inputs)
    reached = [_ALWAYS] + [0] * count
    for bits in inputs:
        for votes in range(count, 0, -1):
            reached[votes] |= reached[votes - 1] & bits
    return reached[count]


def _fault(needed: int, inputs: list[int], own: int) -> str | None:
    if sum(map(bool, inputs)) < needed:
        return None  # a gate below is the cause
    if not own:
        return "needs two initiating events at once, and so never occurs"
    prompted = {bits for bits in inputs if bits > 0}
    free = inputs.count(_ALWAYS)
    apart = len(prompted) <= 100 and any(a & ~b and b & ~a for a, b in combinations(prompted, 2))
    return "loses the cut sets that need two initiating events at once" if apart and needed - free > 1 else None
