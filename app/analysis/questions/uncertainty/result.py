"""What the uncertainty analysis returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Measure, Method, Report


class Histogram(BaseModel):
    edges: list[float]
    counts: list[int]
    logarithmic: bool


class UncertaintyResult(Report):
    kind: Literal["uncertainty"] = "uncertainty"
    top: str
    measure: Measure
    method: Method
    value: float = Field(description="The point value, from the means")
    samples: int
    seed: int
    mean: float
    deviation: float
    percentiles: dict[int, float] = Field(description="1, 5, 25, 50, 75, 95 and 99")
    histogram: Histogram
