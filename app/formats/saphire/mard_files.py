"""The text files of a MAR-D export, as rows and blocks. A file's extension says what it holds."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

_KINDS = """
mard bea bec becat becatw becw bed beda beg beh bei bemd bemda bemi bemt ber bern berw bet csa csd csi egd egi
esc esd esi esp esy eta etd etl etp etr ett ety faa fad fap fas fat fau fay fta ftc ftd ftl ftt fty gta gtd
hia hid hii mtd phd sqa sqc sqd sql sqp sqt sqy
"""
EXTENSIONS = tuple(f".{kind}" for kind in _KINDS.split())
_TITLE = re.compile(r"([^=]*)=\s*")


class Line(NamedTuple):
    place: str
    text: str

    @property
    def cells(self) -> list[str]:
        return [cell.strip() for cell in self.text.split(",")]


class Block(NamedTuple):
    names: list[str]
    """What its title, `PROJECT, TREE, SEQUENCE =`, has after the project."""
    place: str
    lines: list[Line]


class MardFiles:
    def __init__(self, texts: list[tuple[str, str]]) -> None:
        self._texts: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for name, text in sorted(texts):
            self._texts[name.rpartition(".")[2].upper()].append((name, text))

    def __contains__(self, extension: str) -> bool:
        return extension in self._texts

    def lines(self, extension: str) -> Iterator[Line]:
        """All but the empty ones. Comments start with `*`."""
        for name, text in self._texts.get(extension, ()):
            # Each event tree of a drawing can start with a byte order mark of its own.
            for number, line in enumerate(text.replace("\ufeff", "").split("\n"), 1):
                if line.strip():
                    yield Line(f"{name}, line {number}", line.rstrip())

    def blocks(self, extension: str) -> list[Block]:
        """Each runs from its title to `^EOS`."""
        blocks: list[Block] = []
        is_open = False
        for line in self.lines(extension):
            text = line.text.strip()
            if text.startswith("*") or text == "=":  # a title's `=` may be on the next line
                continue
            if text.upper().startswith("^EOS"):
                is_open = False
            elif not is_open or (extension in ("FTL", "SQL") and _TITLE.fullmatch(text)):
                names = [cell.strip() for cell in text.removesuffix("=").split(",")]
                blocks.append(Block(names[1:], line.place, []))
                is_open = True
            else:
                blocks[-1].lines.append(line)
        return blocks

    def rows(self, extension: str) -> Iterator[Line]:
        """Those of a file that is one table."""
        for line in self.lines(extension):
            if line.text.lstrip()[0] not in "*^" and "," in line.text and not _TITLE.fullmatch(line.text):
                yield line

    def descriptions(self, extension: str, cells_after: int) -> dict[str, str]:
        return dict(name_and_description(line, cells_after) for line in self.rows(extension))

    def project(self) -> str | None:
        titles = (line for extension in ("FTL", "BEI") for line in self.lines(extension) if line.text.endswith("="))
        return next((line.text.removesuffix("=").split(",")[0].strip() for line in titles), None)


def name_and_description(line: Line, cells_after: int) -> tuple[str, str]:
    """A description's own commas are not marked, so it is all that lies between the name and the last cells."""
    name, *rest = line.text.split(",")
    return name.strip(), ",".join(rest[: max(1, len(rest) - cells_after)]).strip().strip('"')
