"""What the comparison analysis returns."""

from typing import Literal

from pydantic import BaseModel

from app.analysis.figures import CutSet, Report, Solution


class Difference(BaseModel):
    count: int
    cut_sets: list[CutSet]
    family: str | None = None


class ComparisonResult(Report):
    kind: Literal["comparison"] = "comparison"
    top: str
    before: Solution
    after: Solution
    gained: Difference
    lost: Difference
