"""What a variable of the engine's graph stands for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from app.model.quantities import Evaluator
from app.model.values.operations import Number

Source = Callable[[Evaluator], Number]


@dataclass(slots=True, eq=False)
class Variable:
    name: str
    value: float
    """A probability, or an initiating event's frequency: its mean, if the basis is one. NaN is a draft's unknown."""
    source: Source | None = None
    """Gives the value at other times and in other samples."""
    initiating: bool = False
    recovery: bool = False
    element: str | None = None
    weight: float | None = None
    """What it counts for in a cut set's value, if that is not `value`."""
    hazard: Source | None = None
    """The rate at which it fails while it works, if it has one."""
    enabler: bool = False
    peak: float | None = None
    """Its highest value, if `value` is a mean."""
    role: Literal["output", "joint output", "simulated"] | None = None
    """Set if it is no event, but stands for a dynamic part."""

    @property
    def has_frequency(self) -> bool:
        """Whether its failure can be what brings a top about."""
        return self.hazard is not None and not self.enabler

    def is_flag_at(self, value: float) -> bool:
        return self.role is None and (value == 0 or (value == 1 and not self.initiating))
