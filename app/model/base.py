"""What every part of the document shares."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

# An id starts with a letter because JavaScript reorders object keys that look like numbers.
ID_PATTERN = r"[A-Za-z][A-Za-z0-9_.-]{0,63}"
Id = Annotated[str, StringConstraints(pattern=f"^{ID_PATTERN}$")]
Name = Annotated[str, StringConstraints(max_length=500, pattern=r"^[^\x00]*$")]
Text = Annotated[str, StringConstraints(max_length=20_000, pattern=r"^[^\x00]*$")]
Probability = Annotated[float, Field(ge=0, le=1)]


class Part(BaseModel):
    # A misspelt key must not vanish silently.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Element(Part):
    name: Name
    description: Text = ""
    attributes: dict[Name, Text] = Field(default_factory=dict, description="Free notes, kept through import and export")


class Sourced(Element):
    """An element that holds failure data, and can say where they come from."""

    data_source: Name = Field(default="", description="Such as a handbook, with its edition and page")
    data_notes: Text = Field(default="", description="Why these data suit, and what was assumed")
