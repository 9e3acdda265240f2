"""A LOPA result as plain tables."""

from app.analysis.questions.lopa.result import Gap, LopaResult, MatrixCell
from app.formats.bow_tie.lopa_writer import lopa_rows
from app.formats.sheets.writer import Cell

Plain = tuple[str, list[str], list[list[Cell]]]
"""A title, headings and rows."""

_GAP = ["Risk reduction needed", "Required PFD", "Required SIL"]


def lopa_tables(result: LopaResult) -> list[Plain]:
    consequences: list[list[Cell]] = []
    scenarios: list[list[Cell]] = []
    harm: list[list[Cell]] = []
    for row in result.consequences:
        measure = "per year" if row.measure == "frequency" else row.measure
        consequences.append([row.name, row.value, measure, row.method, row.product, row.tolerable, *_gap(row)])
        scenarios += (
            [row.name, each.cause, each.value, each.product, *_gap(each), each.shared_events, each.tested_together]
            for each in row.scenarios
        )
        harm += ([row.name, each.category, each.severity, *_cell(each.before), *_cell(each.after)] for each in row.harm)
    headings, *credits = lopa_rows(result)
    curve: list[list[Cell]] = [[each.fatalities, each.frequency, each.limit, each.met] for each in result.fn_curve]
    return [
        ("Consequences", ["Consequence", "Value", "Measure", "Method", "Product", "Tolerable", *_GAP], consequences),
        (
            "Each cause alone",
            ["Consequence", "Cause", "Value", "Product", *_GAP, "Shared", "Tested together"],
            scenarios,
        ),
        ("Layers", list(map(str, headings)), credits),
        ("Risk", ["Consequence", "Harm", "Severity", "Likelihood before", "Before", "Likelihood after", "After"], harm),
        ("F-N curve", ["Fatalities, at least", "Frequency (per year)", "Criterion", "Met"], curve),
        ("Findings", ["Finding"], [[finding] for finding in result.findings]),
    ]


def _gap(gap: Gap) -> list[Cell]:
    return [gap.rrf, gap.required_pfd, "Redesign" if gap.redesign else gap.required_sil]


def _cell(cell: MatrixCell | None) -> list[Cell]:
    return [cell.likelihood, cell.rating] if cell else [None, None]
