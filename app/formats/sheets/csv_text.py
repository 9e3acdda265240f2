"""The rows of a CSV file."""

import csv
import io
import re
from contextlib import suppress
from itertools import islice

from app.errors import InvalidInputError
from app.formats.common.text import at_line

DELIMITERS = ",;\t|"

csv.field_size_limit(1 << 26)  # one cell may list the inputs of a very wide gate


def first_rows(text: str, delimiter: str, count: int) -> list[list[str]]:
    """For trying a delimiter, so no fault is raised."""
    return list(islice(csv.reader(io.StringIO(text[:100_000]), delimiter=delimiter, skipinitialspace=True), count))


def csv_rows(name: str, text: str, delimiter: str) -> list[list[str]]:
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
    if re.search(rf"(?m)(^|{re.escape(delimiter)}) +[^ ]", text):
        _restore_indents(text, delimiter, rows)
    return rows[:-1]


def _restore_indents(text: str, delimiter: str, rows: list[list[str]]) -> None:
    """Spaces before a cell had to be skipped to find its quotes, but they may show its depth in a tree."""
    with suppress(csv.Error):
        for row, spaced in zip(rows, csv.reader(io.StringIO(text), delimiter=delimiter), strict=False):
            if [cell.lstrip(" ") for cell in spaced] == row:
                row[:] = spaced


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
