"""What the mission analysis returns."""

from typing import Literal

from pydantic import Field

from app.analysis.figures import Interval, Measure, Method, Ratio, Report


class MissionResult(Report):
    kind: Literal["mission"] = "mission"
    top: str
    measure: Measure
    method: Method
    times: list[float]
    values: list[float]
    mean: float
    peak: float
    mttf: Ratio | None = Field(
        default=None, description="Mean hours to failure. Null if anything is repaired or negated"
    )
    mttf_interval: Interval | None = Field(default=None, description="At 95%, if a dynamic gate is simulated")
