"""The tables of an overview, of cases, of groups, and of an explained cut set."""

from collections.abc import Sequence

from app.analysis.figures import Verdict
from app.analysis.questions.cases.result import CasesResult
from app.analysis.questions.explanation.result import Explanation
from app.analysis.questions.groups.result import GroupsResult
from app.analysis.questions.overview.result import Contribution, Figure, OverviewResult
from app.formats.results.table import Table
from app.formats.results.time_figures import target_text, verdict_text
from app.formats.sheets.writer import Cell

FIGURE = ["Value", "Measure", "Method", "Low (95%)", "High (95%)"]
_TARGET = ["Target", "Judged value", "Verdict"]
_STEPS = {"gate": "holds", "event": "occurs", "success": "must not occur"}
_DEEPEST_INDENT = 30
_REMARK = "Why there is no value"
_MEASURES = {"probability": "probability", "frequency": "per year", "per-flight-hour": "per flight hour", None: None}


def figure_cells(row: Figure) -> list[Cell]:
    return [row.value, _MEASURES[row.measure], row.method, *(row.interval or (None, None))]


def verdict_cells(verdict: Verdict | None) -> list[Cell]:
    if verdict is None:
        return [None] * len(_TARGET)
    return [target_text(verdict.target), verdict.value, verdict_text(verdict)]


def _contribution(row: Contribution) -> list[Cell]:
    return [*figure_cells(row), None if row.share is None else 100 * row.share, row.reason]


def overview_tables(result: OverviewResult) -> list[Table]:
    main: list[list[Cell]] = [
        *(["End state", x.name, *figure_cells(x), *verdict_cells(x.verdict), x.reason] for x in result.end_states),
        *(["Top", x.name, *figure_cells(x), *verdict_cells(x.verdict), x.reason] for x in result.tops),
        *(["Event tree", x.name, *figure_cells(x), *verdict_cells(None), x.reason] for x in result.event_trees),
    ]
    by_initiator: list[list[Cell]] = [
        *([x.name, y.initiating_event, y.name, *_contribution(y)] for x in result.end_states for y in x.event_trees),
        *([x.name, y.name, None, *_contribution(y)] for x in result.tops for y in x.initiating_events),
    ]
    sequences: list[list[Cell]] = [
        [row.event_tree, row.name, row.end_state, *_contribution(row)]
        for row in sorted(result.sequences, key=lambda row: (row.value is not None, -(row.value or 0)))
    ]
    shared = [*FIGURE, "Share (%)", _REMARK]
    return [
        Table("Overview", ["Kind", "Name", *FIGURE, *_TARGET, _REMARK], main),
        Table("Contributions by initiating event", ["To", "Initiating event", "Event tree", *shared], by_initiator),
        Table("Contributions by sequence", ["Event tree", "Sequence", "End state", *shared], sequences),
    ]


def overview_summary(result: OverviewResult) -> list[tuple[str, Cell]]:
    rows: Sequence[Figure] = [*result.tops, *result.event_trees, *result.end_states, *result.sequences]
    verdicts = [row.verdict for row in (*result.tops, *result.end_states) if row.verdict]
    return [
        ("Exact values", f"{sum(row.method == 'exact' for row in rows):,} of {len(rows):,}"),
        ("Without a value", sum(row.value is None for row in rows) or None),
        ("Targets met", f"{sum(bool(each.met) for each in verdicts)} of {len(verdicts)}" if verdicts else None),
        ("Tops", len(result.tops) or None),
        ("Event trees", len(result.event_trees) or None),
        ("Sequences", len(result.sequences) or None),
    ]


def cases_tables(result: CasesResult) -> list[Table]:
    rows: list[list[Cell]] = [
        [
            row.kind.replace("-", " ").capitalize(),
            row.name,
            x.name or "(base)",
            *figure_cells(x),
            x.ratio,
            *verdict_cells(x.verdict),
            x.reason,
        ]
        for row in result.rows
        for x in (row.base, *row.cases)
    ]
    return [Table("Cases", ["Kind", "Name", "Case", *FIGURE, "Over the base", *_TARGET, _REMARK], rows)]


def groups_tables(result: GroupsResult) -> list[Table]:
    share = "Fussell-Vesely" if result.complete else "Fussell-Vesely of kept"
    ends = [f"{given}: {end} (95%)" for given in ("All failed", "None failed") for end in ("low", "high")]
    columns = ["Group", "Events", share, "RAW", "RRW", "All failed", "None failed", *ends, "Estimated", "Remark"]
    rows: list[list[Cell]] = [
        [
            *(row.name, len(row.events), row.fussell_vesely, row.raw, row.rrw, row.all_failed, row.none_failed),
            *(row.all_failed_interval or (None, None)),
            *(row.none_failed_interval or (None, None)),
            *(row.estimated or None, row.reason),
        ]
        for row in result.groups
    ]
    members: list[list[Cell]] = [[row.name, event] for row in result.groups for event in row.events]
    return [Table("Groups", columns, rows), Table("Members", ["Group", "Event"], members, detail=True)]


def explanation_tables(explanation: Explanation) -> list[Table]:
    events: list[list[Cell]] = [[x.name, x.value, _MEASURES[x.measure], x.description] for x in explanation.events]
    path: list[list[Cell]] = []
    pending, listed = [(0, 0)] if explanation.path else [], set()
    while pending:
        place, depth = pending.pop()
        step = explanation.path[place]
        name = f"{'. ' * min(depth, _DEEPEST_INDENT)}{step.name}"
        path.append([name, _STEPS[step.kind], step.description, None if place in listed else step.through or None])
        if place not in listed:
            pending += [(below, depth + 1) for below in reversed(step.inputs)]
        listed.add(place)
    path = path or [[explanation.top, "is not brought about by these events alone", None, None]]
    return [
        Table("Failed path", ["Gate or event", "State", "Description", "Reached through"], path),
        Table("Events of the explained cut set", ["Event", "Value", "Measure", "Description"], events),
    ]
