"""What to analyse, and how. The command line, the API and the worker share these names."""

from typing import Literal

from pydantic import Field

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
    "targets",
    "safety-function",
]
Algorithm = Literal["auto", "zbdd", "mocus", "micsup"]
SolutionPath = Literal["auto", "exact", "sample", "cut-off"]


class Options(Part):
    kind: Kind = "cut-sets"
    top: Name | None = Field(default=None, description="A gate's name. Default: the only top")
    sequence: Name | None = Field(default=None, description="Analyse this sequence, not a gate")
    end_state: Name | None = Field(default=None, description="Analyse this end state, not a gate")
    event_tree: Name | None = Field(default=None, description="Only this event tree. Default: all")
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
