"""The one way in to every analysis, for the command line, the worker and a notebook."""

import importlib
import time
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, cast, get_args

from app.analysis.cases import baseline_under, case_conventions, model_under
from app.analysis.options import Kind, Options
from app.analysis.results import Result
from app.collector import rare_collection
from app.errors import AnalysisError
from app.model.document import Model
from app.model.dynamic.plain_gates import has_dynamic_gates

if TYPE_CHECKING:
    from app.analysis.context import Context, Progress
    from app.analysis.families.cut_sets import CutSets


@dataclass(frozen=True)
class Outcome:
    result: Result
    _families: "dict[str, CutSets]"

    def archive(self) -> bytes:
        """All the cut sets, listed or not, for `Archive` to page."""
        from app.analysis.families.archive import pack

        return pack(self._families)


def analyze(
    model: Model,
    options: Options | None = None,
    *,
    progress: "Progress | None" = None,
    baseline: Model | None = None,
    memory_mb: int | None = None,
    processes: int = 1,
) -> Outcome:
    """Analyses a valid model, which is not changed. `baseline` is the earlier version of a comparison.

    An overview is divided among `processes`, each of which may use `memory_mb`. Its result is the same for any number.
    """
    from app.analysis.context import DEFAULT_MEMORY_MB, Context
    from app.analysis.describing.over_time import explain_basis
    from app.engine.budget import TooLargeError
    from app.engine.threads import with_deep_stack

    options = options or Options()
    run = _analysis(options.kind)
    start = time.perf_counter()
    case = None if options.kind == "cases" else options.case  # that analysis applies each case itself
    context = Context(model_under(model, case), options, progress or (lambda *_: None), memory_mb or DEFAULT_MEMORY_MB)
    context.baseline = baseline and baseline_under(baseline, case)
    context.processes, context.conventions = processes, case_conventions(model, case)
    try:
        # The translation of dynamic gates holds its Markov chains in a reference cycle, which must not pile up.
        with nullcontext() if has_dynamic_gates(model) else rare_collection():
            result: Result = with_deep_stack(lambda: run(context))
    except (TooLargeError, MemoryError):
        raise AnalysisError(
            "The analysis does not fit the bounds on memory and work. Give a higher cut-off, or analyse a lower gate"
        ) from None
    if options.kind != "common-cause":  # its values are those of its causes, on any basis
        explain_basis(context)
        for field, value in context.timeline.described():
            setattr(result, field, value)
    result.warnings, result.conventions, result.ccf_events = context.warnings, context.conventions, context.ccf_events
    result.mission_time = model.mission_time if options.mission_time is None else options.mission_time
    result.case, result.seconds = case, time.perf_counter() - start
    return Outcome(result, context.families)


def _analysis(kind: Kind) -> "Callable[[Context], Result]":
    """The kind `cut-sets` is `analyze_cut_sets` in `questions/cut_sets/analysis.py`.

    It is imported on first use, because importing the engine loads its kernels.
    """
    name = kind.replace("-", "_")
    module = importlib.import_module(f"app.analysis.questions.{name}.analysis")
    return cast("Callable[[Context], Result]", getattr(module, f"analyze_{name}"))


@cache
def warm_up() -> None:
    """Loads the kernels. The first time after installing, that compiles them."""
    for module in ("families.archive", "live.values"):
        importlib.import_module(f"app.analysis.{module}")
    for kind in get_args(Kind):
        _analysis(kind)
    event = {"failure": {"model": "probability", "probability": 0.5}}
    events = {key: {"name": key, **event} for key in "AB"}
    analyze(
        Model.model_validate(
            {"name": "", "gates": {"G": {"name": "G", "type": "or", "inputs": ["A", "B"]}}, "events": events}
        )
    )
