"""What the working analysis returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import CutSet, Report


class Step(BaseModel):
    action: Literal["start", "widen", "split", "substitute", "reduce"]
    gate: str | None = Field(description="The model's gate in hand")
    note: str
    rows: list[list[str]] = Field(description="MOCUS: the whole table. MICSUP: this gate's sets. `-X` is not X")
    changed: list[int] = Field(default_factory=list, description="The rows that this step made")
    removed: list[list[str]] = Field(default_factory=list)


class WorkingResult(Report):
    kind: Literal["working"] = "working"
    top: str
    algorithm: Literal["mocus", "micsup"]
    steps: list[Step]
    cut_sets: list[CutSet]
