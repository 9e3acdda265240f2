"""One table of a result."""

from dataclasses import dataclass

from app.formats.sheets.writer import Cell


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[str]
    rows: list[list[Cell]]
    total: int | None = None  # how many there are, where the rows may be only the largest
    detail: bool = False  # too much for a terminal

    @property
    def caption(self) -> str:
        partial = self.total is not None and self.total > len(self.rows)
        return f"{self.title}: the largest {len(self.rows):,} of {self.total:,}" if partial else self.title
