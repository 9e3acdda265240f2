"""The parts that results are made of. Gates and events are called by their names."""

import math
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, Field, PlainSerializer

from app.model.document import Basis
from app.model.target import Target

Method = Literal["exact", "sampled", "mcub", "rare-event"]
Interval = Annotated[tuple[float, float], Field(description="Of a sampled value: its low and high ends, at 95%")]
Measure = Literal["probability", "frequency", "per-flight-hour"]

# Strict JSON has no infinity.
Ratio = Annotated[
    float,
    BeforeValidator(
        lambda value: math.inf if value == "Infinity" else value, json_schema_input_type=float | Literal["Infinity"]
    ),
    PlainSerializer(lambda value: "Infinity" if math.isinf(value) else value, return_type=float | Literal["Infinity"]),
]


class CutSet(BaseModel):
    events: list[str]
    value: float


class Difference(BaseModel):
    """Some of a top's cut sets."""

    count: int
    cut_sets: list[CutSet]
    family: str | None = None


class Product(CutSet):
    """A prime implicant: `events` occur and `successes` do not."""

    successes: list[str]


class Products(BaseModel):
    count: int
    total: float = Field(description="The sum of all their values")
    products: list[Product]


class Importance(BaseModel):
    event: str
    probability: float
    birnbaum: float
    criticality: float | None
    fussell_vesely: float | None
    raw: Ratio | None
    rrw: Ratio | None
    frequency_share: float | None = Field(default=None, description="Its part of the top's failure frequency")


class Verdict(BaseModel):
    """A gate against its target."""

    target: Target
    value: float | None = Field(default=None, description="The figure that is judged, in the target's unit")
    met: bool | None = Field(default=None, description="Null if it cannot be judged")
    margin: Ratio | None = Field(default=None, description="The limit over the value: above 1 is better than needed")
    reason: str | None = Field(default=None, description="Why the target cannot be judged")


class TimeBasis(BaseModel):
    basis: Basis = "instant"
    period: float | None = Field(default=None, description="The hours that values are averaged over, if they are")
    flight_time: float | None = None


class Decade(BaseModel):
    """One point of the convergence study: what a cut-off here would keep."""

    cutoff: float
    count: int
    value: float = Field(description="The rare-event sum")


class Solution(BaseModel):
    """The answer for one top: a gate, a sequence or an end state. With the value alone, `count` is null."""

    value: float
    measure: Measure
    method: Method
    interval: Interval | None = None
    rare_event: float | None = None
    mcub: float | None = None
    mcub_difference: str | None = Field(default=None, description="Why the MCUB is far from the value, if it is")
    count: int | None = None
    orders: dict[int, int] = Field(default_factory=dict, description="Order -> number of cut sets")
    cutoff: float | None = None
    cutoff_imposed: bool = Field(default=False, description="The user did not ask for this cut-off")
    max_order: int | None = None
    complete: bool = Field(default=True, description="No cut set was left out by the cut-off or the order limit")
    impossible: bool = False
    cut_sets: list[CutSet] = Field(default_factory=list)
    family: str | None = Field(default=None, description="The key by which all the cut sets are paged")
    single_points: list[str] = Field(default_factory=list, description="Events that alone bring about the top")
    importance: list[Importance] = Field(default_factory=list)
    importance_estimated: bool = False
    convergence: list[Decade] = Field(default_factory=list, description="Given when the cut sets are not complete")
    prime_implicants: Products | None = None


class Report(TimeBasis):
    case: str | None = Field(default=None, description="The case that it was analysed under")
    warnings: list[str] = Field(default_factory=list)
    conventions: list[str] = Field(default_factory=list, description="How the result was made, in sentences")
    ccf_events: dict[str, list[str]] = Field(default_factory=dict, description="A CCF event -> the members it fails")
    mission_time: float = 0
    seconds: float = 0
