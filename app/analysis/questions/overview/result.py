"""What the overview returns."""

from typing import Literal

from pydantic import BaseModel, Field

from app.analysis.figures import Interval, Measure, Method, Report, Verdict


class Figure(BaseModel):
    """A value and how far to trust it, or else the reason why there is none."""

    name: str
    value: float | None = None
    measure: Measure | None = None
    method: Method | None = None
    interval: Interval | None = Field(default=None, description="At 95% or better, if it is sampled")
    converged: bool = Field(default=True, description="False if the true value can be above the interval")
    reason: str | None = Field(default=None, description="Why there is no value")


class Contribution(Figure):
    share: float | None = Field(default=None, description="Its value over the whole; null if either is unknown")


class Judged(Figure):
    verdict: Verdict | None = Field(default=None, description="Given when it has a target")


class TopValue(Judged):
    initiating_events: list[Contribution] = Field(default_factory=list, description="Of a frequency, largest first")


class EventTreeValue(Figure):
    """The value is that of its initiating event."""

    initiating_event: str
    sequences: int


class SequenceValue(Contribution):
    """The share is of its end state."""

    event_tree: str = Field(description="The tree that its paths start in")
    end_state: str | None


class EventTreeContribution(Contribution):
    """The name is the event tree's."""

    initiating_event: str


class EndStateValue(Judged):
    severity: float | None = None
    event_trees: list[EventTreeContribution] = Field(description="Largest first")
    overlapping: bool = Field(default=False, description="Some of its sequences can occur together, and count once")


class Values(BaseModel):
    tops: list[TopValue]
    event_trees: list[EventTreeValue]
    end_states: list[EndStateValue]
    sequences: list[SequenceValue]
    whole: bool = Field(description="Every row has a value")


class OverviewResult(Values, Report):
    kind: Literal["overview"] = "overview"
