"""What an import of tables would do, shown before anything is stored so that a wrong guess can be corrected."""

from itertools import islice

from pydantic import BaseModel, Field

from app.formats.sheets.cells import column_letter
from app.formats.tables.columns.guessing import Column
from app.formats.tables.columns.meanings import IGNORE, MEANINGS, ColumnChoice, ColumnMapping, SheetChoice
from app.formats.tables.columns.table import ElementTable
from app.formats.tables.columns.units import OFFERED

_ROWS_SHOWN = 8
_LONGEST_CELL = 200
_USUAL_UNITS = {"rate": "per hour", "time": "hours"}


class MeaningOffered(BaseModel):
    meaning: str
    label: str
    group: str
    usual_unit: str = Field(description="That of a number with none")
    units: list[str]


class ColumnPreview(BaseModel):
    column: str = Field(description="Its letter")
    heading: str
    meaning: str
    unit: str
    cells: list[str] = Field(description="Those of the first rows")


class TablePreview(BaseModel):
    sheet: str
    heading_row: int
    is_read: bool
    is_skipped: bool = Field(description="By the mapping")
    row_numbers: list[int]
    row_count: int
    columns: list[ColumnPreview]


def meanings_offered() -> list[MeaningOffered]:
    return [
        MeaningOffered(
            meaning=key,
            label=label,
            group=group,
            usual_unit="per year" if key == "frequency" else _USUAL_UNITS.get(str(dimension), ""),
            units=OFFERED["rate"] + OFFERED["plain"] if dimension == "any" else OFFERED.get(str(dimension), []),
        )
        for key, (label, group, dimension) in MEANINGS.items()
    ]


def _shown_columns(table: ElementTable) -> list[Column]:
    return [column for column in table.columns if column.title or any(column.cells)]


def table_preview(table: ElementTable, is_read: bool, is_skipped: bool) -> TablePreview:
    numbers = [number for number, _ in islice(table.body(), _ROWS_SHOWN)]
    columns = [
        ColumnPreview(
            column=column_letter(column.index),
            heading=column.title[:500],
            meaning=column.meaning or IGNORE,
            unit=column.unit,
            cells=[cell[:_LONGEST_CELL] for cell in column.cells[:_ROWS_SHOWN]],
        )
        for column in _shown_columns(table)
    ]
    return TablePreview(
        sheet=table.sheet,
        heading_row=table.heading_row,
        is_read=is_read,
        is_skipped=is_skipped,
        row_numbers=numbers,
        row_count=len(table.columns[0].cells) if table.columns else 0,
        columns=columns,
    )


def full_mapping(tables: list[ElementTable], given: ColumnMapping) -> ColumnMapping:
    """The columns as they are read. It names a sheet or a letter only where it must, so that it fits other files."""
    choices = []
    for table in tables:
        titles = [column.title for column in table.columns]
        for column in _shown_columns(table):
            if column.meaning is not None:
                is_plain = bool(column.title) and titles.count(column.title) == 1
                choice = ColumnChoice(
                    heading=column.title[:500],
                    column=None if is_plain else column_letter(column.index),
                    sheet=table.sheet if len(tables) > 1 else None,
                    meaning=column.meaning,
                    unit=column.unit or None,
                )
                choices.append(choice)
    sheets: list[SheetChoice] = [each for each in given.sheets if each.skip or each.heading_row]
    return ColumnMapping(columns=choices, sheets=sheets, decimal_mark=given.decimal_mark)
