"""What the recovery analysis returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Measure, Report


class Combination(BaseModel):
    events: list[str]
    count: int
    value: float = Field(description="With HEPs at 1")
    nominal_value: float
    independent_hep: float
    joint_hep: float = Field(description="After dependence and the floor")
    dependent_value: float
    initiators: list[str] = Field(default_factory=list, description="The cut set initiators that reveal it")


class CutSetInitiator(BaseModel):
    name: str
    events: list[str] = Field(description="Its cut set of step 1; empty for N")
    value: float
    on: bool
    count: int | None = Field(description="Its cut sets in step 4; null when it is off")
    combination_count: int | None


class InitiatorWorking(BaseModel):
    applies: bool
    steps: list[str] = Field(description="The four steps, with this model's figures")
    initiators: list[CutSetInitiator]
    mapping: dict[str, list[str]] = Field(description="Event -> the initiators that it is an OR of")


class RecoveryResult(Report):
    kind: Literal["recovery"] = "recovery"
    top: str
    method: Literal["direct", "initiators"]
    measure: Measure
    recovery_events: list[str]
    cutoff: float | None
    cutoff_imposed: bool = False
    max_order: int | None = None
    complete: bool
    count: int = Field(description="Cut sets, with HEPs at 1")
    combination_count: int
    combinations: list[Combination] = Field(description="All of them, by falling value")
    family: str | None = Field(default=None, description="Page it with `combination` for one combination's cut sets")
    value_before: float | None = Field(default=None, description="Rare-event sum with independent HEPs")
    value_after: float | None = Field(default=None, description="The same after dependence and the floor")
    working: InitiatorWorking | None = None
