"""MICSUP (Pande, Spector and Chatterjee 1975): up from the events. Each gate is replaced by its inputs' sets."""

from collections.abc import Iterator

from app.engine.textbook.rows import Row, Step, Tree


def micsup(tree: Tree) -> Iterator[Step]:
    """Yields each gate's sets as substituted, and again if reducing changes them. The last step is the answer."""
    solved: dict[int, list[Row]] = {0: [], 1: [()]}
    for gate, rule in reversed(tree.rules.items()):
        parts = [solved.get(literal, [(literal,)]) for literal in rule.inputs]
        rows = _multiply(tree, parts) if rule.is_and else [row for part in parts for row in part]
        tree.spend(len(rows), len(rows))
        yield Step("substitute", gate, rows, range(len(rows)))
        solved[gate], held = tree.reduce(filter(tree.is_possible, rows))
        if solved[gate] != rows:
            impossible = [row for row in rows if not tree.is_possible(row)]
            yield Step("reduce", gate, solved[gate], removed=impossible + held)
    yield tree.finish(solved.get(tree.root, [(tree.root,)]))


def _multiply(tree: Tree, parts: list[list[Row]]) -> list[Row]:
    rows: list[Row] = [()]
    for part in parts:
        if len(rows) * len(part) > 500:
            rows, _ = tree.reduce(filter(tree.is_possible, rows))
        tree.spend(len(rows) * len(part) * 10 + sum(map(len, rows)), len(rows) * len(part))
        rows = [row + other for row in rows for other in part]
    return rows
