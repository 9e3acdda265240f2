"""Cells are text. Those of a workbook also carry what a reader of the sheet would see beside the text."""

from datetime import date


class MarkedCell(str):
    indent = 0
    is_number = False  # stored as one, so its point is a decimal point whatever the other cells use
    is_struck = False
    has_struck_words = False  # they are not in its text
    is_hidden = False  # its column is
    day: date | None = None
    from_above = False  # it is merged with the cell above, whose text it repeats
    from_left = ""  # the text of the cell to the left that it is merged with; its own is empty


class MarkedRow(list[str]):
    """A row that is out of sight."""

    is_folded_away = False  # by a filter or a collapsed group, which people use on rows that still count


_UNMARKED = MarkedCell()


def marks(cell: str) -> MarkedCell:
    return cell if isinstance(cell, MarkedCell) else _UNMARKED


def cell_at(row: list[str], index: int) -> str:
    return row[index] if index < len(row) else ""


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
