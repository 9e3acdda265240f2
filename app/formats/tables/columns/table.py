"""A table of gates and events: its columns with their meanings, and its rows as cells by meaning."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from app.errors import InvalidInputError, LimitError
from app.formats.sheets.cells import cell_at, column_letter, marks
from app.formats.sheets.reader import DASHES
from app.formats.sheets.table import Table
from app.formats.tables.columns.guessing import Column, is_cafta, settle_meanings, suits
from app.formats.tables.columns.headings import Heading, dimension_of, read_heading, squeezed
from app.formats.tables.columns.meanings import IGNORE, QUANTITIES, ColumnChoice, ColumnMapping
from app.formats.tables.columns.units import folded, joined_units, parse_unit

MAX_COLUMNS = 500
MAX_TABLE_CELLS = 30_000_000
_MOST_NOTES = 200
_LISTS = ("inputs", "parent", "type", "name")
_DITTO = ('"', "''", "〃", "”", "ditto", "idem", "dito", "same as above")
_NOTHING = ("", "n/a", "n.a.", "na", "none", "?", "tbd", *DASHES)
_RATE_WORDS = re.compile(r"rate|lambda|λ|taux|tasa")
_RATE_UNIT_IN_NOTE = re.compile(r"(?:[x×] ?10\^-?\d+ ?)?(?:\b(?:per|pro|par|por) |1?/ ?)[\w^ ]+|\bfits?\b|\bfpmh\b")
_TIME_UNIT_IN_NOTE = re.compile(r"\b(?:in|en) (\w{3,})")


@dataclass(eq=False)
class Row:
    table: "ElementTable"
    number: int
    sheet_cells: list[str]
    cells: dict[str, str] = field(default_factory=dict)
    """Those that are not empty, by meaning."""
    columns: dict[str, Column] = field(default_factory=dict)
    lists: dict[str, list[str]] = field(default_factory=dict)
    """All the cells of a meaning that can have several columns."""
    texts: dict[Column, str] = field(default_factory=dict)

    @property
    def place(self) -> str:
        return f"{self.table.place}, row {self.number}"

    @property
    def name(self) -> str:
        return self.cells.get("name") or self.cells.get("id", "")

    def fault(self, cause: str) -> InvalidInputError:
        return InvalidInputError(f"{self.place}: {cause}")

    def caution(self, meaning: str, text: str) -> None:
        column = self.columns.get(meaning) or next(iter(self.columns.values()))
        self.table.caution(self.number, column.index, text)

    def has(self, meaning: str) -> bool:
        """A spreadsheet's `#N/A` counts as given, and so is refused: it is a look-up that failed."""
        return meaning in self.cells and self.cells[meaning].casefold() not in _NOTHING

    def sheet_cell(self, meaning: str) -> str:
        return cell_at(self.sheet_cells, self.columns[meaning].index) if meaning in self.columns else ""


class ElementTable(Table):
    def __init__(
        self, place: str, sheet: str, rows: list[list[str]], span: range, delimiter: str, mapping: ColumnMapping
    ) -> None:
        """`span` runs from the row of headings to the table's end."""
        super().__init__(place, rows, span.start, delimiter)
        self.sheet, self.end, self.heading_row, self.mapping = sheet, span.stop, span.start + 1, mapping
        self.used_choices: list[ColumnChoice] = []
        self.notes: list[tuple[int, int, str]] = []  # the row, column and text of each cell above the headings
        below = self._take_second_heading_row()
        self._body = list(self.body())
        width = min(max(map(_filled_width, rows[max(span.start - 1, 0) : span.stop])), MAX_COLUMNS)
        if width * len(self._body) > MAX_TABLE_CELLS:
            raise LimitError(f"{place}: its rows times its columns are more than {MAX_TABLE_CELLS:,}, the limit")
        self.columns = [self._column(index, below) for index in range(width)]
        for column in self.columns:
            self._apply_choices(column)
        settle_meanings(self.columns)
        self.is_cafta = is_cafta(self.columns)
        self._read_columns = [column for column in self.columns if column.meaning not in (None, IGNORE)]
        self.meanings = {str(column.meaning) for column in self._read_columns}
        numeric = [column.index for column in self.columns if column.meaning in QUANTITIES]
        self.decimal_mark = mapping.decimal_mark or self.decimal_mark_of(numeric)

    def having(self, *meanings: str) -> list[Column]:
        return [column for column in self._read_columns if column.meaning in meanings]

    def _take_second_heading_row(self) -> list[str]:
        """Units, or headings such as Value and Unit, can stand in a row of their own under the first."""
        row = self.sheet_rows[self.start + 1] if self.start + 1 < self.end else []
        own = {at: cell.strip() for at, cell in enumerate(row) if cell.strip() and not marks(cell).from_above}
        is_merged = any(marks(cell).from_above for cell in row)
        for at, text in own.items():
            above = read_heading(_spanning(self.sheet_rows[self.start], at))
            is_aside = bool(re.fullmatch(r"\([^()]*\)|\[[^][]*\]", text)) or text in DASHES
            names_row = above is not None and not dimension_of(above.meaning) and not is_merged
            is_unit = parse_unit(text) and not re.fullmatch(r"[\d.,]+([eE][+-]?\d+)?", text)
            # Any other words under a heading of numbers are a unit that is not known, and will be refused as one.
            is_words = above is not None and dimension_of(above.meaning) and not re.match(r"[\d.,+-]", text)
            if not is_aside and (names_row or not (is_unit or is_words or read_heading(text))):
                return []
        if not own and not is_merged:
            return []
        self.start += 1
        return [own.get(at, "") for at in range(len(row))]

    def _column(self, index: int, below: list[str]) -> Column:
        row = self.sheet_rows[self.heading_row - 1]
        title, under = _spanning(row, index), cell_at(below, index)
        above = [
            _spanning(each, index)
            for each in reversed(self.sheet_rows[max(self.heading_row - 3, 0) : self.heading_row - 1])
        ]
        heading = _combined(under, title, above)
        column = Column(
            index, " ".join(filter(None, (title, under))), heading, [self.text(each, index) for _, each in self._body]
        )
        column.title = column.title or (above[0] if heading else "")
        column.is_hidden = marks(cell_at(row, index)).is_hidden
        column.continues = bool(marks(cell_at(row, index)).from_left) and not under
        if heading and not column.continues and not marks(cell_at(row, index)).is_struck:
            column.meaning, column.unit = heading.meaning, heading.unit
        return column

    def _apply_choices(self, column: Column) -> None:
        for choice in self.mapping.columns:
            if fits(choice, self.sheet, column.index, column.title):
                column.meaning, column.is_chosen = choice.meaning, True
                if choice.unit is not None:
                    column.unit = choice.unit
                elif not column.unit and (bracketed := re.search(r"[(\[]([^()\[\]]+)[)\]]", column.title)):
                    column.unit = bracketed[1]
                self.used_choices.append(choice)

    def read_notes(self, first_row: int) -> None:
        """A title such as `All rates are per year` gives the unit of the rates that have none."""
        above = enumerate(self.sheet_rows[first_row : self.heading_row - 1], first_row + 1)
        self.notes = [
            (number, at, cell.strip()) for number, row in above for at, cell in enumerate(row) if cell.strip()
        ]
        del self.notes[_MOST_NOTES:]
        has_units = any(column.values for column in self.having("unit"))
        for number, at, text in self.notes:
            words = " ".join(folded(each)[:500] for row, _, each in self.notes if row == number)
            for dimension, unit in _units_in(folded(text[:500])):
                bare = [
                    each for each in self._read_columns if dimension_of(each.meaning) == dimension and not each.unit
                ]
                bare = [each for each in bare if each.meaning != "frequency" and not each.is_chosen]
                if bare and dimension == "rate" and _RATE_WORDS.search(words) and not has_units:
                    self.caution(number, at, f"by this note, rates with no unit are read as '{unit}'")
                    for column in bare:
                        column.unit = unit
                elif bare and not (dimension == "rate" and parse_unit(unit) == parse_unit("/h")) and unit[0] != "h":
                    read_as = "per hour" if dimension == "rate" else "in hours"
                    self.caution(
                        number, at, f"it says '{unit}', but '{bare[0].title}' has no unit, and is read {read_as}"
                    )

    def rows(self) -> Iterator[Row]:
        width = max((column.index + 1 for column in self.columns if column.meaning), default=0)
        above: dict[int, str] = {}
        for at, (number, sheet_cells) in enumerate(self._body):
            self.refuse_overhang(number, sheet_cells, width)
            row = Row(self, number, sheet_cells)
            for column in self._read_columns:
                if not (text := column.cells[at]):
                    continue
                meaning = str(column.meaning)
                if text in _DITTO and meaning not in ("name", "id", "description", "inputs"):
                    text = above.get(column.index, text)
                above[column.index] = row.texts[column] = text
                if meaning in _LISTS:
                    row.lists.setdefault(meaning, []).append(text)
                if not row.has(meaning):
                    row.cells[meaning], row.columns[meaning] = text, column
                elif meaning in QUANTITIES and text.casefold() not in _NOTHING:
                    raise row.fault(f"it fills both '{row.columns[meaning].title}' and '{column.title}'; read only one")
            if row.cells and not self._is_banner(row):
                yield row

    def _is_banner(self, row: Row) -> bool:
        """A subtitle, merged across the table."""
        covered = {
            column.meaning for column in self._read_columns if marks(cell_at(row.sheet_cells, column.index)).from_left
        }
        return len(row.cells) == 1 and bool(covered - {"name", "description"})

    def warnings(self) -> list[str]:
        for column in self._read_columns:
            if column.is_hidden:
                self.caution(self.heading_row, column.index, "the column is hidden, and is still read")
        counters = [column.index for column in self.columns if column.proposed == "serial" and _counts_rows(column)]
        dismissed = [column.index for column in self.columns if column.meaning == IGNORE]
        return self.unread_warnings([column.index for column in self._read_columns], dismissed + counters)


def fits(choice: ColumnChoice, sheet: str, index: int, title: str) -> bool:
    return (
        choice.sheet in (None, sheet)
        and choice.column in (None, column_letter(index))
        and (choice.heading is None or folded(choice.heading) == folded(title))
    )


def _filled_width(row: list[str]) -> int:
    return next((at + 1 for at in reversed(range(len(row))) if row[at] or marks(row[at]).from_left), 0)


def _spanning(row: list[str], index: int) -> str:
    cell = cell_at(row, index)
    return " ".join((marks(cell).from_left or cell).split())


def _combined(under: str, title: str, above: list[str]) -> Heading | None:
    """One heading from the cells of several rows, such as `Failure rate` over `Value`, or `per year` over `Rate`."""
    heading, lower = read_heading(title), read_heading(under)
    upper = read_heading(above[0]) if above else None
    if upper and not (dimension_of(upper.meaning) or not title):
        upper = None
    if lower and lower.meaning != "value" and not (heading and dimension_of(heading.meaning) and parse_unit(under)):
        heading, above = lower, [title, *above]
    elif under and heading and dimension_of(heading.meaning) and not lower and squeezed(under):
        heading = heading._replace(unit=joined_units([heading.unit, under.strip("()[]")]))
    elif heading and lower and parse_unit(under) and lower.unit:
        heading = heading._replace(unit=lower.unit)
    elif upper and (not title or (heading and heading.meaning == "value")):
        heading = upper._replace(unit=(heading.unit if heading else "") or upper.unit)
    elif upper and suits(title, upper.meaning):
        heading = upper._replace(unit=title)
    heading = heading or lower
    if heading and not heading.unit:
        units = (group.unit if (group := read_heading(text)) and group.unit else _bracketed(text) for text in above)
        heading = heading._replace(unit=next((unit for unit in units if _is_unit_over(unit, heading.meaning)), ""))
    return heading


def _bracketed(text: str) -> str:
    return found[1] if (found := re.search(r"[(\[]([^()\[\]]+)[)\]]$", text)) else text


def _is_unit_over(text: str, meaning: str) -> bool:
    """A plain number above a heading, or a time such as `1 year`, is more likely a setting than a unit."""
    return suits(text, meaning) and not re.match(r"(?!1 ?/|10\^|1e-|10-)[\d.]", folded(text)) and len(text) > 0


def _units_in(note: str) -> Iterator[tuple[str, str]]:
    for found in _RATE_UNIT_IN_NOTE.finditer(note):
        words = found[0].split()
        starts = (" ".join(words[:count]) for count in range(min(len(words), 6), 0, -1))
        if unit := next((each for each in starts if (parsed := parse_unit(each)) and parsed.kind == "rate"), None):
            yield "rate", unit.upper() if unit.startswith("f") else unit
    for found in _TIME_UNIT_IN_NOTE.finditer(note):
        if (parsed := parse_unit(found[1])) and parsed.kind == "time":
            yield "time", found[1]


def _counts_rows(column: Column) -> bool:
    return [value.rstrip(".") for value in column.values] == [str(at + 1) for at in range(len(column.values))]
