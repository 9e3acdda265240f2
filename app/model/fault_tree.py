"""Gates and events. The logic is one graph; a fault tree is a named way into it."""

from typing import Literal, get_args

from pydantic import Field

from app.model.base import Element, Id, Name, Probability, Sourced
from app.model.failure import Failure
from app.model.target import Target

StaticGateType = Literal["and", "or", "atleast", "not", "nand", "nor", "xor", "inhibit"]
ConstraintType = Literal["functional-dependency", "sequence", "mutual-exclusion"]
"""These have no output. They act on their inputs wherever they stand, and as another gate's input they are ignored."""
DynamicGateType = Literal["priority-and", "priority-or", "spare", ConstraintType]
GateType = Literal[StaticGateType, DynamicGateType]
CONSTRAINTS = frozenset(get_args(ConstraintType))
DYNAMIC_GATES = frozenset(get_args(DynamicGateType))
EventType = Literal["basic", "undeveloped", "conditioning", "house", "initiating"]


class Gate(Element):
    type: GateType
    inputs: list[Id] = Field(
        default_factory=list,
        description="Ids of gates and events, left to right: a spare gate's primary or a dependency's trigger first",
    )
    k: int | None = Field(default=None, ge=1, le=1_000_000, description="How many inputs fail an `atleast` gate")
    draft: bool = Field(default=False, description="Still being drawn: k may exceed the number of inputs")
    inline: bool = Field(default=False, description="A nested formula of an imported file; its name is made up")
    probability: Probability | None = Field(
        default=None, description="That a functional dependency's trigger fails its dependent events. Default: 1"
    )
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
    dormancy: Probability = Field(
        default=1.0, description="The share of its rate at which it fails while it is a spare: 0 is cold, 1 is hot"
    )
    enabler: bool = Field(default=False, description="It matters only if it is already down when another event fails")


class FaultTree(Element):
    top: Id = Field(description="A gate")
