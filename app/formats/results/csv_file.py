"""Results as CSV, a chunk at a time, so that any number of cut sets can be streamed."""

from collections.abc import Iterable, Iterator
from itertools import chain

from app.analysis.figures import CutSet
from app.analysis.results import Result
from app.formats.results.tables import tables_of
from app.formats.sheets.writer import Cell, csv_chunks


def cut_sets_csv(rows: Iterable[CutSet]) -> Iterator[bytes]:
    heading: list[Cell] = ["Rank", "Value", "Order", "Events"]
    body = ((rank, row.value, len(row.events), row.events) for rank, row in enumerate(rows, 1))
    return csv_chunks(chain([heading], body))


def result_csv(result: Result) -> Iterator[bytes]:
    """The main table of a result of any kind."""
    table = tables_of(result)[0]
    return csv_chunks(chain([table.columns], table.rows))
