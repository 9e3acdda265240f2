"""The rows under a row of headings, as a person sees them, and the warnings about their cells."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from app.errors import InvalidInputError
from app.formats.common.outcomes import listed
from app.formats.common.text import EITHER_MARK
from app.formats.sheets.cells import MarkedRow, cell_at, column_letter, marks
from app.formats.sheets.writer import FORMULA_LIKE

_DECIMALS = {  # numbers in which the mark cannot be one of thousands
    mark: re.compile(rf"[+-]?(0\{mark}\d+|\d+\{mark}(\d\d?|\d{{4,}})|\d\{mark}\d+[eE][+-]?\d+)(?![\d.,])").match
    for mark in ".,"
}
_STARTS_AS_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,]*([eE][+-]?\d+)?(\s*[%/].*|\s+\S+)?").fullmatch
_MOST_CELLS_NAMED = 6


class Table:
    def __init__(self, place: str, rows: list[list[str]], start: int, delimiter: str = "") -> None:
        """`start` is the index of the headings. Only CSV has a `delimiter`."""
        self.place, self.sheet_rows, self.start, self.delimiter = place, rows, start, delimiter
        self.end = len(rows)
        self.headings = [cell.strip() for cell in rows[start]]
        self._width = max((index + 1 for index, heading in enumerate(self.headings) if heading), default=0)
        self._cautions: dict[str, dict[str, None]] = defaultdict(dict)

    def body(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that counts, with its number."""
        for number, row in enumerate(self.sheet_rows[self.start + 1 : self.end], self.start + 2):
            texts = [cell.strip() for cell in row]
            if not any(texts) or texts == self.headings:  # printed tables repeat their headings
                continue
            if self.delimiter or self._counts(number, row):
                yield number, row

    def _counts(self, number: int, row: list[str]) -> bool:
        filled = [at for at, cell in enumerate(row) if cell.strip()]
        own = [at for at in filled if not marks(row[at]).from_above]
        struck = [at for at in own if marks(row[at]).is_struck]
        is_hidden = isinstance(row, MarkedRow)
        if struck and (2 * len(struck) > len(own) or struck[0] == own[0]):
            self.caution(number, struck[0], f"the row is {'hidden and ' * is_hidden}struck out, and is not read")
            return False
        if isinstance(row, MarkedRow) and not row.is_folded_away:
            self.caution(number, filled[0], "the row is hidden, and is not read; unhide it if it counts")
            return False
        if is_hidden:
            self.caution(number, filled[0], "the row is hidden by a filter or a collapsed group, and is still read")
        for at in filled:
            if marks(row[at]).is_struck or marks(row[at]).has_struck_words:
                self.caution(number, at, "what is struck out is not read")
        return True

    def text(self, row: list[str], column: int) -> str:
        text = "" if marks(cell := cell_at(row, column)).is_struck else cell.strip()
        return text[1:] if self.delimiter and text[:1] == "'" and FORMULA_LIKE.match(text) else text

    def refuse_overhang(self, number: int, row: list[str], width: int = 0) -> None:
        if self.delimiter and any(cell.strip() for cell in row[max(width, self._width) :]):
            raise InvalidInputError(
                f"{self.place}, row {number}: it has more cells than there are headings; "
                "put quotes round a cell that holds commas"
            )

    def decimal_mark_of(self, columns: Collection[int]) -> str | None:
        """The mark that the plainly fractional numbers typed in these columns use, if they agree."""
        cells = (cell_at(row, column) for _, row in self.body() for column in columns)
        typed = {cell.strip() for cell in cells if not marks(cell).is_number}
        found = [mark for mark, fits in _DECIMALS.items() if any(map(fits, typed))]
        if len(found) == 1:
            return found[0]
        # Spreadsheets separate cells by semicolons where the comma is the decimal mark.
        return EITHER_MARK if self.delimiter == ";" or found else None

    def caution(self, number: int, column: int, text: str) -> None:
        self._cautions[text][f"{column_letter(column)}{number}"] = None

    def take_cautions(self) -> list[str]:
        """One warning for each kind, which names its cells."""
        warnings = []
        for text, cells in self._cautions.items():
            named = ", ".join(list(cells)[:_MOST_CELLS_NAMED])
            more = f" and {len(cells) - _MOST_CELLS_NAMED:,} more" if len(cells) > _MOST_CELLS_NAMED else ""
            warnings.append(f"{self.place}, cell{'s' * (len(cells) > 1)} {named}{more}: {text}")
        self._cautions.clear()
        return warnings

    def unread_warnings(self, read: Collection[int], dismissed: Iterable[int] = ()) -> list[str]:
        """Of rows and columns that are not read. Those that the user has `dismissed` need no warning."""
        known, words, numbers = {*read, *dismissed}, set(), {}
        for number, row in self.body():
            for at, cell in enumerate(row):
                if at in known or at in numbers or not cell.strip():
                    continue
                words.add(at)
                if marks(cell).is_number or _STARTS_AS_NUMBER(cell.strip()[:100]):
                    numbers[at] = number
        for at, number in sorted(numbers.items()):
            self.caution(number, at, f"the column {listed([self._heading(at)])} holds numbers, and is not read")
        warnings = self.take_cautions()
        if others := [self._heading(at) for at in sorted(words - numbers.keys())]:
            warnings.append(f"{self.place}: these columns are not read: {listed(others)}")
        return warnings

    def _heading(self, column: int) -> str:
        return cell_at(self.headings, column) or "(no heading)"
