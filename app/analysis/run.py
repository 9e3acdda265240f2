"""The one way in to every analysis, for the command line, the worker and a notebook."""

import importlib
import time
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from app.analysis.options import Kind, Options
from app.analysis.results import Result
from app.errors import AnalysisError
from app.model.document import Model

if TYPE_CHECKING:
    from app.analysis.context import Progress
    from app.analysis.family import CutSets

# Imported on first use, because importing the engine loads its kernels.
ANALYSES: dict[Kind, str] = {
    "cut-sets": "cut_sets:analyze_cut_sets",
    "working": "working:analyze_working",
    "sequences": "sequences:analyze_sequences",
    "common-cause": "common_cause:analyze_common_cause",
    "recovery": "recovery:analyze_recovery",
    "mission": "mission:analyze_mission",
    "uncertainty": "uncertainty:analyze_uncertainty",
    "comparison": "comparison:analyze_comparison",
}


@dataclass(frozen=True)
class Outcome:
    result: Result
    _families: "dict[str, CutSets]"

    def archive(self) -> bytes:
        """All the cut sets, listed or not, for `Archive` to page."""
        from app.analysis.archive import pack

        return pack(self._families)


def analyze(
    model: Model,
    options: Options | None = None,
    *,
    progress: "Progress | None" = None,
    baseline: Model | None = None,
    memory_mb: int | None = None,
) -> Outcome:
    """Analyses a valid model, which is not changed. `baseline` is the earlier version of a comparison."""
    from app.analysis.context import DEFAULT_MEMORY_MB, Context
    from app.engine.budget import TooLargeError
    from app.engine.compiled import with_deep_stack

    options = options or Options()
    module, function = ANALYSES[options.kind].split(":")
    run = getattr(importlib.import_module(f"app.analysis.{module}"), function)
    start = time.perf_counter()
    context = Context(model, options, progress or (lambda *_: None), memory_mb or DEFAULT_MEMORY_MB, baseline)
    try:
        result: Result = with_deep_stack(lambda: run(context))
    except (TooLargeError, MemoryError):
        raise AnalysisError(
            "The analysis does not fit the bounds on memory and work. Give a higher cut-off, or analyse a lower gate"
        ) from None
    result.warnings, result.conventions, result.ccf_events = context.warnings, context.conventions, context.ccf_events
    result.mission_time = model.mission_time if options.mission_time is None else options.mission_time
    result.seconds = time.perf_counter() - start
    return Outcome(result, context.families)


@cache
def warm_up() -> None:
    """Loads the kernels. The first time after installing, that compiles them."""
    for module in ("archive", "live", *(entry.split(":")[0] for entry in ANALYSES.values())):
        importlib.import_module(f"app.analysis.{module}")
    event = {"failure": {"model": "probability", "probability": 0.5}}
    events = {key: {"name": key, **event} for key in "AB"}
    analyze(
        Model.model_validate(
            {"name": "", "gates": {"G": {"name": "G", "type": "or", "inputs": ["A", "B"]}}, "events": events}
        )
    )
