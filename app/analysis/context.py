"""What every analysis carries along: its options, budgets and progress, and the notes that its result will show."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from app.analysis.families.cut_sets import CutSets
from app.analysis.options import Options
from app.analysis.time.timeline import Timeline
from app.engine.budget import BYTES_PER_NODE, Budget
from app.model.bow_tie.lowering import with_lines_as_paths
from app.model.document import Model

Progress = Callable[[float, str], None]

DEFAULT_MEMORY_MB = 4096
MOST_NODES = 1 << 29

# Steps are counted, not timed, so that a result does not depend on the machine. Ten million take about a second.
EXACT_STEPS = 80_000_000
EXACT_STEPS_WITH_CUTOFF = 4_000_000
"""The user has accepted a cut-off, so a BDD that does not come quickly is not worth the wait."""
FIRST_TRY_STEPS = 40_000_000
"""If the cut-off path needs more, as it can under nested negations, the BDD first gets as much."""
REQUESTED_STEPS = 1_000_000_000
"""For what the user asked for outright: a cut-off, or the exact path."""
IMPOSED_STEPS = 40_000_000


@dataclass
class Context:
    model: Model
    options: Options
    progress: Progress = lambda _fraction, _stage: None
    memory_mb: int = DEFAULT_MEMORY_MB
    baseline: Model | None = None
    processes: int = 1
    """How many an analysis that divides into parts may start."""
    warnings: list[str] = field(default_factory=list)
    conventions: list[str] = field(default_factory=list)
    ccf_events: dict[str, list[str]] = field(default_factory=dict)
    families: dict[str, CutSets] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.stored_model = self.model
        self.model = with_lines_as_paths(self.model)

    @property
    def cutoff(self) -> float:
        """0 when there is none."""
        return (self.model.cutoff if self.options.cutoff is None else self.options.cutoff) or 0.0

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.model, self.options)

    def budget(self, steps: int = REQUESTED_STEPS) -> Budget:
        # Two fifths of the memory: a diagram is still held while the next is made from it, beside the model itself.
        return Budget(min(MOST_NODES, (self.memory_mb << 20) * 2 // 5 // BYTES_PER_NODE), steps)

    def stage(self, name: str, start: float, end: float) -> Callable[[float], None]:
        self.progress(start, name)
        return lambda fraction: self.progress(start + (end - start) * fraction, name)

    def warn(self, message: str, *, first: bool = False) -> None:
        if message not in self.warnings:
            self.warnings.insert(0 if first else len(self.warnings), message)

    def note(self, convention: str) -> None:
        if convention not in self.conventions:
            self.conventions.append(convention)

    def keep(self, key: str, cut_sets: CutSets) -> str:
        """Stores a family with the result, so that it can be paged without solving again."""
        self.families[key] = cut_sets
        return key
