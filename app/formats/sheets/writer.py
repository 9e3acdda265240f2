"""Writes rows as CSV or as a workbook. Users' text is never a formula in either."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

Cell = str | int | float | bool | list[str] | None

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MAX_SHEET_ROWS = 1_048_576
_MAX_CELL_TEXT = 32_767
_LARGEST_EXACT = 10**15  # a spreadsheet keeps 15 digits

# Text that a spreadsheet would run gets an apostrophe in front. So does such text that has one already.
FORMULA_LIKE = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NEEDS_QUOTES = re.compile(r'[,;"\n]|^\s|\s$')


@dataclass(frozen=True)
class Sheet:
    title: str
    rows: Sequence[Sequence[Cell]]
    headings: tuple[int, ...] = (0,)  # the rows in bold; the sheet scrolls under the first, if it is the only one


def join_names(names: Iterable[str]) -> str:
    """Names in one cell. One that holds a separator is quoted."""
    return ", ".join('"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name for name in names)


def _plain(cell: Cell) -> str | int | float | None:
    if isinstance(cell, list):
        return join_names(cell)
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return "Infinity" if cell == math.inf else cell


def csv_chunks(rows: Iterable[Sequence[Cell]]) -> Iterator[bytes]:
    """Starts with a byte-order mark, without which Excel misreads UTF-8."""
    rows = iter(rows)
    mark = "\ufeff"
    while batch := list(islice(rows, 2000)):
        buffer = io.StringIO()
        csv.writer(buffer).writerows(
            [f"'{cell}" if isinstance(cell, str) and FORMULA_LIKE.match(cell) else cell for cell in map(_plain, row)]
            for row in batch
        )
        yield (mark + buffer.getvalue()).encode(errors="replace")
        mark = ""


def workbook_bytes(sheets: Iterable[Sheet], warnings: list[str]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = Workbook(write_only=True), Font(bold=True)
    for sheet in sheets:
        page = book.create_sheet(_sheet_name(sheet.title, book.sheetnames))
        for column, width in enumerate(_widths(sheet.rows), 1):
            page.column_dimensions[get_column_letter(column)].width = width
        if len(sheet.headings) == 1:
            page.freeze_panes = f"A{sheet.headings[0] + 2}"
        rows = sheet.rows
        if len(rows) > MAX_SHEET_ROWS:
            warnings.append(f"'{sheet.title}' has {len(rows):,} rows, more than a sheet holds; CSV has no such limit")
            rows = [*rows[: MAX_SHEET_ROWS - 1], [warnings[-1]]]
        for number, row in enumerate(rows):
            cells = []
            for value in map(_plain, row):
                if isinstance(value, int) and abs(value) >= _LARGEST_EXACT:
                    value = str(value)
                cell = WriteOnlyCell(page, cell_text(value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"
                elif isinstance(value, float) and 0 < abs(value) < 0.01:
                    cell.number_format = "0.000E+00"
                if number in sheet.headings:
                    cell.font = bold
                cells.append(cell)
            page.append(cells)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def cell_text(text: str) -> str:
    text = NOT_IN_XML.sub("\ufffd", text)
    return (
        text if len(text) <= _MAX_CELL_TEXT else f"{text[: _MAX_CELL_TEXT - 40]} ... (cut short: too long for a cell)"
    )


def _sheet_name(title: str, taken: list[str]) -> str:
    base = re.sub(r"[\[\]:*?/\\']", " ", cell_text(title))[:27].strip() or "Sheet"
    used = {name.lower() for name in taken}
    candidates = (f"{base} {number}" if number > 1 else base for number in range(1, len(used) + 2))
    return next(name for name in candidates if name.lower() not in used)


def _widths(rows: Sequence[Sequence[Cell]]) -> list[int]:
    widths: dict[int, int] = {}
    for row in rows[:200]:
        for column, cell in enumerate(row if len(row) > 1 else ()):  # a line of text alone may run on
            length = 10 if isinstance(cell, float) else len(str(_plain(cell) or ""))
            widths[column] = max(widths.get(column, 8), min(length + 2, 60))
    return list(widths.values())
