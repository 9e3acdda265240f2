"""The cells of an .xlsx workbook, as text. A workbook is a zip of XML, so its size is checked before it is opened."""

import io
import re
import zipfile
from decimal import Decimal
from itertools import islice
from typing import Any
from warnings import catch_warnings, filterwarnings

from app.errors import InvalidInputError, LimitError, TreefallError
from app.formats.common.archives import checked_members, is_zip, read_member
from app.formats.sheets.writer import MAX_SHEET_ROWS

MAX_CELLS = 5_000_000
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')  # the parts of a number format that are only shown
_UNCALCULATED = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")


def is_workbook(name: str, data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InvalidInputError(f"{name}: it is an old .xls workbook, or has a password; save it as plain .xlsx or CSV")
    return is_zip(data)


def workbook_sheets(name: str, data: bytes, warnings: list[str]) -> list[tuple[str, list[list[str]]]]:
    try:
        _check_archive(name, data, warnings)
        from openpyxl import load_workbook

        with catch_warnings():
            filterwarnings("ignore", module="openpyxl")  # about styles and extensions that we do not read
            return _cells(name, load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False))
    except TreefallError:
        raise
    except Exception as error:  # a damaged file can raise nearly anything inside zipfile and openpyxl
        raise InvalidInputError(f"{name}: the workbook is damaged and cannot be read ({error!s:.100})") from None


def _check_archive(name: str, data: bytes, warnings: list[str]) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = checked_members(name, archive, len(data))
        if not any(member.filename.lower().startswith("xl/workbook") for member in members):
            raise InvalidInputError(
                f"{name}: it is a zip file but not an .xlsx workbook; unpack it, or save it as .xlsx"
            )
        for member in members:
            content = read_member(archive, member).replace(b"\x00", b"")
            if b"<!ENTITY" in content:
                raise InvalidInputError(f"{name}: it declares XML entities, which are not accepted")
            if _UNCALCULATED.search(content):
                warnings.append(f"{name}: formulas with no saved value are read as empty; open it and save it again")


def _cells(name: str, book: Any) -> list[tuple[str, list[list[str]]]]:
    sheets = []
    count = 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs write them wrongly
        rows = []
        for row in islice(sheet.iter_rows(), MAX_SHEET_ROWS):
            if (count := count + max(len(row), 1)) > MAX_CELLS:
                raise LimitError(f"{name}: it has more than {MAX_CELLS:,} cells")
            rows.append([_text(cell) for cell in row])
        sheets.append((sheet.title, rows))
    return sheets


def _text(cell: Any) -> str:
    """A percentage is read as it is shown, so that a heading's `(%)` does not divide it again."""
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else str(value)
    if "%" in (shown_as := cell.number_format):
        return f"{Decimal(repr(value)).scaleb(2 if '%' in _LITERAL.sub('', shown_as) else 0):f}%"
    return str(int(value)) if abs(value) < 1e15 and value == int(value) else repr(value)
