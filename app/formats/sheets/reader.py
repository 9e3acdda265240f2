"""Finds a table, by its headings, in a CSV file or among the sheets of a workbook."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from app.errors import InvalidInputError
from app.formats.common.outcomes import listed
from app.formats.common.text import EITHER_MARK, FULL_WIDTH, at_line, decode, is_number
from app.formats.sheets.workbook import is_workbook, workbook_sheets
from app.formats.sheets.writer import FORMULA_LIKE

_ROWS_ABOVE_HEADINGS = 30
DASHES = ("-", "–", "—")  # what people put in a cell that does not apply
_BRACKETED = re.compile(r"\([^()]*\)|\[[^][]*\]").fullmatch
_HEADING = re.compile(r"(.*?)\s*(?:[(\[]([^(\[]*)[)\]])?\s*[:*]?", re.DOTALL)
_DECIMALS = {
    mark: re.compile(rf"[+-]?(0\{mark}\d+|\d+\{mark}(\d\d?|\d{{4,}})|\d\{mark}\d+[eE].+)").fullmatch for mark in ".,"
}
_LISTED_NAME = re.compile(r'[^\S\n]*"((?:[^"]|"")*)"[^\S\n]*(?=[,;\n]|$)|([^,;\n]+)')

csv.field_size_limit(1 << 26)  # one cell may list the inputs of a very wide gate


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


class FoundTable:
    def __init__(
        self, place: str, rows: list[list[str]], start: int, vocabulary: Vocabulary, delimiter: str = ""
    ) -> None:
        """Only CSV has a `delimiter`."""
        self.place = place
        self.headings = [cell.strip() for cell in rows[start]]
        self._rows, self._start, self._delimiter = rows, start, delimiter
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
            self._start = first.number - 1

    def warn_of_unread(self, warnings: list[str]) -> None:
        if self._earlier:
            warnings.append(
                f"{self.place}: row {self._earlier[0]} seems to head another table, which is not read; "
                "give each table its own sheet or file"
            )
        read = set(self.columns.values())
        filled = {index for row in self._rows[self._start + 1 :] for index, cell in enumerate(row) if cell.strip()}
        names = [self.headings[index] if index < len(self.headings) else "" for index in sorted(filled - read)]
        if names:
            warnings.append(f"{self.place}: these columns are not read: {listed(n or '(no heading)' for n in names)}")

    def decimal_mark(self, fields: Iterable[str]) -> str | None:
        """The mark that the plainly fractional numbers of these columns use, if they agree."""
        columns = [self.columns[field] for field in fields if field in self.columns]
        cells = {row[column].strip() for row in self._rows for column in columns if column < len(row)}
        marks = [mark for mark, fits in _DECIMALS.items() if any(map(fits, cells))]
        if len(marks) == 1:
            return marks[0]
        # Spreadsheets separate cells by semicolons where the comma is the decimal mark.
        return EITHER_MARK if self._delimiter == ";" or (marks and self._delimiter) else None

    def rows(self) -> Iterator[Row]:
        width = max(index for index, heading in enumerate(self.headings) if heading) + 1
        for number, row in enumerate(self._rows[self._start + 1 :], self._start + 2):
            cells = {
                field: text[1:] if text[0] == "'" and FORMULA_LIKE.match(text) and self._delimiter else text
                for field, column in self.columns.items()
                if column < len(row) and (text := row[column].strip())
            }
            found = Row(self, number, cells)
            if self._delimiter and any(cell.strip() for cell in row[width:]):
                raise found.fault(
                    "it has more cells than there are headings; put quotes round a cell that holds commas"
                )
            if cells and [cell.strip() for cell in row] != self.headings:  # printed tables repeat their headings
                yield found


Sheets = list[tuple[str, list[list[str]]]] | str  # a workbook's sheets, or the text of a CSV file


def load_sheets(name: str, data: bytes, warnings: list[str]) -> Sheets:
    return workbook_sheets(name, data, warnings) if is_workbook(name, data) else decode(name, data, warnings)


def find_tables(name: str, sheets: Sheets, vocabulary: Vocabulary) -> list[FoundTable]:
    if not isinstance(sheets, str):
        starts = [(title, rows, _headings(rows, vocabulary)) for title, rows in sheets]
        return [
            FoundTable(_sheet_place(name, title), rows, -above, vocabulary)
            for title, rows, (count, above) in starts
            if count
        ]
    head = sheets[:100_000]
    (count, above), delimiter = max(
        (
            (_headings(csv.reader(io.StringIO(head), delimiter=each, skipinitialspace=True), vocabulary), each)
            for each in ",;\t|"
        ),
        key=lambda found: found[0],
    )
    return [FoundTable(name, _csv_rows(name, sheets, delimiter), -above, vocabulary, delimiter)] if count else []


def warn_of_unread_sheets(name: str, sheets: Sheets, tables: list[FoundTable], warnings: list[str]) -> None:
    if isinstance(sheets, str):
        return
    read = {table.place for table in tables}
    if others := [title for title, rows in sheets if any(map(any, rows)) and _sheet_place(name, title) not in read]:
        warnings.append(
            f"{name}: these sheets lack the headings that are looked for, and are not read: {listed(others)}"
        )


def _sheet_place(name: str, title: str) -> str:
    return f"{name}, sheet '{title}'"


def _csv_rows(name: str, text: str, delimiter: str) -> list[list[str]]:
    # A quote that is never closed swallows the rest of the file, and with it this last row.
    end = "\x1e"
    reader = csv.reader(io.StringIO(f"{text}\n{end}"), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = list(reader)
    except csv.Error as error:
        raise at_line(name, reader.line_num, f"this is not valid CSV: {error}") from None
    if rows[-1] != [end]:
        raise InvalidInputError(f"{name}, row {len(rows)}: a quote is opened and never closed")
    if reader.line_num > len(rows):
        _check_quotes(name, text, delimiter, rows)
    return rows[:-1]


def _check_quotes(name: str, text: str, delimiter: str, rows: list[list[str]]) -> None:
    """A stray quote swallows the rows up to the next one, and then leaves text after the end of its cell."""
    lines, start = text.split("\n"), 0
    for number, row in enumerate(rows, 1):
        end = start + 1 + sum(cell.count("\n") for cell in row)
        if end > start + 1:
            try:
                list(csv.reader(lines[start:end], delimiter=delimiter, skipinitialspace=True, strict=True))
            except csv.Error:
                raise InvalidInputError(f"{name}, row {number}: a quote is opened and not closed in its cell") from None
        start = end


def _headings(rows: Iterable[list[str]], vocabulary: Vocabulary) -> tuple[int, int]:
    """How many headings the likeliest row has, and minus its index, so that the best is the largest."""
    top = enumerate(islice(rows, _ROWS_ABOVE_HEADINGS))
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
