"""Finds a table, by its headings, in a CSV file or among the sheets of a workbook."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from app.errors import InvalidInputError
from app.formats.common.outcomes import listed
from app.formats.common.text import FULL_WIDTH, decode, is_number
from app.formats.sheets.csv_text import DELIMITERS, csv_rows, first_rows
from app.formats.sheets.table import Table
from app.formats.sheets.workbook import is_workbook, workbook_sheets

ROWS_ABOVE_HEADINGS = 30
DASHES = ("-", "–", "—")  # what people put in a cell that does not apply
_BRACKETED = re.compile(r"\([^()]*\)|\[[^][]*\]").fullmatch
_HEADING = re.compile(r"(.*?)\s*(?:[(\[]([^(\[]*)[)\]])?\s*[:*]?", re.DOTALL)
_LISTED_NAME = re.compile(r'[^\S\n]*"((?:[^"]|"")*)"[^\S\n]*(?=[,;\n]|$)|([^,;\n]+)')


@dataclass(frozen=True)
class Vocabulary:
    fields: dict[str, str]  # each field, and the headings that mean it, joined by `|`
    required: tuple[str, ...]

    def columns(self, row: Iterable[str]) -> dict[str, int]:
        """Of two headings for one field, the one listed first counts."""
        headings = [plain_words(split_heading(cell)[0]) for cell in row]
        found = {}
        for field, spellings in self.fields.items():
            if spelling := next((each for each in spellings.split("|") if each in headings), None):
                found[field] = headings.index(spelling)
        return found if all(field in found for field in self.required) else {}


@dataclass(frozen=True)
class Row:
    table: "FoundTable"
    number: int
    cells: Mapping[str, str]  # those that are not empty, by field

    def fault(self, cause: str) -> InvalidInputError:
        return InvalidInputError(f"{self.place}: {cause}")

    @property
    def place(self) -> str:
        return f"{self.table.place}, row {self.number}"


class FoundTable(Table):
    """A table whose headings are those of a vocabulary."""

    def __init__(
        self, place: str, rows: list[list[str]], start: int, vocabulary: Vocabulary, delimiter: str = ""
    ) -> None:
        super().__init__(place, rows, start, delimiter)
        self._earlier = [at for at, row in enumerate(rows[:start], 1) if len(vocabulary.columns(row[:500])) > 1]
        self.use(vocabulary)

    def use(self, vocabulary: Vocabulary) -> None:
        self.columns = vocabulary.columns(self.headings)
        self.units = {field: split_heading(self.headings[column])[1] for field, column in self.columns.items()}

    def take_row_of_units(self, measured: Iterable[str]) -> None:
        """Units are often put in a row of their own, under the headings. `measured` are the fields that take one."""
        first = next(self.rows(), None)
        if first is None or first.cells.keys() == {"name"} or any(map(is_number, first.cells.values())):
            return
        cells = first.cells
        bare = {field for field, text in cells.items() if not _BRACKETED(text) and text not in DASHES}
        if not bare or (bare <= set(measured) and "name" not in cells):
            self.units |= {field: text.strip("()[]-–— ") or self.units[field] for field, text in cells.items()}
            self.start = first.number - 1

    def warn_of_unread(self, warnings: list[str]) -> None:
        if self._earlier:
            warnings.append(
                f"{self.place}: row {self._earlier[0]} seems to head another table, which is not read; "
                "give each table its own sheet or file"
            )
        warnings += self.unread_warnings(set(self.columns.values()))

    def decimal_mark(self, fields: Iterable[str]) -> str | None:
        return self.decimal_mark_of([self.columns[field] for field in fields if field in self.columns])

    def rows(self) -> Iterator[Row]:
        for number, row in self.body():
            self.refuse_overhang(number, row)
            cells = {field: text for field, column in self.columns.items() if (text := self.text(row, column))}
            if cells:
                yield Row(self, number, cells)


Sheets = list[tuple[str, list[list[str]]]] | str  # a workbook's sheets, or the text of a CSV file


def load_sheets(name: str, data: bytes, warnings: list[str]) -> Sheets:
    return workbook_sheets(name, data, warnings) if is_workbook(name, data) else decode(name, data, warnings)


def find_tables(name: str, sheets: Sheets, vocabulary: Vocabulary) -> list[FoundTable]:
    if not isinstance(sheets, str):
        starts = [(title, rows, _headings(rows, vocabulary)) for title, rows in sheets]
        return [
            FoundTable(sheet_place(name, title), rows, -above, vocabulary)
            for title, rows, (count, above) in starts
            if count
        ]
    starts_by_delimiter = (
        (_headings(first_rows(sheets, each, ROWS_ABOVE_HEADINGS), vocabulary), each) for each in DELIMITERS
    )
    (count, above), delimiter = max(starts_by_delimiter, key=lambda found: found[0])
    return [FoundTable(name, csv_rows(name, sheets, delimiter), -above, vocabulary, delimiter)] if count else []


def warn_of_unread_sheets(name: str, sheets: Sheets, tables: Iterable[Table], warnings: list[str]) -> None:
    if isinstance(sheets, str):
        return
    read = {table.place for table in tables}
    if others := [title for title, rows in sheets if any(map(any, rows)) and sheet_place(name, title) not in read]:
        warnings.append(
            f"{name}: these sheets lack the headings that are looked for, and are not read: {listed(others)}"
        )


def sheet_place(name: str, title: str) -> str:
    return f"{name}, sheet '{title}'"


def _headings(rows: Iterable[list[str]], vocabulary: Vocabulary) -> tuple[int, int]:
    """How many headings the likeliest row has, and minus its index, so that the best is the largest."""
    top = enumerate(islice(rows, ROWS_ABOVE_HEADINGS))
    return max(((len(vocabulary.columns(row[:500])), -index) for index, row in top), default=(0, 0))


def split_heading(text: str) -> tuple[str, str]:
    """`Rate (per year)` is the heading `Rate` with the unit `per year`."""
    match = _HEADING.fullmatch(text.strip()[:100])
    return (match[1], match[2] or "") if match else (text, "")


def plain_words(text: str) -> str:
    return " ".join(re.split(r"[\s_-]+", text.translate(FULL_WIDTH).casefold().strip("#. \t\u200b\xa0")))


def split_names(text: str) -> list[str]:
    """The names in one cell, as `join_names` writes them or with semicolons or line breaks between."""
    names = (quoted.replace('""', '"') or bare.strip() for quoted, bare in _LISTED_NAME.findall(text))
    return [name for name in names if name]
