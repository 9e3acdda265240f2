"""What the cut-sets analysis returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Difference, Report, Solution, Verdict
from app.analysis.questions.explanation.result import Explanation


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
    peak: float | None = Field(default=None, description="The highest value over the period or the mission")
    failure_frequency: float | None = Field(default=None, description="Per hour: its mean, or at the mission time")
    expected_failures: float | None = Field(default=None, description="Over the period, or up to the mission time")
    mean_down_time: float | None = Field(default=None, description="Hours: the value over the failure frequency")
    mean_time_between_failures: float | None = Field(default=None, description="Hours")
    frequency_estimated: bool = Field(default=False, description="It and the peak come from the rare-event sum")
    verdict: Verdict | None = Field(default=None, description="Given when the gate has a target")
    explanation: Explanation | None = Field(default=None, description="Of the cut set that `explain` asks for")
    latent_cut_sets: Difference | None = Field(
        default=None, description="Per flight hour: the sets of one active failure and otherwise latent ones"
    )
