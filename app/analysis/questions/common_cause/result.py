"""What the common-cause analysis returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import CutSet, Report


class SimplifiedGate(BaseModel):
    name: str
    type: str
    k: int | None = None
    inputs: list[str]


class CauseRow(BaseModel):
    cause: str
    category: str
    probability: float | None
    events: list[str] = Field(description="The events that it brings about; the others are neutral")
    count: int
    cut_sets: list[CutSet]
    family: str | None = None
    simplified: list[SimplifiedGate] = Field(default_factory=list, description="The tree that is left, top first")


class CommonCauseResult(Report):
    kind: Literal["common-cause"] = "common-cause"
    top: str
    causes: list[CauseRow] = Field(description="Those that bring about the top first, the likeliest first")
