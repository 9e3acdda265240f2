"""What the sequences analysis returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Interval, Measure, Method, Ratio, Report, Solution


class SequenceRow(Solution):
    name: str
    event_tree: str = Field(description="The tree that its paths start in")
    end_state: str | None
    conditional: float | None = Field(description="Given the centre; null when the centre is impossible")


class EndStateRow(Solution):
    name: str
    severity: float | None
    sequences: list[str]


class BarrierRow(BaseModel):
    """What happens when a barrier always fails. Risk is the sum of value x severity over the end states."""

    name: str
    event_tree: str
    risk_without: float | None
    risk_increase: float | None
    risk_ratio: Ratio | None
    outcomes_without: dict[str, float] = Field(
        description="By end state, or by sequence where it has none; `Tree: sequence` if that name could be another's"
    )
    method: Method
    interval: Interval | None = Field(default=None, description="That of `risk_without`, if it is sampled")
    outcome_intervals: dict[str, Interval] = Field(default_factory=dict, description="Of the outcomes that are sampled")


class CentreRow(BaseModel):
    event_tree: str
    name: str
    value: float
    measure: Measure
    method: Method
    interval: Interval | None = None


class SharedEvent(BaseModel):
    event: str
    event_tree: str
    layers: list[str] = Field(description="The barriers, and the centre, that it is under")


class SequencesResult(Report):
    kind: Literal["sequences"] = "sequences"
    centres: list[CentreRow]
    sequences: list[SequenceRow]
    end_states: list[EndStateRow]
    risk: float | None
    risk_interval: Interval | None = None
    barriers: list[BarrierRow]
    shared_events: list[SharedEvent]
