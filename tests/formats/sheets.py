"""Trial spreadsheets, written as rows of cells with bars between them."""

import io
import re

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font

from app.formats.import_preview import preview_import
from app.formats.registry import read_model


def sheet(text, merge=(), formats=None, cells=None, struck=(), indents=None, hide=None):
    """Numbers are stored as numbers, unless an apostrophe comes first."""

    def fill(page):
        for line in text.split("\n"):
            page.append([_value(cell) for cell in line.split("|")])
        for name, value in (cells or {}).items():
            page[name] = value
        for name, shown_as in (formats or {}).items():
            page[name].number_format = shown_as
        for name in struck:
            page[name].font = Font(strike=True)
        for name, indent in (indents or {}).items():
            page[name].alignment = Alignment(indent=indent)
        for span in merge:
            page.merge_cells(span)
        if hide:
            hide(page)

    return fill


def _value(cell):
    return float(cell) if re.fullmatch(r"\d+(\.\d+)?(e-?\d+)?", cell) else cell.removeprefix("'") or None


def book(*sheets, **named):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for title, fill in ({f"S{at}": each for at, each in enumerate(sheets, 1)} | named).items():
        (sheet(fill) if isinstance(fill, str) else fill)(workbook.create_sheet(title))
    workbook.save(buffer := io.BytesIO())
    return [("trial.xlsx", buffer.getvalue())]


def as_csv(text, delimiter=";", encoding="utf-8"):
    return [("trial.csv", re.sub(r"(?m)(?<![^|\n])'", "", text).replace("|", delimiter).encode(encoding))]


def outline(files, mapping=None):
    """The trees on one line: `TOP or(A 0.1, B 0.2)`."""
    read_model(files, mapping)
    text, depth = "", 0
    for row in preview_import(files, mapping).outline:
        text += "(" if row.depth > depth else ")" * (depth - row.depth) + ", " * bool(text)
        text, depth = text + f"{row.name} {row.type if row.is_gate else row.data}".strip(), row.depth
    return text + ")" * depth
