"""Questions that are answered at once, not queued: pages of stored cut sets, and the editor's live values."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import CutSet, Measure, TimeBasis, Verdict
from app.analysis.questions.lopa.result import Lopa
from app.model.base import Id, Name, Part
from app.model.bow_tie.findings import Finding
from app.model.problems import Problem


class CutSetQuery(Part):
    family: Name = Field(default="top", description="A result's `family`")
    offset: int = Field(default=0, ge=0, le=2**53)
    limit: int = Field(default=100, ge=0, le=10_000)
    sort: Literal["largest", "smallest", "order"] = "largest"
    event: list[Name] = Field(default_factory=list, description="Only the sets that hold all of these")
    without: list[Name] = Field(default_factory=list, description="Only the sets that hold none of these")
    order: int | None = Field(default=None, ge=0, le=1_000_000)
    combination: list[Name] = Field(default_factory=list, description="Only the sets with just these recovery events")


class CutSetPage(BaseModel):
    count: int = Field(description="The sets that pass the filter")
    total: float = Field(description="The sum of their values")
    offset: int
    cut_sets: list[CutSet]


class LiveQuery(Part):
    gates: list[Id] | None = Field(default=None, description="The gates wanted, most wanted first. Default: all")
    event_tree: Id | None = Field(default=None, description="Also give this tree's sequences")
    case: Id | None = Field(default=None, description="Give the values under this case")
    lopa: bool = Field(default=False, description="Also give the LOPA sheet of the whole model")
    top: Id | None = Field(default=None, description="The gate that the what-if verdict is about")
    failed: list[Id] = Field(default_factory=list, description="What-if: events taken to have occurred, in this order")
    working: list[Id] = Field(default_factory=list, description="What-if: events taken not to occur")


class LiveValue(BaseModel):
    value: float
    measure: Measure = "probability"
    failure_frequency: float | None = Field(
        default=None,
        exclude_if=lambda value: value is None,
        description="Per hour. Left out unless a rate lies under it",
    )


class LiveSequence(LiveValue):
    event_tree: str = Field(description="The id of the tree that defines it: another one after a transfer")
    sequence: str = Field(description="Its id")
    conditional: float | None


class WhatIf(BaseModel):
    tripped: list[str] = Field(description="Ids of the gates that hold when the failed events, and no others, occur")
    cut_set: bool
    minimal: bool | None = Field(description="Null when that could not be settled in time")
    holds: list[list[str]] = Field(description="The minimal cut sets among the failed events, as ids; at most 100")
    holds_count: int | None
    in_use: dict[str, str] = Field(default_factory=dict, description="A working spare gate -> the input that it uses")
    brought_down: list[str] = Field(default_factory=list, description="Events that a functional dependency has failed")
    forbidden: list[str] = Field(
        default_factory=list, description="Failures that a sequence or exclusion did not allow"
    )


class LiveValues(TimeBasis):
    """Exact values by id. What is unfinished, or did not fit the budget, is left out."""

    gates: dict[str, LiveValue]
    events: dict[str, LiveValue]
    parameters: dict[str, float]
    ccf_groups: dict[str, list[float]] = Field(description="Q_1 to Q_n of each group")
    centre: LiveValue | None = None
    barriers: dict[str, float] = Field(default_factory=dict, description="Each barrier's own failure probability")
    sequences: list[LiveSequence] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list, description="What to point out in that bow-tie")
    lopa: Lopa | None = None
    verdicts: dict[str, Verdict] = Field(default_factory=dict, description="Of the gates that have a target")
    has_tests: bool = Field(default=False, description="Some event is periodically tested")
    as_and: dict[str, str] = Field(
        default_factory=dict, description="A priority-AND that is computed as an AND -> what under it is the cause"
    )
    what_if: WhatIf | None = None
    out_of_budget: bool = False
    problems: list[Problem]
