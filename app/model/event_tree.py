"""Event trees. One whose initiating event is a gate is also a bow-tie."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from app.model.base import Element, Id, Name, Part
from app.model.failure import Expression


class Initiator(Element):
    """The initiating event: a gate or event (a bow-tie's centre), a frequency, or with neither, taken to exist."""

    centre: Id | None = None
    frequency: Expression | None = None
    measure: Literal["probability", "frequency"] = Field(
        default="probability", description="`frequency` takes how often the centre fails, not how likely it is"
    )


class Barrier(Element):
    """Fails by a gate (or event), or by a plain probability."""

    id: Id
    gate: Id | None = None
    probability: Expression | None = None


class Sequence(Element):
    id: Id
    end_state: Id | None = None


class EndState(Element):
    """Where sequences end. In a bow-tie it is a consequence."""

    severity: float | None = Field(default=None, ge=0)
    tolerable: float | None = Field(default=None, gt=0, description="Its tolerable frequency, per year")
    fatalities: float | None = Field(default=None, ge=0, le=1e10)
    harm: dict[Id, Annotated[int, Field(ge=1)]] = Field(
        default_factory=dict, description="By category of the risk matrix, its severity there, counted from 1"
    )
    likelihood_before: int | None = Field(
        default=None, ge=1, description="The matrix's band without barriers, as judged. A frequency overrides it"
    )
    likelihood_after: int | None = Field(default=None, ge=1, description="The same, with its barriers")


class ConsequenceLine(Part):
    """The consequence follows the centre when every barrier on the line fails. Lines do not exclude each other."""

    id: Id
    consequence: Id = Field(description="An end state")
    layers: list[Id] = Field(default_factory=list, max_length=90, description="Barriers of the register, in order")


class Condition(Part):
    element: Id = Field(description="A gate or event")
    negated: bool = False


class Branch(Part):
    """A stretch of path. It ends in a fork at a barrier, a sequence, a transfer, or in a draft, nothing."""

    state: Name = Field(default="", description="`success`, `failure` or another label; empty on the root")
    conditions: list[Condition] | None = Field(
        default=None,
        description=(
            "What holds on this branch. With neither these nor factors, that is the barrier's failure or success, "
            "as `state` says"
        ),
    )
    factors: list[Expression] = Field(default_factory=list, description="Plain branch probabilities of imported trees")
    houses: dict[Id, bool] = Field(default_factory=dict, description="House events set from here on")
    barrier: Id | None = Field(default=None, description="The barrier asked next; `paths` are its answers")
    paths: list[Branch] = Field(default_factory=list)
    sequence: Id | None = None
    transfer: Id | None = Field(default=None, description="An event tree")

    def walk(self) -> Iterator[Branch]:
        """This branch and all after it, top row first."""
        pending = [self]
        while pending:
            branch = pending.pop()
            yield branch
            pending.extend(reversed(branch.paths))


class EventTree(Element):
    initiator: Initiator | None = Field(default=None, description="Left out on a tree that is only transferred to")
    barriers: list[Barrier] = Field(default_factory=list, description="In column order")
    sequences: list[Sequence] = Field(default_factory=list)
    root: Branch = Field(default_factory=Branch)
    hazard: Name = Field(default="", description="Of a bow-tie: what its top event is the loss of control of")
    consequences: list[ConsequenceLine] = Field(
        default_factory=list, description="A bow-tie's lines, in place of paths"
    )
