"""What the mission analysis returns."""

from typing import Literal

from app.analysis.figures import Measure, Method, Report


class MissionResult(Report):
    kind: Literal["mission"] = "mission"
    top: str
    measure: Measure
    method: Method
    times: list[float]
    values: list[float]
    mean: float
    peak: float
