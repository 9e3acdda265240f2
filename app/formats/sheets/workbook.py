"""The cells of an .xlsx workbook, as a person sees them. It is a zip of XML, so its size is checked first."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any
from warnings import catch_warnings, filterwarnings

from app.errors import InvalidInputError, LimitError, TreefallError
from app.formats.common.archives import checked_members, is_zip, read_member
from app.formats.common.outcomes import listed
from app.formats.sheets.cells import MarkedCell, MarkedRow, cell_at, marks
from app.formats.sheets.number_formats import shown_number
from app.formats.sheets.writer import MAX_SHEET_ROWS

MAX_CELLS = 5_000_000
_UNCALCULATED = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")
# openpyxl streams only the cells, and its other mode would fill a merged range of any size. So these are read here.
_LAYOUT = re.compile(rb"<(?:\w+:)?(row|col|mergeCell|autoFilter)\s([^<>]*)>")
_INLINE_RICH_TEXT = re.compile(rb'<c r="([A-Z]+\d+)"[^<>]*>(<is><r>.*?</is>)', re.DOTALL)
_ATTRIBUTE = re.compile(r"""\b(\w{1,30})\s*=\s*["']([^"']*)["']""")


def is_workbook(name: str, data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InvalidInputError(f"{name}: it is an old .xls workbook, or has a password; save it as plain .xlsx or CSV")
    return is_zip(data)


def workbook_sheets(name: str, data: bytes, warnings: list[str]) -> list[tuple[str, list[list[str]]]]:
    """The title and rows of each sheet that is not hidden."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, catch_warnings():
            _check_archive(name, archive, len(data), warnings)
            from openpyxl import load_workbook

            filterwarnings("ignore", module="openpyxl")  # about styles and extensions that we do not read
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False, rich_text=True)
            if hidden := [sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"]:
                warnings.append(f"{name}: these sheets are hidden, and are not read: {listed(hidden)}")
            reader = _SheetReader(name, archive)
            return [(sheet.title, reader.rows(sheet)) for sheet in book.worksheets if sheet.title not in hidden]
    except TreefallError:
        raise
    except Exception as error:  # a damaged file can raise nearly anything inside zipfile and openpyxl
        raise InvalidInputError(f"{name}: the workbook is damaged and cannot be read ({error!s:.100})") from None


def _check_archive(name: str, archive: zipfile.ZipFile, packed_bytes: int, warnings: list[str]) -> None:
    members = checked_members(name, archive, packed_bytes)
    if not any(member.filename.lower().startswith("xl/workbook") for member in members):
        raise InvalidInputError(f"{name}: it is a zip file but not an .xlsx workbook; unpack it, or save it as .xlsx")
    uncalculated = False
    for member in members:
        content = read_member(archive, member).replace(b"\x00", b"")
        if b"<!ENTITY" in content:
            raise InvalidInputError(f"{name}: it declares XML entities, which are not accepted")
        uncalculated = uncalculated or bool(_UNCALCULATED.search(content))
    if uncalculated:
        warnings.append(f"{name}: formulas with no saved value are read as empty; open it and save it again")


class _SheetReader:
    def __init__(self, name: str, archive: zipfile.ZipFile) -> None:
        self.name, self.archive = name, archive
        self.cells = 0

    def _count(self, cells: int) -> None:
        self.cells += max(cells, 1)
        if self.cells > MAX_CELLS:
            raise LimitError(f"{self.name}: it has more than {MAX_CELLS:,} cells")

    def rows(self, sheet: Any) -> list[list[str]]:
        sheet.reset_dimensions()  # some programs write them wrongly
        rows = []
        for row in islice(sheet.iter_rows(), MAX_SHEET_ROWS):
            self._count(len(row))
            rows.append([_cell(cell) for cell in row])
        content = read_member(self.archive, self.archive.getinfo(sheet._worksheet_path))
        _restyle_inline_text(rows, content)
        parts = [
            (tag.decode(), dict(_ATTRIBUTE.findall(attributes.decode(errors="replace"))))
            for tag, attributes in _LAYOUT.findall(content)
            if b"hidden" in attributes or tag in (b"mergeCell", b"autoFilter")
        ]
        is_filtered = b"filterColumn" in content or bool(re.search(rb"<(\w+:)?tablePart\b", content))
        width = max(map(len, rows), default=0)
        for tag, attributes in sorted(parts, key=lambda part: part[0] != "mergeCell"):
            if tag == "mergeCell":
                self._merge(rows, attributes["ref"], width)
            elif attributes.get("hidden") not in ("1", "true"):
                continue
            elif tag == "col":
                self._hide_columns(rows, int(attributes["min"]) - 1, int(attributes["max"]))
            elif 0 <= (at := int(attributes.get("r", 0)) - 1) < len(rows):
                rows[at] = hidden = MarkedRow(rows[at])
                hidden.is_folded_away = is_filtered or attributes.get("outlineLevel", "0") != "0"
        return rows

    def _merge(self, rows: list[list[str]], span: str, width: int) -> None:
        from openpyxl.utils import range_boundaries

        left, top, right, bottom = (int(edge or 1) for edge in range_boundaries(span))
        if top > len(rows) or not (first := cell_at(rows[top - 1], left - 1)):
            return
        right = min(right, width)
        below, beside = MarkedCell(first), MarkedCell()
        vars(below).update(vars(marks(first)), from_above=True)
        beside.from_left = first
        for at, row in enumerate(rows[top - 1 : bottom]):
            self._count(right - min(left, len(row)))
            row += [""] * (right - len(row))
            row[left - 1 : right] = [below if at else first] + [beside] * (right - left)

    def _hide_columns(self, rows: list[list[str]], start: int, end: int) -> None:
        for row in rows[:100]:  # only a column's heading is checked for this mark
            self._count(len(row[start:end]))
            for at, cell in enumerate(row[start:end], start):
                row[at] = hidden = MarkedCell(cell)
                vars(hidden).update(vars(marks(cell)), is_hidden=True)


def _restyle_inline_text(rows: list[list[str]], content: bytes) -> None:
    """When it streams, openpyxl keeps the fonts within a cell only for text in the workbook's shared list."""
    from openpyxl.cell.rich_text import CellRichText
    from openpyxl.utils import coordinate_to_tuple
    from openpyxl.xml.functions import fromstring

    for name, runs in _INLINE_RICH_TEXT.findall(content):
        row, column = coordinate_to_tuple(name.decode())
        plain = marks(rows[row - 1][column - 1])
        rows[row - 1][column - 1] = cell = _rich_text_cell(CellRichText.from_tree(fromstring(runs)), plain.is_struck)
        cell.indent = plain.indent


def _cell(source: Any) -> str:
    if (value := source.value) is None:
        return ""
    if type(value) in (int, float):
        cell = MarkedCell(shown_number(value, source.number_format))
        cell.is_number = True
    elif isinstance(value, date | time | timedelta):
        cell = _time_cell(value, source.number_format)
    elif isinstance(value, list):
        cell = _rich_text_cell(value, bool(source.font.strike))
    else:
        cell = MarkedCell(value)
    if source.has_style:
        cell.indent = int(source.alignment.indent or 0)
        cell.is_struck = cell.is_struck or (bool(source.font.strike) and not isinstance(value, list))
    return cell


def _time_cell(value: date | time | timedelta, number_format: str) -> MarkedCell:
    """A spreadsheet keeps `36:00` as a day and a half after its calendar's start."""
    from openpyxl.utils.datetime import to_excel

    if isinstance(value, date) and (value.year > 1904 or "h" not in number_format.lower()):
        day = value.date() if isinstance(value, datetime) else value
        cell = MarkedCell(day.isoformat())
        cell.day = day
        return cell
    days = to_excel(value)  # type: ignore[no-untyped-call]
    cell = MarkedCell(f"{round(days * 24, 9)!r} hours")
    cell.is_number = True
    return cell


def _rich_text_cell(runs: list[Any], is_struck: bool) -> MarkedCell:
    """Text in several fonts. Struck words are left out, and a raised `-6` is a power."""
    kept, struck = "", ""
    for run in runs:
        font, text = getattr(run, "font", None), str(run)
        if font.strike if font else is_struck:
            struck += text
        else:
            kept += "^" + text if font and font.vertAlign == "superscript" else text
    cell = MarkedCell(kept if kept.strip() else struck)
    cell.is_struck, cell.has_struck_words = not kept.strip(), bool(kept.strip() and struck.strip())
    return cell
