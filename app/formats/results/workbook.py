"""A workbook of results: a summary of how each was made, then a sheet for each table."""

from app.analysis.options import Options
from app.analysis.results import Result
from app.formats.common.outcomes import Exported
from app.formats.results.summary import cautions_of, summary_of, title_of
from app.formats.results.tables import tables_of
from app.formats.sheets.writer import XLSX_TYPE, Cell, Sheet, join_names, workbook_bytes


def options_words(options: Options) -> str:
    """Those that are not at their defaults, for example `kind: mission; mission time: 24`."""
    given = options.model_dump(exclude_defaults=True, exclude={"groups"})  # the result lists those
    return "; ".join(f"{name.replace('_', ' ')}: {_spelt(value)}" for name, value in given.items()) or "The defaults"


def _spelt(value: Cell) -> str:
    if isinstance(value, list):
        return join_names(value) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def results_workbook(results: list[Result], title: str, details: dict[str, str] | None = None) -> Exported:
    """`details`, such as the revision and the author, go under the title."""
    summary: list[list[Cell]] = [[title]]
    summary += [[label, text] for label, text in (details or {}).items()]
    headings = [0]
    sheets = []
    for number, result in enumerate(results, 1):
        prefix = f"{number} " if len(results) > 1 else ""
        headings.append(len(summary) + 1)
        summary += [[], [prefix + title_of(result)]]
        summary += [["Warning", caution] for caution in cautions_of(result)]
        summary += [[label, value] for label, value in summary_of(result)]
        summary += [["Convention", convention] for convention in result.conventions]
        for table in tables_of(result):
            # A sheet that lists only the largest says so itself, since it may be passed on alone.
            note: list[list[Cell]] = [[table.caption]] if table.caption != table.title else []
            sheets.append(Sheet(prefix + table.title, [*note, table.columns, *table.rows], (len(note),)))
    warnings: list[str] = []
    data = workbook_bytes([Sheet("Summary", summary, tuple(headings)), *sheets], warnings)
    return Exported(data, XLSX_TYPE, ".xlsx", warnings)
