"""Follows the paths of an Open-PSA event tree, carrying out their instructions, into the model's branches."""

from collections.abc import Iterable, Iterator
from typing import Any

from lxml import etree

from app.errors import LimitError
from app.formats.common.builder import Raw
from app.formats.mef.reading.expressions import Test, read_expression
from app.formats.mef.reading.forks import fork_of
from app.formats.mef.reading.tree_definitions import TreeDefinitions, TreeParts
from app.formats.mef.xml import Fault, Node, boolean, only, required, within
from app.model.validation import MAX_PATH_LENGTH

MAX_STEPS = 100_000  # named branches and rules multiply, so a small file can ask for any number
_MAX_RULE_DEPTH = 50
_ENDS = ("fork", "sequence", "branch", "end-state")
_STATES = dict.fromkeys(["success", "succeeds", "works", "working", "w", "ok"], "success") | dict.fromkeys(
    ["failure", "fails", "failed", "fail", "f"], "failure"
)


class Paths:
    def __init__(self, trees: TreeDefinitions, tree: TreeParts) -> None:
        self.trees = trees
        self.tree = tree
        self.collected: dict[bytes, str] = {}

    def branch(self, holder: Node, states: tuple[tuple[str, str], ...] = (), carried: Iterable[Node] = ()) -> Raw:
        """`states` are the forks taken so far; `carried` are instructions that the branch before could not hold."""
        if len(states) > MAX_PATH_LENGTH:
            raise Fault(holder, f"a path{within(holder)} has more than {MAX_PATH_LENGTH} forks", LimitError)
        test = self._tester(states)
        instructions, end = self._follow(holder)
        if end.tag != "fork":
            instructions += self.trees.sequence_instructions(end)
        return self._stretch([*carried, *self._unfold(instructions, test, 0)], end, states)

    def _stretch(self, steps: list[Node], end: Node, states: tuple[tuple[str, str], ...]) -> Raw:
        branch: Raw = {"conditions": []}
        later = self._carry_out(branch, steps, self._tester(states))
        if end.tag == "fork":
            name = required(end, "functional-event")
            branch["barrier"] = self.tree.barrier(end, name)
            branch["paths"] = []
            for path in end:
                if path.tag != "path":
                    raise Fault(path, f"a fork{within(path)} holds <{path.tag!s}>, where only <path> may be")
                state = required(path, "state")
                after = self.branch(path, (*states, (name, state)), later)
                branch["paths"].append({"state": _STATES.get(state.lower(), state), **after})
            self.trees.context.forks.append(fork_of(end, branch["paths"]))
        elif any(step.tag != "set-house-event" for step in later):
            if len(states) > MAX_PATH_LENGTH:
                raise Fault(end, f"a path{within(end)} has more than {MAX_PATH_LENGTH} stretches", LimitError)
            branch["barrier"] = self.tree.barrier_for_houses()
            branch["paths"] = [{"state": "set", **self._stretch(later, end, (*states, ("", "")))}]
        elif "transfer" not in branch:
            branch["sequence"] = self.trees.sequence(end, self.tree)
        if "transfer" in branch and "barrier" in branch:
            raise Fault(end, f"a link to another event tree{within(end)} must be the last thing on its path")
        return branch

    def _carry_out(self, branch: Raw, steps: list[Node], test: Test) -> list[Node]:
        """Returns the steps that must wait: a branch's house events apply to all that it collects."""
        context = self.trees.context
        for index, step in enumerate(steps):
            if step.tag == "set-house-event":
                if step.get("direction", "forward") != "forward":
                    raise Fault(step, f"only the direction 'forward' of <set-house-event>{within(step)} is supported")
                if branch["conditions"]:
                    return steps[index:]
                house = context.names.resolve(step, "", "house-event")
                branch.setdefault("houses", {})[house] = boolean(only(step, list(step), "constant"))
            elif step.tag == "collect-formula":
                branch["conditions"].append(self._condition(only(step, list(step), "formula")))
            elif step.tag == "collect-expression":
                factor = read_expression(only(step, list(step), "expression"), "", context.parameters, test)
                branch.setdefault("factors", []).append(factor)
            elif step.tag == "event-tree" and "transfer" not in branch:
                branch["transfer"] = self.trees.named(step, required(step)).key
            else:
                raise Fault(step, f"the instruction <{step.tag!s}>{within(step)} is not supported here")
        return []

    def _condition(self, formula: Node) -> Raw:
        negated = False
        while formula.tag == "not" and len(formula) == 1:
            formula, negated = formula[0], not negated
        # One gate for equal formulas, so that a path and its opposite are seen to be about the same thing.
        text = etree.tostring(formula, with_tail=False)
        if text not in self.collected:
            self.collected[text] = self.trees.context.formulas.element(formula, "", self.tree.raw["name"])
        return {"element": self.collected[text], "negated": negated}

    def _follow(self, holder: Node) -> tuple[list[Node], Node]:
        """The instructions up to the next fork or sequence, through any named branches."""
        instructions: list[Node] = []
        met = set()
        while True:
            children = [child for child in holder if child.tag not in ("label", "attributes")]
            self._count(holder, len(children))
            if not children or children[-1].tag not in _ENDS:
                raise Fault(holder, f"a path{within(holder)} does not end in a fork, a sequence or a branch")
            *before, end = children
            instructions += before
            if end.tag != "branch":
                return instructions, end
            name = required(end)
            if name in met or name not in self.tree.branches:
                raise Fault(end, f"the branch '{name}' {'leads back to itself' if name in met else 'is not defined'}")
            met.add(name)
            holder = self.tree.branches[name]

    def _unfold(self, instructions: Iterable[Node], test: Test, depth: int) -> Iterator[Node]:
        for node in instructions:
            self._count(node, 1)
            if depth > _MAX_RULE_DEPTH:
                raise Fault(node, f"rules{within(node)} loop, or are nested over {_MAX_RULE_DEPTH} deep", LimitError)
            if node.tag == "block":
                yield from self._unfold(node, test, depth + 1)
            elif node.tag == "rule":
                yield from self._unfold(self.trees.rule(node), test, depth + 1)
            elif node.tag == "if" and len(node) in (2, 3):
                condition = read_expression(node[0], "", self.trees.context.parameters, test)
                yield from self._unfold(node[1:2] if _truth(node, condition) else node[2:], test, depth + 1)
            else:
                yield node

    def _count(self, node: Node, steps: int) -> None:
        self.trees.steps += steps
        if self.trees.steps > MAX_STEPS:
            raise Fault(node, f"the event trees expand to more than {MAX_STEPS:,} branches and steps", LimitError)

    def _tester(self, states: tuple[tuple[str, str], ...]) -> Test:
        def test(node: Node) -> bool:
            name = required(node)
            if node.tag == "test-functional-event" and name in self.tree.barriers:
                return (name, node.get("state")) in states
            starts = [start.get("name") for start in self.tree.initiators]
            if node.tag == "test-initiating-event" and len(starts) == 1 and not self.trees.is_linked(self.tree):
                return starts == [name]
            raise Fault(node, f"<{node.tag!s}> of '{name}'{within(node)} is not supported: it depends on another tree")

        return test


def _truth(node: Node, condition: Any) -> bool:
    match condition:
        case float():
            return bool(condition)
        case {"operation": "not", "arguments": [argument]}:
            return not _truth(node, argument)
        case {"operation": "and" | "or" as operation, "arguments": arguments}:
            return (all if operation == "and" else any)(_truth(node, argument) for argument in arguments)
    raise Fault(node, f"an <if>{within(node)} is supported only on constants and tests, joined by not, and, or")
