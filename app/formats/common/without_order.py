"""Prepares a model for a format that knows no order of failures."""

from app.formats.common.outcomes import listed
from app.model.document import Model
from app.model.dynamic.parts import DynamicParts
from app.model.dynamic.plain_gates import has_dynamic_gates
from app.model.dynamic.static_bound import STATIC_BOUND, static_bound
from app.model.fault_tree import DYNAMIC_GATES


def without_order(model: Model, title: str, warnings: list[str], *, has_priority_and: bool) -> Model:
    """A priority-AND stays one here. A format that has none writes it as an AND."""
    if not has_dynamic_gates(model):
        return model
    computed_as_and = DynamicParts(model).as_and
    lost = DYNAMIC_GATES - {"priority-and"} if has_priority_and else DYNAMIC_GATES
    names = [gate.name for key, gate in model.gates.items() if gate.type in lost and key not in computed_as_and]
    if not names:
        return model
    warnings.append(
        f"In {title}, the dynamic gates {listed(names)} are written as static logic that bounds them, and results "
        f"will be higher: {STATIC_BOUND}"
    )
    return static_bound(model)
