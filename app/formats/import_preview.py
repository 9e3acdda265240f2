"""What an import would give, with nothing stored: how each column is read, and the trees that result."""

from collections.abc import Iterator
from itertools import islice

from pydantic import BaseModel, Field

from app.errors import InvalidInputError
from app.formats.common.outcomes import File
from app.formats.event_data.wording import ChangeWords
from app.formats.registry import read_with
from app.formats.tables.columns.finding import TableFinder
from app.formats.tables.columns.meanings import ColumnMapping
from app.formats.tables.preview import MeaningOffered, TablePreview, full_mapping, meanings_offered, table_preview
from app.model.document import Model

MAX_OUTLINE_ROWS = 300
_MOST_TABLES = 50


class OutlineRow(BaseModel):
    depth: int
    name: str
    description: str
    type: str = Field(description="Of the gate or event; a vote is `2/3`")
    is_gate: bool
    data: str = Field(description="An event's failure data, in words")
    is_repeat: bool = Field(description="A gate whose inputs are shown higher up")


class ImportPreview(BaseModel):
    tables: list[TablePreview] = Field(description="Empty for files that hold no table")
    meanings: list[MeaningOffered]
    mapping: ColumnMapping = Field(description="All the columns as they are read here, to save and use again")
    error: str | None = Field(description="Why the import would be refused")
    summary: str
    outline: list[OutlineRow] = Field(description=f"The first {MAX_OUTLINE_ROWS} rows of the trees, then unused events")
    warnings: list[str]


def preview_import(files: list[File], mapping: ColumnMapping | None = None) -> ImportPreview:
    finder, error, summary = TableFinder(mapping), None, ""
    outline: list[OutlineRow] = []
    warnings: list[str] = []
    try:
        imported = read_with(files, finder, warnings)
        summary, outline = imported.summary, list(islice(_outline(imported.model), MAX_OUTLINE_ROWS))
    except InvalidInputError as refusal:
        error = refusal.message
    tables = finder.candidates[:_MOST_TABLES]
    return ImportPreview(
        tables=[table_preview(table, table in finder.used, table in finder.skipped) for table in tables],
        meanings=meanings_offered(),
        mapping=full_mapping([table for table in tables if table in finder.used], finder.mapping),
        error=error,
        summary=summary,
        outline=outline,
        warnings=warnings,
    )


def _outline(model: Model) -> Iterator[OutlineRow]:
    words, shown = ChangeWords(model), set()
    used = {child for gate in model.gates.values() for child in gate.inputs}
    starts = [tree.top for tree in model.trees.values()] + [key for key in model.events if key not in used]
    pending = [(key, 0) for key in reversed(starts)]
    while pending:
        key, depth = pending.pop()
        if gate := model.gates.get(key):
            kind, data = f"{gate.k or '?'}/{len(gate.inputs)}" if gate.type == "atleast" else gate.type, ""
            pending += [] if key in shown else [(child, depth + 1) for child in reversed(gate.inputs)]
        else:
            event = model.events[key]
            failure = event.failure.model_dump(mode="json") if event.failure else None
            kind, data = event.type, str(event.state).lower() if event.type == "house" else words.words(failure)
        element = gate or model.events[key]
        yield OutlineRow(
            depth=depth,
            name="" if gate and gate.inline else element.name,
            description=element.description[:200],
            type=kind,
            is_gate=bool(gate),
            data=data,
            is_repeat=bool(gate) and key in shown,
        )
        shown.add(key)
