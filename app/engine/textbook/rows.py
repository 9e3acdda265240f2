"""What MOCUS and MICSUP share: a graph as ANDs and ORs of signed variables, rows of literals, and their reduction."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from app.engine.budget import TooLargeError
from app.engine.graph import Graph

MOST_ROWS = 200_000
MOST_WORK = 60_000_000
_MOST_COMBINATIONS = 20

Row = tuple[int, ...]


class Rule(NamedTuple):
    is_and: bool
    inputs: Sequence[int]


class Step(NamedTuple):
    action: Literal["start", "widen", "split", "substitute", "reduce"]
    gate: int | None
    rows: list[Row]
    changed: Sequence[int] = ()
    removed: Sequence[Row] = ()


class Tree:
    """The gates under a root, each before its inputs and otherwise from left to right, with no negation above them."""

    def __init__(self, graph: Graph, root: int, exclusive: Collection[int]) -> None:
        self.root, self._exclusive, self._work = root, set(exclusive), 0
        rules: dict[int, Rule] = {}
        finished: list[int] = []
        pending = [(root, False)]
        while pending:
            literal, leaving = pending.pop()
            if leaving:
                finished.append(literal)
            elif graph.k[literal >> 1] and literal not in rules:
                self.spend(200)
                rules[literal] = _rule(graph, literal)
                pending += [(literal, True), *((child, False) for child in rules[literal].inputs)]
        self.rules = {literal: rules[literal] for literal in reversed(finished)}

    def spend(self, work: int, rows: int = 0) -> None:
        self._work += work
        if self._work > MOST_WORK or rows > MOST_ROWS:
            raise TooLargeError

    def is_possible(self, row: Row) -> bool:
        """Not both X and -X, and at most one exclusive variable."""
        members = set(row)
        return len(members & self._exclusive) < 2 and not any(literal ^ 1 in members for literal in members)

    def reduce(self, rows: Iterable[Row]) -> tuple[list[Row], list[Row]]:
        """The rows that stay, without repeats within them, and those that go because they hold another."""
        rows = list(rows)
        kept_by_member: defaultdict[int, list[frozenset[int]]] = defaultdict(list)
        stays = [False] * len(rows)
        for at, members in sorted(enumerate(map(frozenset, rows)), key=lambda entry: len(entry[1])):
            if not members:
                stays[at] = True
                break
            rivals = [kept_by_member[literal] for literal in members]
            self.spend(20 + sum(map(len, rivals)) // 3)
            if not any(any(map(members.issuperset, kept)) for kept in rivals):
                min(rivals, key=len).append(members)
                stays[at] = True
        kept = [tuple(dict.fromkeys(row)) for row, stay in zip(rows, stays, strict=True) if stay]
        return kept, [row for row, stay in zip(rows, stays, strict=True) if not stay]

    def finish(self, rows: list[Row]) -> Step:
        """Only now are the negated variables dropped."""
        kept, removed = self.reduce(tuple(literal for literal in row if not literal & 1) for row in rows)
        return Step("reduce", None, kept, removed=removed)


def _rule(graph: Graph, literal: int) -> Rule:
    k, inputs = graph.vote(literal)
    if k in (1, len(inputs)):
        return Rule(k > 1, inputs)
    if math.comb(len(inputs), k) <= _MOST_COMBINATIONS:
        options = [graph.all_of(chosen) for chosen in combinations(inputs, k)]
    else:
        options = [graph.all_of([inputs[0], graph.at_least(k - 1, inputs[1:])]), graph.at_least(k, inputs[1:])]
    return Rule(False, [option for option in options if option])
