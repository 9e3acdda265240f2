"""What the solver knows of one top."""

from dataclasses import dataclass

from app.analysis.families.cut_sets import CutSets
from app.analysis.figures import Measure, Method
from app.analysis.solving.exact_form import Bdd


@dataclass(eq=False)
class Solved:
    name: str
    root: int
    measure: Measure
    scale: float
    probability: float | None = None
    """Exact, and not yet multiplied by `scale`."""
    estimate: float | None = None
    """The MCUB with flags folded, where that differs from the cut sets' own."""
    cut_sets: CutSets | None = None
    bdd: Bdd | None = None
    """With every event that can be in a cut set as a variable."""
    by_truncation: bool = False
    cutoff: float = 0.0
    imposed: bool = False
    complete: bool = True
    zero: bool = False
    """Its cut sets were not looked for, because its exact value is 0."""

    @property
    def is_solved(self) -> bool:
        return self.probability is not None or self.cut_sets is not None

    @property
    def is_zero(self) -> bool:
        return self.probability is not None and self.value == 0

    @property
    def method(self) -> Method:
        return "mcub" if self.probability is None else "exact"

    @property
    def value(self) -> float:
        if self.probability is None:
            assert self.cut_sets is not None
            return self.cut_sets.mcub if self.estimate is None else self.estimate
        return self.probability * self.scale
