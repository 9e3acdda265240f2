"""What the comparison analysis returns."""

from typing import Literal

from pydantic import Field

from app.analysis.figures import Difference, Report, Solution, TimeBasis


class ComparisonResult(Report):
    kind: Literal["comparison"] = "comparison"
    top: str
    basis_before: TimeBasis = Field(default_factory=TimeBasis, description="That of the earlier version")
    before: Solution
    after: Solution
    gained: Difference
    lost: Difference
