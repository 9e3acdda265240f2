"""Finds the tables of gates and events in a file. A sheet can hold several, one under or beside another."""

import re
from collections.abc import Container, Iterator
from itertools import pairwise

from app.errors import InvalidInputError
from app.formats.common.outcomes import listed
from app.formats.common.text import is_number
from app.formats.sheets.cells import MarkedRow, cell_at
from app.formats.sheets.csv_text import DELIMITERS, csv_rows, first_rows
from app.formats.sheets.reader import ROWS_ABOVE_HEADINGS, Sheets, sheet_place, split_names
from app.formats.tables.causes import CAUSES
from app.formats.tables.columns.headings import read_heading
from app.formats.tables.columns.meanings import IGNORE, ColumnMapping, SheetChoice
from app.formats.tables.columns.table import MAX_COLUMNS, ElementTable, fits
from app.formats.tables.columns.type_words import is_gate_word

_NAMING = {"name", "id", "gate", "tag", "child", "parent", "serial", "level", "description"}
_OF_LOPA = re.compile(r"\s*(ipl\b|tolerable)", re.IGNORECASE).match
_MOST_TABLES_ON_A_SHEET = 100


class TableFinder:
    def __init__(self, mapping: ColumnMapping | None = None) -> None:
        self.mapping = mapping or ColumnMapping()
        self.candidates: list[ElementTable] = []
        """One at least for each sheet that has any cells, so that a user can say what its columns mean."""
        self.skipped: list[ElementTable] = []
        self.used: list[ElementTable] = []

    def find(self, files: list[tuple[str, Sheets]], taken: Container[str] = ()) -> list[ElementTable]:
        """The tables that have names, and one more column that is understood. `taken` are the places of other kinds."""
        self.used = _without_equipment_lists(
            [table for name, sheets in files for table in self._in_file(name, sheets, taken)]
        )
        return self.used

    def _in_file(self, name: str, sheets: Sheets, taken: Container[str]) -> list[ElementTable]:
        if isinstance(sheets, str):
            title = re.split(r"[/\\]", name)[-1]
            delimiter = self._delimiter(title, sheets)
            tables = list(self._on_sheet(name, title, csv_rows(name, sheets, delimiter), delimiter))
        else:
            tables = [
                each for title, rows in sheets for each in self._on_sheet(sheet_place(name, title), title, rows, "")
            ]
        tables = [table for table in tables if table.place not in taken and not _is_of_another_kind(table)]
        self.candidates += tables
        self.skipped += [table for table in tables if self._choice(table.sheet).skip]
        return [table for table in tables if _is_usable(table) and table not in self.skipped]

    def has_headings(self, text: str) -> bool:
        return any(self._best_row("", first_rows(text, each, ROWS_ABOVE_HEADINGS))[0] for each in DELIMITERS)

    def warnings(self) -> list[str]:
        used = [choice for table in self.candidates for choice in table.used_choices]
        idle = [
            choice.heading or str(choice.column)
            for choice in self.mapping.columns
            if choice not in used and choice.meaning != IGNORE
        ]
        sheets = {table.sheet for table in self.candidates}
        idle += [choice.sheet for choice in self.mapping.sheets if choice.sheet and choice.sheet not in sheets]
        return [f"The mapping names columns or sheets that are not there: {listed(idle)}"] if idle else []

    def _choice(self, sheet: str) -> SheetChoice:
        return next((each for each in reversed(self.mapping.sheets) if each.sheet in (None, sheet)), SheetChoice())

    def _delimiter(self, sheet: str, text: str) -> str:
        def merit(delimiter: str) -> tuple[int, int]:
            rows = first_rows(text, delimiter, ROWS_ABOVE_HEADINGS)
            return self._best_row(sheet, rows)[0], sum(len(row) > 1 for row in rows)

        return max(DELIMITERS, key=merit)

    def _score(self, sheet: str, row: list[str]) -> int:
        """How many meanings the row proposes, if it could head a table."""
        meanings = set()
        for index, cell in enumerate(row[:MAX_COLUMNS]):
            chosen = (each.meaning for each in self.mapping.columns if each.heading and fits(each, sheet, index, cell))
            if meaning := next(chosen, None) or ((heading := read_heading(cell)) and heading.meaning):
                meanings.add(meaning)
        return len(meanings) if len(meanings) > 1 and meanings & _NAMING and not isinstance(row, MarkedRow) else 0

    def _best_row(self, sheet: str, rows: list[list[str]]) -> tuple[int, int]:
        scores = [self._score(sheet, row) for row in rows[:ROWS_ABOVE_HEADINGS]]
        return max(scores, default=0), scores.index(max(scores)) if scores else 0

    def _on_sheet(self, place: str, sheet: str, rows: list[list[str]], delimiter: str) -> Iterator[ElementTable]:
        if not any(cell.strip() for row in rows for cell in row):
            return
        starts = self._heading_rows(place, sheet, rows)
        for at, (start, end) in enumerate(pairwise([*starts, len(rows)])):
            span = range(start, _end_before(rows, start, end))
            for part in self._side_by_side(sheet, rows, span):
                table = ElementTable(place, sheet, part, span, delimiter, self.mapping)
                table.read_notes(_end_before(rows, starts[at - 1], start) if at else 0)
                yield table

    def _heading_rows(self, place: str, sheet: str, rows: list[list[str]]) -> list[int]:
        if chosen := self._choice(sheet).heading_row:
            if chosen > len(rows):
                raise InvalidInputError(f"{place}: it has no row {chosen:,}, which the mapping gives for its headings")
            return [chosen - 1]
        score, best = self._best_row(sheet, rows)
        if not score:  # the first row that is about as full as any
            widths = [sum(bool(cell.strip()) for cell in row) for row in rows[:ROWS_ABOVE_HEADINGS]]
            return [next(at for at, width in enumerate(widths) if width >= min(max(widths), max(2, max(widths) - 1)))]
        starts = [best]
        for at, row in enumerate(rows):
            after_gap = at == 0 or _is_gap(rows[at - 1])
            is_apart = abs(at - best) > 1 and len(starts) < _MOST_TABLES_ON_A_SHEET
            if after_gap and is_apart and self._heads_another(sheet, row, rows[at + 1 : at + 2]):
                starts.append(at)
        starts.sort()
        # Printed tables repeat their headings.
        return starts[:1] + [at for before, at in pairwise(starts) if rows[at] != rows[before]]

    def _heads_another(self, sheet: str, row: list[str], following: list[list[str]]) -> bool:
        cells = [cell.strip() for cell in row if cell.strip()]
        if len(cells) < 2 or any(is_number(cell) or is_gate_word(cell) for cell in cells):
            return False
        if not following or _is_gap(following[0]):
            return False
        words = sum(len(cell) > 2 and read_heading(cell) is not None for cell in cells)
        return words > 1 and 2 * self._score(sheet, row) > len(cells)

    def _side_by_side(self, sheet: str, rows: list[list[str]], span: range) -> list[list[list[str]]]:
        """The sheet once for each table, with the others' columns emptied. An empty column parts two tables."""
        headings = rows[span.start][:MAX_COLUMNS]
        for gap in range(2, len(headings) - 2):
            left, right = headings[:gap], [""] * gap + headings[gap:]
            if headings[gap].strip() or not all(
                _names_rows(side) and self._score(sheet, side) for side in (left, right)
            ):
                continue
            if not any(cell_at(rows[at], gap).strip() for at in span):
                return [_only(rows, 0, gap), *self._side_by_side(sheet, _only(rows, gap, MAX_COLUMNS), span)]
        return [rows]


def _only(rows: list[list[str]], start: int, end: int) -> list[list[str]]:
    parts = [type(row)([""] * start + row[start:end]) for row in rows]
    for part, row in zip(parts, rows, strict=True):
        if isinstance(row, MarkedRow):
            vars(part).update(vars(row))
    return parts


def _names_rows(headings: list[str]) -> bool:
    return any(
        (heading := read_heading(cell)) and heading.meaning in ("name", "id", "gate", "tag") for cell in headings
    )


def _is_gap(row: list[str]) -> bool:
    """Empty, or only a title."""
    return sum(bool(cell.strip()) for cell in row) <= 1


def _end_before(rows: list[list[str]], start: int, following: int) -> int:
    """A title that stands after an empty row, just above the next headings, belongs to the next table."""
    if following < len(rows) and following - 2 > start and not any(map(str.strip, rows[following - 2])):
        return following - 1
    return following


def _is_of_another_kind(table: ElementTable) -> bool:
    """A table of common causes, or a LOPA."""
    return bool(CAUSES.columns(table.headings)) or any(map(_OF_LOPA, table.headings))


def _is_usable(table: ElementTable) -> bool:
    return bool(table.meanings & {"name", "id"}) and len(table.meanings) > 1


def _without_equipment_lists(tables: list[ElementTable]) -> list[ElementTable]:
    """Beside a table of names, one of tags is read only if the others mention its tags."""

    def is_tagged(table: ElementTable) -> bool:
        naming = table.having("name", "id")
        return all(column.proposed == "tag" and not column.is_chosen for column in naming)

    named = [table for table in tables if not is_tagged(table) or table.meanings & {"inputs", "parent"}]
    if len(named) in (0, len(tables)):
        return tables
    cells = {cell for table in named for column in table.having("name", "id", "inputs") for cell in column.values}
    mentioned = {name.casefold() for cell in cells for name in (*split_names(cell), *cell.split())}
    return [
        table
        for table in tables
        if table in named or any(value.casefold() in mentioned for value in table.having("name")[0].values)
    ]
