"""A case: a named set of overrides, under which any analysis can be run."""

from pydantic import Field

from app.model.base import Element, Id
from app.model.failure import Expression, Failure


class Case(Element):
    states: dict[Id, bool] = Field(
        default_factory=dict,
        description="By event: a house event's state, or another taken as failed (true) or working",
    )
    failures: dict[Id, Failure] = Field(default_factory=dict, description="By event: failure data in place of its own")
    parameter_values: dict[Id, Expression] = Field(default_factory=dict, description="By parameter: another value")
