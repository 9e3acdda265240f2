"""What the solver knows of one top."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from app.analysis.families.cut_sets import CutSets
from app.analysis.figures import Interval, Measure, Method
from app.analysis.solving.exact_form import Bdd, ExactForm


class Sampled(NamedTuple):
    """A value and its 95% interval, not yet multiplied by the top's `scale`."""

    value: float
    low: float
    high: float
    draws: int
    seen: bool
    """False if the top came about in no draw."""
    cutoff: float | None
    """That of the cut sets that were drawn from: 0 for all of them, and None if events were drawn directly."""
    converged: bool
    """False if the sets below that cut-off may add much."""


@dataclass(eq=False)
class Solved:
    name: str
    root: int
    measure: Measure
    scale: float
    probability: float | None = None
    """Exact, and not yet multiplied by `scale`."""
    sampled: Sampled | None = None
    estimate: float | None = None
    """The MCUB with flags folded, where that differs from the cut sets' own."""
    cut_sets: CutSets | None = None
    bdd: Bdd | None = None
    """With every event that can be in a cut set as a variable."""
    find_form: Callable[[], ExactForm | None] | None = None
    """Looks for another form with those variables. It is there if the value is exact."""
    by_truncation: bool = False
    cutoff: float = 0.0
    imposed: bool = False
    complete: bool = True
    zero: bool = False
    """Its cut sets were not looked for, because its exact value is 0."""
    dynamic_root: int | None = None
    """Over dynamic gates: the root that the value is of. With cut sets, `root` is then its static bound."""

    @property
    def value_root(self) -> int:
        return self.root if self.dynamic_root is None else self.dynamic_root

    def take_cut_sets(self, bound: "Solved") -> None:
        """Those of its static bound."""
        self.estimate = self.value if self.method == "mcub" else self.estimate
        self.root, self.cut_sets, self.by_truncation = bound.root, bound.cut_sets, bound.by_truncation
        self.cutoff, self.imposed, self.complete, self.zero = bound.cutoff, bound.imposed, bound.complete, bound.zero

    @property
    def is_solved(self) -> bool:
        return self.probability is not None or self.sampled is not None or self.cut_sets is not None

    @property
    def is_zero(self) -> bool:
        return self.probability is not None and self.value == 0

    @property
    def method(self) -> Method:
        if self.sampled:
            return "sampled"
        return "mcub" if self.probability is None else "exact"

    @property
    def interval(self) -> Interval | None:
        return (self.sampled.low * self.scale, self.sampled.high * self.scale) if self.sampled else None

    @property
    def value(self) -> float:
        if self.sampled:
            return self.sampled.value * self.scale
        if self.probability is None:
            assert self.cut_sets is not None
            return self.cut_sets.mcub if self.estimate is None else self.estimate
        return self.probability * self.scale

    def form_for_importance(self) -> ExactForm | None:
        """Unlike the form that gave the value, it has the events of probability 1 as variables."""
        return self.bdd or (self.find_form() if self.find_form else None)
