"""What the formats of fault trees and event trees can hold of a bow-tie."""

from app.model.bow_tie.lowering import with_lines_as_paths
from app.model.document import Model


def without_bow_ties(model: Model, title: str, warnings: list[str]) -> Model:
    """The same logic, as gates, events and event trees alone."""
    parts = {
        "the lines to consequences, except as an event tree's paths": any(
            tree.consequences for tree in model.event_trees.values()
        ),
        "the register of barriers, with their degradation factors": model.barriers,
        "the risk matrix": model.risk_matrices,
    }
    if not (lost := [name for name, present in parts.items() if present]):
        return model
    warnings.append(f"Left out of {title}: {'; '.join(lost)}")
    return with_lines_as_paths(model).model_copy(update={"barriers": {}, "risk_matrices": {}})
