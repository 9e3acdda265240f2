"""Forks whose paths cannot be the answers to one question. They are read as written, with a warning."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from app.errors import TreefallError
from app.formats.common.builder import Raw
from app.formats.mef.xml import Node, within
from app.model.failure import Expression
from app.model.quantities import Evaluator

_EXPRESSION: TypeAdapter[Expression] = TypeAdapter(Expression)


class Fork(NamedTuple):
    node: Node
    states: list[str]
    factors: list[list[Any]]
    """Those of each path. Empty unless the fork collects numbers and nothing else."""


def fork_of(node: Node, paths: list[Raw]) -> Fork:
    factors = [path.get("factors", []) for path in paths]
    only_numbers = any(factors) and not any(path["conditions"] for path in paths)
    return Fork(node, [path["state"] for path in paths], factors if only_numbers else [])


def fork_warnings(fork: Fork, evaluator: Evaluator) -> Iterator[str]:
    subject = f"the fork at '{fork.node.get('functional-event')}'{within(fork.node)}"
    for state, count in Counter(fork.states).items():
        if count > 1:
            yield f"{subject} has {count} paths for the state '{state}'; each is read as it is written"
    try:
        values = [[evaluator.value(_EXPRESSION.validate_python(each)) for each in path] for path in fork.factors]
    except TreefallError:  # a parameter has no value yet
        return
    if values and not math.isclose(total := math.fsum(map(math.prod, values)), 1, rel_tol=1e-9):
        yield f"the branches of {subject} sum to {total:.10g}, not to 1"
