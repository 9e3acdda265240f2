"""What the explanation of a cut set holds."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Measure


class ExplainedEvent(BaseModel):
    name: str
    description: str
    value: float = Field(description="Its mean, where the basis is one")
    measure: Measure


class PathStep(BaseModel):
    """A gate that holds, an event of the cut set, or a success: a gate or event that must not occur."""

    name: str
    description: str
    kind: Literal["gate", "event", "success"]
    inputs: list[int] = Field(
        default_factory=list, description="Those that together make it hold, by their place in `path`"
    )
    through: list[str] = Field(default_factory=list, description="Gates above it that only pass it on, highest first")


class Explanation(BaseModel):
    top: str
    events: list[ExplainedEvent]
    path: list[PathStep] = Field(description="The top first. Empty if these events alone do not bring it about")
