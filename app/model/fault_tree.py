"""Gates and events. The logic is one graph; a fault tree is a named way into it."""

from typing import Literal

from pydantic import Field

from app.model.base import Element, Id, Name, Sourced
from app.model.failure import Failure
from app.model.target import Target

GateType = Literal["and", "or", "atleast", "not", "nand", "nor", "xor", "inhibit", "priority-and"]
EventType = Literal["basic", "undeveloped", "conditioning", "house", "initiating"]


class Gate(Element):
    type: GateType
    inputs: list[Id] = Field(default_factory=list, description="Ids of gates and events, left to right")
    k: int | None = Field(default=None, ge=1, le=1_000_000, description="How many inputs fail an `atleast` gate")
    draft: bool = Field(default=False, description="Still being drawn: k may exceed the number of inputs")
    inline: bool = Field(default=False, description="A nested formula of an imported file; its name is made up")
    target: Target | None = None
    demand: Literal["low", "high"] | None = Field(
        default=None, description="Marks the top of a safety function, and says whether PFDavg or PFH gives its SIL"
    )


class Event(Sourced):
    type: EventType = "basic"
    failure: Failure | None = None
    component_type: Id | None = Field(
        default=None, description="Then `failure` must be the same as the type's. Left out, it is filled in"
    )
    state: bool = Field(default=False, description="A house event's state")
    location: Name = ""
    susceptibilities: list[Name] = Field(default_factory=list, description="Categories of common cause")
    recovery: bool = Field(default=False, description="An operator action; its probability is an HEP")
    enabler: bool = Field(default=False, description="It matters only if it is already down when another event fails")


class FaultTree(Element):
    top: Id = Field(description="A gate")
