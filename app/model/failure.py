"""Failure data: expressions, and the models that turn them into an event's probability or frequency."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import Discriminator, Field, Tag

from app.model.base import Id, Name, Part, Sourced

Unit = Literal["hours", "days", "years", "per-hour", "per-year", "fit"]


class Reference(Part):
    parameter: Id


class Measured(Part):
    """A value with a unit. A bare number is in hours or per hour; a bare frequency is per year."""

    value: Expression
    unit: Unit


class Operation(Part):
    """Arithmetic or a distribution, with Open-PSA's names and argument order.

    For example `lognormal-deviate` (mean, error factor, 0.95), `normal-deviate` (mean, deviation), `gamma-deviate`
    (shape, scale), `beta-deviate` (alpha, beta), `uniform-deviate` (low, high). Its point value is its mean.
    """

    operation: Name
    arguments: list[Expression] = Field(default_factory=list)


def _expression_kind(value: Any) -> str:
    if type(value) is float:
        return "number"
    keys = value if isinstance(value, dict) else getattr(value, "__dict__", ())
    return next((key for key in ("parameter", "operation", "unit") if key in keys), "number")


Expression = Annotated[
    Annotated[float, Tag("number")]
    | Annotated[Reference, Tag("parameter")]
    | Annotated[Measured, Tag("unit")]
    | Annotated[Operation, Tag("operation")],
    Discriminator(_expression_kind),
]
Measured.model_rebuild()
Operation.model_rebuild()


class Parameter(Sourced):
    """A value shared among events. It is drawn once in each sample."""

    value: Expression | None = None


class FixedProbability(Part):
    model: Literal["probability"]
    probability: Expression


class Frequency(Part):
    """For initiating events only."""

    model: Literal["frequency"]
    frequency: Expression


# A field of the models below that is left out, and has no default, makes the event a draft with a problem.


class FailureRate(Part):
    """1 - exp(-rate x time)."""

    model: Literal["rate"]
    rate: Expression | None = None
    time: Expression | None = Field(default=None, description="Exposure time, if not the mission time")


class Repairable(Part):
    """A failure that is seen at once, and repaired at the constant rate 1 / repair_time."""

    model: Literal["repairable"]
    rate: Expression | None = None
    repair_time: Expression | None = None


class Tested(Part):
    """A failure that stays hidden until a periodic test finds it."""

    model: Literal["tested"]
    rate: Expression | None = Field(default=None, description="Of the hidden (dangerous undetected) failures")
    interval: Expression | None = None
    first_test: Expression | None = Field(default=None, description="One interval, unless given")
    repair_time: Expression | None = Field(default=None, description="After a test. Left out, it is mended at once")
    coverage: Expression = Field(default=1.0, description="The share of `rate` that a test finds")
    overhaul: Expression | None = Field(default=None, description="The interval at which the rest is found")
    detected_rate: Expression = Field(default=0.0, description="Of further failures, which diagnostics find at once")
    detected_repair_time: Expression | None = Field(default=None, description="`repair_time`, unless given")


class Weibull(Part):
    """1 - exp(-((time - shift) / scale) ^ shape)."""

    model: Literal["weibull"]
    scale: Expression | None = None
    shape: Expression | None = None
    shift: Expression = 0.0


Failure = Annotated[
    FixedProbability | Frequency | FailureRate | Repairable | Tested | Weibull, Field(discriminator="model")
]


class LibraryOrigin(Part):
    """The stored model that a component type was taken from."""

    model_id: Name
    type_id: Id
    name: Name = Field(description="That model's name at the time")
    revision: int = Field(ge=1, le=2**31 - 1)


class ComponentType(Sourced):
    """Failure data for many events. A distribution in it is drawn once in each sample, for all of them."""

    failure: Failure | None = None
    library: LibraryOrigin | None = None
