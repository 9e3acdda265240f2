"""What the cut-sets analysis returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Report, Solution


class GateByGate(BaseModel):
    value: float
    wrong: bool = Field(description="Repeated events make it differ from the exact value")
    repeated: list[str]


class CutSetsResult(Solution, Report):
    kind: Literal["cut-sets"] = "cut-sets"
    top: str
    algorithm: Literal["zbdd", "truncated-zbdd", "mocus", "micsup"]
    gate_by_gate: GateByGate | None = None
    value_without_ccf: float | None = None
    largest_left_out: float | None = Field(default=None, description="The largest cut set's value, when none is kept")
