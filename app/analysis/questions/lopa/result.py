"""What the layer of protection analysis returns. Frequencies are per year."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Interval, Measure, Method, Report
from app.model.bow_tie.risk_matrix import FnCriterion, Rating


class Gap(BaseModel):
    """All null without a frequency and a tolerable frequency."""

    rrf: float | None = Field(default=None, description="The risk reduction still needed; up to 1, none is")
    required_pfd: float | None = Field(default=None, description="Null if no more protection is needed")
    required_sil: int | None = Field(default=None, description="0 up to an `rrf` of 10. Above 4, redesign")
    redesign: bool = False


class Layer(BaseModel):
    id: str | None = Field(description="Of a barrier in the register")
    name: str
    kind: Literal["ipl", "modifier", "event-tree"] = Field(description="`event-tree` is the share of a tree's paths")
    value: float | None = Field(description="Its probability, taken by itself")


class Scenario(Gap):
    """One threat and one consequence. Its gap is that of this cause alone."""

    bow_tie: str
    bow_tie_id: str
    cause: str
    line: str | None = Field(description="The id of the gate that is the threat's line")
    frequency: float | None
    layers: list[Layer]
    value: float | None = Field(description="Solved as one formula")
    product: float | None = Field(description="The frequency times each layer's own value")
    shared_events: list[str] = Field(description="Under more than one of the cause and the layers")
    tested_together: list[str] = Field(description="Layers that are likelier to be down at the same times")


class MatrixCell(BaseModel):
    likelihood: int = Field(description="The matrix's band, counted from 1")
    rating: Rating
    judged: bool = Field(description="The team chose the band, since there is no frequency")


class RatedHarm(BaseModel):
    category: str
    severity: int = Field(description="Counted from 1")
    before: MatrixCell | None
    after: MatrixCell | None


class Consequence(Gap):
    id: str
    name: str
    value: float | None = Field(description="Null only in live values, while a number is missing")
    measure: Measure
    method: Method
    interval: Interval | None = Field(description="Of a sampled value, at 95%")
    tolerable: float | None
    product: float | None = Field(description="The sum of the scenarios' plain products")
    unmitigated: float | None = Field(description="With every barrier failed. Modifiers still count")
    fatalities: float | None
    harm: list[RatedHarm]
    scenarios: list[Scenario]


class FnPoint(BaseModel):
    fatalities: float
    frequency: float = Field(description="Of the consequences with this many fatalities or more")
    limit: float | None
    met: bool | None


class Lopa(BaseModel):
    consequences: list[Consequence]
    fn_curve: list[FnPoint] = Field(description="Empty while a fatal consequence has no frequency")
    criterion: FnCriterion | None


class LopaResult(Report, Lopa):
    kind: Literal["lopa"] = "lopa"
    findings: list[str] = Field(description="Lines with no barrier, and barriers that are not independent")
