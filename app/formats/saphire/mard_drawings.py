"""Reads `.ETL`, the event trees as they are drawn. It gives only headings and labels: the logic is in `.SQL`."""

import re
from collections import defaultdict
from dataclasses import dataclass

from app.formats.saphire.mard_files import Block

_NODE = re.compile(r"([+-]?)(\d{1,4})(?:\.\d+)?")  # up, down or straight on, in a column


@dataclass(frozen=True)
class Drawing:
    descriptions: dict[str, str]
    """By column heading."""
    asked: list[list[str]]
    """For each row, the headings of the columns at which it forks."""
    labels: list[str]
    """For each row, the name that it is drawn with."""


def read_drawing(block: Block) -> Drawing:
    sections: dict[str, list[str]] = defaultdict(list)
    lines = sections[""]
    for line in block.lines:
        if line.text.startswith("^"):
            lines = sections[line.text.split()[0].upper()]
        else:
            lines.append(line.text)
    headings = [name for name in re.split(r"[,|\s]+", " ".join(sections["^TOPS"])) if name]
    texts = [" ".join(text.replace('"', " ").split()) for text in "\n".join(["", *sections["^TOPDESC"]]).split("\n!")]
    labels = [[*row.split(","), ""][1].strip() for row in sections["^SEQUENCES"][1:]]
    # The first description is the initiating event's.
    return Drawing(dict(zip(headings, texts[1:], strict=False)), _asked(sections["^LOGIC"], headings), labels)


def _asked(rows: list[str], headings: list[str]) -> list[list[str]]:
    """A row starts at the column where it leaves the row above."""
    asked: list[list[str]] = []
    forks: list[int] = []
    for row in rows:
        nodes = [(sign, int(column)) for sign, column in _NODE.findall(row)]
        if not nodes or not all(1 <= column <= len(headings) for _, column in nodes):
            return []
        forks = [column for column in forks if column < nodes[0][1]] + [column for sign, column in nodes if sign]
        asked.append([headings[column - 1] for column in forks])
    return asked
