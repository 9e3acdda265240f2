"""The summary lines of figures over time: the basis, frequencies, targets and safety functions."""

from app.analysis.figures import Measure, Report, Verdict
from app.analysis.questions.cut_sets.result import CutSetsResult
from app.analysis.questions.safety_function.result import SafetyFunctionResult
from app.analysis.questions.targets.result import TargetsResult
from app.formats.sheets.writer import Cell
from app.model.target import FrequencyUnit, Target
from app.model.values.units import PER_HOURS

Line = tuple[str, Cell]

_UNITS: dict[FrequencyUnit, str] = {"per-hour": "per hour", "per-year": "per year", "fit": "FIT"}


def value_label(measure: Measure, report: Report) -> str:
    """The label that says what a value measures, such as `Average probability`."""
    if measure == "per-flight-hour":
        return "Probability per flight hour"
    if measure == "frequency":
        return "Average frequency (per year)" if report.basis == "average" else "Frequency (per year)"
    return "Average probability" if report.basis == "average" else "Probability"


def basis_lines(report: Report) -> list[Line]:
    if report.basis == "instant":
        return [("Basis", "at the mission time"), ("Mission time (hours)", report.mission_time)]
    basis = "per flight hour" if report.basis == "flight" else "average over the period"
    return [("Basis", basis), ("Period (hours)", report.period), ("Flight time (hours)", report.flight_time)]


def over_time_lines(result: CutSetsResult) -> list[Line]:
    estimated = ", estimated" * result.frequency_estimated
    lines: list[Line] = [(f"Peak{estimated}", result.peak)]
    if (frequency := result.failure_frequency) is not None:
        name = "Average failure frequency" if result.basis == "average" else "Failure frequency"
        lines += [(f"{name} ({words}{estimated})", frequency * PER_HOURS[unit]) for unit, words in _UNITS.items()]
        lines += [
            ("Expected number of failures", result.expected_failures),
            ("Mean down time (hours)", result.mean_down_time),
            ("Mean time between failures (hours)", result.mean_time_between_failures),
        ]
    return lines + verdict_lines(result.verdict)


def verdict_lines(verdict: Verdict | None) -> list[Line]:
    if verdict is None:
        return []
    return [("Target", target_text(verdict.target)), ("Verdict", verdict_text(verdict)), ("Margin", verdict.margin)]


def target_text(target: Target) -> str:
    unit = {"frequency": f" {_UNITS[target.unit]}", "per-flight-hour": " per flight hour"}.get(target.quantity, "")
    limit = f"below {target.limit:g}{unit}".replace("e-0", "e-") + " on average" * target.average
    return f"{target.label}: {limit}" if target.label else limit


def verdict_text(verdict: Verdict) -> str:
    return f"not judged: {verdict.reason}" if verdict.met is None else "met" if verdict.met else "MISSED"


def targets_lines(result: TargetsResult) -> list[Line]:
    return [
        ("All targets met", result.all_met),
        ("Missed", [row.gate for row in result.targets if row.met is False]),
        ("Not judged", [row.gate for row in result.targets if row.met is None]),
    ]


def safety_function_lines(result: SafetyFunctionResult) -> list[Line]:
    sil = "not given" if result.sil is None else result.sil or "none"
    return [
        (f"SIL ({result.demand} demand, random failures)", sil),
        ("PFDavg", result.pfd_avg),
        ("PFDavg by Annex B", result.formula_pfd),
        ("Risk reduction", result.risk_reduction),
        ("Peak PFD", result.peak),
        ("PFH (per hour)", result.pfh),
        ("PFH by Annex B (per hour)", result.formula_pfh),
        ("Fault tolerance", result.fault_tolerance),
        ("Method", result.method),
        *verdict_lines(result.verdict),
    ]
