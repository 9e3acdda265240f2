"""Finding what a cell names."""

import unicodedata
from collections import defaultdict

from app.formats.sheets.reader import DASHES, split_names


class NameFinder:
    """Finds what a table names. Letter case, spacing and Unicode's form are forgiven where that leaves no doubt."""

    def __init__(self, ids: dict[str, str]) -> None:
        self.ids = ids
        self.folded: dict[str, list[str]] = defaultdict(list)
        for name in ids:
            self.folded[loosely(name)].append(name)

    def find(self, name: str) -> str | None:
        alike = self.folded.get(loosely(name), ())
        return self.ids.get(name) or (self.ids[alike[0]] if len(alike) == 1 else None)

    def split(self, cell: str) -> list[str]:
        """The names in a cell, which spaces may separate too."""
        names = split_names(cell)
        if self.find(cell) and not (names and all(map(self.find, names))):
            return [cell]
        if cell in DASHES and not self.find(cell):
            return []
        return [
            part
            for name in names
            for part in (name.split() if not self.find(name) and any(map(self.find, name.split())) else [name])
        ]


def loosely(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).replace("\u200b", "").casefold().split())
