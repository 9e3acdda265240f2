"""The register of barriers. One barrier can stand on many lines and bow-ties."""

from typing import Literal

from pydantic import Field

from app.model.base import Element, Id, Name, Part, Text

BarrierType = Literal["passive-hardware", "active-hardware", "continuous-hardware", "hardware-and-human", "human"]
Effectiveness = Literal["good", "adequate", "poor"]
Criticality = Literal["high", "medium", "low"]
BarrierCondition = Literal["working", "degraded", "out-of-service"]


class DegradationFactor(Part):
    """What weakens a barrier. Neither it nor its controls enter the numbers."""

    id: Id
    name: Name
    controls: list[Id] = Field(default_factory=list, description="Barriers, in order")


class SharedBarrier(Element):
    """It stands on a threat's line when that line's AND gate has its `gate` as an input."""

    gate: Id | None = Field(default=None, description="The gate or event that is its failure")
    modifier: bool = Field(default=False, description="A condition such as ignition, and no protection layer")
    type: BarrierType | None = None
    owner: Name = ""
    effectiveness: Effectiveness | None = None
    criticality: Criticality | None = None
    condition: BarrierCondition | None = Field(default=None, description="It does not change the numbers")
    standard: Text = Field(default="", description="Its performance standard")
    degradations: list[DegradationFactor] = Field(default_factory=list)
