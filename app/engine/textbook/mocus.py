"""MOCUS (Fussell and Vesely 1972): down from the top in a table. An AND gate widens its row; an OR gate splits it."""

from collections.abc import Iterator

from app.engine.textbook.rows import Row, Step, Tree

_FIRST_REDUCTION = 500  # a table this long is reduced on the way, not only at the end


def mocus(tree: Tree) -> Iterator[Step]:
    """Yields the table after each gate. The last step's rows are the minimal sets."""
    table: list[Row] = [(tree.root,)] if tree.root > 1 else [()] * tree.root
    reduce_at = _FIRST_REDUCTION
    yield Step("start", tree.root, table, range(len(table)))
    for gate, rule in tree.rules.items():
        replacements = [tuple(rule.inputs)] if rule.is_and else [(literal,) for literal in rule.inputs]
        previous, table, changed, removed = table, [], [], []
        tree.spend(len(previous))
        for row in previous:
            if gate not in row:
                table.append(row)
                continue
            at = row.index(gate)
            before, after = row[:at], tuple(literal for literal in row[at:] if literal != gate)
            for replacement in replacements:
                new = before + replacement + after
                tree.spend(10 + len(new), len(table))
                if tree.is_possible(new):
                    changed.append(len(table))
                    table.append(new)
                else:
                    removed.append(new)
        yield Step("widen" if rule.is_and else "split", gate, table, changed, removed)
        if len(table) > reduce_at:
            table, removed = tree.reduce(table)
            reduce_at = max(_FIRST_REDUCTION, 2 * len(table))
            yield Step("reduce", gate, table, removed=removed)
    yield tree.finish(table)
