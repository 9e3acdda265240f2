"""Dependent failures: common causes, CCF groups, dependence among recovery events, and substitutions."""

from typing import Literal

from pydantic import Field

from app.model.base import Element, Id, Name, Probability, Sourced
from app.model.failure import Expression

CcfModel = Literal["beta", "mgl", "alpha", "alpha-staggered", "basic-parameter", "phi"]
DependenceLevel = Literal["zero", "low", "moderate", "high", "complete"]


class Cause(Element):
    category: Name = ""
    coupling: Name = ""
    domain: list[Name] | None = Field(default=None, description="The locations that it reaches; left out, all")
    events: list[Id] = Field(default_factory=list, description="Brought about whatever their susceptibilities")
    probability: Probability | None = None


class CcfGroup(Sourced):
    model: CcfModel
    members: list[Id] = Field(default_factory=list)
    probability: Expression | None = Field(
        default=None, description="A member's total probability Q; left out, the members' own, which must agree"
    )
    factors: list[Expression] = Field(
        default_factory=list, description="Beta: one. MGL: levels 2 to n. The others: levels 1 to n"
    )
    on_rates: bool = Field(default=False, description="A beta group that splits its members' rates, not probabilities")
    detected_beta: Expression | None = Field(default=None, description="For detected rates. Beta, unless given")


class Dependency(Element):
    """The joint HEP of one combination of recovery events: typed in, or from THERP levels."""

    events: list[Id] = Field(description="In the order that the actions are taken")
    levels: list[DependenceLevel] = Field(default_factory=list, description="One for each action after the first")
    joint: Probability | None = Field(default=None, description="Overrides the levels")


class Substitution(Element):
    """A rule for the cut sets that hold `events`, or at least `minimum` of them.

    With no `target` they are deleted (mutually exclusive events). With one, it is added to them (a recovery rule),
    and the `source` events, if any, are taken out (an exchange).
    """

    events: list[Id] = Field(default_factory=list)
    minimum: int | None = Field(default=None, ge=1, le=1_000_000)
    source: list[Id] = Field(default_factory=list)
    target: Id | None = None
    draft: bool = Field(default=False, description="Meant to add an event that is yet to be chosen, not to delete")
