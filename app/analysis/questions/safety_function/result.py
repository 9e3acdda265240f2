"""What the safety-function analysis returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Method, Ratio, Report, Verdict


class Integrity(BaseModel):
    """The figures of a whole safety function, or of one subsystem."""

    pfd_avg: float
    pfh: float | None = Field(description="Per hour. Null if no event under it has a rate")
    method: Method
    fault_tolerance: int | None = Field(description="How many failures it always survives, common causes aside")
    formula_pfd: float | None = Field(default=None, description="By IEC 61508-6 Annex B, where that applies")
    formula_pfh: float | None = None


class Subsystem(Integrity):
    name: str
    vote: str | None = Field(default=None, description="Such as `2oo3`: the channels that must work, of all")
    pfd_share: float | None = Field(default=None, description="Of the sum over the subsystems")
    pfh_share: float | None = None


class Band(BaseModel):
    sil: int = Field(description="0 is a PFD of 0.1 or more, and 4 includes all below 1e-5")
    share: float = Field(description="Of the period, spent with a PFD in this band")


class SafetyFunctionResult(Integrity, Report):
    kind: Literal["safety-function"] = "safety-function"
    top: str
    demand: Literal["low", "high"]
    sil: int | None = Field(description="For its demand mode, by random failures alone. 0 is none")
    low_demand_sil: int | None
    high_demand_sil: int | None
    risk_reduction: Ratio
    peak: float | None
    verdict: Verdict | None
    subsystems: list[Subsystem]
    bands: list[Band]
    times: list[float] = Field(description="Hours")
    values: list[float] = Field(description="The PFD at those times")
