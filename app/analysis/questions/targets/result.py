"""What the targets analysis returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Method, Report, Verdict


class LongestInterval(BaseModel):
    events: list[str] = Field(description="Those given the interval: the ones asked for, with their CCF groups")
    hours: float | None = Field(description="Null if no interval meets the target")
    value: float | None = Field(description="The gate's figure at that interval, in the target's unit")
    note: str | None = Field(default=None, description="Why there is none, or what else than the target bounds it")


class TargetRow(Verdict):
    gate: str
    method: Method | None = Field(description="Null if the gate could not be solved")
    longest_interval: LongestInterval | None = None


class TargetsResult(Report):
    kind: Literal["targets"] = "targets"
    targets: list[TargetRow] = Field(description="Those that are missed first, then those that cannot be judged")
    all_met: bool
