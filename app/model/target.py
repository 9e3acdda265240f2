"""What a gate's value must stay below."""

from typing import Literal

from pydantic import Field

from app.model.base import Name, Part

FrequencyUnit = Literal["per-hour", "per-year", "fit"]


class Target(Part):
    """It is met by a value below `limit`. A value on the limit misses, as it does at the edge of a SIL band."""

    quantity: Literal["probability", "frequency", "per-flight-hour"] = Field(
        description="`frequency` is the gate's failure frequency, or its value if it has initiating events"
    )
    limit: float = Field(gt=0)
    unit: FrequencyUnit = Field(default="per-hour", description="Of a frequency")
    average: bool = Field(default=False, description="It is for an average, such as PFDavg, PFH or PMHF")
    label: Name = Field(default="", description="Where it comes from, such as `SIL 2` or `ASIL D`")
