"""Any result as plain tables, which the terminal, CSV and the workbook all show."""

from collections.abc import Iterable
from dataclasses import replace

from app.analysis.figures import CutSet, Interval, Solution
from app.analysis.questions.common_cause.result import CommonCauseResult
from app.analysis.questions.comparison.result import ComparisonResult
from app.analysis.questions.cut_sets.result import CutSetsResult
from app.analysis.questions.mission.result import MissionResult
from app.analysis.questions.recovery.result import RecoveryResult
from app.analysis.questions.safety_function.result import SafetyFunctionResult
from app.analysis.questions.sequences.result import SequencesResult
from app.analysis.questions.targets.result import TargetsResult
from app.analysis.questions.uncertainty.result import UncertaintyResult
from app.analysis.questions.working.result import WorkingResult
from app.analysis.results import Result
from app.formats.results.lopa import lopa_tables
from app.formats.results.overview import cases_tables, explanation_tables, groups_tables, overview_tables
from app.formats.results.table import Table
from app.formats.results.time_figures import target_text, verdict_text
from app.formats.sheets.writer import Cell

NO_ESTIMATE = "No estimate"


def tables_of(result: Result) -> list[Table]:
    """The main table comes first, even if it is empty."""
    main, *others = _TABLES[result.kind](result)  # type: ignore[operator]
    return [main, *(table for table in others if table.rows)]


def _table(title: str, rows: Iterable[object], columns: dict[str, str]) -> Table:
    """`columns` maps each heading to the field that it shows."""
    rows = list(rows)
    table = Table(title, list(columns), [[figure(row, field) for field in columns.values()] for row in rows])
    return with_intervals(table, [getattr(row, "interval", None) for row in rows])


def with_intervals(table: Table, intervals: list[Interval | None]) -> Table:
    """Two more columns after the method, if any row's value is sampled."""
    if not any(intervals):
        return table
    at = table.columns.index("Method") + 1
    rows = [[*row[:at], *(ends or (None, None)), *row[at:]] for row, ends in zip(table.rows, intervals, strict=True)]
    return replace(table, columns=[*table.columns[:at], "Low (95%)", "High (95%)", *table.columns[at:]], rows=rows)


def lacks_estimate(solution: object) -> bool:
    """An estimate of 0 from incomplete cut sets says only that none was kept."""
    return isinstance(solution, Solution) and solution.method != "exact" and not (solution.value or solution.complete)


def figure(row: object, field: str) -> Cell:
    return NO_ESTIMATE if field in ("value", "conditional") and lacks_estimate(row) else getattr(row, field)


def _cut_sets(title: str, cut_sets: list[CutSet], total: int | None, whole: float | None = None) -> Table:
    rows: list[list[Cell]] = [
        [rank, each.value, *([100 * each.value / whole] if whole else []), len(each.events), each.events]
        for rank, each in enumerate(cut_sets, 1)
    ]
    return Table(title, ["Rank", "Value", *(["Share (%)"] if whole else []), "Order", "Events"], rows, total)


def _cut_sets_by(owner: str, groups: list[tuple[list[str], list[CutSet], int | None]], *more: str) -> Table:
    rows: list[list[Cell]] = [
        [*names, each.value, len(each.events), each.events] for names, cut_sets, _ in groups for each in cut_sets
    ]
    total = sum(count or 0 for _, _, count in groups)
    return Table(f"Cut sets by {owner.lower()}", [*more, owner, "Value", "Order", "Events"], rows, total)


_IMPORTANCE = {
    "Event": "event",
    "Value": "probability",
    "Birnbaum": "birnbaum",
    "Criticality": "criticality",
    "Fussell-Vesely": "fussell_vesely",
    "RAW": "raw",
    "RRW": "rrw",
}
_PRODUCT = {"Value": "value", "Events": "events", "Successes": "successes"}
_HOW = {"Method": "method", "Cut sets": "count", "Cut-off": "cutoff"}


def _importance(solution: Solution) -> Table:
    title = "Importance (estimated)" if solution.importance_estimated else "Importance"
    shares = {"Frequency share": "frequency_share"}
    has_shares = any(row.frequency_share is not None for row in solution.importance)
    return _table(title, solution.importance, _IMPORTANCE | shares if has_shares else _IMPORTANCE)


def _of_cut_sets(result: CutSetsResult) -> list[Table]:
    tables = [
        _cut_sets("Minimal cut sets", result.cut_sets, result.count, result.rare_event),
        Table("Cut sets by order", ["Order", "Cut sets"], [[*row] for row in sorted(result.orders.items())]),
        _importance(result),
        _table("Convergence", result.convergence, {"Cut-off": "cutoff", "Cut sets": "count", "Rare event": "value"}),
    ]
    if result.explanation:
        tables[1:1] = explanation_tables(result.explanation)
    if latent := result.latent_cut_sets:
        tables.append(_cut_sets("Cut sets of one active failure and latent ones", latent.cut_sets, latent.count))
    if products := result.prime_implicants:
        table = _table("Prime implicants", products.products, _PRODUCT)
        tables.append(replace(table, total=products.count))
    return tables


def _of_working(result: WorkingResult) -> list[Table]:
    steps: list[list[Cell]] = [
        [number, step.gate, step.note, " ".join(f"[{' '.join(row)}]" for row in step.rows)]
        for number, step in enumerate(result.steps, 1)
    ]
    return [
        Table(f"{result.algorithm.upper()} steps", ["Step", "Gate", "What is done", "Rows"], steps),
        _cut_sets("Minimal cut sets", result.cut_sets, None),
    ]


def _of_sequences(result: SequencesResult) -> list[Table]:
    several = {"Event tree": "event_tree"} if len({row.event_tree for row in result.sequences}) > 1 else {}
    sequence = {"Sequence": "name", "End state": "end_state", "Conditional": "conditional", "Value": "value"}
    end_state = {"End state": "name", "Severity": "severity", "Value": "value", **_HOW, "Sequences": "sequences"}
    barrier = {"Barrier": "name", "Risk without": "risk_without", "Increase": "risk_increase", "Ratio": "risk_ratio"}
    centre = {"Initiating event": "name", "Value": "value", "Measure": "measure", "Method": "method"}
    groups = [([row.event_tree] * len(several) + [row.name], row.cut_sets, row.count) for row in result.sequences]
    without: list[list[Cell]] = [
        [row.event_tree, row.name, *outcome, row.method]
        for row in result.barriers
        for outcome in row.outcomes_without.items()
    ]
    products: list[list[Cell]] = [
        [*[row.event_tree] * len(several), row.name, product.value, product.events, product.successes]
        for row in result.sequences
        for product in (row.prime_implicants.products if row.prime_implicants else ())
    ]
    product_count = sum(row.prime_implicants.count for row in result.sequences if row.prime_implicants)
    importance: list[list[Cell]] = [
        [state.name, *row, state.importance_estimated] for state in result.end_states for row in _importance(state).rows
    ]
    by_state = _cut_sets_by("End state", [([row.name], row.cut_sets, row.count) for row in result.end_states])
    # A stored result may hold a risk of 0 that was estimated from no cut sets.
    ranked = [
        row
        for row in result.barriers
        if row.risk_without is not None and (row.method == "exact" or (row.risk_without and result.risk))
    ]
    return [
        _table("Sequences", result.sequences, several | sequence | _HOW),
        _table("Initiating events", result.centres, several | centre),
        _table("End states", result.end_states, end_state),
        _table("Barriers", ranked, several | barrier | {"Method": "method"}),
        with_intervals(
            Table(
                "Outcomes without a barrier",
                ["Event tree", "Barrier", "Outcome", "Value", "Method"],
                without,
                detail=True,
            ),
            [row.outcome_intervals.get(name) for row in result.barriers for name in row.outcomes_without],
        ),
        _table("Shared events", result.shared_events, several | {"Event": "event", "Shared by": "layers"}),
        _cut_sets_by("Sequence", groups, *several),
        Table("Prime implicants", [*several, "Sequence", *_PRODUCT], products, product_count),
        replace(by_state, detail=True),
        Table("Importance by end state", ["End state", *_IMPORTANCE, "Estimated"], importance, detail=True),
    ]


def _of_common_cause(result: CommonCauseResult) -> list[Table]:
    columns = {"Cause": "cause", "Category": "category", "Probability": "probability", "Cut sets": "count"}
    return [
        _table("Causes", result.causes, columns | {"Brings about": "events"}),
        _cut_sets_by("Cause", [([row.cause], row.cut_sets, row.count) for row in result.causes]),
    ]


def _of_recovery(result: RecoveryResult) -> list[Table]:
    columns = {
        "Recovery events": "events",
        "Cut sets": "count",
        "Value, HEPs at 1": "value",
        "Nominal value": "nominal_value",
        "Independent HEP": "independent_hep",
        "Joint HEP": "joint_hep",
        "Dependent value": "dependent_value",
    }
    if result.working is None:
        return [_table("Combinations", result.combinations, columns)]
    initiator = {"Initiator": "name", "Events": "events", "Value": "value", "On": "on", "Cut sets": "count"}
    return [
        _table("Combinations", result.combinations, columns | {"Initiators": "initiators"}),
        Table("Method", ["Step", "What is done"], [[*step] for step in enumerate(result.working.steps, 1)]),
        _table("Cut set initiators", result.working.initiators, initiator | {"Combinations": "combination_count"}),
        Table("Mapping", ["Event", "Is an OR of"], [[*row] for row in result.working.mapping.items()]),
    ]


def _of_mission(result: MissionResult) -> list[Table]:
    rows: list[list[Cell]] = [[*point] for point in zip(result.times, result.values, strict=True)]
    return [Table("Value over the mission", ["Hours", "Value"], rows)]


def _of_uncertainty(result: UncertaintyResult) -> list[Table]:
    edges, counts = result.histogram.edges, result.histogram.counts
    return [
        Table("Percentiles", ["Percentile", "Value"], [[*row] for row in sorted(result.percentiles.items())]),
        Table("Histogram", ["From", "To", "Samples"], [[*row] for row in zip(edges, edges[1:], counts, strict=False)]),
    ]


def _of_comparison(result: ComparisonResult) -> list[Table]:
    versions: list[list[Cell]] = [
        [name, figure(each, "value"), each.method, each.count, each.cutoff]
        for name, each in (("Before", result.before), ("After", result.after))
    ]
    return [
        with_intervals(
            Table("Versions", ["Version", "Value", *_HOW], versions), [result.before.interval, result.after.interval]
        ),
        _cut_sets("Cut sets gained", result.gained.cut_sets, result.gained.count),
        _cut_sets("Cut sets lost", result.lost.cut_sets, result.lost.count),
    ]


def _of_targets(result: TargetsResult) -> list[Table]:
    rows: list[list[Cell]] = [
        [row.gate, target_text(row.target), row.value, verdict_text(row), row.margin, row.method]
        for row in result.targets
    ]
    intervals: list[list[Cell]] = [
        [row.gate, found.events, found.hours, found.value, found.note]
        for row in result.targets
        if (found := row.longest_interval)
    ]
    return [
        Table("Targets", ["Gate", "Target", "Figure", "Verdict", "Margin", "Method"], rows),
        Table("Longest test interval", ["Gate", "Events", "Hours", "Figure then", "Note"], intervals),
    ]


def _of_safety_function(result: SafetyFunctionResult) -> list[Table]:
    pfd = {"PFDavg": "pfd_avg", "PFD by Annex B": "formula_pfd", "Share of PFD": "pfd_share"}
    pfh = {"PFH": "pfh", "PFH by Annex B": "formula_pfh", "Share of PFH": "pfh_share"}
    columns = {"Subsystem": "name", "Vote": "vote", "Fault tolerance": "fault_tolerance", **pfd, **pfh}
    bands: list[list[Cell]] = [[f"SIL {band.sil}" if band.sil else "None", 100 * band.share] for band in result.bands]
    curve: list[list[Cell]] = [[*point] for point in zip(result.times, result.values, strict=True)]
    return [
        _table("Subsystems", result.subsystems, columns),
        Table("Time in each band", ["Band", "Share of the period (%)"], bands),
        Table("PFD over the period", ["Hours", "PFD"], curve, detail=True),
    ]


_TABLES = {
    "cut-sets": _of_cut_sets,
    "working": _of_working,
    "sequences": _of_sequences,
    "common-cause": _of_common_cause,
    "recovery": _of_recovery,
    "mission": _of_mission,
    "uncertainty": _of_uncertainty,
    "comparison": _of_comparison,
    "lopa": lambda result: [Table(*table, detail=table[0] == "Layers") for table in lopa_tables(result)],
    "overview": overview_tables,
    "cases": cases_tables,
    "groups": groups_tables,
    "targets": _of_targets,
    "safety-function": _of_safety_function,
}
