"""What the analysis of groups returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Interval, Measure, Method, Ratio, Report


class GroupImportance(BaseModel):
    name: str
    events: list[str] = Field(description="Its members; house events are never among them")
    fussell_vesely: float | None = Field(default=None, description="The share of the cut sets that hold any of them")
    raw: Ratio | None = Field(default=None, description="The value with all of them failed, over the value")
    rrw: Ratio | None = Field(default=None, description="The value, over the value with none of them failed")
    all_failed: float | None = None
    none_failed: float | None = None
    all_failed_interval: Interval | None = None
    none_failed_interval: Interval | None = None
    estimated: bool = Field(default=False, description="RAW or RRW comes from a value that is not exact")
    reason: str | None = Field(default=None, description="Why a figure is missing")


class GroupsResult(Report):
    kind: Literal["groups"] = "groups"
    top: str
    value: float
    measure: Measure
    method: Method
    interval: Interval | None = None
    cutoff: float | None = None
    complete: bool = Field(description="No cut set was left out of the Fussell-Vesely shares")
    groups: list[GroupImportance]
