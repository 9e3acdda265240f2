"""The figures that head a result, and the cautions that must be read with them."""

from app.analysis.figures import Interval, Report, Solution
from app.analysis.questions.cases.result import CasesResult
from app.analysis.questions.common_cause.result import CommonCauseResult
from app.analysis.questions.comparison.result import ComparisonResult
from app.analysis.questions.cut_sets.result import CutSetsResult
from app.analysis.questions.groups.result import GroupsResult
from app.analysis.questions.lopa.result import LopaResult
from app.analysis.questions.mission.result import MissionResult
from app.analysis.questions.overview.result import OverviewResult
from app.analysis.questions.recovery.result import RecoveryResult
from app.analysis.questions.safety_function.result import SafetyFunctionResult
from app.analysis.questions.sequences.result import SequencesResult
from app.analysis.questions.targets.result import TargetsResult
from app.analysis.questions.uncertainty.result import UncertaintyResult
from app.analysis.questions.working.result import WorkingResult
from app.analysis.results import Result
from app.formats.results.overview import overview_summary
from app.formats.results.tables import NO_ESTIMATE, figure, lacks_estimate
from app.formats.results.time_figures import (
    Line,
    basis_lines,
    over_time_lines,
    safety_function_lines,
    targets_lines,
    value_label,
)

TITLES = {
    "cut-sets": "Cut sets",
    "working": "Working",
    "sequences": "Sequences",
    "common-cause": "Common causes",
    "recovery": "Recovery combinations",
    "mission": "Mission",
    "uncertainty": "Uncertainty",
    "comparison": "Comparison",
    "lopa": "LOPA",
    "overview": "Overview",
    "cases": "Cases",
    "groups": "Importance of groups",
    "targets": "Targets",
    "safety-function": "Safety function",
}
_METHODS = {
    "exact": "exact",
    "sampled": "sampled",
    "mcub": "estimated by MCUB",
    "rare-event": "estimated by the rare-event sum",
}


def title_of(result: Result) -> str:
    top = getattr(result, "top", None)
    title = f"{TITLES[result.kind]}: {top}" if top else TITLES[result.kind]
    return title if result.case is None else f"{title}, under the case '{result.case}'"


def cautions_of(result: Result) -> list[str]:
    """The warnings, led by any cut-off that the user did not ask for."""
    parts: list[object] = [result, *getattr(result, "sequences", ()), *getattr(result, "end_states", ())]
    parts += [result.before, result.after] if result.kind == "comparison" else []
    imposed = {
        part.cutoff
        for part in parts
        if isinstance(part, Solution | RecoveryResult) and part.cutoff_imposed and part.cutoff is not None
    }
    if not imposed or any("imposed" in warning for warning in result.warnings):
        return result.warnings
    return [f"A cut-off of {max(imposed):g} was imposed: smaller cut sets are left out", *result.warnings]


def summary_of(result: Result) -> list[Line]:
    lines = [*_figures(result), *basis_lines(result)]
    return [(label, value) for label, value in lines if value is not None and value != []]


def _figures(result: Result) -> list[Line]:
    match result:
        case CutSetsResult():
            gate_by_gate = result.gate_by_gate
            wrong = " (wrong: events repeat)" if gate_by_gate and gate_by_gate.wrong else ""
            return [
                (value_label(result.measure, result), figure(result, "value")),
                ("Method", _METHODS[result.method]),
                *over_time_lines(result),
                *_interval_lines(result.interval),
                ("Rare event", result.rare_event),
                ("MCUB", result.mcub),
                ("Why the MCUB differs", result.mcub_difference),
                (f"Gate by gate{wrong}", gate_by_gate.value if gate_by_gate else None),
                ("Without CCF groups", result.value_without_ccf),
                *(_extent("Minimal cut sets", result) if result.count is not None else ()),
                ("Single points of failure", result.single_points),
                ("Algorithm", result.algorithm),
            ]
        case SequencesResult():
            complete = all(row.complete for row in result.sequences)
            estimated = any(row.severity and row.method != "exact" for row in result.end_states)
            unknown = not result.risk and any(row.severity and lacks_estimate(row) for row in result.end_states)
            return [
                ("Sequences", len(result.sequences)),
                (f"Risk (value x severity{', estimated' * estimated})", NO_ESTIMATE if unknown else result.risk),
                *_interval_lines(result.risk_interval),
                ("Cut sets complete", complete if any(row.count is not None for row in result.sequences) else None),
            ]
        case LopaResult():
            return [
                ("Consequences", len(result.consequences)),
                ("Above the tolerable frequency", [row.name for row in result.consequences if row.required_pfd]),
                ("Not judged", [row.name for row in result.consequences if row.rrf is None]),
            ]
        case CommonCauseResult():
            return [
                ("Causes", len(result.causes)),
                ("Bring about the top", [row.cause for row in result.causes if row.count] or "none"),
            ]
        case RecoveryResult():
            unknown = not (result.count or result.complete)
            return [
                ("Combinations", result.combination_count),
                ("Method", result.method),
                ("Recovery events", len(result.recovery_events)),
                *_extent("Cut sets, HEPs at 1", result),
                ("Rare event, independent HEPs", NO_ESTIMATE if unknown else result.value_before),
                ("Rare event, with dependence", NO_ESTIMATE if unknown else result.value_after),
            ]
        case MissionResult() | UncertaintyResult() if result.method != "exact" and not result.mean:
            return [("Mean", NO_ESTIMATE), *_measured(result)]
        case MissionResult():
            return [("Mean", result.mean), ("Peak", result.peak), *_mean_time(result), *_measured(result)]
        case UncertaintyResult():
            return [
                ("Point value", result.value),
                ("Mean", result.mean),
                ("Standard deviation", result.deviation),
                *_measured(result),
                ("Samples", result.samples),
                ("Seed", str(result.seed)),
            ]
        case ComparisonResult():
            unknown = lacks_estimate(result.before) or lacks_estimate(result.after)
            return [
                ("Change in value", NO_ESTIMATE if unknown else result.after.value - result.before.value),
                ("Cut sets gained", result.gained.count),
                ("Cut sets lost", result.lost.count),
            ]
        case TargetsResult():
            return targets_lines(result)
        case SafetyFunctionResult():
            return safety_function_lines(result)
        case OverviewResult():
            return overview_summary(result)
        case CasesResult():
            return [("Cases", result.cases)]
        case GroupsResult():
            return [
                (value_label(result.measure, result), result.value),
                ("Method", _METHODS[result.method]),
                *_interval_lines(result.interval),
                ("Groups", len(result.groups)),
            ]
        case WorkingResult():
            return [("Algorithm", result.algorithm), ("Steps", len(result.steps))]


def _interval_lines(interval: Interval | None) -> list[Line]:
    return [("Low (95%)", interval[0]), ("High (95%)", interval[1])] if interval else []


def _mean_time(result: MissionResult) -> list[Line]:
    low, high = result.mttf_interval or (None, None)
    return [("Mean time to failure (hours)", result.mttf), ("MTTF, low (95%)", low), ("MTTF, high (95%)", high)]


def _measured(result: MissionResult | UncertaintyResult) -> list[Line]:
    over_time = Report() if result.kind == "mission" else result  # a curve's points are no averages
    return [("Measure", value_label(result.measure, over_time).lower()), ("Method", _METHODS[result.method])]


def _extent(label: str, result: Solution | RecoveryResult) -> list[Line]:
    return [
        (label, result.count),
        ("Complete", result.complete),
        ("Cut-off (imposed)" if result.cutoff_imposed else "Cut-off", result.cutoff or None),
        ("Order limit", result.max_order),
    ]
