"""What to analyse, and how. The command line, the API and the worker share these names."""

from typing import Literal, Self

from pydantic import Field, model_validator

from app.model.base import Name, Part
from app.model.document import Basis

Kind = Literal[
    "cut-sets",
    "common-cause",
    "sequences",
    "recovery",
    "working",
    "mission",
    "uncertainty",
    "comparison",
    "lopa",
    "targets",
    "safety-function",
    "overview",
    "cases",
    "groups",
]
Algorithm = Literal["auto", "zbdd", "mocus", "micsup"]
SolutionPath = Literal["auto", "exact", "sample", "cut-off"]


class Group(Part):
    """Events whose importance is taken together. Give one of `events`, `attribute` and `component_type`."""

    name: Name | None = None
    events: list[Name] = Field(default_factory=list, description="Names, or patterns such as `PUMP*`")
    attribute: Name | None = Field(default=None, description="An attribute's key, or `location`")
    value: Name | None = Field(default=None, description="Of the attribute. Left out, a group for each value")
    component_type: Name | None = Field(default=None, description="Its name, or `*` for a group for each type")

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if sum(map(bool, (self.events, self.attribute, self.component_type))) != 1:
            raise ValueError("a group needs just one of events, an attribute and a component type")
        if self.value is not None and not self.attribute:
            raise ValueError("a group's value needs its attribute")
        self.attribute = self.attribute or None
        return self


class Options(Part):
    kind: Kind = "cut-sets"
    top: Name | None = Field(default=None, description="A gate's name. Default: the only top")
    sequence: Name | None = Field(default=None, description="Analyse this sequence, not a gate")
    end_state: Name | None = Field(default=None, description="Analyse this end state, not a gate")
    event_tree: Name | None = Field(default=None, description="Only this event tree. Default: all")
    case: Name | None = Field(default=None, description="Analyse the model under this one of its cases")
    groups: list[Group] | None = Field(
        default=None, max_length=200, description="For the importance of groups. Default: each component type"
    )
    explain: int | None = Field(default=None, ge=1, le=1_000_000, description="Explain the cut set of this rank")
    algorithm: Algorithm = "auto"
    path: SolutionPath = Field(
        default="auto",
        description="`auto` is exact where that fits, and else samples; `exact` fails rather than estimate; "
        "`sample` always samples; `cut-off` gives the MCUB of the cut sets",
    )
    cutoff: float | None = Field(default=None, ge=0, description="Default: the model's. 0 keeps everything")
    max_order: int | None = Field(default=None, ge=0, le=1_000_000)
    mission_time: float | None = Field(default=None, ge=0, description="Hours. Default: the model's")
    basis: Basis | None = Field(default=None, description="What the values mean. Default: the model's")
    period: float | None = Field(default=None, gt=0, description="Hours averaged over. Default: the model's")
    flight_time: float | None = Field(default=None, gt=0, description="Hours of one flight. Default: the model's")
    limit: int = Field(default=100, ge=0, le=1_000_000, description="Cut sets listed, largest first")
    cut_sets: bool = Field(default=True, description="False gives the value alone")
    prime_implicants: bool = Field(default=False, description="Also list the products with their successes")
    flags_as_houses: bool = Field(default=False, description="Treat events of probability 0 or 1 as house events")
    ccf: bool = Field(default=True, description="Expand CCF groups")
    substitutions: bool = Field(default=True, description="Apply delete terms and recovery rules")
    recovery: Name | None = Field(default=None, description="A glob that marks more recovery events")
    method: Literal["direct", "initiators"] = "direct"
    initiators: list[Name] | None = Field(default=None, description="The cut set initiators left on. Default: all")
    one_by_one: bool = Field(default=False, description="Solve the cut set initiators one after another")
    longest_interval: list[Name] | None = Field(
        default=None, description="Tested events: find the longest interval for them that still meets each target"
    )
    samples: int = Field(default=10_000, ge=2, le=1_000_000)
    seed: int = Field(default=0, ge=0, le=2**32 - 1)
    points: int = Field(default=101, ge=2, le=10_000, description="Times at which the mission curve is evaluated")
    baseline: int | None = Field(default=None, ge=0, le=2**31 - 1, description="The revision that a comparison is with")
