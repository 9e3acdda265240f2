"""Tables that show the tree by their layout: level numbers, indents, or a column of names for each level."""

import re

from app.formats.sheets.cells import marks
from app.formats.tables.columns.table import ElementTable, Row
from app.formats.tables.columns.type_words import is_gate_word

_DRAWN_INDENT = re.compile(r"[\s│├└─|·•>.*+–—-]*")
_OUTLINE_NUMBER = re.compile(r"(?:[^\W\d]+\.? ?)?(\d{1,6}(?:[.,-]\d{1,6})*)\.?")


def parents_by_layout(table: ElementTable, rows: list[Row]) -> dict[Row, Row]:
    """Empty if the table names its parents or inputs, or is a plain list."""
    if any(row.has("inputs") or row.has("parent") for row in rows):
        return {}
    if not any(is_gate_word(text) for row in rows for text in row.lists.get("type", ())):
        return {}
    if any(row.has("level") for row in rows):
        for row in rows:
            _strip_drawn_indent(row)
        return _by_level(rows)
    for depths in (
        _steps(table, rows),
        *([_indent(row, each) for row in rows] for each in ("name", "id", "description")),
    ):
        if len(set(depths)) > 1:
            for row in rows:
                _strip_drawn_indent(row)
            return _by_depth(rows, depths)
    return {}


def _steps(table: ElementTable, rows: list[Row]) -> list[int]:
    """Each row's last name, since the columns before may repeat those of its parents."""
    columns = table.having("name")
    if len(columns) < 2:
        return []
    steps = []
    for row in rows:
        last = next((column for column in reversed(columns) if column in row.texts), columns[0])
        steps.append(last.index)
        if last in row.texts:
            row.cells["name"], row.columns["name"] = row.texts[last], last
    return steps


def _drawn_indent(text: str) -> str:
    drawn = _DRAWN_INDENT.findall(text)[0]
    return "" if drawn == "-" else str(drawn)  # a lone dash is a negation


def _indent(row: Row, meaning: str) -> int:
    cell = row.sheet_cell(meaning)
    return 4 * marks(cell).indent + len(_drawn_indent(cell.expandtabs(4)))


def _strip_drawn_indent(row: Row) -> None:
    if name := row.cells.get("name"):
        row.cells["name"] = name.removeprefix(_drawn_indent(name)) or name


def _by_depth(rows: list[Row], depths: list[int]) -> dict[Row, Row]:
    parents = {}
    above: list[tuple[int, Row]] = []
    for row, depth in zip(rows, depths, strict=True):
        left = None
        while above and above[-1][0] >= depth:
            left = above.pop()[0]
        if left is not None and left != depth:
            row.caution("name", "it is level with no row above it; check that it is under the right gate")
        if above:
            parents[row] = above[-1][1]
        above.append((depth, row))
    return parents


def _by_level(rows: list[Row]) -> dict[Row, Row]:
    numbers = []
    for row in rows:
        if marks(row.sheet_cell("level")).day:
            raise row.fault(
                "the spreadsheet has made a date of its level; format the column as text, and type it again"
            )
        if not (found := _OUTLINE_NUMBER.fullmatch(row.cells.get("level", "0" if row is rows[0] else ""))):
            raise row.fault(f"its level '{row.cells.get('level', ''):.40}' is not a number such as 2 or 1.2.1")
        parts = [int(part) for part in re.split("[.,-]", found[1])]
        while len(parts) > 1 and not parts[-1]:  # 1.0 heads 1.1
            parts.pop()
        numbers.append(tuple(parts))
    if all(len(number) == 1 for number in numbers):
        return _by_depth(rows, [depth for (depth,) in numbers])
    parents: dict[Row, Row] = {}
    everywhere = dict(zip(reversed(numbers), reversed(rows), strict=True))
    latest: dict[tuple[int, ...], Row] = {}
    for row, number in zip(rows, numbers, strict=True):
        over = number[:-1] or (0,)
        # Stored as a number, 1.10 is 1.1.
        as_stored = (over[0], int(str(over[1]).rstrip("0") or 0)) if len(over) == 2 else over
        parent = latest.get(over) or everywhere.get(over) or latest.get(as_stored)
        if parent is None and len(number) > 1:
            raise row.fault(f"its number is {row.cells['level']}, and no row has the number {'.'.join(map(str, over))}")
        if parent is not None and parent is not row:
            parents[row] = parent
        latest[number] = row
    return parents
