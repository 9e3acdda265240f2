"""Prepares a model for a format that knows no order of failures."""

from app.formats.common.outcomes import listed
from app.model.document import Model
from app.model.dynamic.static_bound import STATIC_BOUND, static_bound
from app.model.fault_tree import DYNAMIC_GATES


def without_order(model: Model, title: str, warnings: list[str]) -> Model:
    """Each writer says for itself what becomes of a priority-AND."""
    names = [gate.name for gate in model.gates.values() if gate.type in DYNAMIC_GATES - {"priority-and"}]
    if not names:
        return model
    warnings.append(
        f"{title} has no dynamic gates, so {listed(names)} are written as static logic that bounds them, and results "
        f"will be higher: {STATIC_BOUND}"
    )
    return static_bound(model)
